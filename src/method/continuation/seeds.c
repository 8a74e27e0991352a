#include "method/continuation/seeds.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/accuracy/adapt.h"
#include "method/levels/unbounded.h"
#include "operator/functions.h"
#include "operator/roughness.h"

#include <math.h>
#include <stdlib.h>

static void blame_value(const Diagram *diagram, double value, Error *error)
{
    const Error cause = *error;
    error_at(error, cause.place, "at %s = %g: %s", diagram->parameter, value, cause.message);
    error_hint(error, "choose a range that leaves that value out");
}

static Levels *levels_at(Levels *levels, const Diagram *diagram, double value, Error *error)
{
    Levels *varied = levels_at_value(levels, diagram->parameter, value, error);
    if (!varied)
        blame_value(diagram, value, error);
    return varied;
}

Levels *diagram_uniform(Levels *levels, const Diagram *diagram, Error *error)
{
    return levels_are_cut(levels) ? levels_widened(levels, diagram->cut, error)
                                  : levels_share(levels);
}

static Levels *adapt_uniform(Levels *uniform, const Diagram *diagram, Error *error)
{
    const int level = diagram->trace_level;
    if (!levels_reach(uniform, level - (diagram->trace_degree > 0), NULL, error))
        return NULL;
    if (diagram->trace_degree == 0) {
        levels_symmetries(uniform, level);
        return levels_share(uniform);
    }
    Bisection bisection = bisection_open(levels_space(uniform, 0)->mesh);
    for (long k = 0; k < diagram->midpoint_count; k++)
        bisection_halve(&bisection, diagram->midpoint_ends[2 * k],
                        diagram->midpoint_ends[2 * k + 1]);
    Levels *adapted = levels_adapt(uniform, level, &bisection, diagram->trace_degree, error);
    bisection_free(&bisection);
    if (adapted)
        levels_symmetries(adapted, level);
    return adapted;
}

Levels *diagram_adapt(Levels *levels, const Diagram *diagram, Error *error)
{
    Levels *uniform = diagram_uniform(levels, diagram, error);
    Levels *adapted = uniform ? adapt_uniform(uniform, diagram, error) : NULL;
    levels_release(uniform);
    return adapted;
}

/* Its scales are taken at a value that has no symmetry of its own. */
Levels *diagram_levels(Levels *levels, const Diagram *diagram, Error *error)
{
    Levels *uniform =
        levels_with_input(levels, diagram->parameter, diagram->from, diagram->to, GOLDEN, error);
    Levels *along = uniform ? diagram_adapt(uniform, diagram, error) : NULL;
    levels_release(uniform);
    if (!along)
        blame_value(diagram, diagram_value_at(diagram, GOLDEN), error);
    return along;
}

Carrier carrier_open(const Levels *from, int from_level, const Levels *to, int to_level)
{
    Carrier carrier = {.from = from, .from_level = from_level, .to = to, .to_level = to_level};
    if (levels_root(from, from_level) > 0 || levels_root(to, to_level) > 0 ||
        to_level >= from->count)
        carrier.across =
            interpolation_create(levels_space(from, from_level), levels_space(to, to_level));
    return carrier;
}

double *carrier_apply(const Carrier *carrier, const double *u, double t)
{
    const Operator *op = carrier->to->operators[carrier->to_level];
    double *carried = carrier->across.weights
                          ? interpolation_apply(&carrier->across, op->field_count, u)
                          : levels_move(carrier->from, u, carrier->from_level, carrier->to_level);
    double *x = function_create(op, NULL);
    vector_copy(op->value_count, carried, x);
    x[op->value_count] = t;
    free(carried);
    return x;
}

void carrier_close(Carrier *carrier)
{
    interpolation_free(&carrier->across);
}

static bool is_valid_at(Levels *levels, const Diagram *diagram, double value, Error *error)
{
    Levels *varied = levels_at(levels, diagram, value, error);
    levels_release(varied);
    return varied != NULL;
}

/* A coefficient fails at zero, if anywhere; or at another round number. */
static bool check_range(Levels *levels, const Diagram *diagram, Error *error)
{
    const double spacing = pow(DECIMAL, ceil(log10(diagram->to - diagram->from)) - 2);
    const double first = ceil(diagram->from / spacing);
    bool valid = is_valid_at(levels, diagram, diagram->from, error) &&
                 is_valid_at(levels, diagram, diagram->to, error);
    for (int k = 0; valid && k <= DECIMAL * DECIMAL && (first + k) * spacing < diagram->to; k++)
        valid = is_valid_at(levels, diagram, (first + k) * spacing, error);
    return valid;
}

/* An equation with solutions of every size gets one bound for the whole range: the least of those
 * that its ends chose. Multiples of the golden ratio spread evenly and hit no round number. */
static bool solve_at_each(Seeds *seeds, Levels *levels, Diagram *diagram, double effort,
                          const Progress *progress, Error *error)
{
    double bound = diagram->bound;
    for (int k = 0; k < seeds->count; k++) {
        SeedSet *set = &seeds->sets[k];
        set->t = k < 2 ? k : fmod(k * GOLDEN, 1);
        const double value = diagram_value_at(diagram, set->t);
        progress_show(progress, "solving at %s = %g", diagram->parameter, value);
        set->levels = levels_at(levels, diagram, value, error);
        if (!set->levels ||
            !solve_whole_domain(
                set->levels,
                &(SolveOptions){.level = LEVEL_ROUGH, .bound = diagram->bound, .effort = effort},
                progress, &set->solved, error))
            return false;
        const Verdict *verdict = &set->solved.verdict;
        bound = fmin(bound, verdict->bound);
        diagram->bound = k > 0 ? bound : diagram->bound;
        diagram->incomplete =
            diagram->incomplete || verdict->cut_by_budget || verdict->coarse_search;
    }
    return true;
}

/* All seeds go to one cut: the farthest that any needs, unless a slow tail needs too much. */
static bool share_cut(Seeds *seeds, const Levels *levels, Diagram *diagram,
                      const Progress *progress, Error *error)
{
    diagram->cut = levels->cut;
    for (const SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++) {
        const Cut own = set->solved.adapted->cut;
        const int doublings = own.doublings + (int)lround(log2(own.reach / levels->cut.reach));
        diagram->cut.doublings =
            (int)fmax(diagram->cut.doublings, fmin(doublings, TRACED_DOUBLINGS));
        diagram->cut_matters = diagram->cut_matters || doublings > TRACED_DOUBLINGS;
    }
    for (SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++) {
        if (!unbounded_follow(&set->solved, diagram->cut, progress, error))
            return false;
        levels_release(set->levels);
        set->levels = levels_share(set->solved.adapted);
    }
    return true;
}

static double largest_size(const Seeds *seeds)
{
    double largest = 0;
    for (const SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++) {
        largest = fmax(largest, scales_largest_unit(&set->levels->scales));
        for (int i = 0; i < set->solved.solutions.count; i++)
            largest = fmax(largest, set->solved.solutions.items[i]->traits.size);
    }
    return largest;
}

static double roughest_on(const Seeds *seeds, const Diagram *diagram, int level)
{
    double roughest = 0;
    for (const SeedSet *set = seeds->sets; set < seeds->sets + seeds->count; set++)
        for (int i = 0; i < set->solved.solutions.count; i++) {
            const Traits *traits = &set->solved.solutions.items[i]->traits;
            if (traits->size <= diagram->bound)
                roughest = fmax(roughest, ldexp(traits->roughness, set->solved.level - level));
        }
    return roughest;
}

/* Finer levels are cheap on an interval and dear in space, so the dimension sets how well the seeds
 * must be resolved, and how many levels higher the events are located. */
static void choose_levels(Seeds *seeds, const Levels *levels, Diagram *diagram)
{
    const int d = levels->operators[0]->dimension;
    int level = 0;
    while (level != diagram->level && levels_size(levels, level + 1) <= LARGEST_TRACING &&
           (levels_size(levels, level) < SMALLEST_TRACING * (d == 1 ? 1 : 2 * d) ||
            roughest_on(seeds, diagram, level) > TRACING_ROUGHNESS * d * d))
        level++;
    diagram->trace_level = level;
    seeds->too_rough = roughest_on(seeds, diagram, level) > roughness_limit(levels->operators[0]);
    if (diagram->level == LEVEL_AUTOMATIC)
        diagram->level = level + MAX_DIMENSION + 1 - d;
}

bool seeds_find(Seeds *seeds, Levels *levels, Diagram *diagram, const SolveOptions *options,
                const Progress *progress, Error *error)
{
    seeds->count = diagram->seed_count =
        2 + (int)fmin(MOST_PARENTS, ceil(INNER_SEEDS * options->effort));
    seeds->sets = NEW(SeedSet, seeds->count);
    diagram->bound = options->bound;
    diagram->bound_is_automatic = isinf(options->bound);
    diagram->level = options->level;
    if (options->level == LEVEL_AUTOMATIC && (!options->keeps_degree || options->accuracy > 0))
        diagram->accuracy = adapt_target(options, levels->operators[0]->dimension);
    if (!check_range(levels, diagram, error) ||
        !solve_at_each(seeds, levels, diagram, fmin(options->effort, 1), progress, error) ||
        (levels_are_cut(levels) && !share_cut(seeds, levels, diagram, progress, error)))
        return false;
    if (isinf(diagram->bound))
        diagram->bound = HEADROOM * largest_size(seeds);
    choose_levels(seeds, levels, diagram);
    return true;
}

void seeds_free(Seeds *seeds)
{
    for (int k = 0; k < seeds->count; k++) {
        solved_free(&seeds->sets[k].solved);
        levels_release(seeds->sets[k].levels);
    }
    free(seeds->sets);
}
