#include "method/dynamics/flow.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/functions.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

void flow_finish(Flow *flow)
{
    integrator_close(flow->integrator);
    solver_free(flow->solver);
    solver_free(flow->watcher);
    free(flow->section.x);
    free(flow->section.normal);
    free(flow->u);
}

static void take_state(Flow *flow)
{
    const Operator *op = flow->solver->op;
    const double before = flow->height;
    flow->time = flow->integrator->time;
    operator_expand(op, flow->integrator->x, flow->u);
    flow->height = function_amplitude(op, flow->u);
    flow->gain = (flow->height - before) * flow->time / flow->integrator->step;
    vector_copy(op->free_count, flow->integrator->x, flow->watcher->x);
    flow->tallest = fmax(flow->tallest, flow->height);
    flow->quickening = solver_rate(flow->watcher) / flow->first_rate;
    flow->cost += flow->solver->cost + flow->watcher->cost + COST_OF_TIME_STEP * op->free_count;
    flow->solver->cost = flow->watcher->cost = 0;
}

bool flow_place(Flow *flow, Levels *levels, int level, const Subgroup *symmetries, const double *u,
                double time, const Progress *progress)
{
    const Operator *op = levels->operators[level];
    flow_finish(flow);
    flow->solver = solver_create(levels, level, progress);
    flow->watcher = solver_create(levels, level, progress);
    flow->section = (Section){NEW(double, op->free_count), NEW(double, op->free_count), 0, 0, 0};
    flow->symmetries = *symmetries;
    flow->u = function_create(op, u);
    flow->time = time;
    solver_load(flow->solver, u);
    if (time == 0) {
        flow->first_rate = solver_rate(flow->solver);
        flow->tallest = fmax(flow->options.span, function_amplitude(op, u));
        flow->first_height = 1 + flow->tallest;
    }
    flow->integrator = integrator_open(
        flow->solver, &flow->symmetries, time,
        fmin(flow->options.tolerance, NEAR * (flow->options.until - time) * flow->first_rate));
    if (flow->integrator)
        take_state(flow);
    return flow->integrator != NULL;
}

/* A start far above the problem's own sizes says nothing of the state at which it ends. */
double flow_reference(const Flow *flow)
{
    const double own = flow->height + flow->solver->op->scales->smallest;
    return fmax(flow->options.span, fmin(flow->tallest, own));
}

/* Of a residual. A flux that depends on the state may be far above the operator's guess. */
static double rounding_share(const Solver *solver)
{
    const Operator *op = solver->op;
    const double entry = vector_largest(pattern_entries(&op->pattern), solver->at->jacobian, 1);
    return ROUNDINGS * DBL_EPSILON * fmax(1, 2 * entry / op->largest_entry);
}

/* Slow motion is no sign of rest, but a short step of Newton's method is. Where something is
 * conserved that step means nothing, and the residual must come down to rounding. So it does, too,
 * when the state has outgrown the force that drives it. */
static FlowEnd rest_or_growth(Flow *flow)
{
    Solver *watcher = flow->watcher;
    const double radius = flow->options.rest * flow_reference(flow);
    const double rate = flow->quickening * flow->first_rate;
    if (flow->steps > 0 && (flow->integrator->speed > radius * rate || flow->steps % FEW != 0))
        return FLOW_GOES_ON;
    watcher->holds_phase = solver_is_on_family(watcher);
    solver_begin(watcher, false);
    solver_linearise(watcher, 0);
    if (evaluation_residual_is_below(watcher->at, operator_height(watcher->op, watcher->x),
                                     flow->steps > 0 ? rounding_share(watcher) : 0))
        return flow->steps > 0 && flow->gain > NEAR * flow->tallest ? FLOW_GROWS : FLOW_SETTLED;
    const bool is_near =
        solver_solve(watcher, watcher->at->residual, watcher->step, ROUGH_SOLVE) &&
        operator_amplitude(watcher->op, watcher->step) <= radius &&
        !solver_drifts(watcher, vector_largest(MAX_PHASES, watcher->step + watcher->op->size, 1),
                       NEAR * NEAR);
    return is_near ? FLOW_SETTLED : FLOW_GOES_ON;
}

/* Leaves x - section.x in `offset`. */
static double side_of(const Flow *flow, const double *x, double *offset)
{
    const int n = flow->solver->op->free_count;
    vector_combine(n, 2, (double[]){1, -1}, (const double *[]){x, flow->section.x}, offset);
    return vector_dot(n, offset, flow->section.normal);
}

/* The last step has crossed the section. Along the path, a miss is only a matter of time. */
static bool returns(Flow *flow, double side)
{
    const Integrator *integrator = flow->integrator;
    const Section *section = &flow->section;
    const int n = flow->solver->op->free_count;
    double *offset = flow->watcher->step;
    const double ago = integrator->step * side / (side - section->side);
    integrator_recall(integrator, ago, offset);
    const double late =
        side_of(flow, offset, offset) / vector_dot(n, section->normal, section->normal);
    vector_add(n, -late, section->normal, offset);
    flow->period = flow->time - ago - late - section->time;
    return operator_amplitude(flow->solver->op, offset) <
           fmax(SAME_ORBIT, SAFETY * flow->options.tolerance) * section->excursion;
}

/* The section moves to the state whenever the time has doubled, so any period comes to fit. */
static bool is_periodic(Flow *flow)
{
    const Integrator *integrator = flow->integrator;
    const Operator *op = flow->solver->op;
    Section *section = &flow->section;
    if (flow->time >= 2 * section->time) {
        vector_copy(op->free_count, integrator->x, section->x);
        vector_copy(op->free_count, integrator->velocity, section->normal);
        *section = (Section){section->x, section->normal, flow->time, 0, 0};
        return false;
    }
    const double side = side_of(flow, integrator->x, flow->watcher->step);
    section->excursion = fmax(section->excursion, operator_amplitude(op, flow->watcher->step));
    const bool is = section->side < 0 && side >= 0 &&
                    section->excursion > SAFETY * flow->options.tolerance * flow_reference(flow) &&
                    returns(flow, side);
    section->side = side;
    return is;
}

double *flow_errors(const Flow *flow)
{
    double *errors = function_create(flow->solver->op, NULL);
    operator_expand_change(flow->solver->op, NULL, flow->integrator->error, errors);
    return errors;
}

void flow_set_errors(Flow *flow, const double *errors)
{
    operator_restrict(flow->solver->op, errors, flow->integrator->error);
}

/* An error along the path is only one of time, and is judged against the time so far. */
static void watch_errors(Flow *flow)
{
    Integrator *integrator = flow->integrator;
    if (!flow->options.watches_errors || flow->is_sensitive)
        return;
    integrator_spread_error(integrator);
    flow->is_sensitive = operator_amplitude(flow->solver->op, integrator->error) >
                         flow_reference(flow) + integrator->speed * flow->time;
}

/* In a blow-up the rate grows without bound, whether the height does or not. Where the diffusion is
 * negative, the mesh's shortest waves do. */
static FlowEnd blow_up_or(const Flow *flow, FlowEnd otherwise)
{
    if (diffusion_at_least(flow->solver->op, flow->u, 0) < -NEAR)
        return FLOW_FAILED;
    return flow->quickening > RUNAWAY ? FLOW_BLEW_UP : otherwise;
}

FlowEnd flow_step(Flow *flow)
{
    if (progress_stopped(flow->solver->progress))
        return FLOW_STOPPED;
    const FlowEnd end = rest_or_growth(flow);
    if (end != FLOW_GOES_ON)
        return end;
    if (!integrator_step(flow->integrator, flow->options.until))
        return progress_stopped(flow->solver->progress) ? FLOW_STOPPED
                                                        : blow_up_or(flow, FLOW_FAILED);
    flow->steps++;
    take_state(flow);
    watch_errors(flow);
    if (flow->quickening > WITHOUT_BOUND || flow->tallest > WITHOUT_BOUND * flow->first_height)
        return blow_up_or(flow, FLOW_GROWS);
    if (flow->time >= flow->options.until)
        return FLOW_AT_END;
    return isinf(flow->options.until) && is_periodic(flow) ? FLOW_PERIODIC : FLOW_GOES_ON;
}
