/* The one table of commands. */
#ifndef CBM_LANG_COMMANDS_TABLE_H
#define CBM_LANG_COMMANDS_TABLE_H

#include "lang/workspace/workspace.h"

/* What every workspace is created with. */
extern const Language cbm_language;

#endif
