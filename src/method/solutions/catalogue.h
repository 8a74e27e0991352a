/* The distinct solutions of a level, ordered by key so that a repeat is found without comparing it
 * with them all. Given a group, it holds one solution of each class. */
#ifndef CBM_METHOD_SOLUTIONS_CATALOGUE_H
#define CBM_METHOD_SOLUTIONS_CATALOGUE_H

#include "method/solutions/solution.h"
#include "operator/levels.h"

typedef struct {
    const Levels *levels;
    int level;
    const Group *group; /* or NULL */
    SolutionSet set;    /* in the order of their arrival */
    int *by_key, capacity;
    double widest_uncertainty;
} Catalogue;

/* A weighted mean of |u|: it differs by at most the height of the difference. */
double catalogue_key(const Levels *levels, int level, const double *u);
/* How near two solutions of that height must be, uncertainty aside, to be the same. */
double catalogue_tolerance(const Levels *levels, double height);
/* Is u within `radius` of the image of v under symmetry g, or of v itself if `group` is NULL? */
bool catalogue_matches(const Catalogue *catalogue, const double *u, const double *v, int g,
                       double radius);

/* The position of the first solution within `radius` of u, or -1. Threads may ask at once. */
int catalogue_find(const Catalogue *catalogue, const double *u, double key, double radius);
/* The one that a solution repeats, within their own tolerances; or NULL. */
Solution *catalogue_find_solution(const Catalogue *catalogue, const Solution *solution);
/* Takes over the caller's reference. */
void catalogue_add(Catalogue *catalogue, Solution *solution);
/* Call this after removing, replacing or reordering members of `set`. */
void catalogue_reindex(Catalogue *catalogue);
void catalogue_clear(Catalogue *catalogue);

#endif
