/* Looks on one level for the solutions that the companion step missed. */
#ifndef CBM_METHOD_SEARCH_SEARCH_H
#define CBM_METHOD_SEARCH_SEARCH_H

#include "method/runs/runs.h"

/* Starts are up to this many times as high as the height that they are made for. */
static const double OVERSHOOT = 1.5;

typedef struct {
    double effort;
    double bound;   /* larger solutions are no news, and are not pushed */
    double height;  /* of the starts, in the problem's units; they grow with what is found */
    double goal;    /* it begins again with larger starts until they are this high */
    int attempt;    /* each has other random starts */
    double budget;  /* in the solver's units of cost */
    int most_found; /* it stops when the work holds this many */
    /* If not NULL, only these solutions and what they lead to are pushed, along their soft modes.
     */
    const SolutionSet *suspects;
} SearchOptions;

/* The work must be by class. */
bool search_level(LevelWork *work, const SearchOptions *options, SearchReport *report,
                  Error *error);
/* Runs from constant functions. These lead to the constant states, if there are any. */
bool search_constants(LevelWork *work, Error *error);
/* The height at which to begin looking for solutions up to that bound. */
double search_first_height(const Levels *levels, double bound);
/* The height of a user's bound, or the most that this level resolves if that is less; 0 if there is
 * no bound or nothing large to find. */
double search_goal(const Levels *levels, int level, double bound);
/* The roughness on a level of the roughest constant function up to that height. */
Roughness roughness_up_to(const Levels *levels, int level, double height);

#endif
