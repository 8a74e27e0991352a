/* The numbers in brackets are those of the paper's equations. */
#include "method/companion/algorithm_1.h"

#include "method/companion/filters.h"

#include <math.h>

static bool replace_candidates(Algorithm1 *state, Candidates *candidates)
{
    if (!candidates)
        return false;
    candidates_release(state->candidates);
    state->candidates = candidates;
    return true;
}

bool algorithm_1(Algorithm1 *state, unsigned steps, Error *error)
{
    LevelWork *fine = state->fine;

    /* Write each u_H in the basis of V_h (34). */
    if (steps & STEP_INTERPOLATE)
        state->parents = set_move(fine->levels, state->coarse, fine->level - 1, fine->level);

    /* At each new node, with all others held, the equation is a polynomial P (36). Its roots are
     * the eigenvalues of the companion matrix C(P) (37). */
    if (steps & STEP_ROOTS &&
        !replace_candidates(state, candidates_create(fine->levels, fine->level, &state->parents,
                                                     fine->progress, error)))
        return false;

    /* An initial guess takes one root at each new node (38). Keep those that meet the conditions of
     * locality (39), convergence (40) and boundedness (41). */
    if (steps & STEP_FILTER &&
        !replace_candidates(
            state,
            candidates_filter(state->candidates, &state->filter,
                              (int)ceil(state->effort * candidates_budget(state->candidates)),
                              fine->progress, error)))
        return false;

    /* Solve F_h(u_h) = 0 (14) by Newton's method from each guess. With no roots taken, the guesses
     * are the interpolants themselves. */
    if (steps & STEP_NEWTON)
        return state->candidates ? candidates_solve(state->candidates, fine, state->patience, error)
                                 : work_follow(fine, &state->parents, fine->level, error);
    return true;
}

void algorithm_1_free(Algorithm1 *state)
{
    set_clear(&state->parents);
    candidates_release(state->candidates);
}
