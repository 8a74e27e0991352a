/* Which words may finish a half-typed one. */
#ifndef CBM_LANG_HELP_COMPLETION_H
#define CBM_LANG_HELP_COMPLETION_H

#include "lang/syntax/vocabulary.h"
#include "lang/workspace/workspace.h"

typedef struct {
    Vocabulary keywords; /* a space follows these */
    Vocabulary names;    /* a bracket or an operator may follow these */
} Completions;

/* The words that begin with `stem` and may follow the text `before`. */
Completions completions_find(const Workspace *workspace, const char *before, const char *stem);
void completions_free(Completions *completions);

#endif
