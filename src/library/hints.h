/* A word on the natural next step, each said once. */
#ifndef CBM_LIBRARY_HINTS_H
#define CBM_LIBRARY_HINTS_H

#include "lang/workspace/workspace.h"

/* Zeroed, none has been given. */
typedef struct {
    unsigned given; /* a bit for each */
} Hints;

/* For after an entry that changed something. */
void hints_offer(Hints *hints, Workspace *workspace);

#endif
