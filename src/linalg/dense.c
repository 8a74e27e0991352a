#include "linalg/dense.h"

#include "base/memory.h"
#include "linalg/vector.h"

#include <cblas.h>
#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

enum { WORK_PER_ROW = 64 };

bool dense_solve(int n, double *matrix, int columns, double *sides)
{
    if (n == 0)
        return true;
    if (!vector_is_finite(n * n, matrix))
        return false;
    lapack_int *pivots = NEW(lapack_int, n);
    const lapack_int status =
        LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, columns, matrix, n, pivots, sides, n);
    free(pivots);
    return status == 0 && vector_is_finite(n * columns, sides);
}

bool dense_eigenvalues(int n, double *matrix, double *real, double *imaginary, double *vectors)
{
    if (n == 0)
        return true;
    if (!vector_is_finite(n * n, matrix))
        return false;
    double *work = NEW(double, (WORK_PER_ROW * n));
    const lapack_int status =
        LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', vectors ? 'V' : 'N', n, matrix, n, real,
                           imaginary, NULL, 1, vectors, n, work, WORK_PER_ROW * n);
    free(work);
    return status == 0;
}

bool dense_symmetric_eigenvalues(int n, double *matrix, double *values)
{
    if (n == 0)
        return true;
    if (!vector_is_finite(n * n, matrix))
        return false;
    double *work = NEW(double, (WORK_PER_ROW * n));
    const lapack_int status = LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', n, matrix, n, values,
                                                 work, WORK_PER_ROW * n);
    free(work);
    return status == 0;
}

void dense_multiply(int rows, int columns, int terms, const double *a, bool transposed,
                    const double *b, double *product)
{
    cblas_dgemm(CblasColMajor, transposed ? CblasTrans : CblasNoTrans, CblasNoTrans, rows, columns,
                terms, 1, a, transposed ? terms : rows, b, terms, 0, product, rows);
}

struct DenseFactors {
    int n;
    double *matrix;
    lapack_int *pivots;
};

DenseFactors *dense_factor(int n, double *matrix)
{
    DenseFactors *factors = NEW(DenseFactors, 1);
    *factors = (DenseFactors){n, matrix, NEW(lapack_int, n)};
    if (vector_is_finite(n * n, matrix) &&
        LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, matrix, n, factors->pivots) == 0)
        return factors;
    dense_factors_free(factors);
    return NULL;
}

void dense_substitute(const DenseFactors *factors, double *side)
{
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', factors->n, 1, factors->matrix, factors->n,
                        factors->pivots, side, factors->n);
}

void dense_factors_free(DenseFactors *factors)
{
    if (!factors)
        return;
    free(factors->matrix);
    free(factors->pivots);
    free(factors);
}
