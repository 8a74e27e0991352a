/* The parts of a problem that `unknown`, `periodic` and `assume` state. */
#ifndef CBM_LANG_PROBLEM_DECLARATIONS_H
#define CBM_LANG_PROBLEM_DECLARATIONS_H

#include "lang/eval/evaluate.h"
#include "model/problem.h"

/* Fails for any other word too. */
bool declaration_check_form(const char *word, const Node *operand, Error *error);
/* The word must outlive the workspace. */
bool declare(Workspace *workspace, const char *word, const Node *operand, Error *error);
/* Forgets those with that word; if a name is given, only that of the name. Was there any? */
bool declarations_forget(Workspace *workspace, const char *word, const char *name);
/* Sets the problem's numbers, periodic axes and assumptions. Its functions must have been set. */
bool lower_declarations(Evaluator *evaluator, Problem *problem);

#endif
