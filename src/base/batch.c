#include "base/batch.h"

#include <pthread.h>
#include <stdatomic.h>

enum { SHORTEST_SHARED_LOOP = 20000, SHORTEST_CUT_SUM = 4096, PIECES = 64 };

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

/* The threads belong to the process, so their number does too; 0 stands for the usual. */
static atomic_int thread_count;
static int usual_count;

/* A forked child has none of the threads, and OpenMP would wait for them for ever. */
static void work_alone(void)
{
    usual_count = 1;
    thread_count = 1;
}

static void find_usual_count(void)
{
    usual_count = omp_get_max_threads();
    pthread_atfork(NULL, NULL, work_alone);
}

void batch_set_threads(int count)
{
    thread_count = count;
}

int batch_threads(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_usual_count);
    return thread_count > 0 && MAY_USE_THREADS ? thread_count : usual_count;
}

int batch_limit_others(int count)
{
    batch_threads();
    const int before = omp_get_max_threads();
    omp_set_num_threads(count);
    return before;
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

typedef struct {
    long long length;
    PartialSum *partial;
    const void *context;
    double pieces[PIECES];
} LongSum;

static void sum_piece(void *context, int piece, int worker)
{
    (void)worker;
    LongSum *sum = context;
    sum->pieces[piece] = sum->partial(sum->context, (int)(sum->length * piece / PIECES),
                                      (int)(sum->length * (piece + 1) / PIECES));
}

double batch_sum(int length, PartialSum *partial, const void *context)
{
    if (length < SHORTEST_CUT_SUM)
        return partial(context, 0, length);
    LongSum sum = {.length = length, .partial = partial, .context = context};
    batch_run(PIECES, batch_worth_sharing(length) ? batch_threads() : 1, sum_piece, &sum);
    double total = 0;
    for (int piece = 0; piece < PIECES; piece++)
        total += sum.pieces[piece];
    return total;
}
