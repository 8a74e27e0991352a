#include "base/batch.h"

#include <stdatomic.h>

enum { SHORTEST_SHARED_LOOP = 20000 };

#ifdef _OPENMP
#include <omp.h>
#define MAY_USE_THREADS true
#else
#define MAY_USE_THREADS false
#define omp_set_num_threads(count) ((void)(count))
#define omp_get_max_threads() 1
#define omp_get_thread_num() 0
#define omp_in_parallel() false
#endif

/* The threads belong to the process, so their number does too; 0 stands for OpenMP's. */
static int thread_count;

void batch_set_threads(int count)
{
    thread_count = count;
}

int batch_threads(void)
{
    return thread_count > 0 && MAY_USE_THREADS ? thread_count : omp_get_max_threads();
}

void batch_keep_threads_from_libraries(void)
{
    batch_set_threads(batch_threads());
    omp_set_num_threads(1);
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
        OPENMP(omp parallel num_threads(batch_threads()))
        for (int i = 0; omp_get_thread_num() < workers && (i = next++) < count;)
            job(context, i, omp_get_thread_num());
    } else {
        for (int i = 0; i < count; i++)
            job(context, i, 0);
    }
}
