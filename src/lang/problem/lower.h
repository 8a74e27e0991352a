/* From the syntax of the equations and conditions to a Problem. */
#ifndef CBM_LANG_PROBLEM_LOWER_H
#define CBM_LANG_PROBLEM_LOWER_H

#include "lang/eval/evaluate.h"
#include "model/problem.h"

/* Positions among the definitions' conditions. */
typedef struct {
    int culprit;  /* of the one at fault, or -1 */
    int *clauses; /* for each condition of the problem, of the one that it comes from */
} Origins;

/* The results live as long as the evaluator, which also holds the domain afterwards. */
bool lower_problem(Evaluator *evaluator, Problem *problem, Origins *origins);
/* The same trees with the same values, places aside. */
bool problem_equal(const Problem *a, const Problem *b);

#endif
