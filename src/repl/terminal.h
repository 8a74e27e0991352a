/* The program's sink: results go to standard output, and all else to standard error. */
#ifndef CBM_REPL_TERMINAL_H
#define CBM_REPL_TERMINAL_H

#include "output/sink.h"

#include <stdio.h>

/* The state of the line that shows progress. A zeroed terminal is ready. */
typedef struct {
    double progress_due; /* 0 while no work is under way */
    bool shows_progress;
} Terminal;

/* The terminal must outlive the sink. */
Sink terminal_sink(Terminal *terminal);
/* Whether the stream is a terminal that may be coloured: NO_COLOR and TERM=dumb forbid it. */
bool terminal_has_colour(FILE *stream);

#endif
