/* From a source to its syntax tree. */
#ifndef CBM_LANG_PARSE_PARSE_H
#define CBM_LANG_PARSE_PARSE_H

#include "lang/syntax/command.h"
#include "lang/syntax/tree.h"

/* A block of all the statements, in the arena. */
const Node *parse_source(Arena *arena, const Command *commands, const Source *source, Error *error);
/* Is the text right so far, but in the middle of a statement? */
bool parse_needs_more(const Command *commands, const char *text);

/* The bytes of a decoded text up to the first line end that ends a top-level statement. */
int parse_entry_length(const Command *commands, const char *text);

enum { TOKEN_KINDS = 320 };

/* What the grammar would make of a word at the end of a text. */
typedef struct {
    bool allows[TOKEN_KINDS]; /* by kind of token; none after an error or in a comment */
    int previous;             /* the kind of the last token */
    const Command *command;   /* whose arguments these are, outside any bracket; or NULL */
    const Option *option;     /* that the last token names, or NULL */
} Prospect;

Prospect parse_prospect(const Command *commands, const char *text);

#endif
