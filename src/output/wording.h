/* Small matters of English and of layout. */
#ifndef CBM_OUTPUT_WORDING_H
#define CBM_OUTPUT_WORDING_H

#include "base/text.h"

enum { LINE_WIDTH = 80 };

/* "s", or "" for a count of one. */
const char *plural(double count);
/* Appends 33,025; or 3.1e+26 if that would be long. */
void text_append_count(Text *text, double count);
/* Appends "1 node" or "33,025 nodes". */
void text_append_counted(Text *text, double count, const char *noun);
/* Appends each line of `lines` after `lead`, broken at spaces to fit the width and indented. */
void text_append_wrapped(Text *text, const char *lead, const char *lines);

#endif
