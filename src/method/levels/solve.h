/* `solve`: all the solutions of a problem, from level 0 and with no guess. */
#ifndef CBM_METHOD_LEVELS_SOLVE_H
#define CBM_METHOD_LEVELS_SOLVE_H

#include "method/levels/verdict.h"
#include "method/solutions/reports.h"
#include "method/solutions/solution.h"
#include "operator/levels.h"

typedef struct {
    Levels *adapted; /* the levels of the solutions, which the caller releases; or NULL for those
                        given */
    int level;       /* -1 if there is nothing */
    SolutionSet solutions; /* numbered by norm, with their images; the caller clears it */
    Verdict verdict;
} Solved;

void solved_free(Solved *solved);

/* If it is interrupted it fails, and leaves the last level that it finished, with no verdict. */
bool solve(Levels *levels, const SolveOptions *options, const Progress *progress, Solved *solved,
           Error *error);
/* Solves from guesses on one level and follows the results to the options' level or accuracy. It
 * gives no verdict. */
bool solve_from(Levels *levels, const SolutionSet *guesses, int from, const SolveOptions *options,
                const Progress *progress, Solved *solved, Error *error);
/* Sets what a verdict says of the solutions themselves. */
void verdict_count_statuses(Verdict *verdict, const SolutionSet *set);

#endif
