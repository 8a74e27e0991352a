#include "method/continuation/tracer.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/newton/newton.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

Tracer tracer_open(Levels *levels, int level, double height, const Progress *progress)
{
    const Operator *op = levels->operators[level];
    Tracer tracer = {.op = op,
                     .size = op->value_count,
                     .length = op->value_count + op->input_count,
                     .height = height,
                     .softness = TRACING_SOFTNESS,
                     .accuracy = EVENT_POLISH,
                     .matcher = catalogue_open(levels, level, levels->group),
                     .symmetries = {.group = levels->group, .count = 1},
                     .solver = solver_create(levels, level, progress),
                     .metric = function_weights(op)};
    tracer.solver->at->softness = tracer.softness;
    vector_scale(tracer.size, 1 / (height * height), tracer.metric);
    for (int k = 0; k < op->input_count; k++) {
        tracer.metric[tracer.size + k] = 1;
        tracer.normals[k] = NEW(double, tracer.solver->size);
    }
    return tracer;
}

void tracer_aim_at(Tracer *tracer, double accuracy)
{
    tracer->accuracy = fmax(BEST_ACCURACY, fmin(tracer->accuracy, accuracy));
    tracer->softness = tracer->solver->at->softness =
        fmin(tracer->softness, cbrt(accuracy * accuracy));
}

void tracer_close(Tracer *tracer)
{
    solver_free(tracer->solver);
    free(tracer->metric);
    for (int k = 0; k < MAX_INPUTS; k++)
        free(tracer->normals[k]);
}

bool tracer_stopped(const Tracer *tracer)
{
    return progress_stopped(tracer->solver->progress);
}

double *tracer_new_point(const Tracer *tracer, const double *copied)
{
    return function_create(tracer->op, copied);
}

double *tracer_chord(const Tracer *tracer, const double *start, const double *end)
{
    double *chord = tracer_new_point(tracer, end);
    vector_add(tracer->length, -1, start, chord);
    return chord;
}

double *tracer_image(const Tracer *tracer, int symmetry, const double *x)
{
    double *image = tracer_new_point(tracer, NULL);
    group_apply(tracer->matcher.group, tracer->op, symmetry, x, image);
    return image;
}

double tracer_dot(const Tracer *tracer, const double *x, const double *y)
{
    double sum = 0;
    for (int k = 0; k < tracer->length; k++)
        sum += tracer->metric[k] * x[k] * y[k];
    return sum;
}

double tracer_distance(const Tracer *tracer, const double *x, const double *y)
{
    double square = 0;
    for (int k = 0; k < tracer->length; k++)
        square += tracer->metric[k] * (x[k] - y[k]) * (x[k] - y[k]);
    return sqrt(square);
}

double tracer_normalise(const Tracer *tracer, double *x)
{
    const double length = sqrt(tracer_dot(tracer, x, x));
    vector_scale(tracer->length, 1 / length, x);
    return length;
}

void tracer_keep_symmetries(Tracer *tracer, const double *x)
{
    const double radius =
        SAFETY * same_within(tracer->matcher.levels, function_height(tracer->op, x));
    tracer->symmetries = subgroup_keeping(tracer->matcher.group, tracer->op, x, radius);
}

bool tracer_rotates(const Tracer *tracer, const double *x)
{
    solver_load(tracer->solver, x);
    return solver_is_on_family(tracer->solver);
}

static const double *set_normal(const Tracer *tracer, const double *normal, double *row)
{
    double *weighted = tracer_new_point(tracer, NULL);
    for (int k = 0; k < tracer->length; k++)
        weighted[k] = tracer->metric[k] * normal[k];
    operator_restrict(tracer->op, weighted, row);
    for (int k = 0; k < tracer->op->free_count; k++)
        row[k] *= pow(operator_unit(tracer->op, k), 2);
    free(weighted);
    return row;
}

/* Gives the solver the point and its borders. `normals` may be NULL, and so may each. */
static void load(Tracer *tracer, const double *x, const double *const *normals)
{
    Solver *solver = tracer->solver;
    solver_load(solver, x);
    solver->holds_phase = solver_is_on_family(solver);
    for (int k = 0; k < MAX_INPUTS; k++)
        solver->normals[k] =
            normals && normals[k] ? set_normal(tracer, normals[k], tracer->normals[k]) : NULL;
}

Solver *tracer_linearise(Tracer *tracer, const double *x)
{
    load(tracer, x, NULL);
    solver_begin(tracer->solver, true);
    solver_linearise(tracer->solver, 0);
    return tracer->solver;
}

int tracer_correct(Tracer *tracer, double *x, const double *normal)
{
    return tracer_correct_in(tracer, x, (const double *[MAX_INPUTS]){normal});
}

/* A corrector that has to go far, or whose steps stop shrinking, may land on another branch. */
int tracer_correct_in(Tracer *tracer, double *x, const double *const normals[MAX_INPUTS])
{
    Solver *solver = tracer->solver;
    load(tracer, x, normals);
    const NewtonResult result = newton_run(
        solver,
        &(NewtonOptions){.most_steps = EXPLORING_PATIENCE,
                         .shuns_valleys = true,
                         .softness = {0, tracer->softness},
                         .many_solves = true,
                         .accuracy = tracer->accuracy / SAFETY,
                         .least_height = tracer->height,
                         .symmetries = tracer->symmetries.count > 1 ? &tracer->symmetries : NULL});
    if (result.fate != FATE_NEW || solver_drifts(solver, result.drift, SOFT_GAP))
        return 0;
    evaluation_move(solver->at, solver->x);
    const bool is_near = tracer_distance(tracer, solver->at->u, x) < TRUST_RADIUS;
    vector_copy(tracer->length, solver->at->u, x);
    return is_near ? (int)fmax(1, result.iterations) : 0;
}

/* F stays the same along it, and its component along the heading is 1. The bordered matrix can be
 * regular where the Jacobian is singular, and a slight shift then lets the elimination through. */
bool tracer_tangent(Tracer *tracer, const double *x, const double *heading, double *tangent)
{
    Solver *solver = tracer->solver;
    double *side = solver_spare(solver, 0);
    load(tracer, x, (const double *[MAX_INPUTS]){heading});
    vector_zero(solver->size, side);
    side[tracer->op->free_count] = 1;
    solver_begin(solver, true);
    solver_linearise(solver, 0);
    if (!solver_solve(solver, side, solver->step, EXACT_SOLVE)) {
        solver_linearise(solver, NEWTON_ACCURACY * solver->levels->scales.slowest_rate);
        if (!solver_solve(solver, side, solver->step, EXACT_SOLVE))
            return false;
    }
    subgroup_average(&tracer->symmetries, tracer->op, solver->step, solver_spare(solver, 1));
    operator_expand_change(tracer->op, x, solver->step, tangent);
    return isfinite(tracer_normalise(tracer, tangent));
}

static Spectrum spectrum_at(Tracer *tracer, const double *x, const SpectrumRequest *request)
{
    load(tracer, x, NULL);
    return spectrum_compute(tracer->solver, request);
}

int tracer_index(Tracer *tracer, const double *x)
{
    int index = solver_negative_count(tracer->solver);
    if (index != INDEX_UNKNOWN)
        return index;
    Spectrum spectrum = spectrum_at(
        tracer, x, &(SpectrumRequest){.stable = 1, .tolerance = EIGENVALUE_TOLERANCE / SAFETY});
    for (index = 0; index < spectrum.count && spectrum.real[index] < 0;)
        index++;
    const bool converged = spectrum.converged;
    spectrum_free(&spectrum);
    return converged ? index : INDEX_UNKNOWN;
}

/* The error of a symmetric problem's eigenvalue is the square of its residual. */
Spectrum tracer_spectrum(Tracer *tracer, const double *x, int first, int count, bool vectors)
{
    const double tolerance =
        tracer->op->symmetric && !vectors ? sqrt(tracer->accuracy) / SAFETY : tracer->accuracy;
    return spectrum_at(tracer, x,
                       &(SpectrumRequest){.stable = 1,
                                          .tolerance = tolerance,
                                          .vectors = vectors,
                                          .least = first + count,
                                          .only_last = count});
}

double tracer_roughness(Tracer *tracer, const double *x)
{
    solver_load(tracer->solver, x);
    return solver_roughness(tracer->solver).all;
}
