/* How long work tells its caller where it is, and learns that it should stop. */
#ifndef CBM_BASE_PROGRESS_H
#define CBM_BASE_PROGRESS_H

#include "base/error.h"

#include <stdatomic.h>

/* Any member may be NULL, and so may a pointer to the whole. */
typedef struct {
    const atomic_bool *cancel;                     /* set by a signal handler */
    void (*show)(void *context, const char *line); /* called on the main thread only */
    void *context;
} Progress;

void progress_show(const Progress *progress, const char *format, ...) PRINTF_LIKE(2);
/* True if the user has interrupted, memory has run out or another rank has failed. Any thread may
 * ask. */
bool progress_stopped(const Progress *progress);
/* The opposite, with the reason as an error. */
bool progress_continue(const Progress *progress, Error *error);

#endif
