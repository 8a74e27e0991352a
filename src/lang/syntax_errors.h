/* Why a text cannot be parsed, and what to write instead. */
#ifndef CBM_LANG_SYNTAX_ERRORS_H
#define CBM_LANG_SYNTAX_ERRORS_H

#include "lang/tokens.h"

/* Where the grammar gave up. */
typedef struct {
    const Token *tokens, *first; /* all, and those from the start of the statement */
    Token previous, token;
    const char *wanted;
} Stop;

/* Returns false. */
bool refuse_syntax(const Stop *stop, Error *error);

#endif
