/* Ctrl-C only sets a flag, which running work looks at. */
#ifndef CBM_REPL_INTERRUPT_H
#define CBM_REPL_INTERRUPT_H

#include "library/cbm.h"

/* Catches SIGINT from now on, and passes it to that workspace, or to none. */
void interrupt_catch(cbm_workspace *workspace);
/* Clears the flag, and tells whether it was set. */
bool interrupt_take(void);

#endif
