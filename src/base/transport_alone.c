#include "base/transport.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <unistd.h>

static bool is_one_of_several(void)
{
    static const char *const sizes[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}; /* Open MPI; MPICH */
    for (int i = 0; i < LENGTH(sizes); i++) {
        const char *size = getenv(sizes[i]);
        if (size && strtol(size, NULL, 10) > 1)
            return true;
    }
    return false;
}

bool transport_start(char **argv, Team *team, Error *error)
{
    *team = (Team){0, 1, 1};
    if (!is_one_of_several())
        return true;
    char *own = realpath("/proc/self/exe", NULL);
    Text sibling = {0};
    text_printf(&sibling, "%s-mpi", own ? own : argv[0]);
    execvp(text_string(&sibling), argv);
    error_set(error, "cannot run under MPI, since there is no %s", text_string(&sibling));
    text_free(&sibling);
    free(own);
    return error_hint(error, "install libopenmpi-dev, and build cbm again");
}

void transport_finish(void)
{
}

int transport_minimum(int value)
{
    return value;
}

void transport_broadcast(int root, void *bytes, size_t length)
{
    (void)root;
    (void)bytes;
    (void)length;
}

// NOLINTNEXTLINE(readability-non-const-parameter): with other ranks, the values would change
void transport_maxima(int *values, int count)
{
    (void)values;
    (void)count;
}

int transport_draw_ticket(void)
{
    return 0;
}

void transport_reset_tickets(void)
{
}
