/* Small dense matrices, stored by columns, through LAPACK. */
#ifndef CBM_LINALG_DENSE_H
#define CBM_LINALG_DENSE_H

#include <stdbool.h>

/* Each of these three destroys `matrix`, and fails on input that is not finite. */

/* Overwrites the n by `columns` matrix `sides` with the solution. Fails if singular. */
bool dense_solve(int n, double *matrix, int columns, double *sides);
/* If `vectors` is not NULL it gets the right eigenvectors, a conjugate pair as its real and its
 * imaginary part in adjacent columns. */
bool dense_eigenvalues(int n, double *matrix, double *real, double *imaginary, double *vectors);
/* Eigenvalues in rising order; `matrix` becomes the orthonormal eigenvectors. */
bool dense_symmetric_eigenvalues(int n, double *matrix, double *values);

/* product = a b, or a' b, with that many rows and columns, and terms in each sum. By BLAS. */
void dense_multiply(int rows, int columns, int terms, const double *a, bool transposed,
                    const double *b, double *product);

/* L U with pivots, for many solves. It takes over the matrix. */
typedef struct DenseFactors DenseFactors;
/* NULL if the matrix is singular or not finite. */
DenseFactors *dense_factor(int n, double *matrix);
void dense_substitute(const DenseFactors *factors, double *side);
void dense_factors_free(DenseFactors *factors);

#endif
