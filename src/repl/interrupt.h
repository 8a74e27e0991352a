/* Ctrl-C only sets a flag, which running work looks at. */
#ifndef CBM_REPL_INTERRUPT_H
#define CBM_REPL_INTERRUPT_H

#include <stdatomic.h>
#include <stdbool.h>

/* Catches SIGINT from now on, and returns the flag. */
const atomic_bool *interrupt_catch(void);
/* Clears the flag, and tells whether it was set. */
bool interrupt_take(void);

#endif
