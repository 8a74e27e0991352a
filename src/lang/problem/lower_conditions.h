/* From the syntax of the conditions to where each holds. */
#ifndef CBM_LANG_PROBLEM_LOWER_CONDITIONS_H
#define CBM_LANG_PROBLEM_LOWER_CONDITIONS_H

#include "lang/eval/evaluate.h"
#include "model/problem.h"

/* Positions among the definitions' conditions. */
typedef struct {
    int culprit;  /* of the one at fault, or -1 */
    int *clauses; /* for each condition of the problem, of the one that it comes from */
} Origins;

/* Left side minus right side. */
bool lower_clause(Evaluator *evaluator, const Clause *clause, const Expr **expr);
/* The problem must have its equations and numbers. */
bool lower_conditions(Evaluator *evaluator, Problem *problem, Origins *origins);

#endif
