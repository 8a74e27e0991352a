#include "base/ranks.h"

#include "base/memory.h"
#include "base/transport.h"

#include <stdio.h>
#include <unistd.h>

/* The team belongs to the process. */
static Team team = {0, 1, 1};
static Error failure_heard;
static bool has_failed;

bool ranks_start(char **argv, Error *error)
{
    if (!transport_start(argv, &team, error))
        return false;
    const long share = sysconf(_SC_NPROCESSORS_ONLN) / team.neighbours;
    if (team.neighbours > 1 && share < batch_threads())
        batch_set_threads(share > 1 ? (int)share : 1);
    return team.rank == 0 ||
           (freopen("/dev/null", "w", stdout) && freopen("/dev/null", "w", stderr)) ||
           error_set(error, "cannot open /dev/null");
}

void ranks_finish(void)
{
    transport_finish();
}

int ranks_count(void)
{
    return team.count;
}

bool ranks_is_first(void)
{
    return team.rank == 0;
}

bool ranks_agree(const char *failure)
{
    if (team.count == 1 || has_failed)
        return !failure && !has_failed;
    const int failed = transport_minimum(failure ? team.rank : team.count);
    if (failed == team.count)
        return true;
    error_set(&failure_heard, "on rank %d: %s", team.rank, failure ? failure : "");
    transport_broadcast(failed, failure_heard.message, sizeof failure_heard.message);
    has_failed = true;
    return false;
}

const char *ranks_failure(void)
{
    return has_failed ? failure_heard.message : NULL;
}

void ranks_copy(int owner, void *bytes, size_t length)
{
    transport_broadcast(owner, bytes, length);
}

typedef struct {
    BatchJob *job;
    void *context;
} Share;

static void run_own_job(void *context, int turn, int worker)
{
    const Share *share = context;
    share->job(share->context, turn * team.count + team.rank, worker);
}

void ranks_run(int count, int workers, BatchJob *job, BatchSharer *share, void *context)
{
    batch_run((count + team.count - 1 - team.rank) / team.count, workers, run_own_job,
              &(Share){job, context});
    if (team.count > 1 && ranks_agree(memory_ran_out() ? "out of memory" : NULL))
        for (int k = 0; k < count; k++)
            share(context, k, k % team.count);
}
