/* The multilevel loop of `solve`. On each level it follows what is known, looks for more where that
 * can succeed, and lets go of what is plainly a ghost. It carries one solution of each class. */
#ifndef CBM_METHOD_LEVELS_MULTILEVEL_H
#define CBM_METHOD_LEVELS_MULTILEVEL_H

#include "method/levels/verdict.h"
#include "method/runs/runs.h"

typedef struct {
    Levels *levels;
    SolveOptions options;
    const Progress *progress;
    LevelWork last; /* the last finished level; its operator is NULL before the first */
    Verdict verdict;
    int first_level;    /* negative if coarsenings of level 0 came before it */
    int searched_level; /* as the verdict has it, but it may be one of those */
    double budget;      /* left for searching */
    double gap_at_zero; /* as the last search reported it */
    int hunts;          /* searches made because the indices did not add up */
    int symmetry_count;
    bool lost_symmetry; /* a step failed since its level has fewer, so the classes are wrong */
    bool only_follow;   /* look for nothing new */
} Multilevel;

Multilevel multilevel_begin(Levels *levels, const SolveOptions *options, const Progress *progress);
/* Does the next level. If that fails, the last one stays. */
bool multilevel_step(Multilevel *loop, Error *error);
void multilevel_end(Multilevel *loop);

/* Has the search been made, and a level or two more that asked for no other? */
bool multilevel_has_searched(const Multilevel *loop);
/* And is every solution decided, and within that relative error? */
bool multilevel_is_settled(const Multilevel *loop, double accuracy);
/* May it go on to a level that the user did not ask for? */
bool multilevel_can_go_on(const Multilevel *loop);

#endif
