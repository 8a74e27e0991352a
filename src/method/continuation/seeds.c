#include "method/continuation/seeds.h"

#include "base/memory.h"
#include "operator/levels.h"

#include <math.h>
#include <stdlib.h>

enum { INNER_SEEDS = 3, MOST_SEEDS = 100, FINITE_CHECKS = 20 };

/* Multiples of this, modulo 1, spread evenly and hit no round number. */
static const double GOLDEN = 0.6180339887498949;
/* By dimension: the roughness that the seeds may have on the tracing level, its least and greatest
 * size, and how many levels above it the events are located by default. */
static const double TRACING_ROUGHNESS[MAX_DIMENSION] = {0.1, 0.5, 1.2};
static const double SMALLEST_TRACING[MAX_DIMENSION] = {100, 500, 500};
static const double LARGEST_TRACING[MAX_DIMENSION] = {5000, 5000, 5000};
static const int LEVELS_ABOVE[MAX_DIMENSION] = {3, 2, 1};
/* With no bound given, a branch may grow to this many times the largest seed. */
static const double HEADROOM = 5;

/* The problem at one value of the parameter, on the same meshes. An error names the value. */
static Levels *levels_at_value(Levels *levels, const char *parameter, double value, int level,
                               Error *error)
{
    Model *model = model_with_parameter(levels->model, parameter, value, error);
    Levels *varied = model ? levels_on_same_meshes(levels, model, error) : NULL;
    if (varied && levels_reach(varied, level, NULL, error))
        return varied;
    levels_release(varied);
    const Error cause = *error;
    error_at(error, cause.place, "at %s = %g: %s", parameter, value, cause.message);
    error_hint(error, "choose a range that leaves that value out");
    return NULL;
}

Levels *levels_for_diagram(Levels *levels, const Diagram *diagram, int level, Error *error)
{
    if (!levels_check_fit(levels, level, 1, error))
        return NULL;
    Levels *base =
        levels_at_value(levels, diagram->parameter,
                        diagram->from + GOLDEN * (diagram->to - diagram->from), level, error);
    if (base)
        levels_symmetries(base, level);
    return base;
}

/* A coefficient fails at zero, if anywhere; or at another round number. */
static bool check_range(Levels *levels, const Diagram *diagram, Error *error)
{
    const double spacing =
        pow(10, ceil(log10((diagram->to - diagram->from) / (5 * FINITE_CHECKS))));
    const double first = ceil(diagram->from / spacing);
    for (int k = -2; k <= 5 * FINITE_CHECKS && (k < 0 || (first + k) * spacing < diagram->to);
         k++) {
        const double value = k == -2   ? diagram->from
                             : k == -1 ? diagram->to
                                       : (first + k) * spacing;
        Levels *varied = levels_at_value(levels, diagram->parameter, value, 0, error);
        levels_release(varied);
        if (!varied)
            return false;
    }
    return true;
}

static bool sow(Sowing *sowing, Levels *levels, const Diagram *diagram, double effort,
                const Progress *progress, Error *error)
{
    const double value = (1 - sowing->t) * diagram->from + sowing->t * diagram->to;
    Levels *varied = levels_at_value(levels, diagram->parameter, value, 0, error);
    if (!varied)
        return false;
    study_free(sowing->study);
    sowing->study = COPY(Study, &(Study){.levels = varied}, 1);
    progress_show(progress, "solving at %s = %g", diagram->parameter, value);
    return study_solve(sowing->study, &(SolveOptions){LEVEL_ROUGH, diagram->bound, effort},
                       progress, error);
}

/* An equation with solutions of every size gets one bound for the whole range: the least of those
 * that its ends chose. */
static bool sow_all(Seeds *seeds, Levels *levels, Diagram *diagram, double effort,
                    const Progress *progress, Error *error)
{
    double bound = diagram->bound;
    for (int k = 0; k < seeds->count; k++) {
        seeds->sowings[k].t = k < 2 ? k : fmod(k * GOLDEN, 1);
        if (!sow(&seeds->sowings[k], levels, diagram, effort, progress, error))
            return false;
        const Verdict *verdict = &seeds->sowings[k].study->verdict;
        bound = fmin(bound, verdict->bound);
        diagram->bound = k > 0 ? bound : diagram->bound;
        diagram->incomplete =
            diagram->incomplete || verdict->cut_by_budget || verdict->coarse_search;
    }
    return true;
}

static bool resolves(const Seeds *seeds, const Diagram *diagram, int level, double roughness)
{
    for (const Sowing *sowing = seeds->sowings; sowing < seeds->sowings + seeds->count; sowing++)
        for (int i = 0; i < sowing->study->solutions.count; i++) {
            const Traits *traits = &sowing->study->solutions.items[i]->traits;
            if (traits->size <= diagram->bound &&
                ldexp(traits->roughness, sowing->study->level - level) > roughness)
                return false;
        }
    return true;
}

static void choose_levels(const Seeds *seeds, const Levels *levels, Diagram *diagram)
{
    const int d = levels->model->dimension - 1;
    int level = 0;
    while (level != diagram->level && levels_size(levels, level + 1) <= LARGEST_TRACING[d] &&
           (levels_size(levels, level) < SMALLEST_TRACING[d] ||
            !resolves(seeds, diagram, level, TRACING_ROUGHNESS[d])))
        level++;
    diagram->trace_level = level;
    if (diagram->level == LEVEL_AUTOMATIC)
        diagram->level = level + LEVELS_ABOVE[d];
}

bool seeds_find(Seeds *seeds, Levels *levels, Diagram *diagram, const SolveOptions *options,
                const Progress *progress, Error *error)
{
    seeds->count = diagram->seed_count =
        2 + (int)fmin(MOST_SEEDS, ceil(INNER_SEEDS * options->effort));
    seeds->sowings = NEW(Sowing, seeds->count);
    diagram->bound = options->bound;
    diagram->level = options->level;
    if (!check_range(levels, diagram, error) ||
        !sow_all(seeds, levels, diagram, fmin(options->effort, 1), progress, error))
        return false;
    diagram->bound_is_automatic = isinf(options->bound);
    double largest = 0;
    for (const Sowing *sowing = seeds->sowings; sowing < seeds->sowings + seeds->count; sowing++) {
        const Scales *scales = &sowing->study->levels->scales;
        for (int i = 0; i < scales->field_count; i++)
            largest = fmax(largest, scales->unit[i]);
        for (int i = 0; i < sowing->study->solutions.count; i++)
            largest = fmax(largest, sowing->study->solutions.items[i]->traits.size);
    }
    if (isinf(diagram->bound))
        diagram->bound = HEADROOM * largest;
    choose_levels(seeds, levels, diagram);
    return true;
}

void seeds_free(Seeds *seeds)
{
    for (int k = 0; k < seeds->count; k++)
        study_free(seeds->sowings[k].study);
    free(seeds->sowings);
}
