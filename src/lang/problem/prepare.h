/* Keeps the study in step with the definitions. */
#ifndef CBM_LANG_PROBLEM_PREPARE_H
#define CBM_LANG_PROBLEM_PREPARE_H

#include "lang/workspace/workspace.h"

/* The study of the problem as it is defined now, or NULL. If the problem has changed since the
 * last call, this is a new study, in which the old solutions are guesses. */
Study *workspace_study(Workspace *workspace, Error *error);

/* Do the definitions, which must hold an equation, make a problem other than the study's? Says and
 * changes nothing. */
bool workspace_has_new_problem(Workspace *workspace);

#endif
