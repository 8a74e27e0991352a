/* The statement that sets the domain. */
#ifndef CBM_LANG_PROBLEM_DOMAIN_STATEMENT_H
#define CBM_LANG_PROBLEM_DOMAIN_STATEMENT_H

#include "lang/workspace/workspace.h"

/* Runs `domain SHAPE`. A mesh file is read now. What no later definition is likely to mend, such
 * as a misspelt shape, is refused at once. */
bool domain_state(Workspace *workspace, const Node *shape, Error *error);

#endif
