#include "base/batch.h"

#include <stdatomic.h>

enum { SHORTEST_SHARED_LOOP = 20000 };

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_set_num_threads(count) ((void)(count))
#define omp_get_max_threads() 1
#define omp_get_thread_num() 0
#define omp_in_parallel() false
#endif

void batch_set_threads(int count)
{
    omp_set_num_threads(count);
}

int batch_threads(void)
{
    return omp_get_max_threads();
}

bool batch_worth_sharing(int length)
{
    return length >= SHORTEST_SHARED_LOOP && !omp_in_parallel() && batch_threads() > 1;
}

void batch_run(int count, int workers, BatchJob *job, void *context)
{
    if (count > 1 && workers > 1 && !omp_in_parallel()) {
        /* A smaller team would end threads, and there may be no memory to start them again. */
        atomic_int next = 0;
        OPENMP(omp parallel)
        for (int i = 0; omp_get_thread_num() < workers && (i = next++) < count;)
            job(context, i, omp_get_thread_num());
    } else {
        for (int i = 0; i < count; i++)
            job(context, i, 0);
    }
}
