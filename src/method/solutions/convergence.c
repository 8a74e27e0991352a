#include "method/solutions/convergence.h"

#include "tuning/tuning.h"

#include <math.h>
#include <stddef.h>

/* The stage `back` levels before the last, or NULL. */
static const Stage *stage_before(const Solution *solution, int back)
{
    if (solution->stage_count == 0)
        return NULL;
    return solution_stage(solution, solution->stages[solution->stage_count - 1].level - back);
}

static bool is_exact(const Solution *solution)
{
    return stage_before(solution, 0)->change <= EXACT_CHANGE;
}

bool convergence_persists(const Solution *solution)
{
    return stage_before(solution, 0) && stage_before(solution, 0)->change < JUMP;
}

/* The factor by which the change in L2 fell, `back` levels ago; NAN without the levels for it. */
static double l2_fall(const Solution *solution, int back)
{
    const Stage *before = stage_before(solution, back + 1);
    const Stage *after = stage_before(solution, back);
    return before && after ? before->l2_change / after->l2_change : NAN;
}

bool convergence_contracts(const Solution *solution)
{
    return convergence_persists(solution) &&
           (is_exact(solution) || l2_fall(solution, 0) > LEAST_FALL);
}

bool convergence_grows(const Solution *solution)
{
    const Stage *last = stage_before(solution, 0);
    const Stage *before = stage_before(solution, 1);
    const Stage *earlier = stage_before(solution, 2);
    if (!before || !earlier || solution->traits.roughness <= RESOLVED_PER_AXIS)
        return false;
    const double rise = last->height - before->height;
    const double rise_before = before->height - earlier->height;
    return rise > SPIKE_RISE * last->height && rise_before > 0 && rise > STEADY * rise_before;
}

/* A jump in the boundary data lowers the order to 1 and leaves none in H1. That is told from a
 * ghost only by being steady, on a level that resolves the solution well. */
static bool falls_slowly_but_steadily(const Solution *solution)
{
    const double ratio = l2_fall(solution, 1) / l2_fall(solution, 0);
    return l2_fall(solution, 0) > SLOW_FALL && ratio > STEADY && ratio < 2 - STEADY &&
           solution->traits.roughness < RESOLVED_PER_AXIS / 2;
}

static double theorems_fall(const Solution *solution)
{
    return 2 << solution->traits.degree;
}

/* After a fall far steeper than the theorem's, the change before was a jump. */
static bool has_theorems_rate(const Solution *solution)
{
    if (!convergence_persists(solution))
        return false;
    if (is_exact(solution) || falls_slowly_but_steadily(solution))
        return true;
    const double fall = l2_fall(solution, 0);
    return fall > CORNER_FALL && fall < SAFETY * theorems_fall(solution) &&
           !convergence_grows(solution) &&
           stage_before(solution, 1)->h1_change > LEAST_FALL * stage_before(solution, 0)->h1_change;
}

bool convergence_gap_settled(const Solution *solution)
{
    const Stage *last = stage_before(solution, 0);
    const Stage *before = stage_before(solution, 1);
    return last && before && last->change < JUMP / 2 && !stage_crossed(before, last) &&
           fabs(fabs(last->gap) - fabs(before->gap)) < GAP_CHANGE * fabs(last->gap) && !last->flat;
}

bool convergence_is_soft(const Solution *solution)
{
    return fabs(stage_before(solution, 0)->gap) < SOFT_GAP * solution->traits.rate;
}

bool convergence_gap_vanishes(const Solution *solution)
{
    const Stage *last = stage_before(solution, 0);
    const Stage *before = stage_before(solution, 1);
    const Stage *earlier = stage_before(solution, 2);
    return last->flat ||
           (before && earlier && !stage_crossed(earlier, last) && convergence_is_soft(solution) &&
            fabs(last->gap) < GAP_CHANGE * fabs(before->gap) &&
            fabs(before->gap) < GAP_CHANGE * fabs(earlier->gap));
}

/* The rest of a geometric series. A fall steeper than the theorem's is luck, as when a jump in the
 * data happens to meet the same quadrature points twice, and the change before it is the guide. */
static double estimated_error(const Solution *solution)
{
    const Stage *last = stage_before(solution, 0);
    if (!convergence_contracts(solution))
        return last->flat && last->change < SMALL_CHANGE ? last->change : NAN;
    if (is_exact(solution))
        return last->change;
    const double fall = l2_fall(solution, 0);
    const double steepest = theorems_fall(solution);
    return last->change * fmax(1, fall / (2 * steepest)) / (fmin(fall, steepest) - 1);
}

void convergence_judge(Solution *solution)
{
    const Stage *last = stage_before(solution, 0);
    solution->index = last->flat ? INDEX_UNKNOWN : last->index;
    solution->error = estimated_error(solution);
    if (isfinite(solution->error) && convergence_gap_vanishes(solution))
        solution->status = STATUS_DEGENERATE;
    else if (has_theorems_rate(solution))
        solution->status = solution->traits.rotates ? STATUS_FAMILY : STATUS_CONFIRMED;
    else
        solution->status = STATUS_UNCONFIRMED;
}
