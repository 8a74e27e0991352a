/* The three filters: a walk through the candidates, within a budget, under the paper's conditions
 * of locality (39), convergence (40) and boundedness (41). */
#ifndef CBM_METHOD_COMPANION_FILTERS_H
#define CBM_METHOD_COMPANION_FILTERS_H

#include "method/companion/candidates.h"

/* Walks until `budget` candidates have passed the filter, which adds to that of `candidates`. */
Candidates *candidates_filter(Candidates *candidates, const Filter *filter, int budget,
                              const Progress *progress, Error *error);
/* A share of these candidates if a filter has walked them, and otherwise a walk with no conditions.
 */
Candidates *candidates_walked(Candidates *candidates, const Progress *progress, Error *error);
/* Conditions that remove only what is absurd. A far root leaves a large residual at its neighbours,
 * so tight ones would remove just the candidates that lead to new solutions. */
Filter candidates_default_filter(const Candidates *candidates);
/* The bound among those, for these parents. */
double filter_default_bound(const Levels *levels, const Operator *op, const SolutionSet *parents);

#endif
