#include "linalg/dense.h"

#include "base/memory.h"
#include "linalg/vector.h"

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
