/* The interactive session. */
#ifndef CBM_REPL_PROMPT_H
#define CBM_REPL_PROMPT_H

#include "lang/workspace/workspace.h"

/* Reads and runs statements until `quit` or the end of input. `last_resort` is for
 * memory_reserve. */
void prompt_run(Workspace *workspace, void (*last_resort)(void));

#endif
