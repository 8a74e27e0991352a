#include "assembly/measure.h"

#include "assembly/cut_cells.h"
#include "assembly/extremes.h"
#include "assembly/gauge.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Over the cells that the gauge has just read, but for those to skip. */
static double sum_of_block(const Gauge *gauge, Measure measure, const double *stretch,
                           const bool *skips)
{
    const int count = gauge->samples.count;
    double sum = 0;
    for (int k = 0; k < gauge->output_count; k++)
        for (int q = 0; q < gauge->sampler.rule.count; q++) {
            const double *values = gauge->outputs[k] + q * count;
            double part = 0;
            for (int s = 0; s < count; s++)
                if (!skips || !skips[s])
                    part += samples_volumes(&gauge->samples, q)[s] * values[s] *
                            (measure == MEASURE_INTEGRAL ? 1 : values[s]);
            sum += gauge->sampler.rule.points[q].weight * part /
                   (k > 0 ? stretch[k - 1] * stretch[k - 1] : 1);
        }
    return sum;
}

static bool integrate(const Quantity *quantity, Measure measure, const double *stretch,
                      double *result, Error *error)
{
    const Space *space = quantity->space;
    const int least = space->dimension == 1 ? 11 : space->dimension == 2 ? 4 : 5;
    const int degree = (int)fmax(least, 2 * space->degree + (space->dimension < 3 ? 2 : 1));
    CutCells cuts = cut_cells_find(quantity);
    Gauge gauge;
    const bool opened =
        gauge_open(&gauge, quantity,
                   quadrature_create(space->dimension, degree,
                                     space->degree > 2 ? RULE_POSITIVE : RULE_MODERATE),
                   measure == MEASURE_H1_NORM, error);
    double sum = 0;
    for (int first = 0; opened && first < space->cells.count; first += BLOCK) {
        gauge_read(&gauge, first, BLOCK);
        sum += sum_of_block(&gauge, measure, stretch, cuts.is_cut ? cuts.is_cut + first : NULL);
    }
    for (int cell = 0; opened && cuts.is_cut && cell < space->cells.count; cell++)
        if (cuts.is_cut[cell]) {
            gauge_close(&gauge);
            gauge_open(&gauge, quantity, cut_cell_rule(&cuts, cell, degree),
                       measure == MEASURE_H1_NORM, error);
            gauge_read(&gauge, cell, 1);
            sum += sum_of_block(&gauge, measure, stretch, NULL);
        }
    gauge_close(&gauge);
    cut_cells_free(&cuts);
    sum *= stretch[0] * stretch[1] * stretch[2];
    *result = measure == MEASURE_INTEGRAL ? sum : sqrt(sum);
    return opened && gauge_require_finite(quantity, sum, error);
}

bool quantity_frame(const Quantity *quantity, Frame *frame, Error *error)
{
    const System *system = quantity->system;
    *frame = (Frame){.stretch = {1, 1, 1}};
    for (int i = 0; i < quantity->field_count && system && model_is_stretched(system->model); i++) {
        const double *u = quantity->fields[i].values - quantity->fields[i].unknown;
        const Frame own = model_frame(system->model, u, u + system->size);
        if (i > 0 && (own.origin[0] != frame->origin[0] || own.stretch[0] != frame->stretch[0]))
            return error_at(error, quantity->expr->place, "these solutions have different domains");
        *frame = own;
    }
    return true;
}

bool quantity_fit(const Quantity *quantity, Arena *arena, Quantity *fitted, Frame *frame,
                  Error *error)
{
    *fitted = *quantity;
    if (!quantity_frame(quantity, frame, error))
        return false;
    if (quantity->system && model_is_stretched(quantity->system->model))
        fitted->expr = expr_in_frame(arena, quantity->expr, frame);
    return true;
}

bool quantity_at_nodes(const Quantity *quantity, double *values, int stride, Error *error)
{
    Arena arena = {0};
    Quantity fitted;
    Frame frame;
    const bool done = quantity_fit(quantity, &arena, &fitted, &frame, error) &&
                      gauge_at_nodes(&fitted, values, stride, error);
    arena_free(&arena);
    return done;
}

bool quantity_in_cells(const Quantity *quantity, int per_cell, double *values, Error *error)
{
    static const double INSIDE = 1e-7; /* of a step */
    Arena arena = {0};
    Quantity fitted;
    Frame frame;
    Gauge gauge;
    Quadrature steps = {0};
    for (int k = 0; k < per_cell; k++) {
        const double t = (k + INSIDE) / (per_cell - 1 + 2 * INSIDE);
        quadrature_add(&steps, (const double[MAX_VERTICES]){1 - t, t}, 0);
    }
    const bool fits = quantity_fit(quantity, &arena, &fitted, &frame, error);
    const bool done = gauge_open(&gauge, &fitted, steps, false, error) && fits;
    for (int cell = 0; done && cell < quantity->space->cells.count; cell++) {
        gauge_read(&gauge, cell, 1);
        memcpy(values + (long)cell * per_cell, gauge.outputs[0], (size_t)per_cell * sizeof *values);
    }
    gauge_close(&gauge);
    arena_free(&arena);
    return done;
}

bool quantity_extreme(const Quantity *quantity, Measure measure, Extreme *extreme, Error *error)
{
    Arena arena = {0};
    Quantity fitted;
    Frame frame;
    *extreme = (Extreme){0};
    const bool done = quantity_fit(quantity, &arena, &fitted, &frame, error) &&
                      extreme_find(&fitted, measure == MEASURE_MAX ? 1 : -1, extreme, error);
    for (int axis = 0; axis < quantity->space->dimension; axis++)
        extreme->point[axis] = frame.origin[axis] + frame.stretch[axis] * extreme->point[axis];
    arena_free(&arena);
    return done;
}

bool quantity_measure(const Quantity *quantity, Measure measure, double *result, Error *error)
{
    if (measure == MEASURE_MIN || measure == MEASURE_MAX) {
        Extreme extreme;
        const bool found = quantity_extreme(quantity, measure, &extreme, error);
        *result = extreme.value;
        return found;
    }
    Arena arena = {0};
    Quantity fitted;
    Frame frame;
    const bool done = quantity_fit(quantity, &arena, &fitted, &frame, error) &&
                      integrate(&fitted, measure, frame.stretch, result, error);
    arena_free(&arena);
    return done;
}

/* Beyond the end of the mesh, an unbounded interval has the values there, unless they still change.
 */
static bool value_beyond_cut(const Quantity *quantity, double end, double inner, double *result,
                             Error *error)
{
    static const double STILL = 1e-6; /* of its size */
    double before = 0;
    Extreme lowest, highest;
    if (!gauge_at_point(quantity, &end, result, error) ||
        !gauge_at_point(quantity, &inner, &before, error) ||
        !extreme_find(quantity, -1, &lowest, error) || !extreme_find(quantity, 1, &highest, error))
        return false;
    return fabs(*result - before) <= STILL * fmax(-lowest.value, highest.value) ||
           error_set(error,
                     "that point lies beyond %.6g, where the mesh ends and this is still changing",
                     end);
}

bool quantity_at(const Quantity *quantity, const double *point, double *result, Error *error)
{
    static const double NEAR_END = 0.05; /* of the mesh */
    const unsigned unbounded = quantity->system ? quantity->system->model->problem.unbounded : 0;
    double ends[2][MAX_DIMENSION];
    if (unbounded)
        mesh_bounds(quantity->space->mesh, ends[0], ends[1]);
    for (int end = 0; end < 2; end++)
        if (unbounded >> end & 1 && (end ? *point > *ends[1] : *point < *ends[0]))
            return value_beyond_cut(quantity, *ends[end],
                                    *ends[end] + NEAR_END * (*ends[!end] - *ends[end]), result,
                                    error);
    Arena arena = {0};
    Quantity fitted;
    Frame frame;
    double on_mesh[MAX_DIMENSION] = {0};
    bool done = quantity_fit(quantity, &arena, &fitted, &frame, error);
    for (int axis = 0; axis < quantity->space->dimension; axis++)
        on_mesh[axis] = (point[axis] - frame.origin[axis]) / frame.stretch[axis];
    done = done && gauge_at_point(&fitted, on_mesh, result, error);
    arena_free(&arena);
    return done;
}
