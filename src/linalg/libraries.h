/* The libraries under cbm take a lack of memory badly: OpenBLAS waits for ever for its buffer,
 * OpenMP exits if it cannot start a thread, and a failure of SuiteSparse looks like a singular
 * matrix. */
#ifndef CBM_LINALG_LIBRARIES_H
#define CBM_LINALG_LIBRARIES_H

#include "base/error.h"

/* Between these two, the BLAS starts no threads of its own under ours. */
void libraries_borrow(void);
void libraries_give_back(void);
/* The same for good, for a program's start. */
void libraries_use_one_thread(void);
/* Call it before any numerical work. Under a limit on the address space it takes all threads and
 * buffers now, lowers batch_threads() to what fits, and fails if not even one does. */
bool libraries_prepare(Error *error);

#endif
