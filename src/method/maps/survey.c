#include "method/maps/survey.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/accuracy/adapt.h"
#include "method/continuation/trace.h"
#include "method/levels/unbounded.h"
#include "method/maps/curve.h"
#include "method/maps/regions.h"
#include "method/stability/stability.h"
#include "operator/functions.h"
#include "operator/refinement.h"

#include <math.h>
#include <stdlib.h>

/* A diagram in one parameter, with the other at a share of its range. */
typedef struct {
    int axis;
    double share;
    Diagram *diagram;
} Line;

typedef struct {
    Mapping mapping;
    Levels *levels;
    Levels *varying; /* with both parameters as inputs */
    SolveOptions options;
    const Progress *progress;
    Line *lines;
} Survey;

/* The curves. */

/* Levels of both parameters for a curve through a point of a line's tracing level. */
static Levels *levels_for_seed(const Survey *survey, const Diagram *diagram, const Levels *traced,
                               const double *x, int *level)
{
    Error unfit;
    const Map *map = survey->mapping.map;
    Levels *uniform = diagram_uniform(survey->varying, diagram, &unfit);
    *level = map->accuracy > 0 ? diagram->trace_level + !traced->uniform : diagram->level;
    if (!uniform || !levels_reach(uniform, *level - (map->accuracy > 0), NULL, &unfit)) {
        levels_release(uniform);
        return NULL;
    }
    if (map->accuracy == 0)
        return uniform;
    const int degree = (int)fmin(adapt_degree(uniform, &survey->options),
                                 TRACING_DEGREE[uniform->operators[0]->dimension > 1]);
    Bisection bisection = traced->uniform
                              ? bisection_copy(&traced->bisection, traced->bisection.coarse)
                              : refinement_for_data(traced, diagram->trace_level, degree);
    if (!traced->uniform)
        refine_for_function(&bisection, traced, diagram->trace_level, degree, x);
    refinement_close(&bisection, levels_symmetries(uniform, *level - 1));
    Levels *adapted = levels_adapt(uniform, *level, &bisection, (int)fmax(2, degree), &unfit);
    bisection_free(&bisection);
    levels_release(uniform);
    return adapted;
}

static double *carry_point(const Carrier *carrier, const Line *line, const BranchPoint *point)
{
    double *x = carrier_apply(carrier, point->x, 0);
    double *at = x + carrier->to->operators[carrier->to_level]->value_count;
    at[line->axis] = diagram_t(line->diagram, point);
    at[!line->axis] = line->share;
    return x;
}

/* The branch itself crosses the curve, and at a fold it runs along the mode. */
static Station seed_at(Tracer *tracer, const Carrier *carrier, const Line *line, const Event *event,
                       int rank)
{
    const Branch *branch = &line->diagram->branches[event->branch];
    const BranchPoint *point = &branch->points[event->point];
    double *before = carry_point(carrier, line, point - (event->point > 0));
    double *after = carry_point(carrier, line, point + (event->point + 1 < branch->count));
    Station seed = {event->kind,
                    carry_point(carrier, line, point),
                    tracer_new_point(tracer, NULL),
                    tracer_chord(tracer, before, after),
                    NULL,
                    rank,
                    0};
    seed.along[tracer->size + !line->axis] = line->share < 1 ? 1 : -1;
    tracer_keep_symmetries(tracer, event->point > 0 ? before : after);
    Spectrum spectrum =
        event->kind == EVENT_FOLD ? (Spectrum){0} : tracer_spectrum(tracer, seed.x, rank, 1, true);
    seed.mode = spectrum.count > rank ? spectrum_random_sum(&spectrum, tracer->op, rank, 1, NULL)
                                      : tracer_new_point(tracer, seed.across);
    vector_zero(2, seed.mode + tracer->size);
    spectrum_free(&spectrum);
    free(before);
    free(after);
    return seed;
}

static bool trace_through(Survey *survey, const Line *line, const Levels *traced,
                          const Event *event, int rank)
{
    const Diagram *diagram = line->diagram;
    const double *x = diagram->branches[event->branch].points[event->point].x;
    int level = 0;
    Levels *levels = levels_for_seed(survey, diagram, traced, x, &level);
    if (!levels)
        return false;
    levels_symmetries(levels, level);
    const Operator *op = traced->operators[diagram->trace_level];
    Tracer tracer = tracer_open(
        levels, level, fmax(function_typed_height(op, x), op->scales->smallest), survey->progress);
    if (survey->mapping.map->accuracy > 0)
        tracer_aim_at(&tracer, survey->mapping.map->accuracy);
    Carrier carrier = carrier_open(traced, diagram->trace_level, levels, level);
    const Station seed = seed_at(&tracer, &carrier, line, event, rank);
    carrier_close(&carrier);
    survey->mapping.bound = diagram->bound * (diagram->bound_is_automatic ? SAFETY : 1);
    return curve_trace(&survey->mapping, &tracer, seed);
}

/* Eigenvalues that cross together on a line may part beside it. */
static void trace_events(Survey *survey, const Line *line, const Levels *traced)
{
    const Diagram *diagram = line->diagram;
    for (const Event *event = diagram->events; event < diagram->events + diagram->event_count;
         event++) {
        const int low = (int)fmin(event->indices[0], event->indices[1]);
        const int crossing =
            event->kind == EVENT_FOLD ? 1 : abs(event->indices[0] - event->indices[1]);
        bool found = false;
        for (int k = 0; k < crossing && !progress_stopped(survey->progress);
             k += 1 + (event->kind == EVENT_HOPF))
            found = trace_through(survey, line, traced, event, low + k) || found;
        survey->mapping.map->lost += !found && !progress_stopped(survey->progress);
    }
}

static bool blame_line(const Map *map, const Line *line, Error *error)
{
    const Error cause = *error;
    if (!cause.interrupted) {
        error_at(error, cause.place, "with %s = %g: %s", map->parameters[!line->axis],
                 map_value(map, !line->axis, line->share), cause.message);
        error_hint(error, "choose ranges that leave that value out");
    }
    return false;
}

static Levels *levels_on_line(const Survey *survey, const Line *line, Error *error)
{
    const Map *map = survey->mapping.map;
    Levels *fixed = levels_at_value(survey->levels, map->parameters[!line->axis],
                                    map_value(map, !line->axis, line->share), error);
    if (!fixed)
        blame_line(map, line, error);
    return fixed;
}

/* Its events need only be near enough to start from. */
static bool survey_line(Survey *survey, Line *line, Error *error)
{
    Map *map = survey->mapping.map;
    const int axis = line->axis;
    SolveOptions rough = survey->options;
    rough.accuracy = map->accuracy > 0 ? fmax(map->accuracy, SEED_ACCURACY) : 0;
    rough.effort = fmin(rough.effort, 1);
    Levels *fixed = levels_on_line(survey, line, error);
    if (!fixed)
        return false;
    line->diagram = diagram_trace(fixed, map->parameters[axis], map->from[axis], map->to[axis],
                                  &rough, survey->progress, error);
    Levels *traced = line->diagram ? diagram_levels(fixed, line->diagram, error) : NULL;
    if (traced) {
        map->line_count++;
        map->incomplete = map->incomplete || diagram_is_unfinished(line->diagram);
        trace_events(survey, line, traced);
    }
    levels_release(traced);
    levels_release(fixed);
    return traced ? progress_continue(survey->progress, error) : blame_line(map, line, error);
}

/* The regions. */

/* At shares of the two ranges. The caller releases them. */
static Levels *levels_at(Levels *levels, const Map *map, const double at[2], Error *error)
{
    Levels *first = levels_at_value(levels, map->parameters[0], map_value(map, 0, at[0]), error);
    Levels *both =
        first ? levels_at_value(first, map->parameters[1], map_value(map, 1, at[1]), error) : NULL;
    levels_release(first);
    return both;
}

static bool count_in(const Survey *survey, Region *region, Error *error)
{
    const Map *map = survey->mapping.map;
    progress_show(survey->progress, "counting in region %d", map->region_count + 1);
    Levels *levels = levels_at(survey->levels, map, region->at, error);
    Solved solved = {.level = -1};
    const bool done =
        levels && solve_whole_domain(levels, &survey->options, survey->progress, &solved, error);
    const SolutionSet *set = &solved.solutions;
    if (done && !map->lacks_dynamics)
        stability_find_indices(solved.adapted ? solved.adapted : levels, solved.level, set->items,
                               set->count, survey->progress);
    const Verdict *verdict = &solved.verdict;
    region->solutions = set->count;
    region->is_doubtful = verdict->cut_by_budget || verdict->coarse_search ||
                          verdict->unconfirmed > 0 || verdict->lost > 0 ||
                          (verdict->degree_checked && verdict->degree != verdict->index_sum);
    for (int i = 0; i < set->count && !map->lacks_dynamics; i++) {
        region->stable += set->items[i]->index == 0;
        region->is_doubtful = region->is_doubtful || set->items[i]->index == INDEX_UNKNOWN;
    }
    solved_free(&solved);
    levels_release(levels);
    return done && progress_continue(survey->progress, error);
}

/* The widest first. */
static bool count_regions(const Survey *survey, const Partition *partition, Error *error)
{
    Map *map = survey->mapping.map;
    for (int depth = partition->side; depth > 0; depth--)
        for (int piece = 0; piece < partition->count; piece++) {
            if (partition->depths[partition->deepest[piece]] != depth)
                continue;
            if (depth < NARROWEST_REGION ||
                map->region_count >= MOST_REGIONS * survey->options.effort) {
                map->uncounted += depth > 1;
                continue;
            }
            Region region = {0};
            partition_place(partition, partition->deepest[piece], region.at);
            if (!count_in(survey, &region, error))
                return false;
            GROW(Region, map->regions, map->region_count, map->region_capacity);
            map->regions[map->region_count++] = region;
        }
    return true;
}

/* Each line has counted too, by continuation. It may fall short where a branch leaves its bound. An
 * edge is often special, and is not compared. */
static void compare_with_line(Map *map, const Partition *partition, const int *regions,
                              const Line *line)
{
    const Diagram *diagram = line->diagram;
    bool may_lack = diagram_is_unfinished(diagram);
    for (int k = 0; k < 2 * diagram->branch_count; k++)
        may_lack = may_lack || (diagram->bound_is_automatic &&
                                diagram->branches[k / 2].ends[k % 2] == END_BOUND);
    if (line->share == 0 || line->share == 1)
        return;
    int count = 0;
    Stretch *stretches = diagram_stretches(diagram, &count);
    for (const Stretch *stretch = stretches; stretch < stretches + count; stretch++) {
        double at[2];
        at[line->axis] =
            ((stretch->from + stretch->to) / 2 - diagram->from) / (diagram->to - diagram->from);
        at[!line->axis] = line->share;
        const int pixel = partition_pixel(partition, at), r = regions[partition->pieces[pixel]];
        if (r < 0 || partition->depths[pixel] < NARROWEST_REGION)
            continue;
        Region *region = &map->regions[r];
        const int stable = map->lacks_dynamics ? 0 : stretch->stable;
        region->is_doubtful =
            region->is_doubtful || stretch->solutions > region->solutions ||
            (!may_lack && (stretch->solutions < region->solutions || stable != region->stable));
    }
    free(stretches);
}

static bool survey_regions(const Survey *survey, Error *error)
{
    Map *map = survey->mapping.map;
    Partition partition = partition_create(map);
    const bool done = count_regions(survey, &partition, error);
    int *regions = partition_regions(&partition, map);
    for (int k = 0; k < map->line_count && map->regions; k++)
        compare_with_line(map, &partition, regions, &survey->lines[k]);
    free(regions);
    partition_free(&partition);
    return done;
}

/* The whole. */

static Map *map_create(const Levels *levels, const ParameterRange ranges[2],
                       const SolveOptions *options)
{
    const Operator *op = levels->operators[0];
    const bool adapts =
        options->level == LEVEL_AUTOMATIC && (!options->keeps_degree || options->accuracy > 0);
    Map *map = NEW(Map, 1);
    *map = (Map){.references = 1,
                 .level = options->level,
                 .accuracy = adapts ? adapt_target(options, op->dimension) : 0,
                 .bound = options->bound,
                 .lacks_dynamics = !op->has_dynamics};
    for (int axis = 0; axis < 2; axis++) {
        map->parameters[axis] = string_copy(ranges[axis].name);
        map->from[axis] = fmin(ranges[axis].from, ranges[axis].to);
        map->to[axis] = fmax(ranges[axis].from, ranges[axis].to);
    }
    return map;
}

/* Its scales are taken at a place that has no symmetry of its own. */
static Levels *with_inputs(Levels *levels, const Map *map, Error *error)
{
    Levels *first =
        levels_with_input(levels, map->parameters[0], map->from[0], map->to[0], GOLDEN, error);
    Levels *both = first ? levels_with_input(first, map->parameters[1], map->from[1], map->to[1],
                                             GOLDEN / 2, error)
                         : NULL;
    levels_release(first);
    return both;
}

static double size_of(const Solution *solution)
{
    return solution->traits.size;
}

/* The middle of the widest gap between the problem's own size and those of its smallest solutions;
 * or INFINITY if all are of a kind. */
static double widest_gap(SolutionSet *set, double unit)
{
    set_sort(set, size_of);
    double low = unit, widest = HEADROOM, middle = INFINITY;
    for (int i = 0; i < CROWD_ON_MAP / 2; i++) {
        const double size = size_of(set->items[i]);
        if (size > widest * low) {
            widest = size / low;
            middle = sqrt(low * size);
        }
        low = fmax(low, size);
    }
    return size_of(set->items[set->count - 1]) > SPAN_OF_CROWD * unit ? middle : INFINITY;
}

/* Where ever larger solutions crowd in, no budget would finish even one line. Two corners are
 * asked. */
static double bound_against_crowds(const Survey *survey)
{
    double bound = INFINITY;
    for (int corner = 0; corner < 2 && isinf(bound); corner++) {
        Error unfit;
        Levels *levels =
            levels_at(survey->levels, survey->mapping.map, (double[]){corner, corner}, &unfit);
        Solved solved = {.level = -1};
        const SolveOptions rough = {.level = LEVEL_ROUGH, .bound = INFINITY, .effort = 1};
        if (levels && solve_whole_domain(levels, &rough, survey->progress, &solved, &unfit) &&
            solved.solutions.count > CROWD_ON_MAP)
            bound = widest_gap(&solved.solutions, scales_largest_unit(&levels->scales));
        solved_free(&solved);
        levels_release(levels);
    }
    return bound;
}

/* The inner lines come first, since an edge is often special; but a fault there shows at once. */
static bool survey_lines(Survey *survey, int inner, Error *error)
{
    const int count = 2 * (inner + 2);
    bool done = true;
    for (int k = 0; k < count && done; k++) {
        const int rank = k / 2;
        survey->lines[k] =
            (Line){k % 2, rank < inner ? fmod((rank + 1) * GOLDEN, 1) : rank - inner, NULL};
        Levels *fixed = levels_on_line(survey, &survey->lines[k], error);
        done = fixed != NULL;
        levels_release(fixed);
    }
    for (int k = 0; k < count && done; k++)
        done = survey_line(survey, &survey->lines[k], error);
    return done;
}

Map *map_survey(Levels *levels, const ParameterRange ranges[2], const SolveOptions *options,
                const Progress *progress, Error *error)
{
    const int inner = (int)ceil(fmin(options->effort, MOST_REGIONS));
    Map *map = map_create(levels, ranges, options);
    Survey survey = {{map, 0, options->effort * TRACING_BUDGET},
                     levels,
                     with_inputs(levels, map, error),
                     *options,
                     progress,
                     NEW(Line, 2 * (inner + 2))};
    if (survey.varying && isinf(options->bound)) {
        map->bound = survey.options.bound = bound_against_crowds(&survey);
        map->is_crowded = isfinite(map->bound);
    }
    const bool done =
        survey.varying && survey_lines(&survey, inner, error) && survey_regions(&survey, error);
    map->incomplete = map->incomplete || !done || survey.mapping.budget <= 0;
    for (int k = 0; k < 2 * (inner + 2); k++)
        diagram_release(survey.lines[k].diagram);
    free(survey.lines);
    levels_release(survey.varying);
    if (done || (error->interrupted && map->curve_count > 0))
        return map;
    map_release(map);
    return NULL;
}

static int solutions_expected(const Map *map, const double values[2])
{
    double at[2];
    for (int axis = 0; axis < 2; axis++)
        at[axis] = (values[axis] - map->from[axis]) / (map->to[axis] - map->from[axis]);
    Partition partition = partition_create(map);
    int *regions = partition_regions(&partition, map);
    const int r =
        partition.count > 0 ? regions[partition.pieces[partition_pixel(&partition, at)]] : -1;
    free(regions);
    partition_free(&partition);
    return r < 0 ? 0 : map->regions[r].solutions;
}

bool map_take(const Map *map, Levels *levels, const double values[2], const SolveOptions *options,
              const Progress *progress, Solved *solved, Error *error)
{
    if (!solve_whole_domain(levels, options, progress, solved, error))
        return false;
    if (solved->solutions.count >= solutions_expected(map, values))
        return true;
    Diagram *line = diagram_trace(levels, map->parameters[0], map->from[0], map->to[0], options,
                                  progress, error);
    Solved taken = {.level = -1};
    const bool done = line && diagram_take(line, levels, values[0], progress, &taken, error);
    const bool is_longer = done && taken.solutions.count > solved->solutions.count;
    solved_free(is_longer ? solved : &taken);
    *solved = is_longer ? taken : *solved;
    diagram_release(line);
    return done;
}
