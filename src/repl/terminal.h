/* The program as the library's host: results go to standard output, and all else to standard error.
 */
#ifndef CBM_REPL_TERMINAL_H
#define CBM_REPL_TERMINAL_H

#include "library/cbm.h"

#include <stdio.h>

cbm_host terminal_host(void);
/* An error outside any workspace. The hint may be empty. */
void terminal_complain(const char *message, const char *hint);

/* Whether the stream is a terminal that may be coloured: NO_COLOR and TERM=dumb forbid it. */
bool terminal_has_colour(FILE *stream);

#endif
