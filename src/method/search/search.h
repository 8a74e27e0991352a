/* Looks on one level for the solutions that the companion step missed. */
#ifndef CBM_METHOD_SEARCH_SEARCH_H
#define CBM_METHOD_SEARCH_SEARCH_H

#include "method/runs/runs.h"

typedef struct {
    double effort;
    int hunts;          /* each adds as much patience again, until there is news */
    bool is_again;      /* on this level, so that it needs other random starts */
    double bound;       /* larger solutions are no news, and are not pushed */
    bool reaches_bound; /* it begins again with larger starts until they are that large */
    double budget;      /* in the solver's units of cost */
    int most_found;     /* it stops when the level holds this many */
    /* If not NULL, only these solutions and what they lead to are pushed, along their soft modes.
     */
    const SolutionSet *suspects;
} SearchOptions;

/* The work must be by class. */
bool search_level(LevelWork *work, const SearchOptions *options, SearchReport *report,
                  Error *error);
/* Runs from constant functions. These lead to the constant states, if there are any. */
bool search_constants(LevelWork *work, Error *error);

/* The height at which a search up to that bound begins. */
double search_first_height(const Levels *levels, double bound);
/* The bound that applies to these solutions: the user's, or else for an equation that may have
 * solutions of every size, one that leaves the smallest few. */
double search_bound(const LevelWork *work, double users_bound, const SolutionSet *set);
/* Where unknown numbers grow from one solution to the next, as eigenvalues do, lowers an automatic
 * bound to that of the smoothest few. */
double search_bound_on_numbers(const LevelWork *work, double bound);

#endif
