/* From the syntax of a problem's parts to a Problem. */
#ifndef CBM_LANG_PROBLEM_LOWER_H
#define CBM_LANG_PROBLEM_LOWER_H

#include "lang/problem/lower_conditions.h"

/* The results live as long as the evaluator, which also holds the domain afterwards. */
bool lower_problem(Evaluator *evaluator, Problem *problem, Origins *origins);
/* The same for a proof, with no arithmetic done on its numbers, and no warnings. */
bool lower_as_typed(Evaluator *evaluator, Problem *problem);

#endif
