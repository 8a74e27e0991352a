/* The way of `solve` up the levels: on each, follow what is known, look for more where that can
 * succeed, and let go of what is plainly a ghost. It carries one solution of each class. */
#ifndef CBM_METHOD_LEVELS_MULTILEVEL_H
#define CBM_METHOD_LEVELS_MULTILEVEL_H

#include "method/levels/verdict.h"
#include "method/runs/runs.h"

typedef struct {
    Levels *levels;
    SolveOptions options;
    const Progress *progress;
    LevelWork work; /* the last finished level; its levels is NULL before the first */
    Verdict verdict;
    double budget;       /* left for searching */
    int degree_searches; /* made because the indices did not add up */
    int symmetry_count;
    bool lost_symmetry; /* a step failed since its level has fewer, so the classes are wrong */
    bool only_follow;   /* look for nothing new */
} Multilevel;

Multilevel multilevel_begin(Levels *levels, const SolveOptions *options, const Progress *progress);
/* Does the next level. If that fails, the last one stays. */
bool multilevel_step(Multilevel *multilevel, Error *error);
/* Has the search been made, and a level or two more that asked for no other? */
bool multilevel_has_searched(const Multilevel *multilevel);
void multilevel_end(Multilevel *multilevel);

/* The bound that applies to these solutions: the user's, or else for an equation with solutions of
 * every size, one that leaves the smallest few. */
double multilevel_bound(const Levels *levels, int level, double bound, const SolutionSet *set);

#endif
