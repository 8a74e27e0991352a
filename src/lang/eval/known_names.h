/* The names that an expression may use, for completion and for "did you mean". */
#ifndef CBM_LANG_EVAL_KNOWN_NAMES_H
#define CBM_LANG_EVAL_KNOWN_NAMES_H

#include "lang/workspace/workspace.h"

/* Parameters, formulas, procedures and unknowns. */
void vocabulary_add_own_names(Vocabulary *vocabulary, const Workspace *workspace);
void vocabulary_add_built_in_names(Vocabulary *vocabulary);
/* Returns false. */
bool error_suggest_name(Error *error, const Workspace *workspace);

#endif
