/* What the scanner, grammar/lexer.l, makes of a source. */
#ifndef CBM_LANG_TOKENS_H
#define CBM_LANG_TOKENS_H

#include "lang/source.h"

typedef struct {
    int kind; /* a character, or a TOKEN_ of grammar/parser.h */
    Place place;
} Token;

/* An array that ends with TOKEN_END, to be released with free. */
Token *tokens_scan(const Source *source);

#endif
