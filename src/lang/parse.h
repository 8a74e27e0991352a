/* From a source to its syntax tree. */
#ifndef CBM_LANG_PARSE_H
#define CBM_LANG_PARSE_H

#include "lang/syntax.h"

/* A block of all the statements, in the arena. */
const Node *parse_source(Arena *arena, const Source *source, Error *error);
/* Is the text right so far, but in the middle of a statement? */
bool parse_needs_more(const char *text);

#endif
