#include "method/newton/newton.h"

#include "linalg/vector.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Steps that keep shrinking may go on this long: at a singular solution they shrink only linearly.
 */
enum { MOST_STEPS = 200, LINEAR_STEPS = 6, VALLEY_STEPS = 8, MOST_RETREATS = 24 };

static const double ACCURACY = 1e-9;              /* the relative error that may be left */
static const double BESIDE_DISCRETISATION = 2e-3; /* or this share of the change from the parent */
static const double LONGEST_LAST = 1e-6; /* a longer step is never taken on trust as the last */
static const double NEAR = 1e-2;         /* below this relative step, a run may be falling in */
static const double ESCAPE = 1e3;        /* the growth at which a run has diverged */
/* After relative steps this short, these still serve for an inexact solve. */
static const double SAME_JACOBIAN = 1e-3, SAME_PRECONDITIONER = 0.05;
static const double LONGEST_STEP = 0.2;
static const double SHRINKING = 0.85; /* of a start that crosses a pole, until it does not */
static const double MOAT = 4;         /* times the square of the distance of the start */
static const double SLIGHT_SHIFT = 1e-5;
static const double VALLEY_SHIFT = 1e-3, VALLEY_NEAR = 0.05, VALLEY_CONTRACTION = 0.5;
static const double LINEAR_ESCAPE = 1e9; /* near a resonance the solution is rightly large */

typedef struct {
    Solver *solver;
    const NewtonOptions *options;
    double *u, *step, *nearest;
    double height;           /* of u */
    double length, previous; /* the heights of this step and the last */
    double tolerance;        /* of this step's linear solve */
    double moat;      /* the square of the distance within which the avoided solution repels */
    int linear_steps; /* short ones that shrank by a steady factor, lately */
    double shortest;  /* step so far */
    int wasted;       /* steps that were no shorter */
    bool in_valley;
    NewtonResult result;
} Newton;

static double height_of(const Newton *run, const double *x)
{
    return scaled_height(&run->solver->levels->scales, solver_system(run->solver)->size, x);
}

static double relative(const Newton *run, double length)
{
    return length / scaled_reference(&run->solver->levels->scales, run->height);
}

/* Is the residual no larger than the rounding errors in it? */
static bool is_noise(const Newton *run)
{
    return levels_residual_is_below(run->solver->levels, run->solver->level, run->solver->residual,
                                    run->height, 4 * DBL_EPSILON);
}

/* An iterative solve need be no more exact than the step will turn out to be, which is about the
 * square of its length; nor than what is left to gain. */
static double forcing_term(const Newton *run)
{
    if (!solver_iterates(run->solver))
        return 0;
    if (run->result.iterations == 0)
        return run->solver->levels->model->degree == 1 ? 1e-7 : 1e-3;
    const double last = relative(run, run->length);
    const double expected = last * fmax(last, run->tolerance);
    return fmin(1e-2, fmax(fmax(1e-5, expected), 0.3 * ACCURACY / expected));
}

static void record_step(Newton *run)
{
    NewtonResult *result = &run->result;
    if (result->iterations >= RECORDED_STEPS)
        memmove(result->steps, result->steps + 1, sizeof result->steps - sizeof(float));
    result->steps[result->iterations < RECORDED_STEPS ? result->iterations : RECORDED_STEPS - 1] =
        (float)fmin(relative(run, run->length), FLT_MAX);
    result->iterations++;
    const double contraction = run->length / run->previous;
    if (contraction < 0.3)
        run->linear_steps /= 2;
    else if (contraction < 0.95 &&
             run->length < NEAR * (run->height + run->solver->levels->scales.smallest))
        run->linear_steps++;
}

/* The square of the distance from the avoided solution; and the step's component along it. */
static double distance_from_avoided(const Newton *run, double *component)
{
    const System *system = solver_system(run->solver);
    const int m = system->field_count;
    double square = 0;
    *component = 0;
    for (int i = 0; i < m; i++) {
        const double weight = pow(run->solver->levels->scales.unit[i], -2);
        for (int k = i; k < system->size; k += m) {
            const double offset = run->u[k] - run->options->avoid[k];
            square += weight * offset * offset;
            *component += weight * offset * run->step[k];
        }
    }
    return square;
}

/* Farrell's deflation: Newton's step for (1 + moat / |u - avoided|^2) F(u) is this multiple of F's.
 */
static double deflation_factor(Newton *run)
{
    if (!run->options->avoid)
        return 1;
    double component = 0;
    const double square = distance_from_avoided(run, &component);
    if (run->result.iterations == 0)
        run->moat = MOAT * square;
    const double factor = 1 / (1 - 2 * run->moat * component / (square * (square + run->moat)));
    return isfinite(factor) ? factor : 1;
}

static bool crosses_pole(const Newton *run)
{
    const System *system = solver_system(run->solver);
    return poles_crossed(&run->solver->levels->poles, system->space, system->field_count, run->u);
}

/* Far from a solution the linear model is not to be trusted, so a step is capped at a share of the
 * problem's unit plus the height of u. */
static void take_step(Newton *run)
{
    const double factor = deflation_factor(run);
    const double cap =
        run->solver->levels->model->degree == 1 ? INFINITY : LONGEST_STEP * (1 + run->height);
    const double share = copysign(fmin(fabs(factor), cap / run->length), factor);
    vector_add(solver_system(run->solver)->size, -share, run->step, run->u);
    for (int k = 1; k <= MOST_RETREATS && crosses_pole(run); k++) {
        vector_add(solver_system(run->solver)->size, ldexp(share, -k), run->step, run->u);
        run->result.blocked = true;
    }
    run->height = height_of(run, run->u);
    record_step(run);
}

static bool one_step_suffices(const Newton *run)
{
    return run->options->curvature > 0 && run->result.iterations == 1 &&
           solver_iterates(run->solver) &&
           run->options->curvature * relative(run, run->length) < BESIDE_DISCRETISATION &&
           relative(run, run->length) < SAME_JACOBIAN / 4;
}

static bool has_converged(const Newton *run)
{
    const double step = relative(run, run->length);
    const double contraction = run->result.iterations > 1 ? run->length / run->previous : 1;
    return step <= LONGEST_LAST &&
           step * fmax(contraction * fmin(1, 30 * contraction), run->tolerance) <= ACCURACY;
}

/* Converging quadratically, and already much nearer to a known solution than the last step was
 * long. */
static bool is_falling_in(Newton *run)
{
    const Catalogue *known = run->options->known;
    if (!known || run->length > NEAR * (run->height + run->solver->levels->scales.smallest) ||
        !(run->length < 0.2 * run->previous))
        return false;
    run->result.repeat = catalogue_find(
        known, run->u, catalogue_key(known->levels, known->level, run->u), 0.1 * run->length);
    return run->result.repeat >= 0;
}

/* A field that is zero within the accuracy reached is set to zero, if that solves its equation. */
static void round_to_zero(Newton *run)
{
    const System *system = solver_system(run->solver);
    const Scales *scales = &run->solver->levels->scales;
    const int m = system->field_count;
    const double small =
        run->result.uncertainty + 10 * ACCURACY * scaled_reference(scales, run->height);
    for (int i = 0; i < m; i++) {
        const double size = vector_largest(system->size / m, run->u + i, m);
        if (size == 0 || size > small * scales->unit[i])
            continue;
        for (int k = 0; k < system->size; k++)
            run->step[k] = k % m == i ? 0 : run->u[k];
        system_impose(system, run->step);
        solver_evaluate(run->solver, run->step);
        if (vector_largest(system->size / m, run->solver->residual + i, m) == 0) {
            vector_copy(system->size, run->step, run->u);
            run->result.uncertainty = 0;
        }
    }
}

static void keep_symmetric(const Newton *run, double *x)
{
    if (run->options->symmetries)
        subgroup_average(run->options->symmetries, run->solver->level,
                         solver_system(run->solver)->size, x, run->solver->work[2]);
}

/* Where the Jacobian is singular, a slight shift gives a step that is good in all other directions.
 */
static bool find_step(Newton *run)
{
    Solver *solver = run->solver;
    run->tolerance = forcing_term(run);
    bool found = solver_solve(solver, solver->residual, run->step, run->tolerance);
    if (!found && solver_is_direct(solver) && !is_noise(run)) {
        run->result.singular = true;
        solver_linearise(solver, run->u, SLIGHT_SHIFT * slowest_diffusion_rate(solver->levels));
        found = solver_solve(solver, solver->residual, run->step, run->tolerance);
    }
    keep_symmetric(run, run->step);
    run->previous = run->length;
    run->length = found ? height_of(run, run->step) : INFINITY;
    return found;
}

/* Fronts that barely feel each other lie in a curved valley of the residual, along which Newton's
 * step is trustworthy only from the very bottom. Shifted steps go down to it and not along it. */
static void descend_into_valley(Newton *run)
{
    Solver *solver = run->solver;
    const double rate = solver_roughness(solver, run->u).rate;
    double length = LONGEST_STEP * (1 + run->height) / VALLEY_CONTRACTION;
    for (int k = 0; k < VALLEY_STEPS && length > 0; k++) {
        const double previous = length;
        solver_linearise(solver, run->u, VALLEY_SHIFT * rate);
        if (!solver_solve(solver, solver->residual, run->step, 1e-2))
            break;
        length = height_of(run, run->step);
        if (!(length < VALLEY_CONTRACTION * previous))
            break;
        vector_add(solver_system(solver)->size, -1, run->step, run->u);
    }
    run->height = height_of(run, run->u);
}

/* A run that was near a solution and is now to be flung far away has met a valley, or a fold. */
static bool is_flung(const Newton *run)
{
    const double reference = run->height + run->solver->levels->scales.smallest;
    if (run->result.iterations == 0)
        return run->options->starts_near && run->length > reference / 2;
    return run->previous < VALLEY_NEAR * reference && run->length > 5 * run->previous;
}

/* Returns whether the run still has patience. */
static bool note_progress(Newton *run)
{
    if (!(run->length < 0.97 * run->shortest))
        return ++run->wasted <= run->options->patience;
    run->shortest = run->length;
    run->result.shortest = relative(run, run->length);
    vector_copy(solver_system(run->solver)->size, run->u, run->nearest);
    return true;
}

/* FATE_COUNT if the run goes on. */
static Fate advance(Newton *run)
{
    Solver *solver = run->solver;
    if (run->in_valley)
        descend_into_valley(run);
    if (relative(run, run->length) < SAME_JACOBIAN && run->result.iterations == 1 &&
        !solver_is_direct(solver) && !run->in_valley)
        solver_evaluate(solver, run->u);
    else if (relative(run, run->length) < SAME_PRECONDITIONER && !run->in_valley)
        solver_relinearise(solver, run->u, run->options->shift);
    else
        solver_linearise(solver, run->u, run->options->shift);
    const double residual = vector_largest(solver_system(solver)->size, solver->residual, 1);
    if (!isfinite(residual) || crosses_pole(run))
        return FATE_NOT_FINITE;
    if (residual == 0 || (run->options->shift > 0 && is_noise(run)))
        return FATE_NEW;
    if (!find_step(run))
        return is_noise(run) ? FATE_NEW : FATE_SINGULAR;
    if (!(run->length < 0.5 * run->previous && relative(run, run->length) < NEAR) &&
        is_noise(run)) {
        run->result.uncertainty = fmin(10 * run->length, WIDEST_UNCERTAINTY * (1 + run->height));
        return FATE_NEW;
    }
    if (!run->in_valley && is_flung(run) && solver->levels->model->degree != 1) {
        run->in_valley = true;
        run->shortest = INFINITY;
        run->wasted = run->options->patience / 2;
        return FATE_COUNT;
    }
    if (!note_progress(run))
        return FATE_WANDERED;
    take_step(run);
    if (one_step_suffices(run))
        run->result.uncertainty = BESIDE_DISCRETISATION * run->length;
    if (run->result.uncertainty > 0 || has_converged(run))
        return FATE_NEW;
    return is_falling_in(run) ? FATE_REPEATED : FATE_COUNT;
}

static Fate iterate(Newton *run)
{
    const double ceiling =
        (run->solver->levels->model->degree == 1 ? LINEAR_ESCAPE : ESCAPE) * (1 + run->height);
    while (run->result.iterations < MOST_STEPS && !progress_stopped(run->solver->progress)) {
        const Fate fate = advance(run);
        if (fate != FATE_COUNT)
            return fate;
        if (!(run->height < ceiling))
            return FATE_DIVERGED;
    }
    return FATE_WANDERED;
}

NewtonResult newton_run(Solver *solver, double *u, const NewtonOptions *options)
{
    const System *system = solver_system(solver);
    Newton run = {.solver = solver,
                  .options = options,
                  .u = u,
                  .step = solver->work[0],
                  .nearest = solver->work[1],
                  .length = INFINITY,
                  .shortest = INFINITY,
                  .result = {.repeat = -1, .shortest = INFINITY}};
    keep_symmetric(&run, u);
    system_impose(system, u);
    for (int k = 0; k < MOST_RETREATS && crosses_pole(&run); k++) {
        vector_scale(system->size, SHRINKING, u);
        system_impose(system, u);
    }
    run.height = height_of(&run, u);
    solver_begin(solver, u, false);
    run.result.fate = iterate(&run);
    run.result.singular = run.result.singular || run.linear_steps >= LINEAR_STEPS;
    if (run.result.fate == FATE_NOT_FINITE && run.result.iterations > 0)
        run.result.blocked = solver->levels->growth.singular;
    if (run.result.fate == FATE_NEW)
        round_to_zero(&run);
    else if (run.result.fate != FATE_REPEATED && isfinite(run.result.shortest))
        vector_copy(system->size, run.nearest, u);
    return run.result;
}
