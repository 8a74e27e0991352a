/* Looks on one level for the solutions that the companion step missed. */
#ifndef CBM_METHOD_SEARCH_H
#define CBM_METHOD_SEARCH_H

#include "method/runs.h"

typedef struct {
    double effort;
    double bound;   /* larger solutions are no news, and are not pushed */
    double budget;  /* in the solver's units of cost */
    int most_found; /* it stops when the workshop holds this many */
    /* If not NULL, only these solutions and what they lead to are pushed, along their soft modes.
     */
    const SolutionSet *suspects;
} SearchOptions;

/* The workshop must be by class. */
bool search_level(Workshop *workshop, const SearchOptions *options, SearchReport *report,
                  Error *error);
/* Runs from constant functions. These lead to the constant states, if there are any. */
bool search_constants(Workshop *workshop, Error *error);
/* The roughness on a level of the roughest constant function up to that height. */
Roughness roughness_up_to(const Ladder *ladder, int level, double height);

#endif
