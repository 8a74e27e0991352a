/* Three rules set the length of a step. It stays within a trust radius; it is shortened until f is
 * defined at its end; and where the Jacobian is all but singular, steps of the time-dependent
 * problem come first. */
#include "method/newton/newton.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/functions.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct Newton {
    Solver *solver;
    const NewtonOptions *options;
    const Operator *op;
    double *x, *step, *nearest;
    double accuracy;
    double middle, span; /* from which heights are measured, and the unit */
    double ceiling;      /* of the height */
    double first_softness, least_softness, hardening;
    double radius;           /* of trust, over span + height */
    double height;           /* of x */
    double length, previous; /* the heights of this step and the last */
    double share;            /* of the step that was taken */
    double tolerance;        /* of its linear solve */
    double shortest;         /* step so far */
    int wasted;              /* steps that were no shorter */
    int retreats;
    int slow_steps; /* short ones that shrank by a steady factor, lately */
    bool in_valley;
    double *avoided;  /* as an x */
    double repulsion; /* the square of the distance within which it repels */
    double *vectors;  /* of a run that shares its solver with others */
    NewtonResult result;
};

static void measure_height(Newton *run)
{
    run->height = run->middle == 0 ? operator_height(run->op, run->x) : 0;
    for (int k = 0; run->middle != 0 && k < run->op->free_count && !isnan(run->height); k++)
        if (!(fabs(run->x[k] - run->middle) <= run->height))
            run->height = fabs(run->x[k] - run->middle);
    if (run->height < run->options->least_height)
        run->height = run->options->least_height;
}

/* An input runs from 0 to 1, and counts like a function of the least height. */
static double length_of(const Newton *run, const double *step)
{
    const Operator *op = run->op;
    double length = vector_largest(op->free_count, step, 1);
    for (int k = op->free_count; k < op->size; k++)
        length = fmax(length, run->options->least_height * fabs(step[k]));
    return length;
}

static double relative(const Newton *run, double length)
{
    return length / scaled_reference(&run->solver->levels->scales, fabs(run->middle) + run->height);
}

/* The same, but not large beside u = 0. */
static double coarsely_relative(const Newton *run, double length)
{
    return length / (run->height + fmin(run->span, run->solver->levels->scales.smallest));
}

static void keep_symmetric(const Newton *run, double *x)
{
    if (run->options->symmetries)
        subgroup_average(run->options->symmetries, run->op, x, solver_spare(run->solver, 1));
}

/* The direction. */

/* Is the residual no larger than the rounding errors in it? */
static bool is_noise(const Newton *run)
{
    return evaluation_residual_is_below(run->solver->at, fabs(run->middle) + run->height,
                                        ROUNDINGS * DBL_EPSILON);
}

/* An iterative solve need be no more exact than the step will turn out to be, which is about the
 * square of its length; nor than what is left to gain. With no trust radius, one step is all. */
static double forcing_term(const Newton *run)
{
    if (!solver_iterates(run->solver))
        return 0;
    if (run->result.iterations == 0)
        return isinf(run->radius) ? EXACT_SOLVE : FIRST_SOLVE;
    const double last = relative(run, run->length);
    const double expected = last * fmax(last, run->tolerance);
    return fmin(ROUGH_SOLVE, fmax(expected, run->accuracy / (2 * expected)));
}

/* Where the Jacobian is singular, a slight shift gives a step that is good in all other directions.
 */
static bool find_step(Newton *run)
{
    Solver *solver = run->solver;
    run->tolerance = forcing_term(run);
    bool found = solver_solve(solver, solver->at->residual, run->step, run->tolerance);
    if (!found && solver_is_direct(solver) && !is_noise(run)) {
        run->result.singular = true;
        solver_linearise(solver, NEGLIGIBLE_RATE * solver->levels->scales.slowest_rate);
        found = solver_solve(solver, solver->at->residual, run->step, run->tolerance);
    }
    keep_symmetric(run, run->step);
    run->previous = run->length;
    run->length = found ? length_of(run, run->step) : INFINITY;
    run->result.drift = found ? vector_largest(MAX_PHASES, run->step + run->op->size, 1) : 0;
    return found;
}

/* The length. */

/* Farrell's deflation: Newton's step for (1 + repulsion / |x - avoided|^2) F(x) is this multiple of
 * F's. */
static double deflation_factor(Newton *run)
{
    if (!run->avoided)
        return 1;
    double square = 0;
    double component = 0;
    for (int k = 0; k < run->op->free_count; k++) {
        const double offset = run->x[k] - run->avoided[k];
        square += offset * offset;
        component += offset * run->step[k];
    }
    if (run->result.iterations == 0)
        run->repulsion = DEFLATION_RANGE * square;
    const double factor =
        1 / (1 - 2 * run->repulsion * component / (square * (square + run->repulsion)));
    return isfinite(factor) ? factor : 1;
}

static void record_step(Newton *run)
{
    NewtonResult *result = &run->result;
    if (result->iterations >= RECORDED_STEPS)
        memmove(result->steps, result->steps + 1, sizeof result->steps - sizeof(float));
    result->steps[result->iterations < RECORDED_STEPS ? result->iterations : RECORDED_STEPS - 1] =
        (float)fmin(relative(run, run->length), FLT_MAX);
    result->iterations++;
    if (run->length < QUADRATIC * run->previous)
        run->slow_steps /= 2;
    else if (run->length < PROGRESS * run->previous && coarsely_relative(run, run->length) < NEAR)
        run->slow_steps++;
}

static double trusted_share(const Newton *run)
{
    const Operator *op = run->op;
    const double of_all = run->radius * (run->span + run->height) / run->length;
    if (!op->is_reduced)
        return of_all;
    const double amplitude = fmax(operator_amplitude(op, run->x), run->options->least_height);
    return fmin(WIDER_TRUST * of_all,
                run->radius * (1 + amplitude) / operator_amplitude(op, run->step));
}

/* The radius is fixed. Deuflhard's error-oriented damping finds the same solutions in the recall
 * benchmark, but takes a fifth longer, since each step needs a second residual and solve. */
static void take_step(Newton *run)
{
    const double factor = deflation_factor(run);
    run->share = copysign(fmin(fabs(factor), trusted_share(run)), factor);
    vector_add(run->op->size, -run->share, run->step, run->x);
    measure_height(run);
    record_step(run);
}

static bool crosses_pole(const Newton *run)
{
    const Poles *poles = &run->solver->levels->poles;
    if (poles->count > 0)
        evaluation_move(run->solver->at, run->x);
    return poles_crossed(poles, run->op, run->solver->at->u);
}

static bool is_below_root(const Newton *run)
{
    const Poles *poles = &run->solver->levels->poles;
    if (poles->base_count > 0)
        evaluation_move(run->solver->at, run->x);
    return poles_trespass(poles, run->op, run->solver->at->u).largest > SOFTEST;
}

static bool roots_are_soft(const Newton *run)
{
    return run->solver->at->softness > run->least_softness;
}

/* The smoothing Newton method. A root is nearly linear over a step within its softness, and after
 * such a step it can be made harder; that is a new problem, so the count of progress restarts. If
 * the steps then begin to cycle, it goes back and hardens more gently. Returns whether the last
 * step was for the final problem. */
static bool adjust_softness(Newton *run)
{
    double *softness = &run->solver->at->softness;
    const double step = relative(run, run->length);
    const bool was_soft = roots_are_soft(run);
    if (step <= *softness && was_soft) {
        *softness = fmax(run->least_softness, run->hardening * *softness);
        run->shortest = INFINITY;
    } else if (step > *softness && run->length > STEADY * run->previous &&
               run->result.iterations > 2 && *softness < run->first_softness &&
               run->hardening < STEADY) {
        *softness = fmin(run->first_softness, step);
        run->hardening = sqrt(run->hardening);
        return false;
    }
    return !was_soft;
}

/* After a short step, an inexact solve does with the old matrix or the old preconditioner. So does
 * an exact one where matrices are dear, if the cube of that step, which it leaves, is small enough.
 */
static void linearise(Newton *run)
{
    const double last =
        run->in_valley || run->first_softness > 0 ? INFINITY : relative(run, run->length);
    const bool old_matrix_serves =
        solver_is_direct(run->solver)
            ? run->op->element_degree > 2 && SAFETY * last * last * last < run->accuracy
            : last < SAME_JACOBIAN;
    if (old_matrix_serves && run->result.iterations == 1 && run->solver->prepared)
        solver_evaluate(run->solver);
    else if (last < SMALL_CHANGE)
        solver_relinearise(run->solver, run->options->shift);
    else
        solver_linearise(run->solver, run->options->shift);
}

/* Takes back more and more of the last step until f is defined at its end. A start that crosses a
 * pole counts as a step from zero. */
static bool linearise_where_defined(Newton *run)
{
    for (;; run->retreats++) {
        const bool at_pole = crosses_pole(run);
        const bool below_root = is_below_root(run);
        if (!at_pole && !below_root) {
            linearise(run);
            if (vector_is_finite(run->op->free_count, run->solver->at->residual))
                return true;
        }
        const bool at_start = run->result.iterations == 0;
        if (!(run->solver->levels->growth.singular || below_root) || (at_start && !at_pole))
            return false;
        *(below_root ? &run->result.below_root : &run->result.blocked) = true;
        if (run->retreats >= MOST_RETREATS)
            return false;
        if (at_start)
            vector_scale(run->op->free_count, RETREAT, run->x);
        else
            vector_add(run->op->size, (1 - RETREAT) * run->share, run->step, run->x);
        run->share *= RETREAT;
        measure_height(run);
    }
}

/* Fronts that barely feel each other lie in a curved valley of the residual, along which Newton's
 * step is trustworthy only from the very bottom. Implicit Euler steps go down to it and not along
 * it.
 */
static void descend_into_valley(Newton *run)
{
    Solver *solver = run->solver;
    const double shift = VALLEY_SHIFT * solver_roughness(solver).rate;
    double longest = run->radius * (run->span + run->height);
    for (int k = 0; k < VALLEY_STEPS && longest > 0; k++) {
        solver_linearise(solver, shift);
        if (!solver_solve(solver, solver->at->residual, solver_spare(solver, 1), ROUGH_SOLVE))
            break;
        const double length = length_of(run, solver_spare(solver, 1));
        if (!(length < longest))
            break;
        vector_add(run->op->size, -1, solver_spare(solver, 1), run->x);
        longest = length / 2;
    }
    measure_height(run);
}

/* A run that was near a solution and is now to be flung far away has met a valley, or a fold. */
static bool meets_valley(const Newton *run)
{
    if (run->in_valley || isinf(run->radius) || run->options->shuns_valleys)
        return false;
    if (run->result.iterations == 0)
        return run->options->starts_near && 2 * coarsely_relative(run, run->length) > 1;
    return coarsely_relative(run, run->previous) < SMALL_CHANGE &&
           QUADRATIC * run->length > run->previous;
}

/* The end. */

static bool still_has_patience(Newton *run)
{
    if (!(run->length < PROGRESS * run->shortest))
        return ++run->wasted <= run->options->patience;
    run->shortest = run->length;
    run->result.shortest = relative(run, run->length);
    if (run->nearest)
        vector_copy(run->op->size, run->x, run->nearest);
    return true;
}

static bool one_step_suffices(const Newton *run)
{
    const double step = relative(run, run->length);
    return run->options->curvature > 0 && run->result.iterations == 1 &&
           solver_iterates(run->solver) && run->options->curvature * step < BESIDE_DISCRETISATION &&
           step < LONGEST_ONLY_STEP;
}

/* The next step would be this one times the contraction, or times its square once that is small. */
static bool has_converged(const Newton *run)
{
    const double step = relative(run, run->length);
    const double contraction = run->result.iterations > 1 ? run->length / run->previous : 1;
    const double next = contraction * fmin(1, contraction / SMALL_CHANGE);
    return step <= LONGEST_LAST_STEP && step * fmax(next, run->tolerance) <= run->accuracy;
}

/* Converging quadratically, and already much nearer to a known solution than the last step was
 * long. */
static bool is_falling_in(Newton *run)
{
    if (!run->options->known || coarsely_relative(run, run->length) > NEAR ||
        !(run->length < QUADRATIC * run->previous))
        return false;
    Evaluation *at = run->solver->at;
    evaluation_move(at, run->x);
    run->result.repeat = catalogue_find(run->options->known, at->u, function_key(run->op, at->u),
                                        FALLING_IN * run->length);
    return run->result.repeat >= 0;
}

/* Steps that are made of rounding errors go nowhere, and their length is how well x is known. */
static bool has_reached_rounding(Newton *run)
{
    if ((2 * run->length < run->previous && relative(run, run->length) < NEAR) || !is_noise(run))
        return false;
    run->result.uncertainty =
        fmin(SAFETY * run->length, WIDEST_UNCERTAINTY * (run->span + run->height));
    return true;
}

/* FATE_COUNT if the run goes on. */
static Fate advance(Newton *run)
{
    if (run->in_valley)
        descend_into_valley(run);
    if (!linearise_where_defined(run))
        return FATE_NOT_FINITE;
    if (evaluation_residual_is_below(run->solver->at, 0, 0) ||
        (run->options->shift > 0 && is_noise(run)))
        return FATE_NEW;
    if (!find_step(run))
        return is_noise(run) ? FATE_NEW : FATE_SINGULAR;
    if (!roots_are_soft(run) && has_reached_rounding(run))
        return FATE_NEW;
    if (!roots_are_soft(run) && meets_valley(run)) {
        run->in_valley = true;
        run->shortest = INFINITY;
        run->wasted = run->options->patience / 2;
        run->share = 0;
        return FATE_COUNT;
    }
    if (!still_has_patience(run))
        return FATE_WANDERED;
    take_step(run);
    if (!adjust_softness(run))
        return is_falling_in(run) ? FATE_REPEATED : FATE_COUNT;
    if (one_step_suffices(run)) {
        run->result.uncertainty = BESIDE_DISCRETISATION * run->length;
        return FATE_NEW;
    }
    if (has_converged(run))
        return FATE_NEW;
    return is_falling_in(run) ? FATE_REPEATED : FATE_COUNT;
}

static void note_fate(Newton *run, Fate fate)
{
    run->result.fate = fate == FATE_COUNT && !(run->height < run->ceiling) ? FATE_DIVERGED : fate;
}

static void iterate(Newton *run)
{
    const int most = run->options->most_steps > 0 ? run->options->most_steps : MOST_NEWTON_STEPS;
    solver_begin(run->solver, run->options->many_solves);
    while (run->result.fate == FATE_COUNT)
        note_fate(run, run->result.iterations < most && !progress_stopped(run->solver->progress)
                           ? advance(run)
                           : FATE_WANDERED);
}

/* Near a resonance, the solution of a linear problem is rightly large. */
static Newton begin(Solver *solver, const NewtonOptions *options)
{
    Newton run = {.solver = solver,
                  .options = options,
                  .op = solver->op,
                  .x = solver->x,
                  .step = solver->step,
                  .nearest = options->starts_near ? NULL : solver_spare(solver, 0),
                  .accuracy = options->accuracy > 0 ? options->accuracy : NEWTON_ACCURACY,
                  .middle = options->explores ? solver->levels->scales.middle : 0,
                  .span = options->explores ? solver->levels->scales.span : 1,
                  .radius = solver->levels->linear ? INFINITY : TRUST_RADIUS,
                  .hardening = HARDENING,
                  .length = INFINITY,
                  .shortest = INFINITY,
                  .result = {.fate = FATE_COUNT, .repeat = -1, .shortest = INFINITY}};
    if (options->avoid) {
        run.avoided = function_create(run.op, NULL);
        operator_restrict(run.op, options->avoid, run.avoided);
    }
    keep_symmetric(&run, run.x);
    measure_height(&run);
    run.ceiling = (isinf(run.radius) ? 1 / NEWTON_ACCURACY : ESCAPE) * (1 + run.height);
    if (run.op->softness > 0) {
        run.least_softness = options->softness[1] > 0 ? options->softness[1] : run.op->softness;
        run.first_softness = fmax(options->softness[0], run.least_softness);
    }
    return run;
}

static NewtonResult finish(Newton *run)
{
    Solver *solver = run->solver;
    NewtonResult *result = &run->result;
    solver->at->softness = run->first_softness;
    if (result->fate == FATE_COUNT)
        iterate(run);
    solver->at->softness = run->least_softness;
    result->singular = result->singular || run->slow_steps >= SLOW_STEPS;
    if (result->fate == FATE_NEW) {
        const double small =
            result->uncertainty +
            SAFETY * run->accuracy *
                scaled_reference(&solver->levels->scales, fabs(run->middle) + run->height);
        if (evaluation_round_to_zero(solver->at, small, run->x))
            result->uncertainty = 0;
    } else if (result->fate != FATE_REPEATED && run->nearest && isfinite(result->shortest)) {
        vector_copy(run->op->size, run->nearest, run->x);
    }
    free(run->avoided);
    return *result;
}

NewtonResult newton_run(Solver *solver, const NewtonOptions *options)
{
    Newton run = begin(solver, options);
    return finish(&run);
}

/* Runs in lockstep. */

/* Poles and the edge of f's domain need steps to be taken back. */
bool newton_can_be_rough(const Levels *levels)
{
    return !levels->linear && !levels->growth.singular && levels->poles.count == 0 &&
           levels->poles.base_count == 0;
}

Newton *newton_open(Solver *solver, const NewtonOptions *options, const double **x, double **step)
{
    Newton *run = NEW(Newton, 1);
    *run = begin(solver, options);
    run->vectors = NEW(double, 3 * solver->size);
    *x = run->x = run->vectors;
    *step = run->step = run->x + solver->size;
    run->nearest = run->step + solver->size;
    vector_copy(solver->size, solver->x, run->x);
    return run;
}

bool newton_take_rough_step(Newton *run)
{
    keep_symmetric(run, run->step);
    Newton next = *run;
    next.previous = run->length;
    next.length = length_of(run, run->step);
    if (!vector_is_finite(run->op->free_count, run->step) || next.length == 0 ||
        meets_valley(&next))
        return false;
    *run = next;
    if (still_has_patience(run)) {
        take_step(run);
        note_fate(run, is_falling_in(run) ? FATE_REPEATED : FATE_COUNT);
    } else {
        note_fate(run, FATE_WANDERED);
    }
    return run->result.fate == FATE_COUNT && run->result.iterations < MOST_ROUGH_STEPS &&
           coarsely_relative(run, run->length) > SHORTEST_ROUGH_STEP;
}

NewtonResult newton_close(Newton *run)
{
    vector_copy(run->solver->size, run->x, run->solver->x);
    run->x = run->solver->x;
    const NewtonResult result = finish(run);
    free(run->vectors);
    free(run);
    return result;
}
