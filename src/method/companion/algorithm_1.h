/* Algorithm 1 of Hao, Lee and Lee, "Companion-Based Multi-Level Finite Element Method for Computing
 * Multiple Solutions of Nonlinear Differential Equations", arXiv 2305.04162: from the solutions u_H
 * on one level to those on the next. */
#ifndef CBM_METHOD_COMPANION_ALGORITHM_1_H
#define CBM_METHOD_COMPANION_ALGORITHM_1_H

#include "method/companion/candidates.h"

/* Its four steps, as bits. They are the commands refine, candidates, filter and newton. */
enum {
    STEP_INTERPOLATE = 1,
    STEP_ROOTS = STEP_INTERPOLATE << 1,
    STEP_FILTER = STEP_ROOTS << 1,
    STEP_NEWTON = STEP_FILTER << 1
};

/* What each step takes and leaves. The algorithm owns the parents and the candidates. */
typedef struct {
    LevelWork *fine;           /* V_h, which gets the solutions */
    const SolutionSet *coarse; /* the solutions u_H on V_H */
    SolutionSet parents;       /* their interpolants */
    Candidates *candidates;    /* the initial guesses, or NULL */
    Filter filter;             /* C1, C2 and C3 */
    double effort;             /* the share of the usual budget of candidates */
    double patience;           /* runs in a row without news that end the last step; or INFINITY */
} Algorithm1;

/* Takes those steps, in order. It fails only if it is stopped or lacks memory. */
bool algorithm_1(Algorithm1 *state, unsigned steps, Error *error);
void algorithm_1_free(Algorithm1 *state);

#endif
