#include "method/solutions/convergence.h"

#include <math.h>
#include <stddef.h>

static const double EXACT = 1e-8;     /* a smaller relative change is the solver's own error */
static const double PERSISTENT = 0.3; /* a larger one is a jump to another solution */
/* The least factors by which the changes must fall: a re-entrant corner lowers the orders in L2 and
 * H1 to 4/3 and 2/3. A fall far above the theorem's means that the change before was a jump. */
static const double L2_FALL = 2.3, H1_FALL = 1.3, STEEPEST_FALL = 40, ANY_FALL = 1.3;

/* A jump in the boundary data lowers the order in L2 to 1. That counts if it is steady. */
static const double SLOW_FALL = 1.7, RESOLVED = 0.4;
static const double SOFT = 0.01;
static const double SPIKE_ROUGHNESS = 0.8; /* a spike one cell wide is at least this rough */

/* The stage `back` levels before the last, or NULL. */
static const Stage *stage_before(const Solution *solution, int back)
{
    if (solution->stage_count == 0)
        return NULL;
    return solution_stage(solution, solution->stages[solution->stage_count - 1].level - back);
}

static bool is_exact(const Solution *solution)
{
    const Stage *last = stage_before(solution, 0);
    return last->change <= EXACT;
}

bool convergence_persists(const Solution *solution)
{
    return stage_before(solution, 0) && stage_before(solution, 0)->change < PERSISTENT;
}

/* NAN without three levels. */
static double l2_fall(const Solution *solution)
{
    const Stage *before = stage_before(solution, 1);
    return before ? before->l2_change / stage_before(solution, 0)->l2_change : NAN;
}

bool convergence_contracts(const Solution *solution)
{
    return convergence_persists(solution) && (is_exact(solution) || l2_fall(solution) > ANY_FALL);
}

bool convergence_grows(const Solution *solution)
{
    const Stage *last = stage_before(solution, 0);
    const Stage *before = stage_before(solution, 1);
    const Stage *earlier = stage_before(solution, 2);
    if (!before || !earlier)
        return false;
    const double rise = last->height - before->height;
    return rise > 0.03 * last->height && rise > 0.8 * (before->height - earlier->height) &&
           before->height > earlier->height && solution->traits.roughness > SPIKE_ROUGHNESS;
}

static bool has_theorems_rate(const Solution *solution)
{
    if (!convergence_persists(solution) || is_exact(solution))
        return convergence_persists(solution);
    const double fall = l2_fall(solution);
    const Stage *earlier = stage_before(solution, 2);
    if (earlier && fall > SLOW_FALL && solution->traits.roughness < RESOLVED &&
        fabs(earlier->l2_change / stage_before(solution, 1)->l2_change / fall - 1) < 0.2)
        return true;
    return fall > L2_FALL && fall < STEEPEST_FALL && !convergence_grows(solution) &&
           stage_before(solution, 1)->h1_change > H1_FALL * stage_before(solution, 0)->h1_change;
}

/* The gap's error is of second order, so a third of its last change is still to come. */
bool convergence_stability_settled(const Solution *solution)
{
    const Stage *last = stage_before(solution, 0);
    const Stage *before = stage_before(solution, 1);
    return last && before && last->change < PERSISTENT / 2 && !stage_crossed(before, last) &&
           fabs(fabs(last->gap) - fabs(before->gap)) < 0.6 * fabs(last->gap) && !last->flat;
}

bool convergence_is_soft(const Solution *solution)
{
    return fabs(stage_before(solution, 0)->gap) < SOFT * solution->traits.rate;
}

/* The gap is lost in rounding, or it has fallen towards zero on each of the last two levels. */
static bool gap_vanishes(const Solution *solution)
{
    const double gap = fabs(stage_before(solution, 0)->gap);
    const Stage *before = stage_before(solution, 1);
    const Stage *earlier = stage_before(solution, 2);
    return stage_before(solution, 0)->flat ||
           (before && earlier && !stage_crossed(earlier, stage_before(solution, 0)) &&
            convergence_is_soft(solution) && gap < 0.6 * fabs(before->gap) &&
            fabs(before->gap) < 0.6 * fabs(earlier->gap));
}

void convergence_judge(Solution *solution)
{
    const Stage *last = stage_before(solution, 0);
    solution->index = last->flat ? INDEX_UNKNOWN : last->index;
    solution->error = NAN;
    if (convergence_contracts(solution))
        solution->error =
            is_exact(solution)
                ? last->change
                : last->change / (fmin(l2_fall(solution), 2 << solution->traits.degree) - 1);
    else if (last->flat && last->change < PERSISTENT / 10)
        solution->error = last->change;
    if (isfinite(solution->error) && gap_vanishes(solution))
        solution->status = STATUS_DEGENERATE;
    else if (has_theorems_rate(solution))
        solution->status = solution->traits.rotates ? STATUS_FAMILY : STATUS_CONFIRMED;
    else
        solution->status = STATUS_UNCONFIRMED;
}
