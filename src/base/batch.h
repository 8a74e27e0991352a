/* The unit of parallel work: independent jobs whose results the caller merges in input order, so
 * that the number of threads changes the time and never the answer. */
#ifndef CBM_BASE_BATCH_H
#define CBM_BASE_BATCH_H

#include <stdbool.h>

/* `worker`, below batch_threads(), names scratch space that no job running meanwhile uses. */
typedef void BatchJob(void *context, int job, int worker);

void batch_set_threads(int count);
int batch_threads(void);
/* Leaves batch_threads() as it is, and gives so many to any other user of OpenMP on this thread.
 * Returns how many they had. */
int batch_limit_others(int count);
/* Runs jobs 0, ..., count - 1 on at most `workers` threads. A batch inside a parallel batch runs on
 * the calling thread; inside a serial one it has all threads. */
void batch_run(int count, int workers, BatchJob *job, void *context);

/* Is a loop of that length worth sharing among threads that are idle? */
bool batch_worth_sharing(int length);

/* The sum of terms first, ..., end - 1. */
typedef double PartialSum(const void *context, int first, int end);
/* Of all terms. A long one is always cut alike, so that its rounding is always the same. */
double batch_sum(int length, PartialSum *partial, const void *context);

#ifdef _OPENMP
#define OPENMP(directive) _Pragma(#directive)
#else
#define OPENMP(directive)
#endif

enum { LOOP_PIECE = 4096 }; /* taken by whichever thread is free, since rows differ in cost */

/* Runs the statement for i = 0, ..., length - 1, which must be independent. */
// NOLINTBEGIN(bugprone-macro-parentheses): i is declared, not evaluated
#define PARALLEL_FOR(i, length, ...)                                                               \
    do {                                                                                           \
        if (batch_worth_sharing(length)) {                                                         \
            OPENMP(omp parallel for schedule(dynamic, LOOP_PIECE) num_threads(batch_threads()))    \
            for (int i = 0; i < (length); i++)                                                     \
                __VA_ARGS__;                                                                       \
        } else {                                                                                   \
            for (int i = 0; i < (length); i++)                                                     \
                __VA_ARGS__;                                                                       \
        }                                                                                          \
    } while (0)
// NOLINTEND(bugprone-macro-parentheses)

#endif
