/* Why a text cannot be parsed, and what to write instead. */
#ifndef CBM_LANG_PARSE_SYNTAX_ERRORS_H
#define CBM_LANG_PARSE_SYNTAX_ERRORS_H

#include "lang/syntax/command.h"
#include "lang/syntax/tokens.h"

/* Where the grammar gave up. */
typedef struct {
    const Command *commands;
    const Token *tokens, *first; /* all, and those from the start of the statement */
    Token previous, token;
    const char *wanted;
} Stop;

/* Returns false. */
bool refuse_syntax(const Stop *stop, Error *error);

/* `names` has what else the word may be a slip for. Returns false. */
bool refuse_unknown_command(const Command *commands, Place word, const Vocabulary *names,
                            Error *error);

#endif
