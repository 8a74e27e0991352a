/* A growing string. A zeroed Text is empty and ready. */
#ifndef CBM_BASE_TEXT_H
#define CBM_BASE_TEXT_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    char *bytes;
    int length, capacity;
} Text;

void text_append(Text *text, const char *string);
void text_append_bytes(Text *text, const char *bytes, size_t length);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);
/* Never NULL; valid until the text next changes. */
const char *text_string(const Text *text);
void text_free(Text *text);
/* What goes before item i of "a, b and c". */
const char *list_separator(int i, int count);

/* Unlike those of <ctype.h>, these mean the same in every locale. */
bool ascii_is_letter(char character);
bool ascii_is_digit(char character);
/* Capitals and small letters count as the same. */
bool ascii_begins_with(const char *string, const char *prefix);

#endif
