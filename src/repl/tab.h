/* The Tab key: it completes a word or a file's name, unless it indents or was pasted. */
#ifndef CBM_REPL_TAB_H
#define CBM_REPL_TAB_H

#include "base/text.h"
#include "library/cbm.h"

/* `entry` holds the lines before the one being typed. Both must last as long as lines are read. */
void tab_install(cbm_workspace *workspace, const Text *entry);

#endif
