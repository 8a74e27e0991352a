#include "method/climb.h"

#include "method/classes.h"
#include "method/convergence.h"
#include "method/filter.h"
#include "method/search.h"
#include "method/stability.h"
#include "method/triage.h"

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

Climb climb_begin(Ladder *ladder, const SolveOptions *options, const Progress *progress)
{
    return (Climb){.ladder = ladder,
                   .options = *options,
                   .progress = progress,
                   .symmetry_count = ladder_symmetries(ladder, 0)->count,
                   .verdict = {.search_level = -1,
                               .bound = options->bound,
                               .reach = INFINITY,
                               .degree = ladder->growth.degree},
                   .budget = BUDGET * options->effort};
}

void climb_end(Climb *climb)
{
    workshop_close(&climb->workshop);
}

static bool is_linear(const Climb *climb)
{
    return climb->ladder->model->degree == 1;
}

bool climb_has_searched(const Climb *climb)
{
    const int searched = climb->verdict.search_level;
    const int checks =
        searched >= 0 && ladder_size(climb->ladder, searched + 2) > LARGEST_TOUCH_UP ? 1 : 2;
    return is_linear(climb) || (searched >= 0 && climb->workshop.level >= searched + checks);
}

static bool fits(const Climb *climb, int level, const double *sizes)
{
    return ladder_size(climb->ladder, level) <= sizes[climb->ladder->model->dimension - 1];
}

/* The height at which functions oscillate that many times faster than at this one. */
static double height_with_faster_waves(const Ladder *ladder, int level, double height,
                                       double factor)
{
    const double wanted = factor * roughness_up_to(ladder, level, height).wavenumber;
    const double highest = 100 * height;
    while (height < highest && roughness_up_to(ladder, level, height).wavenumber < wanted)
        height *= 1.05;
    return height;
}

static double two_digits(double value)
{
    const double digit = pow(10, floor(log10(value)) - 1);
    return digit * ceil(value / digit);
}

double climb_bound(const Ladder *ladder, int level, double bound, const SolutionSet *set)
{
    if (!ladder->growth.unbounded || isfinite(bound))
        return bound;
    const double unit = ladder->scales.unit[0];
    if (ladder->growth.oscillates)
        return two_digits(2 * unit);
    double smallest = INFINITY;
    for (int i = 0; i < set->count; i++)
        if (set->items[i]->traits.size > unit / 4 && convergence_persists(set->items[i]))
            smallest = fmin(smallest, set->items[i]->traits.size / unit);
    if (isinf(smallest))
        return INFINITY;
    const double horizon =
        unit *
        fmax(height_with_faster_waves(ladder, level, 1, ladder->model->dimension == 1 ? 4 : 2),
             height_with_faster_waves(ladder, level, smallest,
                                      ladder->model->dimension < 3 ? 2.4 : 1.6));
    return two_digits(horizon);
}

/* The first search is on the first level that resolves functions of the size that solutions have.
 */
static bool is_first_search(const Climb *climb, int level)
{
    const Ladder *ladder = climb->ladder;
    if (is_linear(climb) || climb->verdict.search_level >= 0)
        return false;
    const double reach = climb->verdict.bound / scales_largest_unit(&ladder->scales);
    const bool far = ladder->growth.unbounded ||
                     (isfinite(climb->options.bound) && !growth_restores(&ladder->growth));
    const double height = far && isfinite(reach) ? 0.7 * reach : fmin(1, reach);
    return !fits(climb, level + 1, LARGEST_SEARCH) ||
           (!fits(climb, level, SMALLEST_SEARCH) && ladder_sees_data(climb->ladder, level) &&
            roughness_up_to(ladder, level, height).all <=
                roughness_limit(ladder_system(ladder, level)->space));
}

static bool companion_step(const Climb *climb, Workshop *workshop, SolutionSet *parents,
                           Error *error)
{
    set_sort(parents, solution_roughness);
    set_truncate(parents, MOST_PARENTS);
    Candidates *all =
        candidates_create(climb->ladder, workshop->level, parents, climb->progress, error);
    if (!all)
        return false;
    const Filter filter = {INFINITY, INFINITY,
                           LOOSE_BOUND *
                               fmin(climb->verdict.bound, candidates_default_filter(all).bound)};
    const int budget = (int)fmin(1e6, candidates_budget(all) * climb->options.effort);
    Candidates *kept = candidates_filter(all, &filter, budget, climb->progress, error);
    const bool solved =
        kept && candidates_solve(kept, workshop,
                                 (int)fmin(1e6, COMPANION_PATIENCE * climb->options.effort), error);
    candidates_release(kept);
    candidates_release(all);
    return solved;
}

static int most_classes(const Climb *climb)
{
    return (int)fmin(1e6, MOST_CLASSES * fmax(0.02, climb->options.effort));
}

static bool search(Climb *climb, Workshop *workshop, const SolutionSet *suspects, Error *error)
{
    const bool above_level = climb->options.level >= 0 && workshop->level > climb->options.level;
    const double allowance = suspects      ? TOUCH_UP_BUDGET
                             : above_level ? BUDGET_ABOVE_LEVEL
                                           : INFINITY;
    const Ladder *ladder = climb->ladder;
    const SearchOptions options = {
        .effort = climb->options.effort * (suspects ? 1 : 1 + climb->degree_searches),
        .bound = climb->verdict.bound,
        .height = search_first_height(ladder, climb->verdict.bound),
        .goal = suspects ? 0 : search_goal(ladder, workshop->level, climb->options.bound),
        .budget = fmin(climb->budget, allowance * climb->options.effort),
        .most_found = most_classes(climb),
        .suspects = suspects};
    const int blocked = workshop->report.blocked;
    const double cost = workshop->cost;
    SearchReport report;
    if (!search_level(workshop, &options, &report, error))
        return false;
    Verdict *verdict = &climb->verdict;
    climb->budget -= workshop->cost - cost;
    verdict->quiet_runs =
        report.quiet_runs + (report.quiet_runs == report.runs ? verdict->quiet_runs : 0);
    if (!suspects) {
        verdict->search_level = workshop->level;
        verdict->cut_by_budget = report.cut_by_budget;
        verdict->blocked_runs = workshop->report.blocked - blocked;
        verdict->reach = growth_restores(&ladder->growth)
                             ? INFINITY
                             : OVERSHOOT * report.height * scales_largest_unit(&ladder->scales);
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

static bool touch_up(Climb *climb, Workshop *workshop, Error *error)
{
    SolutionSet suspects = {0};
    for (int i = 0; i < workshop->found.set.count; i++)
        if (is_suspect(workshop->found.set.items[i], workshop->level))
            set_add(&suspects, solution_share(workshop->found.set.items[i]));
    const bool done = suspects.count == 0 || search(climb, workshop, &suspects, error);
    set_clear(&suspects);
    return done;
}

static bool is_beyond_bound(const Climb *climb, const Solution *solution)
{
    const double slack =
        convergence_contracts(solution) ? 1.02 + 10 * solution->error : LOOSE_BOUND;
    return solution->traits.size > fmin(slack, LOOSE_BOUND) * climb->verdict.bound;
}

static void prune(Climb *climb, Workshop *workshop)
{
    SolutionSet *set = &workshop->found.set;
    const bool costly = !is_linear(climb) && climb->verdict.search_level >= 0 &&
                        workshop->level > climb->verdict.search_level + 1 &&
                        ladder_size(climb->ladder, workshop->level + 1) > LARGEST_TOUCH_UP;
    for (int i = set->count - 1; i >= 0; i--) {
        const Solution *solution = set->items[i];
        const bool beyond = is_beyond_bound(climb, solution);
        climb->verdict.beyond =
            climb->verdict.beyond || (beyond && climb->verdict.search_level >= 0);
        const bool resonant = is_linear(climb) && can_tell_degeneracy(&workshop->found) &&
                              convergence_is_soft(solution) &&
                              solution_stage(solution, workshop->level)->change > 0.5;
        climb->verdict.singular = climb->verdict.singular || resonant;
        if (beyond || resonant || (costly && convergence_grows(solution)))
            set_remove(set, i);
    }
    const int most = climb->verdict.search_level < 0 ? MOST_PARENTS : most_classes(climb) + BATCH;
    if (set->count > most) {
        set_sort(set, solution_roughness);
        set_truncate(set, most);
    }
    triage_near_copies(&workshop->found);
}

static bool degree_is_wrong(const Climb *climb, Workshop *workshop)
{
    const Catalogue *found = &workshop->found;
    if (!climb->ladder->growth.degree_known || climb->verdict.beyond)
        return false;
    for (int i = 0; i < found->set.count; i++)
        if (found->set.items[i]->status == STATUS_DEGENERATE)
            return false;
    stability_find_indices(climb->ladder, workshop->level, found->set.items, found->set.count,
                           climb->progress);
    int sum = 0;
    for (int i = 0; i < found->set.count; i++) {
        const Solution *solution = found->set.items[i];
        if (solution->index == INDEX_UNKNOWN)
            return false;
        if (!convergence_grows(solution))
            sum += class_size(found, solution) * solution_degree(solution);
    }
    return sum != climb->ladder->growth.degree;
}

/* Was the last search too coarse? It was if a true solution is too rough for its level, or if one
 * has turned up since that it did not find. */
static bool search_was_coarse(const Climb *climb, const Workshop *workshop, bool *rough)
{
    const int searched = climb->verdict.search_level;
    const double limit = roughness_limit(ladder_system(climb->ladder, 0)->space);
    bool missed = false;
    for (int i = 0; i < workshop->found.set.count; i++) {
        const Solution *solution = workshop->found.set.items[i];
        if (solution->traits.size > climb->verdict.bound)
            continue;
        if (convergence_persists(solution))
            *rough =
                *rough || ldexp(solution->traits.roughness, workshop->level - searched) > limit;
        else
            missed =
                missed || (workshop->level == searched + 1 && solution->traits.roughness < limit);
    }
    return *rough || missed;
}

static bool look_for_more(Climb *climb, Workshop *workshop, bool first_search, Error *error)
{
    const int level = workshop->level;
    if (first_search)
        return search(climb, workshop, NULL, error);
    if (climb->verdict.search_level < 0 || climb->verdict.cut_by_budget || climb->only_follow)
        return true;
    bool rough = false;
    bool again = search_was_coarse(climb, workshop, &rough);
    const bool affordable = fits(climb, level, LARGEST_SEARCH);
    if (!again && affordable && climb->degree_searches < MOST_DEGREE_SEARCHES &&
        degree_is_wrong(climb, workshop)) {
        again = true;
        climb->degree_searches++;
    }
    climb->verdict.coarse_search = rough && !affordable;
    if (again && affordable)
        return search(climb, workshop, NULL, error);
    return ladder_size(climb->ladder, level) > LARGEST_TOUCH_UP || touch_up(climb, workshop, error);
}

static double miss_distance(const Solution *miss)
{
    return miss->traits.blur;
}

/* Near misses get another try on each level, the nearest first and fewer as runs grow dear. */
static bool retry_misses(const Climb *climb, Workshop *workshop, Error *error)
{
    const int level = workshop->level;
    SolutionSet nearest = set_copy(&climb->workshop.misses);
    set_sort(&nearest, miss_distance);
    const double size = ladder_size(climb->ladder, level);
    int count = 0;
    while (count < nearest.count && size * count < RETRIED_VALUES * climb->options.effort &&
           size <= LARGEST_TOUCH_UP)
        count++;
    set_truncate(&nearest, count);
    SolutionSet moved = set_move(climb->ladder, &nearest, level - 1, level);
    const bool done = workshop_follow(workshop, &moved, error);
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

static bool do_level(Climb *climb, Workshop *workshop, Error *error)
{
    const int level = workshop->level;
    const System *system = ladder_system(climb->ladder, level);
    const bool first_search = is_first_search(climb, level);
    workshop->watch_stability =
        is_linear(climb) || first_search || climb->verdict.search_level >= 0;
    SolutionSet parents = set_move(climb->ladder, &climb->workshop.found.set, level - 1, level);
    bool done = workshop_follow(workshop, &parents, error);
    if (system->size > LARGEST_TOUCH_UP && !is_linear(climb) && !climb->only_follow)
        climb->verdict.lost +=
            (int)fmax(0, count_contracting(&parents) - count_contracting(&workshop->found.set));
    done = done && retry_misses(climb, workshop, error);
    const bool small =
        system->size - system->fixed_count <= COMPANION_SIZE[climb->ladder->model->dimension - 1];
    if (level == 0 || (is_linear(climb) ? workshop->found.set.count == 0 && !climb->verdict.singular
                                        : small && climb->verdict.search_level < 0))
        done = done && companion_step(climb, workshop, &parents, error);
    set_clear(&parents);
    if (level == 0 && !is_linear(climb) &&
        system->fixed_count < system->space->mesh->facet_count * system->field_count)
        done = done && search_constants(workshop, error);
    if (climb->verdict.search_level < 0 || isinf(climb->verdict.bound))
        climb->verdict.bound =
            climb_bound(climb->ladder, level, climb->options.bound, &workshop->found.set);
    return done && look_for_more(climb, workshop, first_search, error);
}

bool climb_step(Climb *climb, Error *error)
{
    const int level = climb->workshop.ladder ? climb->workshop.level + 1 : 0;
    if (!ladder_check_fit(climb->ladder, level, 2 * climb->workshop.found.set.count, error) ||
        !ladder_reach(climb->ladder, level, climb->progress, error))
        return false;
    if (ladder_symmetries(climb->ladder, level)->count < climb->symmetry_count) {
        climb->lost_symmetry = true;
        return false;
    }
    Workshop workshop = workshop_open(climb->ladder, level, true, climb->progress);
    if (!do_level(climb, &workshop, error)) {
        workshop_close(&workshop);
        return false;
    }
    prune(climb, &workshop);
    workshop_rest(&workshop);

    climb->verdict.runs += workshop.report.runs;
    climb->verdict.finest_level = level;
    workshop_close(&climb->workshop);
    climb->workshop = workshop;
    return true;
}
