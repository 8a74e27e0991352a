/* Tells a condition at a point, u(L) = 0, from a mistyped equation or formula, lapl(u) = 0. */
#ifndef CBM_LANG_PROBLEM_CONDITION_FORM_H
#define CBM_LANG_PROBLEM_CONDITION_FORM_H

#include "lang/workspace/workspace.h"

/* Of an equality that has no `on`, no second derivative and is no assignment. Fails unless it takes
 * a value at a point. */
bool condition_check_form(const Workspace *workspace, const Node *statement, Error *error);

#endif
