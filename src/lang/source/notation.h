/* From typeset notation and LaTeX to the plain text that the scanner reads: λu² and \lambda u^{2}
 * become lambda u^2. Comments and the insides of strings stay as they are, and so do the line ends.
 */
#ifndef CBM_LANG_SOURCE_NOTATION_H
#define CBM_LANG_SOURCE_NOTATION_H

#include "base/text.h"

/* The bytes [begin, end). */
typedef struct {
    int begin, end;
} Extent;

/* `typed` is valid UTF-8, with a zero after it. */
Text notation_plain(const char *typed, int length);
/* What was typed for a part of the plain text. */
Extent notation_origin(const char *typed, int length, Extent plain);

#endif
