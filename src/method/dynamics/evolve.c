#include "method/dynamics/evolve.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/dynamics/flow.h"
#include "operator/functions.h"
#include "operator/local_error.h"
#include "operator/refinement.h"

#include <math.h>
#include <stdlib.h>

/* The mesh for the start. */

/* A fine uniform level shows features that would lie between the nodes of a coarse mesh. */
static Levels *first_mesh(Levels *levels, const Start *start, int degree, const Progress *progress,
                          Error *error)
{
    Levels *uniform = levels_uniform(levels);
    int level = 0;
    while (levels_size(uniform, level + 1) <= CHEAP_LEVEL * uniform->operators[0]->field_count)
        level++;
    if (!levels_reach(uniform, level, progress, error))
        return NULL;
    const Group *group = levels_symmetries(uniform, level);
    double *u = function_create(uniform->operators[level], NULL);
    Levels *adapted = NULL;
    if (start->sample(start->context, uniform, level, u, error)) {
        Bisection bisection = levels->uniform
                                  ? bisection_copy(&levels->bisection, levels->bisection.coarse)
                                  : refinement_for_data(uniform, level, degree);
        const int before = bisection.count;
        refine_for_function(&bisection, uniform, level, degree, u);
        refinement_close(&bisection, group);
        adapted = levels->uniform && bisection.count == before
                      ? levels_share(levels)
                      : levels_adapt(uniform, levels->uniform ? levels->adapted_level : level + 1,
                                     &bisection, degree, error);
        bisection_free(&bisection);
    }
    free(u);
    return adapted;
}

Levels *levels_for_start(Levels *levels, const Start *start, int degree, double accuracy,
                         const Progress *progress, Error *error)
{
    const int d = levels->operators[0]->dimension;
    Levels *adapted = first_mesh(levels, start, degree, progress, error);
    double first_height = 0;
    for (int round = 0; adapted && round < MOST_ROUNDS_FOR_START[d - 1]; round++) {
        const Operator *op = adapted->operators[adapted->adapted_level];
        double *u = function_create(op, NULL);
        const bool sampled =
            start->sample(start->context, adapted, adapted->adapted_level, u, error);
        Levels *finer = sampled
                            ? levels_split_for(adapted, (const double *[]){u}, 1, SAFETY * accuracy,
                                               (double)LARGEST_FLOW / FEW, &(double){0})
                            : NULL;
        const double height = function_amplitude(op, u);
        first_height = round == 0 ? height : first_height;
        free(u);
        if (sampled && !finer)
            break;
        levels_release(adapted);
        adapted = finer;
        if (adapted && round + 1 == MOST_ROUNDS_FOR_START[d - 1] &&
            height > SAFETY * first_height) {
            error_set(error,
                      "the start seems not to be finite: its height grew from %.3g to %.3g as the "
                      "mesh was refined",
                      first_height, height);
            levels_release(adapted);
            return NULL;
        }
    }
    return adapted;
}

/* The path. */

typedef struct {
    const Start *start;
    const EvolveOptions *options;
    const Progress *progress;
    Evolution *evolution;
    Flow flow;
    Moment checked; /* the last state that the mesh was seen to hold; none before the first */
    Moment errors;  /* of that state */
    int stride;     /* of the steps that are kept */
    int remeshings, failures;
    double runaway_error; /* of the mesh, while the rate was far above the first */
} Path;

static const Operator *operator_of(const Path *path)
{
    return path->evolution->levels->operators[path->evolution->level];
}

static void forget_after(Evolution *evolution, double time)
{
    while (evolution->count > 0 && evolution_last(evolution)->time > time)
        free(evolution->moments[--evolution->count].u);
}

static bool refuse_start(const Path *path, const double *u, Error *error)
{
    if (!progress_continue(path->progress, error))
        return false;
    Solver *solver = path->flow.solver;
    solver_load(solver, u);
    solver_evaluate(solver);
    if (!vector_is_finite(solver->op->free_count, solver->at->residual))
        return error_set(error, "the equations have no finite value at this start");
    error_set(error, "no path leaves this start: the equations and conditions that hold at every "
                     "instant cannot be met near it");
    return error_hint(error,
                      "choose a start that meets them, and at which the diffusion is positive");
}

/* The first moment has the start's own functions, and what follows from them. */
static bool begin(Path *path, Error *error)
{
    Evolution *evolution = path->evolution;
    const Operator *op = operator_of(path);
    double *u = function_create(op, NULL);
    forget_after(evolution, -1);
    evolution_add(evolution, 0, u);
    if (!path->start->sample(path->start->context, evolution->levels, evolution->level, u, error))
        return false;
    function_impose(op, u);
    const Subgroup symmetries =
        subgroup_keeping(levels_symmetries(evolution->levels, evolution->level), op, u,
                         fmax(path->start->asymmetry, EXACTLY_SYMMETRIC * function_height(op, u)));
    if (!flow_place(&path->flow, evolution->levels, evolution->level, &symmetries, u, 0,
                    path->progress))
        return refuse_start(path, u, error);
    for (int row = 0; row < op->value_count; row++)
        if (!operator_has_rate(op, row % op->field_count))
            u[row] = path->flow.u[row];
    return true;
}

static void carry(const Interpolation *across, const Operator *op, Moment *moment)
{
    double *u = interpolation_apply(across, op->field_count, moment->u);
    free(moment->u);
    moment->u = u;
}

/* Takes over the levels, and goes on there from the last state that was checked. */
static bool go_back(Path *path, Levels *finer)
{
    Evolution *evolution = path->evolution;
    Levels *coarser = evolution->levels;
    const int level = evolution->level;
    evolution->levels = finer;
    path->remeshings++;
    Error ignored;
    bool placed = false;
    if (path->checked.u) {
        Interpolation across =
            interpolation_create(levels_space(coarser, level), levels_space(finer, level));
        forget_after(evolution, path->checked.time);
        for (int k = 0; k < evolution->count; k++)
            carry(&across, operator_of(path), &evolution->moments[k]);
        carry(&across, operator_of(path), &path->checked);
        carry(&across, operator_of(path), &path->errors);
        interpolation_free(&across);
        Subgroup symmetries = path->flow.symmetries;
        symmetries.count = symmetries.group->count == finer->group->count ? symmetries.count : 1;
        symmetries.group = finer->group;
        placed = flow_place(&path->flow, finer, level, &symmetries, path->checked.u,
                            path->checked.time, path->progress);
        if (placed)
            flow_set_errors(&path->flow, path->errors.u);
    } else {
        placed = begin(path, &ignored);
        if (!placed) /* the flow's state must be one of the new mesh */
            flow_place(&path->flow, finer, level, &(Subgroup){finer->group, 1, {0}},
                       evolution->moments->u, 0, path->progress);
    }
    levels_release(coarser);
    return placed;
}

/* Finer levels, if the state needs them and they can be afforded. A start that breaks a boundary
 * condition has layers of every width at first, and so has a blow-up at last. */
static Levels *check_mesh(Path *path, bool has_ended)
{
    const Flow *flow = &path->flow;
    Evolution *evolution = path->evolution;
    const Operator *op = operator_of(path);
    if (!evolution->levels->uniform || evolution->level != evolution->levels->adapted_level ||
        op->element_degree == 1 || (flow->time * flow->first_rate < NEAR && !has_ended))
        return NULL;
    const bool runs_away = flow->quickening > RUNAWAY;
    const bool may_split = path->remeshings < MOST_REMESHINGS && (op->dimension == 1 || !runs_away);
    double error = 0;
    Levels *finer =
        levels_split_for(evolution->levels, (const double *[]){flow->u}, 1,
                         SAFETY * path->options->accuracy, may_split ? LARGEST_FLOW : 0, &error);
    if (finer)
        return finer;
    double *worst = runs_away ? &path->runaway_error : &evolution->error;
    *worst = error > SAFETY * path->options->accuracy ? fmax(*worst, error) : *worst;
    free(path->checked.u);
    free(path->errors.u);
    path->checked = (Moment){flow->time, function_create(op, flow->u)};
    path->errors = (Moment){flow->time, flow_errors(flow)};
    return NULL;
}

static void thin_out(Path *path)
{
    Evolution *evolution = path->evolution;
    int kept = 0;
    for (int k = 0; k < evolution->count; k++)
        if (k % 2 == 0)
            evolution->moments[kept++] = evolution->moments[k];
        else
            free(evolution->moments[k].u);
    evolution->count = kept;
    path->stride *= 2;
}

/* In a blow-up, the clock stands still at last. */
static void keep_moment(Path *path)
{
    Evolution *evolution = path->evolution;
    const Operator *op = operator_of(path);
    if (evolution->count > FEWEST_MOMENTS &&
        (double)evolution->count * op->value_count > MOST_VALUES_KEPT)
        thin_out(path);
    if (evolution->count > 1)
        forget_after(evolution, nextafter(path->flow.time, 0));
    if (path->flow.time > 0)
        evolution_add(evolution, path->flow.time, function_create(op, path->flow.u));
}

static bool is_within_budget(const Path *path)
{
    const double effort = path->options->effort * (isfinite(path->options->until) ? FEW : 1);
    return path->flow.cost < effort * FLOW_BUDGET && path->flow.steps < effort * MOST_TIME_STEPS;
}

static FlowEnd follow(Path *path)
{
    Flow *flow = &path->flow;
    FlowEnd end = FLOW_GOES_ON;
    while (end == FLOW_GOES_ON && is_within_budget(path)) {
        if (path->options->shows_progress)
            progress_show(path->progress, "t = %.4g", flow->time);
        end = flow_step(flow);
        const bool has_ended = end != FLOW_GOES_ON;
        path->failures += end == FLOW_FAILED;
        Levels *finer = path->failures < FEW &&
                                (has_ended || flow->steps % STEPS_BETWEEN_CHECKS == 0) &&
                                flow->steps > 0 && end != FLOW_STOPPED && end != FLOW_BLEW_UP
                            ? check_mesh(path, has_ended)
                            : NULL;
        if (finer)
            end = go_back(path, finer) ? FLOW_GOES_ON : FLOW_FAILED;
        else if (path->options->keeps_moments && flow->steps % path->stride == 0)
            keep_moment(path);
    }
    keep_moment(path);
    return end;
}

Evolution *evolve(Levels *levels, int level, const Start *start, const EvolveOptions *options,
                  const Progress *progress, Error *error)
{
    Evolution *evolution = NEW(Evolution, 1);
    *evolution =
        (Evolution){.references = 1, .levels = levels_conserving(levels, level), .level = level};
    Path path = {start, options, progress, evolution, .stride = 1};
    path.flow.options =
        (FlowOptions){options->until, fmin(options->accuracy / SAFETY, ROUGHEST_TIME_ERROR),
                      options->rest, options->span, options->keeps_moments};
    const bool has_begun = begin(&path, error);
    if (has_begun)
        evolution->end = follow(&path);
    if (evolution->end != FLOW_BLEW_UP)
        evolution->error = fmax(evolution->error, path.runaway_error);
    evolution->is_sensitive = path.flow.is_sensitive;
    evolution->steps = path.flow.steps;
    evolution->period = evolution->end == FLOW_PERIODIC ? path.flow.period : 0;
    evolution->reference = has_begun ? flow_reference(&path.flow) : 0;
    evolution->cost = path.flow.cost;
    flow_finish(&path.flow);
    free(path.checked.u);
    free(path.errors.u);
    if (has_begun)
        return evolution;
    evolution_release(evolution);
    return NULL;
}
