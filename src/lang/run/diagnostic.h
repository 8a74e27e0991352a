/* Errors as the user sees them: the place, the cause, the line with a caret, and what to do. */
#ifndef CBM_LANG_RUN_DIAGNOSTIC_H
#define CBM_LANG_RUN_DIAGNOSTIC_H

#include "output/console.h"

void diagnostic_print(const Console *console, const Error *error);

#endif
