/* Small dense matrices, stored by columns, through LAPACK. */
#ifndef CBM_LINALG_DENSE_H
#define CBM_LINALG_DENSE_H

#include <stdbool.h>

/* Each of these destroys `matrix`, and fails on input that is not finite. */

/* Overwrites the n by `columns` matrix `sides` with the solution. Fails if singular. */
bool dense_solve(int n, double *matrix, int columns, double *sides);
/* If `vectors` is not NULL it gets the right eigenvectors, a conjugate pair as its real and its
 * imaginary part in adjacent columns. */
bool dense_eigenvalues(int n, double *matrix, double *real, double *imaginary, double *vectors);
/* Eigenvalues in rising order; `matrix` becomes the orthonormal eigenvectors. */
bool dense_symmetric_eigenvalues(int n, double *matrix, double *values);

#endif
