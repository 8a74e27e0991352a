#include "method/levels/solve.h"

#include "method/levels/look_ahead.h"
#include "method/search/search.h"
#include "method/solutions/classes.h"
#include "method/solutions/ghosts.h"
#include "method/stability/stability.h"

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

static void count_statuses(Verdict *verdict, const SolutionSet *set)
{
    verdict->error = NAN;
    for (int i = 0; i < set->count; i++) {
        const Solution *solution = set->items[i];
        verdict->unconfirmed += solution->status == STATUS_UNCONFIRMED;
        verdict->degenerate += solution->status == STATUS_DEGENERATE;
        verdict->families += solution->status == STATUS_FAMILY;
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

/* The width of the layers that functions of the problem's size can form, if the searched level
 * cannot hold them. A layer far thinner than the domain also leaves Newton's method a small basin,
 * so then finding nothing is no evidence either. */
static double unseen_layer(const Levels *levels, const Verdict *verdict, int found)
{
    if (verdict->search_level < 0)
        return 0;
    const Operator *op = levels->operators[verdict->search_level];
    const Layer layer = thinnest_layer(op, search_first_height(levels, verdict->bound));
    const bool unseen = layer.roughness > TOO_ROUGH * roughness_limit(op) ||
                        (found == 0 && layer.share < THIN_LAYER);
    return unseen ? layer.width : 0;
}

static bool conclude(Multilevel *loop, Catalogue *classes, Solved *solved, Error *error)
{
    Levels *levels = loop->levels;
    const Growth *growth = &levels->growth;
    Verdict *verdict = &loop->verdict;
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
        verdict->bound_is_automatic && (growth->endless || (growth->oscillates && verdict->beyond));
    verdict->unseen_data = !levels_see_data(levels, classes->level);
    verdict->layer = unseen_layer(levels, verdict, solved->solutions.count);
    verdict->degree_checked = growth->degree_known && !verdict->beyond && verdict->too_fine == 0;
    count_statuses(verdict, &solved->solutions);
    verdict->singular = levels->linear && (solved->solutions.count == 0 || verdict->degenerate > 0);
    solved->verdict = *verdict;
    return true;
}

/* The two ways to end. */

static bool solve_until_settled(Multilevel *loop, Solved *solved, Error *error)
{
    const double accuracy = loop->options.level == LEVEL_ROUGH
                                ? ROUGH_PICTURE
                                : DEFAULT_ACCURACY[loop->levels->operators[0]->dimension - 1];
    do {
        if (!multilevel_step(loop, error))
            return false;
    } while (!multilevel_is_settled(loop, accuracy) && multilevel_can_go_on(loop));
    loop->verdict.stopped_by_size = !multilevel_is_settled(loop, accuracy);
    loop->verdict.artefacts = ghosts_remove(&loop->last.found);
    return conclude(loop, &loop->last.found, solved, error);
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
    const bool done =
        look_ahead(loop, &result, error) && conclude(loop, &result.found, solved, error);
    work_close(&result);
    work_close(&loop->last);
    loop->last = unjudged;
    return done;
}

bool solve(Levels *levels, const SolveOptions *options, const Progress *progress, Solved *solved,
           Error *error)
{
    *solved = (Solved){.level = -1};
    if (options->level >= 0 && !levels_check_fit(levels, options->level, 2, error))
        return false;
    Multilevel loop = multilevel_begin(levels, options, progress);
    const bool done = options->level < 0 ? solve_until_settled(&loop, solved, error)
                                         : solve_to_level(&loop, solved, error);
    const bool again = loop.lost_symmetry;
    if (!done && !again && error->interrupted && loop.last.op)
        expand_classes(&loop.last.found, loop.verdict.bound, solved);
    multilevel_end(&loop);
    return again ? solve(levels, options, progress, solved, error) : done;
}

bool solve_from(Levels *levels, const SolutionSet *guesses, int from, int to,
                const Progress *progress, Solved *solved, Error *error)
{
    *solved = (Solved){.level = -1};
    if (!levels_reach(levels, to, progress, error))
        return false;
    levels_symmetries(levels, to);
    SolutionSet parents = set_copy(guesses);
    bool done = true;
    for (int level = from; level <= to && done; level++) {
        LevelWork work = work_open(levels, level, true, progress);
        work.watch_stability = true;
        done = work_follow(&work, &parents, error);
        set_clear(&parents);
        if (done && level == to)
            expand_classes(&work.found, INFINITY, solved);
        else if (done)
            parents = set_move(levels, &work.found.set, level, level + 1);
        work_close(&work);
    }
    return done;
}
