#include "method/levels/multilevel.h"

#include "method/companion/algorithm_1.h"
#include "method/companion/filters.h"
#include "method/levels/doubts.h"
#include "method/search/search.h"
#include "method/solutions/convergence.h"
#include "method/solutions/ghosts.h"
#include "operator/functions.h"

#include <math.h>

Multilevel multilevel_begin(Levels *levels, const SolveOptions *options, const Progress *progress)
{
    const bool only_seeds = options->level == LEVEL_ROUGH && levels->operators[0]->dimension > 1;
    return (Multilevel){.levels = levels,
                        .options = *options,
                        .progress = progress,
                        .verdict = {.search_level = -1,
                                    .bound = options->bound,
                                    .reach = INFINITY,
                                    .accuracy = options->accuracy,
                                    .degree = levels->growth.degree},
                        .budget = (only_seeds ? SEEDING_BUDGET : SOLVE_BUDGET) * options->effort,
                        .symmetry_count = levels_symmetries(levels, 0)->count};
}

void multilevel_end(Multilevel *loop)
{
    work_close(&loop->last);
}

/* One level of each kind of problem. */

/* From the roots at the new nodes. The locality and convergence conditions are left out, since a
 * far root leaves a large residual, and they would remove just the candidates that lead to news. */
static bool take_companion_step(const Multilevel *loop, Algorithm1 *step, Error *error)
{
    algorithm_1(step, STEP_INTERPOLATE, error);
    set_sort(&step->parents, solution_roughness);
    set_truncate(&step->parents, MOST_PARENTS);
    const double bound = fmin(loop->verdict.bound,
                              filter_default_bound(loop->levels, step->fine->op, &step->parents));
    step->filter = (Filter){INFINITY, INFINITY, UNSETTLED_OVERSHOOT * bound};
    step->effort = loop->options.effort;
    step->patience = 2 * BATCH * loop->options.effort;
    return algorithm_1(step, STEP_ROOTS | STEP_FILTER | STEP_NEWTON, error);
}

/* There is one solution at most, and nothing to search for. At a resonance the discrete one grows
 * with every level, as its gap closes. */
static bool solve_linear_level(Multilevel *loop, Algorithm1 *step, Error *error)
{
    LevelWork *work = step->fine;
    SolutionSet *set = &work->found.set;
    work->watch_stability = true;
    if (!work_follow(work, step->coarse, work->level - 1, error) ||
        (set->count == 0 && !loop->verdict.singular && !take_companion_step(loop, step, error)))
        return false;
    for (int i = set->count - 1; i >= 0 && can_tell_degeneracy(&work->found); i--)
        if (convergence_gap_vanishes(set->items[i]) &&
            solution_stage(set->items[i], work->level)->change > UNRECOGNISABLE) {
            loop->verdict.singular = true;
            set_remove(set, i);
        }
    return true;
}

static int count_converging(const SolutionSet *set)
{
    int count = 0;
    for (int i = 0; i < set->count; i++)
        count += convergence_contracts(set->items[i]) && !convergence_grows(set->items[i]);
    return count;
}

static bool solve_nonlinear_level(Multilevel *loop, Algorithm1 *step, Error *error)
{
    LevelWork *work = step->fine;
    Verdict *verdict = &loop->verdict;
    const bool searched = verdict->search_level >= 0;
    work->is_hasty =
        verdict->cut_by_budget && step->coarse->count >= CROWD && work->op->dimension > 1;
    work->watch_stability = searched || is_worth_a_first_search(loop, work->level);
    if (!work_follow(work, step->coarse, work->level - 1, error))
        return false;
    if (!is_worth_revisiting(loop, work->level) && !loop->only_follow)
        verdict->lost +=
            (int)fmax(0, count_converging(step->coarse) - count_converging(&work->found.set));
    if (!doubts_retry_misses(loop, work, error))
        return false;

    const bool is_small = work->level == 0 || (!searched && work->op->free_count <= COMPANION_SIZE);
    if (is_small && !take_companion_step(loop, step, error))
        return false;
    if (work->level == 0 && work->op->has_free_boundary && !search_constants(work, error))
        return false;

    if (!searched || isinf(verdict->bound))
        verdict->bound = search_bound(work, loop->options.bound, &work->found.set);
    const bool done = doubts_resolve(loop, work, error);
    if (!searched && verdict->search_level >= 0 && isinf(loop->options.bound))
        verdict->bound = search_bound_on_numbers(work, verdict->bound);
    return done;
}

/* What goes on to the next. */

/* Solutions overshoot on coarse levels, so only one that converges is held to the bound itself. */
static bool is_beyond_bound(const Multilevel *loop, const Solution *solution)
{
    const double slack =
        convergence_contracts(solution) ? 1 + 2 * NEAR + SAFETY * solution->error : INFINITY;
    return solution->traits.size > fmin(slack, UNSETTLED_OVERSHOOT) * loop->verdict.bound;
}

/* Spikes are good parents, and are followed while that is cheap. */
static void prune(Multilevel *loop, LevelWork *work)
{
    SolutionSet *set = &work->found.set;
    const bool searched = loop->verdict.search_level >= 0;
    const bool drops_spikes = searched && work->level > loop->searched_level + 1 &&
                              !is_worth_revisiting(loop, work->level + 1);
    for (int i = set->count - 1; i >= 0; i--) {
        const bool beyond = is_beyond_bound(loop, set->items[i]);
        loop->verdict.beyond = loop->verdict.beyond || (beyond && searched);
        if (beyond || (drops_spikes && convergence_grows(set->items[i])))
            set_remove(set, i);
    }
    const int most = searched ? most_classes(loop) + BATCH : MOST_PARENTS;
    if (set->count > most) {
        set_sort(set, solution_roughness);
        set_truncate(set, most);
    }
    if (can_tell_degeneracy(&work->found))
        ghosts_merge_copies(&work->found);
    catalogue_reindex(&work->found);
}

/* Below level 0. */

/* Its past moves down by that many levels. */
static Solution *renumbered(const Solution *solution, const Operator *op, int count)
{
    Solution *moved = solution_descendant(solution, function_create(op, solution->values));
    moved->traits = solution->traits;
    moved->error = solution->error;
    moved->status = solution->status;
    moved->index = solution->index;
    moved->found_level = 0;
    for (int s = 0; s < moved->stage_count; s++)
        moved->stages[s].level -= count;
    return moved;
}

static void take_over(Multilevel *loop, const Multilevel *below)
{
    const int count = below->last.level;
    loop->last = work_open(loop->levels, 0, true, loop->progress);
    for (int i = 0; i < below->last.found.set.count; i++)
        catalogue_add(&loop->last.found,
                      renumbered(below->last.found.set.items[i], loop->last.op, count));
    set_append(&loop->last.misses, &below->last.misses);
    loop->verdict = below->verdict;
    loop->verdict.search_level = below->verdict.search_level < 0 ? -1 : 0;
    loop->verdict.finest_level = 0;
    loop->first_level = -count;
    loop->searched_level = below->searched_level - count;
    loop->budget = below->budget;
    loop->gap_at_zero = below->gap_at_zero;
}

/* A fine mesh is the last of some coarser ones, which do the search. If they differ from it in a
 * symmetry, or cannot hold the problem, level 0 is still to do. */
static bool climb_to_level_0(Multilevel *loop, Error *error)
{
    int count = 0;
    Levels *coarsened = levels_coarsened(loop->levels, &count);
    if (!coarsened)
        return true;
    SolveOptions options = loop->options;
    options.level = LEVEL_AUTOMATIC;
    Multilevel below = multilevel_begin(coarsened, &options, loop->progress);
    Error unfit = {0};
    bool climbed = below.symmetry_count == loop->symmetry_count;
    for (int level = 0; level <= count && climbed; level++)
        climbed = multilevel_step(&below, &unfit);
    if (climbed)
        take_over(loop, &below);
    multilevel_end(&below);
    levels_release(coarsened);
    return progress_continue(loop->progress, error);
}

static bool climb_one_level(Multilevel *loop, Error *error)
{
    Levels *levels = loop->levels;
    const int level = loop->last.op ? loop->last.level + 1 : 0;
    if (!levels_check_fit(levels, level, 2 * loop->last.found.set.count, error) ||
        !levels_reach(levels, level, loop->progress, error))
        return false;
    loop->lost_symmetry = levels_symmetries(levels, level)->count < loop->symmetry_count;
    if (loop->lost_symmetry)
        return false;

    LevelWork work = work_open(levels, level, true, loop->progress);
    Algorithm1 step = {.fine = &work, .coarse = &loop->last.found.set};
    const bool solved = levels->linear ? solve_linear_level(loop, &step, error)
                                       : solve_nonlinear_level(loop, &step, error);
    algorithm_1_free(&step);
    if (!solved) {
        work_close(&work);
        return false;
    }
    prune(loop, &work);
    work_release_solvers(&work);
    loop->verdict.runs += work.report.runs;
    loop->verdict.finest_level = level;
    work_close(&loop->last);
    loop->last = work;
    return true;
}

bool multilevel_step(Multilevel *loop, Error *error)
{
    if (loop->last.op)
        return climb_one_level(loop, error);
    return climb_to_level_0(loop, error) && (loop->last.op || climb_one_level(loop, error));
}

/* When it ends. */

bool multilevel_has_searched(const Multilevel *loop)
{
    const int searched = loop->searched_level;
    if (loop->verdict.search_level < 0)
        return loop->levels->linear;
    return loop->last.level >=
           searched + (is_worth_revisiting(loop, (int)fmax(0, searched + 2)) ? 2 : 1);
}

bool multilevel_is_settled(const Multilevel *loop, double accuracy)
{
    const LevelWork *last = &loop->last;
    if (!multilevel_has_searched(loop) || last->level < loop->first_level + 2 ||
        !levels_see_data(loop->levels, (int)fmax(0, last->level - 1)))
        return false;
    for (int i = 0; i < last->found.set.count; i++) {
        const Solution *solution = last->found.set.items[i];
        if (!is_decided(&last->found, solution) || !(solution->error <= accuracy))
            return false;
    }
    return last->misses.count == 0 || isinf(accuracy) || last->op->value_count > CHEAP_LEVEL;
}

bool multilevel_can_go_on(const Multilevel *loop)
{
    const int next = loop->last.level + 1;
    const int count = loop->last.found.set.count;
    const double size = levels_size(loop->levels, next);
    const bool wants_little = loop->options.level == LEVEL_ROUGH && loop->last.op->dimension > 1 &&
                              multilevel_has_searched(loop);
    Error ignored;
    return next <= FINEST_AUTOMATIC_LEVEL &&
           size <= (wants_little ? LARGEST_REVISIT : LARGEST_AUTOMATIC) &&
           size * count <= MOST_AUTOMATIC_VALUES &&
           levels_check_fit(loop->levels, next, 2 * count, &ignored);
}
