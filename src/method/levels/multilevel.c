#include "method/levels/multilevel.h"

#include "method/companion/filters.h"
#include "method/search/search.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"
#include "method/solutions/ghosts.h"
#include "method/stability/stability.h"

#include <math.h>

/* Sizes of levels, by dimension, in nodal values. */
static const double COMPANION_SIZE[MAX_DIMENSION] = {130, 130, 260};
static const double SMALLEST_SEARCH[MAX_DIMENSION] = {30, 100, 300};
static const double LARGEST_SEARCH[MAX_DIMENSION] = {5000, 9000, 5000};
static const double RETRIED_VALUES = 4000;    /* of all near misses that a level tries again */
static const double LARGEST_TOUCH_UP = 40000; /* also the largest on which ghosts are followed */

/* In the solver's units of cost, about microseconds. A search above the level that the user asked
 * for serves only to judge that level. */
static const double BUDGET = 7.5e7, BUDGET_ABOVE_LEVEL = 2e6, TOUCH_UP_BUDGET = 2e6;

enum { MOST_CLASSES = 500, MOST_PARENTS = 100, COMPANION_PATIENCE = 64, MOST_DEGREE_SEARCHES = 2 };

/* Solutions overshoot on coarse levels, so until one has settled it may exceed the bound this much.
 */
static const double LOOSE_BOUND = 3;

Multilevel multilevel_begin(Levels *levels, const SolveOptions *options, const Progress *progress)
{
    return (Multilevel){.levels = levels,
                        .options = *options,
                        .progress = progress,
                        .symmetry_count = levels_symmetries(levels, 0)->count,
                        .verdict = {.search_level = -1,
                                    .bound = options->bound,
                                    .reach = INFINITY,
                                    .degree = levels->growth.degree},
                        .budget = BUDGET * options->effort};
}

void multilevel_end(Multilevel *multilevel)
{
    work_close(&multilevel->work);
}

static bool is_linear(const Multilevel *multilevel)
{
    return multilevel->levels->model->degree == 1;
}

bool multilevel_has_searched(const Multilevel *multilevel)
{
    const int searched = multilevel->verdict.search_level;
    const int checks =
        searched >= 0 && levels_size(multilevel->levels, searched + 2) > LARGEST_TOUCH_UP ? 1 : 2;
    return is_linear(multilevel) || (searched >= 0 && multilevel->work.level >= searched + checks);
}

static bool fits(const Multilevel *multilevel, int level, const double *sizes)
{
    return levels_size(multilevel->levels, level) <=
           sizes[multilevel->levels->model->dimension - 1];
}

/* The height at which functions oscillate that many times faster than at this one. */
static double height_with_faster_waves(const Levels *levels, int level, double height,
                                       double factor)
{
    const double wanted = factor * roughness_up_to(levels, level, height).wavenumber;
    const double highest = 100 * height;
    while (height < highest && roughness_up_to(levels, level, height).wavenumber < wanted)
        height *= 1.05;
    return height;
}

static double two_digits(double value)
{
    const double digit = pow(10, floor(log10(value)) - 1);
    return digit * ceil(value / digit);
}

double multilevel_bound(const Levels *levels, int level, double bound, const SolutionSet *set)
{
    if (!levels->growth.unbounded || isfinite(bound))
        return bound;
    const double unit = levels->scales.unit[0];
    if (levels->growth.oscillates)
        return two_digits(2 * unit);
    double smallest = INFINITY;
    for (int i = 0; i < set->count; i++)
        if (set->items[i]->traits.size > unit / 4 && convergence_persists(set->items[i]))
            smallest = fmin(smallest, set->items[i]->traits.size / unit);
    if (isinf(smallest))
        return INFINITY;
    const double horizon =
        unit *
        fmax(height_with_faster_waves(levels, level, 1, levels->model->dimension == 1 ? 4 : 2),
             height_with_faster_waves(levels, level, smallest,
                                      levels->model->dimension < 3 ? 2.4 : 1.6));
    return two_digits(horizon);
}

/* The first search is on the first level that resolves functions of the size that solutions have.
 */
static bool is_first_search(const Multilevel *multilevel, int level)
{
    const Levels *levels = multilevel->levels;
    if (is_linear(multilevel) || multilevel->verdict.search_level >= 0)
        return false;
    const double reach = multilevel->verdict.bound / scales_largest_unit(&levels->scales);
    const bool far = levels->growth.unbounded ||
                     (isfinite(multilevel->options.bound) && !growth_restores(&levels->growth));
    const double height = far && isfinite(reach) ? 0.7 * reach : fmin(1, reach);
    return !fits(multilevel, level + 1, LARGEST_SEARCH) ||
           (!fits(multilevel, level, SMALLEST_SEARCH) &&
            levels_sees_data(multilevel->levels, level) &&
            roughness_up_to(levels, level, height).all <=
                roughness_limit(levels_system(levels, level)->space));
}

static bool companion_step(const Multilevel *multilevel, LevelWork *work, SolutionSet *parents,
                           Error *error)
{
    set_sort(parents, solution_roughness);
    set_truncate(parents, MOST_PARENTS);
    Candidates *all =
        candidates_create(multilevel->levels, work->level, parents, multilevel->progress, error);
    if (!all)
        return false;
    const Filter filter = {
        INFINITY, INFINITY,
        LOOSE_BOUND * fmin(multilevel->verdict.bound, candidates_default_filter(all).bound)};
    const int budget = (int)fmin(1e6, candidates_budget(all) * multilevel->options.effort);
    Candidates *kept = candidates_filter(all, &filter, budget, multilevel->progress, error);
    const bool solved =
        kept &&
        candidates_solve(kept, work,
                         (int)fmin(1e6, COMPANION_PATIENCE * multilevel->options.effort), error);
    candidates_release(kept);
    candidates_release(all);
    return solved;
}

static int most_classes(const Multilevel *multilevel)
{
    return (int)fmin(1e6, MOST_CLASSES * fmax(0.02, multilevel->options.effort));
}

static bool search(Multilevel *multilevel, LevelWork *work, const SolutionSet *suspects,
                   Error *error)
{
    const bool above_level =
        multilevel->options.level >= 0 && work->level > multilevel->options.level;
    const double allowance = suspects      ? TOUCH_UP_BUDGET
                             : above_level ? BUDGET_ABOVE_LEVEL
                                           : INFINITY;
    const Levels *levels = multilevel->levels;
    const SearchOptions options = {
        .effort = multilevel->options.effort * (suspects ? 1 : 1 + multilevel->degree_searches),
        .bound = multilevel->verdict.bound,
        .height = search_first_height(levels, multilevel->verdict.bound),
        .goal = suspects ? 0 : search_goal(levels, work->level, multilevel->options.bound),
        .budget = fmin(multilevel->budget, allowance * multilevel->options.effort),
        .most_found = most_classes(multilevel),
        .suspects = suspects};
    const int blocked = work->report.blocked;
    const double cost = work->cost;
    SearchReport report;
    if (!search_level(work, &options, &report, error))
        return false;
    Verdict *verdict = &multilevel->verdict;
    multilevel->budget -= work->cost - cost;
    verdict->quiet_runs =
        report.quiet_runs + (report.quiet_runs == report.runs ? verdict->quiet_runs : 0);
    if (!suspects) {
        verdict->search_level = work->level;
        verdict->cut_by_budget = report.cut_by_budget;
        verdict->blocked_runs = work->report.blocked - blocked;
        verdict->reach = growth_restores(&levels->growth)
                             ? INFINITY
                             : OVERSHOOT * report.height * scales_largest_unit(&levels->scales);
    }
    return true;
}

/* Where a solution has just appeared, or changed its index, a bifurcation point has crossed the
 * present parameters as the mesh was refined, and it has brought other solutions with it. */
static bool is_suspect(const Solution *solution, int level)
{
    const Stage *now = solution_stage(solution, level);
    const Stage *before = solution_stage(solution, level - 1);
    if (now->flat || solution->status == STATUS_FAMILY)
        return false;
    return !before || !convergence_persists(solution) ||
           (convergence_is_soft(solution) && !convergence_stability_settled(solution) &&
            !isnan(before->gap)) ||
           stage_crossed(before, now);
}

static bool touch_up(Multilevel *multilevel, LevelWork *work, Error *error)
{
    SolutionSet suspects = {0};
    for (int i = 0; i < work->found.set.count; i++)
        if (is_suspect(work->found.set.items[i], work->level))
            set_add(&suspects, solution_share(work->found.set.items[i]));
    const bool done = suspects.count == 0 || search(multilevel, work, &suspects, error);
    set_clear(&suspects);
    return done;
}

static bool is_beyond_bound(const Multilevel *multilevel, const Solution *solution)
{
    const double slack =
        convergence_contracts(solution) ? 1.02 + 10 * solution->error : LOOSE_BOUND;
    return solution->traits.size > fmin(slack, LOOSE_BOUND) * multilevel->verdict.bound;
}

static void prune(Multilevel *multilevel, LevelWork *work)
{
    SolutionSet *set = &work->found.set;
    const bool costly = !is_linear(multilevel) && multilevel->verdict.search_level >= 0 &&
                        work->level > multilevel->verdict.search_level + 1 &&
                        levels_size(multilevel->levels, work->level + 1) > LARGEST_TOUCH_UP;
    for (int i = set->count - 1; i >= 0; i--) {
        const Solution *solution = set->items[i];
        const bool beyond = is_beyond_bound(multilevel, solution);
        multilevel->verdict.beyond =
            multilevel->verdict.beyond || (beyond && multilevel->verdict.search_level >= 0);
        const bool resonant = is_linear(multilevel) && can_tell_degeneracy(&work->found) &&
                              convergence_is_soft(solution) &&
                              solution_stage(solution, work->level)->change > 0.5;
        multilevel->verdict.singular = multilevel->verdict.singular || resonant;
        if (beyond || resonant || (costly && convergence_grows(solution)))
            set_remove(set, i);
    }
    const int most =
        multilevel->verdict.search_level < 0 ? MOST_PARENTS : most_classes(multilevel) + BATCH;
    if (set->count > most) {
        set_sort(set, solution_roughness);
        set_truncate(set, most);
    }
    ghosts_near_copies(&work->found);
}

static bool degree_is_wrong(const Multilevel *multilevel, LevelWork *work)
{
    const Catalogue *found = &work->found;
    if (!multilevel->levels->growth.degree_known || multilevel->verdict.beyond)
        return false;
    for (int i = 0; i < found->set.count; i++)
        if (found->set.items[i]->status == STATUS_DEGENERATE)
            return false;
    stability_find_indices(multilevel->levels, work->level, found->set.items, found->set.count,
                           multilevel->progress);
    int sum = 0;
    for (int i = 0; i < found->set.count; i++) {
        const Solution *solution = found->set.items[i];
        if (solution->index == INDEX_UNKNOWN)
            return false;
        if (!convergence_grows(solution))
            sum += class_size(found, solution) * solution_degree(solution);
    }
    return sum != multilevel->levels->growth.degree;
}

/* Was the last search too coarse? It was if a true solution is too rough for its level, or if one
 * has turned up since that it did not find. */
static bool search_was_coarse(const Multilevel *multilevel, const LevelWork *work, bool *rough)
{
    const int searched = multilevel->verdict.search_level;
    const double limit = roughness_limit(levels_system(multilevel->levels, 0)->space);
    bool missed = false;
    for (int i = 0; i < work->found.set.count; i++) {
        const Solution *solution = work->found.set.items[i];
        if (solution->traits.size > multilevel->verdict.bound)
            continue;
        if (convergence_persists(solution))
            *rough = *rough || ldexp(solution->traits.roughness, work->level - searched) > limit;
        else
            missed = missed || (work->level == searched + 1 && solution->traits.roughness < limit);
    }
    return *rough || missed;
}

static bool look_for_more(Multilevel *multilevel, LevelWork *work, bool first_search, Error *error)
{
    const int level = work->level;
    if (first_search)
        return search(multilevel, work, NULL, error);
    if (multilevel->verdict.search_level < 0 || multilevel->verdict.cut_by_budget ||
        multilevel->only_follow)
        return true;
    bool rough = false;
    bool again = search_was_coarse(multilevel, work, &rough);
    const bool affordable = fits(multilevel, level, LARGEST_SEARCH);
    if (!again && affordable && multilevel->degree_searches < MOST_DEGREE_SEARCHES &&
        degree_is_wrong(multilevel, work)) {
        again = true;
        multilevel->degree_searches++;
    }
    multilevel->verdict.coarse_search = rough && !affordable;
    if (again && affordable)
        return search(multilevel, work, NULL, error);
    return levels_size(multilevel->levels, level) > LARGEST_TOUCH_UP ||
           touch_up(multilevel, work, error);
}

static double miss_distance(const Solution *miss)
{
    return miss->traits.uncertainty;
}

/* Near misses get another try on each level, the nearest first and fewer as runs grow dear. */
static bool retry_misses(const Multilevel *multilevel, LevelWork *work, Error *error)
{
    const int level = work->level;
    SolutionSet nearest = set_copy(&multilevel->work.misses);
    set_sort(&nearest, miss_distance);
    const double size = levels_size(multilevel->levels, level);
    int count = 0;
    while (count < nearest.count && size * count < RETRIED_VALUES * multilevel->options.effort &&
           size <= LARGEST_TOUCH_UP)
        count++;
    set_truncate(&nearest, count);
    SolutionSet moved = set_move(multilevel->levels, &nearest, level - 1, level);
    const bool done = work_follow(work, &moved, error);
    set_clear(&moved);
    set_clear(&nearest);
    return done;
}

static int count_contracting(const SolutionSet *set)
{
    int count = 0;
    for (int i = 0; i < set->count; i++)
        count += convergence_contracts(set->items[i]) && !convergence_grows(set->items[i]);
    return count;
}

static bool do_level(Multilevel *multilevel, LevelWork *work, Error *error)
{
    const int level = work->level;
    const System *system = levels_system(multilevel->levels, level);
    const bool first_search = is_first_search(multilevel, level);
    work->watch_stability =
        is_linear(multilevel) || first_search || multilevel->verdict.search_level >= 0;
    SolutionSet parents =
        set_move(multilevel->levels, &multilevel->work.found.set, level - 1, level);
    bool done = work_follow(work, &parents, error);
    if (system->size > LARGEST_TOUCH_UP && !is_linear(multilevel) && !multilevel->only_follow)
        multilevel->verdict.lost +=
            (int)fmax(0, count_contracting(&parents) - count_contracting(&work->found.set));
    done = done && retry_misses(multilevel, work, error);
    const bool small = system->size - system->fixed_count <=
                       COMPANION_SIZE[multilevel->levels->model->dimension - 1];
    if (level == 0 ||
        (is_linear(multilevel) ? work->found.set.count == 0 && !multilevel->verdict.singular
                               : small && multilevel->verdict.search_level < 0))
        done = done && companion_step(multilevel, work, &parents, error);
    set_clear(&parents);
    if (level == 0 && !is_linear(multilevel) &&
        system->fixed_count < system->space->mesh->facet_count * system->field_count)
        done = done && search_constants(work, error);
    if (multilevel->verdict.search_level < 0 || isinf(multilevel->verdict.bound))
        multilevel->verdict.bound = multilevel_bound(multilevel->levels, level,
                                                     multilevel->options.bound, &work->found.set);
    return done && look_for_more(multilevel, work, first_search, error);
}

bool multilevel_step(Multilevel *multilevel, Error *error)
{
    const int level = multilevel->work.levels ? multilevel->work.level + 1 : 0;
    if (!levels_check_fit(multilevel->levels, level, 2 * multilevel->work.found.set.count, error) ||
        !levels_reach(multilevel->levels, level, multilevel->progress, error))
        return false;
    if (levels_symmetries(multilevel->levels, level)->count < multilevel->symmetry_count) {
        multilevel->lost_symmetry = true;
        return false;
    }
    LevelWork work = work_open(multilevel->levels, level, true, multilevel->progress);
    if (!do_level(multilevel, &work, error)) {
        work_close(&work);
        return false;
    }
    prune(multilevel, &work);
    work_rest(&work);

    multilevel->verdict.runs += work.report.runs;
    multilevel->verdict.finest_level = level;
    work_close(&multilevel->work);
    multilevel->work = work;
    return true;
}
