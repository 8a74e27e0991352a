/* What the scanner, grammar/lexer.l, makes of a source. */
#ifndef CBM_LANG_SYNTAX_TOKENS_H
#define CBM_LANG_SYNTAX_TOKENS_H

#include "lang/source/source.h"

typedef struct {
    int kind; /* a character, or a TOKEN_ of grammar/parser.h */
    Place place;
    const char *word; /* the usual spelling, if it is a built-in word that may have capitals */
} Token;

/* An array that ends with TOKEN_END, to be released with free. */
Token *tokens_scan(const Source *source);

#endif
