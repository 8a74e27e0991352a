/* The roots of a polynomial, as the eigenvalues of its companion matrix. */
#ifndef CBM_LINALG_COMPANION_MATRIX_H
#define CBM_LINALG_COMPANION_MATRIX_H

/* Ones below the diagonal and -c[k]/c[degree] in the last column; stored by columns. */
void companion_matrix(const double *c, int degree, double *matrix);
/* Returns the number of roots, which is 0 if a coefficient is not finite. */
int polynomial_roots(const double *c, int degree, double *real, double *imaginary);

#endif
