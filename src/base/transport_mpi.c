#include "base/transport.h"

#include "base/batch.h"

#include <mpi.h>

/* MPI counts in int. */
enum { LONGEST_MESSAGE = 1 << 30 };

static MPI_Win tickets;

bool transport_start(char **argv, Team *team, Error *error)
{
    (void)argv;
    int provided = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided) != MPI_SUCCESS)
        return error_set(error, "cannot start MPI");
    MPI_Comm_rank(MPI_COMM_WORLD, &team->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &team->count);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &team->neighbours);
    MPI_Comm_free(&machine);
    int *counter = NULL;
    MPI_Win_allocate(sizeof(int), sizeof(int), MPI_INFO_NULL, MPI_COMM_WORLD, (void *)&counter,
                     &tickets);
    *counter = 0;
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Win_lock_all(0, tickets);
    return true;
}

void transport_finish(void)
{
    MPI_Win_unlock_all(tickets);
    MPI_Win_free(&tickets);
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

void transport_maxima(int *values, int count)
{
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
}

static int change_counter(int operand, MPI_Op operation)
{
    int before = 0;
    OPENMP(omp critical(tickets))
    {
        MPI_Fetch_and_op(&operand, &before, MPI_INT, 0, 0, operation, tickets);
        MPI_Win_flush(0, tickets);
    }
    return before;
}

int transport_draw_ticket(void)
{
    return change_counter(1, MPI_SUM);
}

void transport_reset_tickets(void)
{
    change_counter(0, MPI_REPLACE);
}
