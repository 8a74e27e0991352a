/* From the bytes of a script, however it was saved, to UTF-8; and the characters of that. */
#ifndef CBM_LANG_SOURCE_ENCODING_H
#define CBM_LANG_SOURCE_ENCODING_H

#include "base/text.h"

#include <uchar.h>

/* Appends valid UTF-8 with no byte-order mark, in which every line ends in '\n'. */
void encoding_decode(Text *text, const char *bytes, size_t length);

/* These take valid UTF-8. */
bool utf8_starts_character(char byte);
/* Returns the character at `*cursor`, and moves past it. */
char32_t utf8_take(const char **cursor);
/* The columns that a terminal gives to the text, with one for each control character. */
int utf8_width(const char *begin, const char *end);

#endif
