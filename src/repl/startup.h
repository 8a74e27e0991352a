/* What only a program may do to its process, and a library may not. */
#ifndef CBM_REPL_STARTUP_H
#define CBM_REPL_STARTUP_H

#include "base/error.h"

/* Joins the ranks of an MPI job, and sets up the heap and the BLAS. */
bool startup(char **argv, Error *error);

#endif
