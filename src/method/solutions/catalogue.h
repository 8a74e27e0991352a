/* The distinct solutions of a level, and the one test of whether two are the same: their distance
 * modulo the group is within what is uncertain about each. They are ordered by key, so that a
 * repeat is found without comparing it with them all. */
#ifndef CBM_METHOD_SOLUTIONS_CATALOGUE_H
#define CBM_METHOD_SOLUTIONS_CATALOGUE_H

#include "method/solutions/solution.h"
#include "operator/levels.h"

typedef struct {
    const Levels *levels;
    int level;
    const Operator *op;
    const Group *group; /* with one, it holds one solution of each class; or NULL */
    SolutionSet set;    /* in the order of their arrival */
    int *by_key, capacity;
    double widest_uncertainty;
    bool keeps_rotations; /* of one solution apart, until their errors are known */
} Catalogue;

/* Empty. The level must have been reached. */
Catalogue catalogue_open(const Levels *levels, int level, const Group *group);
void catalogue_clear(Catalogue *catalogue);
/* Takes over the caller's reference. */
void catalogue_add(Catalogue *catalogue, Solution *solution);
/* Call this after removing, replacing or reordering members of `set`. */
void catalogue_reindex(Catalogue *catalogue);

/* How near two functions of that height must be to be the same, if both are exact solutions. */
double same_within(const Levels *levels, double height);
/* The position of the first solution within `radius` of u, or -1. Threads may ask at once. */
int catalogue_find(const Catalogue *catalogue, const double *u, double key, double radius);
/* The one that a solution repeats, or NULL. On a round domain the group has every rotation. */
Solution *catalogue_find_solution(const Catalogue *catalogue, const Solution *solution);
/* Is u a rotation of v, or of an image of v? */
bool catalogue_same_family(const Catalogue *catalogue, const double *u, const double *v,
                           double tolerance);

#endif
