#include "method/runs/run.h"

#include "base/ranks.h"
#include "linalg/vector.h"
#include "method/solutions/convergence.h"
#include "method/stability/continuum.h"
#include "method/stability/stability.h"
#include "operator/assumptions.h"
#include "operator/families.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool run_refines(const Run *run, int level)
{
    const Solution *parent = run->parent;
    return run->continues && parent->stage_count > 0 &&
           parent->stages[parent->stage_count - 1].level == level - 1;
}

static bool follows_flat(const Run *run)
{
    return run->continues && run->parent->stage_count > 0 &&
           run->parent->stages[run->parent->stage_count - 1].flat;
}

/* How a run is made. */

/* Along a soft direction, rounding errors alone can break a symmetry. A pure mode has its
 * symmetries only roughly, having been computed. */
static Subgroup symmetries_to_keep(const LevelWork *work, Solver *solver, const Run *run)
{
    if (run->mirrored)
        return rotation_mirror(work->levels);
    const bool exact =
        run->stays_symmetric || (run_refines(run, work->level) && convergence_is_soft(run->parent));
    if (!work->found.group || !(exact || run->evenly_spaced))
        return (Subgroup){.count = 1};
    evaluation_move(solver->at, solver->x);
    const double height = operator_height(work->op, solver->x);
    const Scales *scales = &work->levels->scales;
    return subgroup_keeping(work->found.group, work->op, solver->at->u,
                            exact ? same_within(work->levels, height)
                                  : ROUGHLY_SYMMETRIC * height / scales_offset(scales));
}

static int patience_for(const LevelWork *work, const Run *run)
{
    if (work->is_hasty)
        return HASTY_PATIENCE;
    if (levels_factor_cost(work->levels, work->level) > FACTOR_FOR_MANY_SOLVES / 2)
        return EXPLORING_PATIENCE / 2;
    return run->continues            ? FOLLOWING_PATIENCE
           : work->op->dimension > 1 ? PATIENCE_IN_PLANE
                                     : EXPLORING_PATIENCE;
}

/* The second derivative of the reaction over the gap, for a well-known parent on a very fine level.
 */
static double known_curvature(const LevelWork *work, const Run *run)
{
    if (!run_refines(run, work->level) || work->op->value_count < FINE_LEVEL ||
        work->accuracy > 0 || !convergence_gap_settled(run->parent))
        return 0;
    return run->parent->traits.rate / fabs(2 * solution_stage(run->parent, work->level - 1)->gap);
}

/* It must cover the way to the solution. */
static double first_softness(const Run *run)
{
    if (!run->continues || run->parent->stage_count == 0)
        return SOFTEST;
    const double change = run->parent->stages[run->parent->stage_count - 1].change;
    return fmin(SOFTEST, SAFETY * change + NEWTON_ACCURACY);
}

void run_settle(const LevelWork *work, Solver *solver, const Run *run, RunSettings *settings)
{
    settings->subgroup = symmetries_to_keep(work, solver, run);
    /* On a round domain, the mesh pins what the search finds. */
    solver->holds_phase =
        levels_are_round(work->levels)
            ? run->continues && run->parent->traits.rotates && run->parent->stage_count > 0
            : work->levels->motions != 0;
    settings->options =
        (NewtonOptions){.patience = patience_for(work, run),
                        .explores = !run->continues,
                        .shuns_valleys = work->is_hasty,
                        .accuracy = work->accuracy,
                        .softness = {first_softness(run), work->softness},
                        .known = run->continues || work->runs_to_the_end ? NULL : &work->found,
                        .avoid = run->avoid ? run->avoid->values : NULL,
                        .symmetries = settings->subgroup.count > 1 ? &settings->subgroup : NULL,
                        .shift = follows_flat(run) ? NEGLIGIBLE_RATE * run->parent->traits.rate : 0,
                        .starts_near = run_refines(run, work->level),
                        .curvature = known_curvature(work, run)};
}

/* What is measured of its result. */

void measure_change(const Operator *op, const double *u, double norm, const double *parent,
                    double *difference, Stage *stage)
{
    vector_copy(op->value_count, u, difference);
    vector_add(op->value_count, -1, parent, difference);
    stage->l2_change = function_l2_norm(op, difference);
    stage->h1_change = hypot(stage->l2_change, function_h1_seminorm(op, difference));
    stage->change = function_mean_height(op, difference, stage->l2_change) /
                    scaled_reference(op->scales, function_mean_height(op, u, norm));
}

double run_measure_from_start(const LevelWork *work, Run *run)
{
    if (run->outcome.newton.fate != FATE_NEW)
        return INFINITY;
    double *difference = function_create(work->op, NULL);
    measure_change(work->op, run->values, run->outcome.traits.norm, run->parent->values, difference,
                   &run->outcome.stage);
    free(difference);
    return run->outcome.stage.change;
}

static void measure(const LevelWork *work, Solver *solver, Run *run)
{
    const Operator *op = work->op;
    const double *u = run->values;
    Outcome *outcome = &run->outcome;
    const Roughness roughness = solver_roughness(solver);
    outcome->traits = (Traits){.norm = function_l2_norm(op, u),
                               .size = function_size(op, u),
                               .key = function_key(op, u),
                               .uncertainty = outcome->newton.uncertainty,
                               .roughness = roughness.all,
                               .rate = roughness.rate + work->levels->scales.slowest_rate,
                               .degree = op->element_degree,
                               .rotates = solver_is_on_family(solver)};
    outcome->stage = (Stage){.level = work->level,
                             .origin = run->origin,
                             .parent = run->parent ? run->parent->number : 0,
                             .far_roots = run->far_roots,
                             .l2_change = NAN,
                             .h1_change = NAN,
                             .change = NAN,
                             .height = function_height(op, u),
                             .gap = NAN,
                             .index = INDEX_UNKNOWN,
                             .iterations = outcome->newton.iterations};
    memcpy(outcome->stage.steps, outcome->newton.steps, sizeof outcome->stage.steps);
    if (run->parent && solution_stage(run->parent, work->level - 1) &&
        !solution_stage(run->parent, work->level))
        measure_change(op, u, outcome->traits.norm, run->parent->values, solver->at->u,
                       &outcome->stage);
}

/* A run that converged slowly cannot tell a small gap from none, and then its place along that
 * direction is not known either. */
static void watch_stability(const LevelWork *work, Solver *solver, Run *run)
{
    Outcome *outcome = &run->outcome;
    const bool may_be_flat = outcome->newton.singular || follows_flat(run);
    if (!work->watch_stability && !may_be_flat)
        return;
    solver->holds_phase = outcome->traits.rotates;
    stability_watch(solver, run->continues ? run->parent : NULL, &outcome->stage);
    if (may_be_flat && fabs(outcome->stage.gap) < FLAT_GAP * outcome->traits.rate)
        outcome->stage.flat = true;
    if (!outcome->stage.flat)
        return;
    outcome->traits.uncertainty =
        WIDEST_UNCERTAINTY * (work->levels->scales.smallest + outcome->stage.height);
    outcome->traits.on_continuum =
        !work->levels->linear &&
        (follows_flat(run) ? run->parent->traits.on_continuum
                           : lies_on_continuum(solver, outcome->stage.gap));
}

/* With its phase held, a run can converge to a wave that rotates or travels. The mesh alone leaves
 * a drift that is no larger than its other errors. */
static bool is_rotating_wave(Solver *solver, const Outcome *outcome)
{
    return solver_drifts(solver, outcome->newton.drift,
                         fmin(SOFT_GAP, outcome->stage.change + EXACT_CHANGE));
}

static void take_result(const LevelWork *work, Solver *solver, Run *run, NewtonResult result)
{
    run->outcome.newton = result;
    run->values = run->values ? run->values : function_create(work->op, NULL);
    operator_expand(work->op, solver->x, run->values);
    if (run->outcome.newton.fate != FATE_NEW)
        return;
    measure(work, solver, run);
    if (is_rotating_wave(solver, &run->outcome) || diffusion_vanishes(work->op, run->values) ||
        reaction_only_fades(work->op, run->values))
        run->outcome.newton.fate = FATE_WANDERED;
    else if (!assumptions_may_hold(work->op, run->values,
                                   work->watch_stability ? SMALL_CHANGE : JUMP))
        run->outcome.newton.fate = FATE_EXCLUDED;
}

/* A singular solution is known too roughly to tell it from one that a strict assumption rules out.
 */
static bool is_on_edge(const LevelWork *work, const Run *run)
{
    const Outcome *outcome = &run->outcome;
    const bool is_rough = outcome->newton.singular || outcome->stage.flat ||
                          fabs(outcome->stage.gap) < NEGLIGIBLE_RATE * outcome->traits.rate;
    return assumptions_hold_narrowly(work->op, run->values, is_rough ? NEAR : SAME_SOLUTION);
}

/* The whole of it. */

/* From the solver's x. */
static NewtonResult run_newton(const LevelWork *work, Solver *solver, const Run *run)
{
    RunSettings settings;
    run_settle(work, solver, run, &settings);
    return newton_run(solver, &settings.options);
}

/* A candidate next to its parent that goes astray is tried again from the parent itself. */
static void retry_from_parent(const LevelWork *work, Solver *solver, Run *run)
{
    const bool failed = run->outcome.newton.fate != FATE_NEW;
    if (!failed && !(run->outcome.stage.change > JUMP))
        return;
    Run again = *run;
    again.values = NULL;
    solver_load(solver, run->parent->values);
    take_result(work, solver, &again, run_newton(work, solver, &again));
    const bool better =
        again.outcome.newton.fate == FATE_NEW && (failed || again.outcome.stage.change < JUMP);
    double *rejected = better ? run->values : again.values;
    if (better)
        *run = again;
    solver_load(solver, run->values);
    free(rejected);
}

Solver *run_start(const Batch *batch, int position, int worker)
{
    Run *run = &batch->runs[position];
    run->outcome.newton.fate = FATE_WANDERED;
    if (progress_stopped(batch->work->progress))
        return NULL;
    Solver *solver = work_solver(batch->work, worker);
    if (batch->start) {
        vector_zero(solver->size, solver->x);
        batch->start(batch->context, position, solver, run);
    } else {
        solver_load(solver, run->values ? run->values : run->parent->values);
    }
    return solver;
}

void run_conclude(const LevelWork *work, Solver *solver, Run *run, NewtonResult result)
{
    const bool has_own_start = run->values != NULL;
    take_result(work, solver, run, result);
    if (run->continues && has_own_start)
        retry_from_parent(work, solver, run);
    if (run->outcome.newton.fate == FATE_NEW)
        watch_stability(work, solver, run);
    if (run->outcome.newton.fate == FATE_NEW && is_on_edge(work, run))
        run->outcome.newton.fate = FATE_EXCLUDED;
    run->outcome.cost = solver->cost;
}

void run_alone(void *context, int position, int worker)
{
    const Batch *batch = context;
    Run *run = &batch->runs[position];
    Solver *solver = run_start(batch, position, worker);
    if (solver)
        run_conclude(batch->work, solver, run, run_newton(batch->work, solver, run));
}

/* A run that repeats a known solution has no values worth sending. */
void run_share(void *context, int position, int owner)
{
    const Batch *batch = context;
    const Operator *op = batch->work->op;
    Run *run = &batch->runs[position];
    ranks_copy(owner, &run->outcome, sizeof run->outcome);
    ranks_copy(owner, &run->origin, sizeof run->origin);
    ranks_copy(owner, &run->evenly_spaced, sizeof run->evenly_spaced);
    if (run->outcome.newton.fate == FATE_REPEATED)
        return;
    run->values = run->values ? run->values : function_create(op, NULL);
    ranks_copy(owner, run->values, (size_t)op->value_count * sizeof(double));
}
