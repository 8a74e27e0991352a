#include "method/levels/doubts.h"

#include "method/search/search.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"
#include "method/stability/stability.h"
#include "operator/functions.h"

#include <math.h>

/* What a level is worth. */

static bool can_search(const Multilevel *loop, int level)
{
    return level <= FINEST_SEARCH_LEVEL && levels_size(loop->levels, level) <= LARGEST_SEARCH;
}

bool is_worth_revisiting(const Multilevel *loop, int level)
{
    const Operator *op = loop->levels->operators[0];
    return levels_size(loop->levels, level) <=
           (op->dimension == MAX_DIMENSION && op->element_degree > 1 ? LARGEST_SEARCH
                                                                     : LARGEST_REVISIT);
}

bool is_worth_a_first_search(const Multilevel *loop, int level)
{
    const Operator *op = loop->levels->operators[level];
    const Growth *growth = &loop->levels->growth;
    const double bound = loop->verdict.bound / scales_largest_unit(op->scales);
    const bool goes_to_bound =
        growth->unbounded || (isfinite(loop->options.bound) && !growth->confined);
    const double height = goes_to_bound && isfinite(bound) ? bound / OVERSHOOT : fmin(1, bound);
    return !can_search(loop, level + 1) ||
           (op->value_count > FEWEST_NODES * op->dimension * op->dimension &&
            roughness_up_to(op, height).all <= roughness_limit(op) &&
            levels_see_data(loop->levels, level));
}

int most_classes(const Multilevel *loop)
{
    return (int)fmax(SHORT_BATCH, MOST_CLASSES * loop->options.effort);
}

/* The doubts. */

typedef struct {
    SolutionSet suspects; /* to push along their soft modes */
    bool search_again;    /* in full, which covers those too */
    bool too_rough;       /* a true solution is, for the level that was searched */
} Doubts;

/* Where a solution has just appeared or changed its index, or its small gap is still moving, a
 * bifurcation point is crossing the present parameters, and brings other solutions with it. */
static bool is_near_bifurcation(const Solution *solution, int level)
{
    const Stage *now = solution_stage(solution, level);
    const Stage *before = solution_stage(solution, level - 1);
    if (now->flat || solution->status == STATUS_FAMILY)
        return false;
    return !before || !convergence_persists(solution) || stage_crossed(before, now) ||
           (convergence_is_soft(solution) && !convergence_gap_settled(solution) &&
            !isnan(before->gap));
}

static void doubt_solution(Doubts *doubts, const Multilevel *loop, const LevelWork *work,
                           Solution *solution)
{
    if (is_near_bifurcation(solution, work->level))
        set_add(&doubts->suspects, solution_share(solution));
    if (solution->traits.size > loop->verdict.bound)
        return;
    const int levels_since = work->level - loop->searched_level;
    const double limit = roughness_limit(work->op);
    const bool persists = convergence_persists(solution);
    const bool too_rough = persists && ldexp(solution->traits.roughness, levels_since) > limit;
    const bool was_missed = !persists && levels_since == 1 && solution->traits.roughness < limit;
    doubts->too_rough = doubts->too_rough || too_rough;
    doubts->search_again = doubts->search_again || too_rough || was_missed;
}

/* Next to a resonance, a small source leaves one small solution or three, and the error (k h)^2 /
 * 12 of the mesh's eigenvalue can decide which. Zero is then pushed as if it were a solution. */
static void doubt_resonance(Doubts *doubts, const Multilevel *loop, const LevelWork *work)
{
    const int levels_since = work->level - loop->searched_level;
    const int p = work->op->dimension > 1 ? work->op->element_degree : 1;
    if (levels_since * p > 2 || isinf(loop->gap_at_zero))
        return;
    Solution *zero = solution_create(function_create(work->op, NULL), ORIGIN_SMOOTH, work->level);
    const Roughness roughness = roughness_of(work->op, zero->values);
    zero->traits.rate = roughness.rate;
    if (loop->gap_at_zero < RESONANCE / (p * p) *
                                pow(ldexp(roughness.oscillating, levels_since), 2 * p) *
                                roughness.rate)
        set_add(&doubts->suspects, solution_share(zero));
    solution_release(zero);
}

static bool degree_is_wrong(const Multilevel *loop, LevelWork *work)
{
    const SolutionSet *set = &work->found.set;
    if (!loop->levels->growth.degree_known || loop->verdict.beyond)
        return false;
    for (int i = 0; i < set->count; i++)
        if (set->items[i]->status == STATUS_DEGENERATE)
            return false;
    stability_find_indices(loop->levels, work->level, set->items, set->count, loop->progress);
    int sum = 0;
    for (int i = 0; i < set->count; i++) {
        if (set->items[i]->index == INDEX_UNKNOWN)
            return false;
        if (!convergence_grows(set->items[i]))
            sum += class_size(&work->found, set->items[i]) * solution_degree(set->items[i]);
    }
    return sum != loop->levels->growth.degree;
}

/* The degree holds on every level, and beyond one dimension the next is several times as dear. */
static bool is_worth_an_early_hunt(const Multilevel *loop, LevelWork *work)
{
    return work->op->dimension > 1 && work->op->element_degree > 1 && loop->hunts == 0 &&
           !loop->verdict.cut_by_budget && degree_is_wrong(loop, work);
}

/* The remedies. */

static double miss_distance(const Solution *miss)
{
    return miss->traits.uncertainty;
}

/* The nearest first, and fewer as runs grow dear. */
bool doubts_retry_misses(const Multilevel *loop, LevelWork *work, Error *error)
{
    if (!is_worth_revisiting(loop, work->level))
        return true;
    SolutionSet nearest = set_copy(&loop->last.misses);
    set_sort(&nearest, miss_distance);
    set_truncate(&nearest, (int)ceil(CHEAP_LEVEL * loop->options.effort / work->op->value_count));
    const bool done = work_follow(work, &nearest, work->level - 1, error);
    set_clear(&nearest);
    return done;
}

/* A search above the level that the user asked for serves only to judge that level. Each hunt is
 * more patient than the last. */
static bool search(Multilevel *loop, LevelWork *work, const SolutionSet *suspects, Error *error)
{
    Verdict *verdict = &loop->verdict;
    const bool is_again = verdict->search_level == work->level;
    const bool is_aside =
        suspects || (loop->options.level >= 0 && work->level > loop->options.level);
    const SearchOptions options = {
        .effort = loop->options.effort,
        .hunts = suspects ? 0 : loop->hunts + is_again,
        .is_again = is_again,
        .bound = verdict->bound,
        .reaches_bound = !suspects && isfinite(loop->options.bound),
        .budget = fmin(loop->budget, is_aside ? SIDE_BUDGET * loop->options.effort : INFINITY),
        .most_found = most_classes(loop),
        .suspects = suspects};
    const int blocked = work->report.blocked, singular = work->report.singular;
    const double cost = work->cost;
    const bool is_known = loop->levels->growth.monotone && work->found.set.count > 0;
    SearchReport report = {.gap_at_zero = INFINITY};
    if (!is_known && !search_level(work, &options, &report, error))
        return false;
    loop->budget -= work->cost - cost;
    verdict->quiet_runs =
        report.quiet_runs + (report.quiet_runs == report.runs ? verdict->quiet_runs : 0);
    if (suspects)
        return true;
    loop->gap_at_zero = report.gap_at_zero;
    verdict->search_level = loop->searched_level = work->level;
    verdict->cut_by_budget = report.cut_by_budget;
    verdict->blocked_runs =
        work->report.blocked - blocked + (work->found.set.count == 0 ? work->below_root : 0);
    verdict->underdetermined =
        work->found.set.count == 0 && 2 * (work->report.singular - singular) > report.runs;
    verdict->degenerates = loop->levels->poles.may_degenerate && work->below_root > 0;
    if (!loop->levels->growth.confined)
        verdict->reach = OVERSHOOT * report.height * scales_largest_unit(work->op->scales);
    return true;
}

bool doubts_resolve(Multilevel *loop, LevelWork *work, Error *error)
{
    if (loop->verdict.search_level < 0)
        return !work->watch_stability || search(loop, work, NULL, error);
    if (loop->verdict.cut_by_budget || loop->only_follow)
        return true;

    Doubts doubts = {0};
    for (int i = 0; i < work->found.set.count; i++)
        doubt_solution(&doubts, loop, work, work->found.set.items[i]);
    doubt_resonance(&doubts, loop, work);
    const bool searchable = can_search(loop, work->level);
    if (!doubts.search_again && searchable && loop->hunts < 2 && degree_is_wrong(loop, work)) {
        doubts.search_again = true;
        loop->hunts++;
    }
    loop->verdict.coarse_search = doubts.too_rough && !searchable;

    bool done = true;
    if (doubts.search_again && searchable)
        done = search(loop, work, NULL, error) &&
               (!is_worth_an_early_hunt(loop, work) || search(loop, work, NULL, error));
    else if (doubts.suspects.count > 0 && is_worth_revisiting(loop, work->level))
        done = search(loop, work, &doubts.suspects, error);
    set_clear(&doubts.suspects);
    return done;
}
