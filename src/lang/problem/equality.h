/* A statement with '=' in it: an equation, a boundary condition or an assignment. */
#ifndef CBM_LANG_PROBLEM_EQUALITY_H
#define CBM_LANG_PROBLEM_EQUALITY_H

#include "lang/workspace/workspace.h"

bool run_equality(Workspace *workspace, const Node *statement, Error *error);
/* Of a statement a == b that has failed: hints at '=' if that may be meant. Returns false. */
bool explain_comparison(const Workspace *workspace, const Node *comparison, Error *error);

#endif
