/* Between scanner and parser: no word is reserved, so each gets its role from its neighbours.
 * This also drops the newlines that end nothing, and marks products without a star. */
#ifndef CBM_LANG_PARSE_WORD_ROLES_H
#define CBM_LANG_PARSE_WORD_ROLES_H

#include "lang/syntax/command.h"
#include "lang/syntax/tokens.h"

typedef struct {
    const Command *commands;
    const Token *next;      /* from the scanner */
    const Token *equals;    /* where the last search for '=' ended, so that none is repeated */
    const Token *first;     /* of the present statement */
    Token previous;         /* given to the parser */
    int brackets;           /* open round and square ones */
    bool has_arguments;     /* the first of these holds the command's arguments */
    const Command *command; /* that the present statement began with, or NULL */
    bool has_range;         /* that may still get a step */
    bool has_in;            /* the statement does, so a domain may follow */
    bool capital_parts;     /* after On or ON; after `on`, Left may be a name in a mesh file */
    bool reads_subscripts;  /* no name begins with _, so (a)_x is no product */
    bool repeats_prefix;    /* the next token is the 2 of lap^2 */
} Words;

/* A word, and the token that it can be. */
typedef struct {
    const char *word;
    int kind;
} Role;

/* Those that begin a statement, and those that stand between operands. A NULL word ends each. */
extern const Role openers[], infixes[];

Words words_start(const Command *commands, const Token *tokens);
Token words_next(Words *words);
/* 1 for a token that opens a bracket of any shape, -1 for one that closes it, or 0. */
int token_nesting(const Token *token);

#endif
