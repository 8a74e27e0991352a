/* Whether mpirun meant this process to be a rank. That must be known before MPI starts, which waits
 * for all ranks; and whatever a rank starts inherits the variables that mark one. */
#ifndef CBM_BASE_LAUNCHER_H
#define CBM_BASE_LAUNCHER_H

#include <stdbool.h>

typedef enum {
    ROLE_ALONE,   /* there is no job, or one of its ranks started cbm for its own ends */
    ROLE_RANK,    /* mpirun's own command line has this command */
    ROLE_WRAPPED, /* it has a rank's place, but the other ranks may have other commands */
} Role;

Role launcher_role(char **argv);
/* Is this a later rank, and has the first the same command? */
bool launcher_started_first_alike(char **argv);

#endif
