/* Several processes on one script. Every rank runs all of it and holds all results, but each does
 * only its share of a batch and tells the others. Rank 0 alone prints and writes.
 *
 * Each meeting of the ranks begins with ranks_agree. A rank that fails calls that too, so the
 * others learn of it at their next meeting, and nobody waits in vain. */
#ifndef CBM_BASE_RANKS_H
#define CBM_BASE_RANKS_H

#include "base/batch.h"
#include "base/error.h"

#include <stddef.h>

/* Call it before any work. It silences the other ranks, and shares out this machine's cores. Ranks
 * to which a wrapper gave different commands part again, and each works alone. */
bool ranks_start(char **argv, Error *error);
void ranks_finish(void);
int ranks_count(void);
bool ranks_is_first(void);

/* Is every rank well? `failure` is this one's message, or NULL. */
bool ranks_agree(const char *failure);
/* The message of the rank that failed, or NULL. */
const char *ranks_failure(void);

/* Gives every rank the bytes that rank `owner` has there. */
void ranks_copy(int owner, void *bytes, size_t length);
/* Copies the results of one job with ranks_copy. */
typedef void BatchSharer(void *context, int job, int owner);
/* Like batch_run, but each job runs on one rank only. If a rank has failed, results may be missing,
 * and progress_stopped is true. Call it on the main thread only. */
void ranks_run(int count, int workers, BatchJob *job, BatchSharer *share, void *context);

#endif
