#include "method/continuation/tracer.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/solutions/classes.h"
#include "operator/rotation.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_CORRECTIONS = 12 };

static const double DIFFERENCE = 1e-7; /* in t, for F's derivative */
static const double SLIGHT_SHIFT = 1e-9;
static const double ACCURACY = 1e-9, ROUNDING_FLOOR = 1e-6, LONGEST_CORRECTION = 0.2;

Tracer tracer_open(const Family *family, int level)
{
    const Levels *base = family->base;
    const System *system = levels_system(base, level);
    const int m = system->field_count;
    const int length = system->size + 1;
    const Tracer tracer = {.family = family,
                           .level = level,
                           .size = system->size,
                           .matcher = {.levels = base, .level = level, .group = base->group},
                           .symmetries = {.group = base->group, .count = 1},
                           .solver = solver_create(family->base, level, family->progress),
                           .metric = NEW(double, length),
                           .slope = NEW(double, length),
                           .along = NEW(double, length),
                           .step = NEW(double, length)};
    for (int k = 0; k < system->size; k++)
        tracer.metric[k] =
            system->space->weights[k / m] / (m * pow(family->height * base->scales.unit[k % m], 2));
    tracer.metric[system->size] = 1;
    return tracer;
}

void tracer_close(Tracer *tracer)
{
    solver_free(tracer->solver);
    levels_release(tracer->current);
    free(tracer->metric);
    free(tracer->slope);
    free(tracer->along);
    free(tracer->step);
}

double *tracer_new_point(const Tracer *tracer, const double *copied)
{
    return copied ? COPY(double, copied, tracer->size + 1) : NEW(double, tracer->size + 1);
}

double tracer_dot(const Tracer *tracer, const double *x, const double *y)
{
    double sum = 0;
    for (int k = 0; k <= tracer->size; k++)
        sum += tracer->metric[k] * x[k] * y[k];
    return sum;
}

void tracer_normalise(const Tracer *tracer, double *x)
{
    vector_scale(tracer->size + 1, 1 / sqrt(tracer_dot(tracer, x, x)), x);
}

void tracer_keep_symmetries(Tracer *tracer, const double *x)
{
    const double height = scaled_height(&tracer->family->base->scales, tracer->size, x);
    tracer->symmetries = symmetries_keeping(&tracer->matcher, x,
                                            10 * catalogue_tolerance(tracer->family->base, height));
}

static void keep_symmetric(const Tracer *tracer, double *x)
{
    if (tracer->symmetries.count > 1)
        subgroup_average(&tracer->symmetries, tracer->level, tracer->size, x,
                         tracer->solver->work[2]);
}

static bool move_to(Tracer *tracer, double t)
{
    const Family *family = tracer->family;
    const int lowest = solver_can_factor(family->base, tracer->level) ? tracer->level : 0;
    Error ignored;
    Model *model = model_with_parameter(family->base->model, family->parameter,
                                        family_value(family, t), &ignored);
    Levels *levels = model ? levels_borrow(family->base, model, lowest, tracer->level) : NULL;
    if (!levels)
        return false;
    solver_use_levels(tracer->solver, levels);
    levels_release(tracer->current);
    tracer->current = levels;
    return !progress_stopped(family->progress);
}

/* Linearises at x, whose boundary values it sets, and finds `along`: the direction in which F stays
 * the same as t rises by 1. The difference is taken toward the middle of the range. */
static bool linearise(Tracer *tracer, double *x)
{
    Solver *solver = tracer->solver;
    const int n = tracer->size;
    const double difference = x[n] < 0.5 ? DIFFERENCE : -DIFFERENCE;
    if (!move_to(tracer, x[n] + difference))
        return false;
    double *beside = tracer->step;
    vector_copy(n, x, beside);
    system_impose(solver_system(solver), beside);
    solver_evaluate(solver, beside);
    vector_copy(n, solver->residual, tracer->slope);
    if (!move_to(tracer, x[n]))
        return false;
    const System *system = solver_system(solver);
    system_impose(system, x);
    solver_begin(solver, x, true);
    solver_linearise(solver, x, 0);
    vector_add(n, -1, solver->residual, tracer->slope);
    vector_scale(n, -1 / difference, tracer->slope);
    if (!vector_is_finite(n, tracer->slope))
        return false;
    if (!solver_solve(solver, tracer->slope, tracer->along, 1e-7)) {
        /* The bordered system can be regular where the Jacobian is singular. */
        solver_linearise(solver, x, SLIGHT_SHIFT * slowest_diffusion_rate(solver->levels));
        if (!solver_solve(solver, tracer->slope, tracer->along, 1e-7))
            return false;
    }
    for (int i = 0; i < system->fixed_count; i++)
        tracer->along[system->fixed_rows[i]] =
            (beside[system->fixed_rows[i]] - x[system->fixed_rows[i]]) / difference;
    tracer->along[n] = 1;
    keep_symmetric(tracer, tracer->along);
    return true;
}

static bool is_noise(const Tracer *tracer, const double *x)
{
    const double height = scaled_height(&tracer->current->scales, tracer->size, x);
    return levels_residual_is_below(tracer->current, tracer->level, tracer->solver->residual,
                                    height, 4 * DBL_EPSILON);
}

/* Keller's bordering: Newton's step at fixed t, plus as much of `along` as keeps it in the plane.
 */
int tracer_correct(Tracer *tracer, double *x, const double *normal)
{
    const int n = tracer->size;
    double *step = tracer->step;
    double previous = INFINITY;
    keep_symmetric(tracer, x);
    for (int count = 1; count <= MOST_CORRECTIONS; count++) {
        if (!linearise(tracer, x) ||
            !solver_solve(tracer->solver, tracer->solver->residual, step, 1e-7))
            return 0;
        keep_symmetric(tracer, step);
        step[n] = 0;
        if (normal)
            vector_add(n + 1,
                       -tracer_dot(tracer, normal, step) /
                           tracer_dot(tracer, normal, tracer->along),
                       tracer->along, step);
        const double length = sqrt(tracer_dot(tracer, step, step));
        if (!(length < fmin(LONGEST_CORRECTION, previous)))
            return length < ROUNDING_FLOOR || is_noise(tracer, x) ? count : 0;
        vector_add(n + 1, -1, step, x);
        if (length < ACCURACY ||
            (length < ROUNDING_FLOOR && length * length < ACCURACY * previous && count > 1))
            return count;
        previous = length;
    }
    return 0;
}

bool tracer_tangent(Tracer *tracer, const double *x, const double *heading, double *tangent)
{
    double *point = tracer_new_point(tracer, x);
    const bool found = linearise(tracer, point);
    free(point);
    if (!found)
        return false;
    const double sign = heading && tracer_dot(tracer, heading, tracer->along) < 0 ? -1 : 1;
    vector_copy(tracer->size + 1, tracer->along, tangent);
    vector_scale(tracer->size + 1, sign, tangent);
    tracer_normalise(tracer, tangent);
    return true;
}

bool tracer_rotates(const Tracer *tracer, const double *x)
{
    return rotation_moves(tracer->family->base, tracer->level, x);
}

static Spectrum spectrum_but_rotation(Tracer *tracer, const double *x, SpectrumRequest request)
{
    const bool rotates = tracer_rotates(tracer, x);
    request.stable += rotates;
    request.least += rotates;
    Spectrum spectrum = spectrum_compute(tracer->solver, x, &request);
    if (rotates)
        spectrum_drop_nearest_zero(&spectrum, tracer->size);
    return spectrum;
}

int tracer_index(Tracer *tracer, const double *x)
{
    int index = solver_negative_count(tracer->solver);
    if (index != INDEX_UNKNOWN && !tracer_rotates(tracer, x))
        return index;
    Spectrum spectrum =
        spectrum_but_rotation(tracer, x, (SpectrumRequest){.stable = 1, .tolerance = 1e-6});
    for (index = 0; index < spectrum.count && spectrum.real[index] < 0;)
        index++;
    const bool converged = spectrum.converged;
    spectrum_free(&spectrum);
    return converged ? index : INDEX_UNKNOWN;
}

Spectrum tracer_spectrum(Tracer *tracer, const double *x, int count, bool vectors)
{
    if (!move_to(tracer, x[tracer->size]))
        return (Spectrum){0};
    const double tolerance = solver_system(tracer->solver)->symmetric && !vectors ? 1e-5 : 1e-8;
    return spectrum_but_rotation(
        tracer, x,
        (SpectrumRequest){.stable = 1, .tolerance = tolerance, .vectors = vectors, .least = count});
}

double tracer_roughness(Tracer *tracer, const double *x)
{
    return solver_roughness(tracer->solver, x).all;
}
