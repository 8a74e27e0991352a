/* The evidence behind the result of `solve`. */
#ifndef CBM_METHOD_LEVELS_VERDICT_H
#define CBM_METHOD_LEVELS_VERDICT_H

#include <stdbool.h>

typedef struct {
    bool given; /* false until a `solve` has finished, and once the level changes */
    int runs;   /* of Newton's method, in all */

    int search_level;     /* the finest that was searched in full; -1 for a linear problem */
    int quiet_runs;       /* of the search, since it last found anything */
    bool cut_by_budget;   /* it was still finding solutions, or had starts left to try */
    bool coarse_search;   /* some solutions were too fine for the levels that could be searched */
    int blocked_runs;     /* that ended at a pole of f, or at the edge of its domain */
    bool degenerates;     /* some runs went to where the diffusion turns negative */
    bool is_unique;       /* by theory, since the equation is monotone */
    bool underdetermined; /* nothing was found, and most runs met a singular Jacobian */
    bool unseen_data;     /* a feature of a coefficient lies between the nodes of the result */
    double layer;         /* the width of layers too thin for the search; 0 if there are none */

    double bound;            /* the largest absolute value that was looked for, or INFINITY */
    bool bound_is_automatic; /* since the equation may have solutions of every size */
    bool endless;            /* it does have them */
    double reach; /* the size up to which it looked; INFINITY if no solution can be much larger */
    bool beyond;  /* some above the bound were met */

    bool degree_checked; /* the degree is known, and so is every index */
    int degree, index_sum;

    int finest_level; /* to which any solution was followed */
    int artefacts;    /* discrete solutions of the result's level that were left out */
    int lost; /* classes that were converging, and vanished on a level too large to look for them */
    int too_fine; /* solutions of the finest level that the result's level cannot hold */
    int unconfirmed, degenerate, families, continua; /* among the result */
    double error;         /* the largest estimate; NAN if there is none */
    double accuracy;      /* that was asked for, or 0 */
    bool stopped_by_size; /* with no level given: before the set was settled and accurate */

    /* Of an unbounded interval: how far out it was cut off, if that was not moved; and the
     * solutions that were left out since they kept changing as it moved, or since they travel. */
    double cut;
    int unsettled, travelling;

    bool near_fold; /* Newton's method all but converges to one more solution */
    bool singular;  /* a linear problem with a zero eigenvalue */
} Verdict;

#endif
