/* The interactive session. */
#ifndef CBM_REPL_PROMPT_H
#define CBM_REPL_PROMPT_H

#include "library/cbm.h"

/* Reads and runs statements until `quit` or the end of input. */
void prompt_run(cbm_workspace *workspace);

#endif
