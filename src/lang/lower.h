/* From the syntax of the equations and conditions to a Problem. */
#ifndef CBM_LANG_LOWER_H
#define CBM_LANG_LOWER_H

#include "lang/evaluate.h"
#include "symbolic/problem.h"

/* The problem lives as long as the evaluator, which also holds its domain afterwards. If a
 * condition is at fault, `culprit` is set to its position. */
bool lower_problem(Evaluator *evaluator, Problem *problem, int *culprit);
/* The same trees with the same values, places aside. */
bool problem_equal(const Problem *a, const Problem *b);

#endif
