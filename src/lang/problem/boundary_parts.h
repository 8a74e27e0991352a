/* The names that may follow `on`, for completion and for "did you mean". */
#ifndef CBM_LANG_PROBLEM_BOUNDARY_PARTS_H
#define CBM_LANG_PROBLEM_BOUNDARY_PARTS_H

#include "lang/workspace/workspace.h"

void vocabulary_add_parts(Vocabulary *vocabulary, const Workspace *workspace);

#endif
