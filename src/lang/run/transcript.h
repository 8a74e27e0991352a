/* A script shown as if it were typed, for --echo. */
#ifndef CBM_LANG_RUN_TRANSCRIPT_H
#define CBM_LANG_RUN_TRANSCRIPT_H

#include "lang/source/source.h"
#include "output/console.h"

/* Prints the comments from byte `shown` on, then the statement, which is empty at the end of the
 * source. Returns how far the source has now been shown. */
int transcript_print(const Console *console, int shown, Place statement);

#endif
