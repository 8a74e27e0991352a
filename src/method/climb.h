/* The way of `solve` up the levels: on each, follow what is known, look for more where that can
 * succeed, and let go of what is plainly a ghost. It carries one solution of each class. */
#ifndef CBM_METHOD_CLIMB_H
#define CBM_METHOD_CLIMB_H

#include "method/runs.h"
#include "method/verdict.h"

typedef struct {
    Ladder *ladder;
    SolveOptions options;
    const Progress *progress;
    Workshop workshop; /* the last finished level; its ladder is NULL before the first */
    Verdict verdict;
    double budget;       /* left for searching */
    int degree_searches; /* made because the indices did not add up */
    int symmetry_count;
    bool lost_symmetry; /* a step failed since its level has fewer, so the classes are wrong */
    bool only_follow;   /* look for nothing new */
} Climb;

Climb climb_begin(Ladder *ladder, const SolveOptions *options, const Progress *progress);
/* Does the next level. If that fails, the last one stays. */
bool climb_step(Climb *climb, Error *error);
/* Has the search been made, and a level or two more that asked for no other? */
bool climb_has_searched(const Climb *climb);
void climb_end(Climb *climb);

/* The bound that applies to these solutions: the user's, or else for an equation with solutions of
 * every size, one that leaves the smallest few. */
double climb_bound(const Ladder *ladder, int level, double bound, const SolutionSet *set);

#endif
