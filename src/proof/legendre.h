/* Polynomials on the unit square, as square matrices of the coefficients of P_i(2s - 1) P_j(2t -
 * 1). Integrals and norms are over that square. */
#ifndef CBM_PROOF_LEGENDRE_H
#define CBM_PROOF_LEGENDRE_H

#include "proof/ball.h"

/* Gauss's points along each axis. */
typedef struct {
    int size;
    arb_mat_t points, weights; /* rows; the points are in [0, 1], and the weights add up to 1 */
    arb_mat_t table;           /* [point][degree] */
} GaussGrid;

void gauss_open(GaussGrid *grid, int size);
void gauss_close(GaussGrid *grid);

/* result = left * middle * right', where only as many columns of those two are used as fit. */
void sandwich(arb_mat_t result, const arb_mat_t left, const arb_mat_t middle,
              const arb_mat_t right);

/* The polynomial that has these values on the grid. */
void series_interpolate(arb_mat_t series, const GaussGrid *grid, const arb_mat_t values);
/* Makes it smaller, by leaving out high terms that come to about the tolerance at most. Adds their
 * size to the error. */
void series_trim(arb_mat_t series, double tolerance, mag_t error);
/* The sum of the sizes of the entries, which bounds the polynomial. */
void series_size(mag_t size, const arb_mat_t series);
/* A ball that holds all its values, and is tighter than that. */
void series_range(arb_t range, const arb_mat_t series);

/* Its values at count by count of Chebyshev's points. */
void series_sample(arb_ptr values, int count, const arb_mat_t series);

/* Those points in [-1, 1], as a row. */
void chebyshev_points(arb_mat_t points, slong bits);
/* By Ehlich and Zeller, turns the largest size at count by count of them into a bound on the
 * square, for a polynomial of that degree in each variable. The degree is less than the count. */
void chebyshev_widen(arb_t size, int degree, int count);

#endif
