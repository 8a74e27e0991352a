/* What the characters of typeset mathematics stand for. */
#ifndef CBM_LANG_SOURCE_SYMBOLS_H
#define CBM_LANG_SOURCE_SYMBOLS_H

#include "output/greek.h"

#include <stdbool.h>
#include <uchar.h>

/* The usual form of a character that has several: u for an italic u, - for any dash. */
char32_t symbol_usual(char32_t character);
/* A zero-width space, a soft hyphen, or a mark of direction. */
bool symbol_is_invisible(char32_t character);

/* These take a usual form, and return NULL or 0 for a character of another kind. */
const char *symbol_sign(char32_t character);     /* "<=" */
const char *symbol_operator(char32_t character); /* "lap" */
const char *symbol_fraction(char32_t character); /* "(1/2)" */
char symbol_superscript(char32_t character);
char symbol_subscript(char32_t character);

#endif
