#include "base/transport.h"

#include "base/launcher.h"
#include "base/process.h"
#include "base/text.h"

#include <stdlib.h>
#include <unistd.h>

bool transport_start(char **argv, Team *team, Error *error)
{
    *team = (Team){0, 1, 1};
    if (launcher_role(argv) == ROLE_ALONE)
        return true;
    char *own = process_program();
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
