#include "base/ranks.h"

#include "base/launcher.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/transport.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The team belongs to the process. */
static Team team = {0, 1, 1};
static Error failure_heard;
static bool has_failed, is_connected;

/* Have all ranks the same arguments, in the same folder? */
static bool commands_agree(char **argv)
{
    Text own = {0};
    char *folder = realpath(".", NULL);
    text_append(&own, folder ? folder : "");
    free(folder);
    for (int i = 1; argv[i]; i++)
        text_printf(&own, "\n%s", argv[i]);
    int length = own.length;
    transport_broadcast(0, &length, sizeof length);
    char *first = team.rank == 0 ? string_copy(text_string(&own)) : NEW(char, length + 1);
    transport_broadcast(0, first, (size_t)length);
    const bool is_same = strcmp(first, text_string(&own)) == 0;
    free(first);
    text_free(&own);
    return transport_minimum(is_same);
}

bool ranks_start(char **argv, Error *error)
{
    if (!transport_start(argv, &team, error))
        return false;
    is_connected = true;
    const long share = sysconf(_SC_NPROCESSORS_ONLN) / team.neighbours;
    if (team.neighbours > 1 && share < batch_threads())
        batch_set_threads(share > 1 ? (int)share : 1);
    if (team.count > 1 && !transport_minimum(launcher_role(argv) == ROLE_RANK) &&
        !commands_agree(argv)) {
        ranks_finish();
        team = (Team){0, 1, 1};
    }
    return team.rank == 0 ||
           (freopen("/dev/null", "w", stdout) && freopen("/dev/null", "w", stderr)) ||
           error_set(error, "cannot open /dev/null");
}

void ranks_finish(void)
{
    if (is_connected)
        transport_finish();
    is_connected = false;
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
    int count;
    BatchJob *job;
    void *context;
    int *owners;
} Share;

/* Jobs differ much in cost, so a rank takes the next one when it is free. */
static void run_free_jobs(void *context, int unused, int worker)
{
    (void)unused;
    const Share *share = context;
    for (int job = transport_draw_ticket(); job < share->count; job = transport_draw_ticket()) {
        share->owners[job] = team.rank;
        share->job(share->context, job, worker);
    }
}

void ranks_run(int count, int workers, BatchJob *job, BatchSharer *share, void *context)
{
    if (team.count == 1 || has_failed || count == 0) {
        batch_run(count, workers, job, context);
        return;
    }
    int *owners = NEW(int, count);
    const int threads = count > team.count ? workers : 1;
    batch_run(threads, threads, run_free_jobs, &(Share){count, job, context, owners});
    if (ranks_agree(memory_ran_out() ? "out of memory" : NULL)) {
        if (team.rank == 0)
            transport_reset_tickets();
        transport_maxima(owners, count);
        for (int k = 0; k < count; k++)
            share(context, k, owners[k]);
    }
    free(owners);
}
