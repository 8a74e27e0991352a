/* Chebyshev series on [-1, 1], and their roots as the eigenvalues of the colleague matrix. */
#ifndef CBM_LINALG_CHEBYSHEV_H
#define CBM_LINALG_CHEBYSHEV_H

/* Point k of `count`, rising from -1 to 1. */
double chebyshev_point(int k, int count);
/* The coefficients of the interpolant through values at those points. Returns its degree without a
 * tail that is below `tolerance` times the largest coefficient. */
int chebyshev_fit(const double *values, int count, double tolerance, double *c);
/* Returns the number of roots, which is 0 if a coefficient is not finite. */
int chebyshev_roots(const double *c, int degree, double *real, double *imaginary);

#endif
