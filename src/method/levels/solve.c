#include "method/levels/solve.h"

#include "base/memory.h"
#include "method/accuracy/adapt.h"
#include "method/levels/look_ahead.h"
#include "method/levels/unseen.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"
#include "method/solutions/ghosts.h"
#include "method/stability/stability.h"
#include "operator/assumptions.h"

#include <math.h>

/* The members of the classes within a bound. Which of a class was met first is chance, so the first
 * in order takes the credit. Returns whether any were left out. */
static bool expand_classes(Catalogue *classes, double bound, Solved *solved)
{
    SolutionSet *set = &solved->solutions;
    bool beyond = false;
    solved->level = classes->level;
    set_sort(&classes->set, solution_norm);
    for (int i = 0; i < classes->set.count; i++) {
        Solution *solution = classes->set.items[i];
        beyond = beyond || solution->traits.size > bound;
        if (solution->traits.size > bound)
            continue;
        solution_forget_before(solution, 0);
        const int first = set->count;
        const Origin origin = solution->origin;
        class_expand(classes, solution, set);
        solution->origin = ORIGIN_SYMMETRY;
        set->items[first]->origin = origin;
    }
    set_number(set);
    return beyond;
}

/* The verdict. */

/* They converge, but perhaps to the solutions of another problem. */
static void withdraw_confirmation(const SolutionSet *set)
{
    for (int i = 0; i < set->count; i++) {
        set->items[i]->status = STATUS_UNCONFIRMED;
        set->items[i]->error = NAN;
    }
}

void verdict_count_statuses(Verdict *verdict, const SolutionSet *set)
{
    verdict->unconfirmed = verdict->degenerate = verdict->families = verdict->continua =
        verdict->index_sum = 0;
    verdict->error = NAN;
    for (int i = 0; i < set->count; i++) {
        const Solution *solution = set->items[i];
        verdict->unconfirmed += solution->status == STATUS_UNCONFIRMED;
        verdict->degenerate += solution->status == STATUS_DEGENERATE;
        verdict->continua += solution->traits.on_continuum;
        verdict->families += solution->status == STATUS_FAMILY;
        verdict->reach = fmax(verdict->reach, solution->traits.size);
        verdict->error = fmax(verdict->error, solution->error);
        verdict->index_sum += solution_degree(solution);
        if (solution->index == INDEX_UNKNOWN || solution->status == STATUS_DEGENERATE)
            verdict->degree_checked = false;
    }
}

static bool has_near_fold(const LevelWork *work)
{
    for (int i = 0; i < work->misses.count; i++) {
        const Traits *miss = &work->misses.items[i]->traits;
        bool apart = miss->uncertainty < NEAR_FOLD;
        for (int k = 0; k < work->found.set.count; k++)
            apart =
                apart && fabs(work->found.set.items[k]->traits.key - miss->key) > NEAR * miss->key;
        if (apart)
            return true;
    }
    return false;
}

static bool conclude(Multilevel *loop, LevelWork *result, Solved *solved, Error *error)
{
    Levels *levels = result->levels;
    Catalogue *classes = &result->found;
    const Growth *growth = &levels->growth;
    Verdict *verdict = &loop->verdict;
    verdict->artefacts += ghosts_remove_below_roots(classes);
    ghosts_remove_excluded(classes);
    int images = 0;
    for (int i = 0; i < classes->set.count; i++)
        images += class_size(classes, classes->set.items[i]) - 1;
    if (!levels_check_fit(levels, classes->level, images, error))
        return false;
    if (growth->degree_known && !verdict->cut_by_budget)
        stability_find_indices(levels, classes->level, classes->set.items, classes->set.count,
                               loop->progress);
    if (!progress_continue(loop->progress, error))
        return false;

    verdict->near_fold = !verdict->cut_by_budget && has_near_fold(&loop->last);
    verdict->beyond = expand_classes(classes, verdict->bound, solved) || verdict->beyond;
    verdict->given = true;
    verdict->bound_is_automatic = verdict->bound != loop->options.bound;
    verdict->endless =
        verdict->bound_is_automatic && assumptions_limit_on_numbers(classes->op) == 0 &&
        (growth->endless ||
         ((growth->oscillates ||
           (growth->may_be_endless && classes->op->typed_count > classes->op->function_count)) &&
          verdict->beyond));
    verdict->unseen_data = !levels_see_data(levels, classes->level);
    if (verdict->unseen_data)
        withdraw_confirmation(&solved->solutions);
    verdict->layer = unseen_layer(levels, verdict, solved->solutions.count);
    verdict->degree_checked = growth->degree_known && !verdict->beyond && verdict->too_fine == 0;
    verdict_count_statuses(verdict, &solved->solutions);
    verdict->singular = levels->linear && (solved->solutions.count == 0 || verdict->degenerate > 0);
    verdict->is_unique = growth->monotone && solved->solutions.count == 1;
    solved->verdict = *verdict;
    if (verdict->is_unique) { /* what the search could not see does not matter */
        solved->verdict.coarse_search = false;
        solved->verdict.layer = 0;
    }
    return true;
}

/* The ways to end. */

static bool wants_a_step(const Multilevel *loop, double accuracy)
{
    return !loop->last.op || (!multilevel_is_settled(loop, accuracy) && multilevel_can_go_on(loop));
}

static bool step_until_settled(Multilevel *loop, double accuracy, Error *error)
{
    while (wants_a_step(loop, accuracy))
        if (!multilevel_step(loop, error))
            return false;
    loop->verdict.stopped_by_size = !multilevel_is_settled(loop, accuracy);
    loop->verdict.artefacts += ghosts_remove(&loop->last.found);
    return true;
}

static bool solve_until_settled(Multilevel *loop, double accuracy, Solved *solved, Error *error)
{
    return step_until_settled(loop, accuracy, error) && conclude(loop, &loop->last, solved, error);
}

/* A linear problem has one solution however rough its picture, unless it is all but singular. */
static bool is_plainly_solvable(const Multilevel *loop)
{
    const LevelWork *last = &loop->last;
    return loop->levels->linear && last->op && last->level >= loop->first_level + 2 &&
           last->op->value_count >= CHEAP_LEVEL && last->found.set.count == 1 &&
           !convergence_is_soft(last->found.set.items[0]) &&
           levels_see_data(loop->levels, last->level);
}

/* Beyond one dimension, finer levels are dear. All that they could add is a solution from a
 * bifurcation that the mesh has shifted, which would show as a miss or a small gap. */
static bool is_far_from_bifurcations(const Multilevel *loop)
{
    const LevelWork *last = &loop->last;
    if (!last->op || last->op->dimension == 1 || last->misses.count > 0 ||
        !multilevel_is_settled(loop, SMALL_CHANGE))
        return false;
    for (int i = 0; i < last->found.set.count; i++)
        if (convergence_is_soft(last->found.set.items[i]))
            return false;
    return true;
}

/* The next level would take seconds; or it is bound to leave a layer unresolved. */
static bool is_not_worth_a_step(const Multilevel *loop)
{
    const LevelWork *last = &loop->last;
    if (!last->op || loop->verdict.search_level < 0 || !multilevel_has_searched(loop))
        return false;
    for (int i = 0; i < last->found.set.count; i++)
        if (!convergence_persists(last->found.set.items[i]))
            return false;
    return last->found.set.count * levels_size(loop->levels, last->level + 1) >
               MOST_VALUES_BEFORE_ADAPTING[last->op->dimension - 1] ||
           (loop->verdict.search_level == FINEST_SEARCH_LEVEL && loop->verdict.coarse_search);
}

/* Quadratic elements gain as much from one level as linear ones do from two. So the level after the
 * search shows what that has missed, and adapting judges the rest as well as a third level would.
 */
static bool has_checked_its_search(const Multilevel *loop)
{
    const LevelWork *last = &loop->last;
    if (!last->op || last->op->dimension == 1 || last->op->element_degree == 1 ||
        loop->verdict.search_level < 0 || last->level == loop->searched_level ||
        last->misses.count > 0 || last->found.set.count == 0 ||
        !levels_see_data(loop->levels, last->level - 1))
        return false;
    for (int i = 0; i < last->found.set.count; i++) {
        const Solution *solution = last->found.set.items[i];
        if (!convergence_gap_settled(solution) || convergence_is_soft(solution) ||
            !(solution_stage(solution, last->level)->change < SMALL_CHANGE))
            return false;
    }
    return true;
}

static bool is_ready(const Multilevel *loop)
{
    return is_plainly_solvable(loop) || is_far_from_bifurcations(loop) ||
           has_checked_its_search(loop) || is_not_worth_a_step(loop);
}

static bool step_until_ready(Multilevel *loop, double accuracy, Error *error)
{
    while (!is_ready(loop) && wants_a_step(loop, accuracy))
        if (!multilevel_step(loop, error))
            return false;
    return is_ready(loop) || step_until_settled(loop, accuracy, error);
}

static double largest_error(const SolutionSet *set)
{
    double largest = 0;
    for (int i = 0; i < set->count; i++)
        largest = isnan(set->items[i]->error) ? INFINITY : fmax(largest, set->items[i]->error);
    return largest;
}

/* What arrives by the homotopy takes the place of what the uniform levels left undecided. */
static bool adapt_with_unseen(Multilevel *loop, LevelWork *result, Error *error)
{
    const Catalogue *found = &loop->last.found;
    Arrivals arrivals = {0};
    bool done = find_unseen(loop, &arrivals, error);
    Catalogue decided = catalogue_open(loop->levels, found->level, found->group);
    for (int i = 0; i < found->set.count; i++)
        if (is_decided(found, found->set.items[i]))
            catalogue_add(&decided, solution_share(found->set.items[i]));
    if (done && arrivals.count > 0)
        done =
            adapt(loop->levels, &decided, &arrivals, &loop->options, loop->progress, result, error);
    catalogue_clear(&decided);
    arrivals_clear(&arrivals);
    return done &&
           (result->op || found->set.count == 0 ||
            adapt(loop->levels, found, &arrivals, &loop->options, loop->progress, result, error));
}

/* The uniform levels settle which solutions there are. They also go on, if adapting does no better.
 */
static bool solve_to_accuracy(Multilevel *loop, Solved *solved, Error *error)
{
    const int d = loop->levels->operators[0]->dimension;
    const double target = adapt_target(&loop->options, d);
    const Catalogue *found = &loop->last.found;
    LevelWork result = {0};
    if (!step_until_ready(loop, UNIFORM_ACCURACY[d - 1], error) ||
        !adapt_with_unseen(loop, &result, error))
        return false;
    const double reached = largest_error(&result.found.set);
    if (!result.op ||
        (found->set.count > 0 && reached > fmax(target, largest_error(&found->set)))) {
        adapted_discard(&result);
        return solve_until_settled(loop, UNIFORM_ACCURACY[d - 1], solved, error);
    }
    loop->verdict.lost += (int)fmax(0, found->set.count - result.found.set.count - result.copies);
    loop->verdict.stopped_by_size = reached > fmax(target, UNIFORM_ACCURACY[d - 1]);
    const bool done = conclude(loop, &result, solved, error);
    solved->adapted = done ? levels_share(result.levels) : NULL;
    adapted_discard(&result);
    return done;
}

/* If looking ahead is interrupted, the level asked for is kept as it was. */
static bool solve_to_level(Multilevel *loop, Solved *solved, Error *error)
{
    const int level = loop->options.level;
    do {
        if (!multilevel_step(loop, error))
            return false;
    } while (loop->last.level < level);
    LevelWork result = work_open(loop->levels, level, true, loop->progress);
    LevelWork unjudged = work_open(loop->levels, level, true, loop->progress);
    set_append(&unjudged.found.set, &loop->last.found.set);
    const bool done = look_ahead(loop, &result, error) && conclude(loop, &result, solved, error);
    work_close(&result);
    work_close(&loop->last);
    loop->last = unjudged;
    return done;
}

static bool run_loop(Multilevel *loop, Solved *solved, Error *error)
{
    const SolveOptions *options = &loop->options;
    if (options->level >= 0)
        return solve_to_level(loop, solved, error);
    if (options->level == LEVEL_ROUGH)
        return solve_until_settled(loop, ROUGH_PICTURE, solved, error);
    if (options->keeps_degree && options->accuracy == 0)
        return solve_until_settled(
            loop, UNIFORM_ACCURACY[loop->levels->operators[0]->dimension - 1], solved, error);
    return solve_to_accuracy(loop, solved, error);
}

static bool solve_on(Levels *levels, const SolveOptions *options, const Progress *progress,
                     Solved *solved, Error *error)
{
    *solved = (Solved){.level = -1};
    if (options->level >= 0 && !levels_check_fit(levels, options->level, 2, error))
        return false;
    Multilevel loop = multilevel_begin(levels, options, progress);
    const bool done = run_loop(&loop, solved, error);
    const bool again = loop.lost_symmetry;
    if (!done && !again && error->interrupted && loop.last.op)
        expand_classes(&loop.last.found, loop.verdict.bound, solved);
    multilevel_end(&loop);
    return again ? solve_on(levels, options, progress, solved, error) : done;
}

/* Where cbm has the choice. A linear problem needs no search, a fine mesh has nodes enough, and a
 * higher degree ripples around a dead core. */
static bool prefers_search_degree(const Levels *levels, const SolveOptions *options)
{
    const Operator *op = levels->operators[0];
    return options->level == LEVEL_AUTOMATIC && !options->keeps_degree && op->dimension > 1 &&
           op->element_degree < SEARCH_DEGREE && !levels->linear && op->softness == 0 &&
           ldexp(op->node_count, op->dimension) <= FINE_MESH;
}

bool solve(Levels *levels, const SolveOptions *options, const Progress *progress, Solved *solved,
           Error *error)
{
    Error unfit;
    Levels *raised = prefers_search_degree(levels, options)
                         ? levels_with_degree(levels, SEARCH_DEGREE, &unfit)
                         : NULL;
    const bool done = solve_on(raised ? raised : levels, options, progress, solved, error);
    if (raised && solved->level >= 0 && !solved->adapted)
        solved->adapted = levels_share(raised);
    levels_release(raised);
    return done;
}

/* `result` stays zeroed if some solution is lost. */
static bool adapt_followed(const LevelWork *work, const SolveOptions *options, LevelWork *result,
                           Error *error)
{
    Levels *uniform = levels_uniform(work->levels);
    if (work->found.set.count == 0)
        return true;
    if (uniform == work->levels)
        return adapt(uniform, &work->found, &(Arrivals){0}, options, work->progress, result, error);
    Arrivals arrivals = {.count = work->found.set.count,
                         .items = NEW(Arrival, work->found.set.count)};
    for (int i = 0; i < arrivals.count; i++)
        arrivals.items[i] = (Arrival){levels_share(work->levels), work->level,
                                      solution_share(work->found.set.items[i])};
    const Catalogue none = catalogue_open(uniform, work->level - 1, uniform->group);
    const bool done = adapt(uniform, &none, &arrivals, options, work->progress, result, error);
    arrivals_clear(&arrivals);
    return done;
}

static bool conclude_followed(LevelWork *work, const SolveOptions *options, Solved *solved,
                              Error *error)
{
    LevelWork adapted = {0};
    if (options->level == LEVEL_AUTOMATIC && !adapt_followed(work, options, &adapted, error))
        return false;
    LevelWork *result = adapted.op ? &adapted : work;
    ghosts_remove_excluded(&result->found);
    expand_classes(&result->found, INFINITY, solved);
    solved->adapted = result->levels->uniform ? levels_share(result->levels) : NULL;
    adapted_discard(&adapted);
    return true;
}

/* Before adapting, one uniform level more drops what only the first has. */
bool solve_from(Levels *levels, const SolutionSet *guesses, int from, const SolveOptions *options,
                const Progress *progress, Solved *solved, Error *error)
{
    *solved = (Solved){.level = -1};
    const int to = options->level == LEVEL_AUTOMATIC ? from + !levels->uniform : options->level;
    if (!levels_reach(levels, to, progress, error))
        return false;
    levels_symmetries(levels, to);
    SolutionSet parents = set_copy(guesses);
    bool done = true;
    for (int level = from; level <= to && done; level++) {
        LevelWork work = work_open(levels, level, true, progress);
        work.watch_stability = true;
        done = work_follow(&work, &parents, level > from ? level - 1 : from, error);
        set_clear(&parents);
        if (done && level == to)
            done = conclude_followed(&work, options, solved, error);
        else if (done)
            parents = set_copy(&work.found.set);
        work_close(&work);
    }
    return done;
}

void solved_free(Solved *solved)
{
    set_clear(&solved->solutions);
    levels_release(solved->adapted);
}
