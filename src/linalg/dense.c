#include "linalg/dense.h"

#include "base/memory.h"
#include "linalg/vector.h"

#include <dlfcn.h>
#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

enum { WORK_PER_ROW = 64 };

/* Sets a pointer to a function, to NULL if this BLAS has none of that name. */
static void look_up(void *program, const char *name, void *function)
{
    const void *symbol = dlsym(program, name);
    memcpy(function, (const void *)&symbol, sizeof symbol);
}

/* OpenBLAS has started its threads before main, and they spin for a while before they sleep. */
void dense_use_one_thread(void)
{
    void *program = dlopen(NULL, RTLD_LAZY);
    if (!program)
        return;
    void (*set_threads)(int) = NULL;
    int (*end_threads)(void) = NULL;
    look_up(program, "openblas_set_num_threads", (void *)&set_threads);
    look_up(program, "blas_thread_shutdown_", (void *)&end_threads);
    if (set_threads)
        set_threads(1);
    if (end_threads)
        end_threads();
    dlclose(program);
}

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
