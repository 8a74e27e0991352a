#include "base/batch.h"

#ifdef _OPENMP
#include <omp.h>

void batch_set_threads(int count)
{
    omp_set_num_threads(count);
}

int batch_threads(void)
{
    return omp_get_max_threads();
}
#else
void batch_set_threads(int count)
{
    (void)count;
}

int batch_threads(void)
{
    return 1;
}
#endif

void batch_run(int count, int workers, BatchJob *job, void *context)
{
#ifdef _OPENMP
    if (count > 1 && workers > 1 && !omp_in_parallel()) {
#pragma omp parallel for schedule(dynamic) num_threads(workers)
        for (int i = 0; i < count; i++)
            job(context, i, omp_get_thread_num());
        return;
    }
#endif
    (void)workers;
    for (int i = 0; i < count; i++)
        job(context, i, 0);
}
