/* Gives names their meanings. */
#ifndef CBM_LANG_PROBLEM_ASSIGNMENT_H
#define CBM_LANG_PROBLEM_ASSIGNMENT_H

#include "lang/workspace/workspace.h"

/* Of a = b = VALUE. */
bool run_assignment(Workspace *workspace, const Node *statement, Error *error);
/* Gives a name its meaning, unless it is an unknown. Takes over the meaning in any case. */
bool define_name(Workspace *workspace, Meaning *meaning, Place place, Error *error);

#endif
