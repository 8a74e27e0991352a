/* All that cbm asks of MPI. The program `cbm` links transport_alone.c, and so loads no MPI library;
 * as a rank of an MPI job, it hands over to `cbm-mpi`, which links transport_mpi.c. */
#ifndef CBM_BASE_TRANSPORT_H
#define CBM_BASE_TRANSPORT_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    int rank, count;
    int neighbours; /* the ranks on this machine, this one included */
} Team;

bool transport_start(char **argv, Team *team, Error *error);
void transport_finish(void);
/* The least of the ranks' values. */
int transport_minimum(int value);
/* Each of `values` becomes the greatest that any rank has. */
void transport_maxima(int *values, int count);
/* A counter that all ranks and threads draw 0, 1, 2, ... from. The first rank resets it. */
int transport_draw_ticket(void);
void transport_reset_tickets(void);
void transport_broadcast(int root, void *bytes, size_t length);

#endif
