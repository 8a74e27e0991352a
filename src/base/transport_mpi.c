#include "base/transport.h"

#include <mpi.h>

/* MPI counts in int. */
enum { LONGEST_MESSAGE = 1 << 30 };

bool transport_start(char **argv, Team *team, Error *error)
{
    (void)argv;
    int provided = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS)
        return error_set(error, "cannot start MPI");
    MPI_Comm_rank(MPI_COMM_WORLD, &team->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &team->count);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &team->neighbours);
    MPI_Comm_free(&machine);
    return true;
}

void transport_finish(void)
{
    MPI_Finalize();
}

int transport_minimum(int value)
{
    int minimum = value;
    MPI_Allreduce(&value, &minimum, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    return minimum;
}

void transport_broadcast(int root, void *bytes, size_t length)
{
    for (size_t sent = 0; sent < length; sent += LONGEST_MESSAGE)
        MPI_Bcast((char *)bytes + sent,
                  length - sent < LONGEST_MESSAGE ? (int)(length - sent) : LONGEST_MESSAGE,
                  MPI_BYTE, root, MPI_COMM_WORLD);
}
