/* Conditions that later ones replace wholly, before they were ever used. */
#ifndef CBM_LANG_PROBLEM_OVERRIDDEN_CONDITIONS_H
#define CBM_LANG_PROBLEM_OVERRIDDEN_CONDITIONS_H

#include "lang/workspace/workspace.h"

/* `clauses` gives, for each condition of the study's model, its position in the definitions. */
void warn_of_overridden(Workspace *workspace, const int *clauses);

#endif
