#include "assembly/measure.h"

#include "assembly/flux.h"
#include "base/memory.h"
#include "fem/locate.h"
#include "fem/sampler.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* An extreme between the nodes is looked for on a lattice, which then shrinks about its best point.
 * The error of the value is the square of the last spacing. */
enum { LATTICE = 8, ZOOMS = 10 };
static const double ZOOM = 0.25;

/* An expression, and perhaps its gradient, ready to be evaluated at a rule's points. */
typedef struct {
    const Quantity *quantity;
    Sampler sampler;
    Program *program;
    double *scratch;
    Samples samples;
    bool has_root;
    int output_count;
    const double *outputs[1 + MAX_DIMENSION]; /* [point][cell] of the last block */
} Gauge;

static bool has_second_derivative(const Expr *expr)
{
    if (!expr || !(expr->uses & USES_PARTIAL))
        return false;
    if (expr->kind == EXPR_PARTIAL)
        return expr->left->kind != EXPR_FIELD;
    return has_second_derivative(expr->left) || has_second_derivative(expr->right);
}

/* On a face, a coefficient that jumps must be taken from the same side as the gradient. */
static void move_off_faces(const Quadrature *rule, int dimension)
{
    static const double OFFSET = 1e-7; /* beyond the rounding of a curved face */
    for (QuadraturePoint *point = rule->points; point < rule->points + rule->count; point++) {
        double sum = 0;
        for (int v = 0; v <= dimension; v++)
            sum += point->barycentric[v] = fmax(OFFSET, point->barycentric[v]);
        vector_scale(dimension + 1, 1 / sum, point->barycentric);
    }
}

/* Takes over the rule. The gauge must be closed even if this fails. */
static bool gauge_open(Gauge *gauge, const Quantity *quantity, Quadrature rule, bool with_gradient,
                       Error *error)
{
    const Space *space = quantity->space;
    if (quantity->expr->jumps && quantity->expr->uses & USES_PARTIAL)
        move_off_faces(&rule, space->dimension);
    *gauge =
        (Gauge){quantity, sampler_create(space, &space->cells, rule, quantity->field_count, 0),
                .has_root = quantity->field_count <= MAX_FIELDS && expr_has_root(quantity->expr),
                .output_count = with_gradient ? 1 + space->dimension : 1};
    if (quantity->field_count > MAX_SAMPLED_FIELDS) {
        error_at(error, quantity->expr->place, "an expression may hold at most %d fields",
                 MAX_SAMPLED_FIELDS);
        return false;
    }
    Arena arena = {0};
    const Expr *outputs[1 + MAX_DIMENSION];
    bool smooth = true;
    for (int k = 0; k < gauge->output_count; k++) {
        outputs[k] = expr_carry_out_partials(&arena, k ? expr_partial(&arena, quantity->expr, k - 1)
                                                       : quantity->expr);
        sampler_use(&gauge->sampler, outputs[k]->uses);
        smooth = smooth && !has_second_derivative(outputs[k]) && !(outputs[k]->uses & USES_NORMAL);
    }
    if (smooth) {
        gauge->program = program_compile(outputs, gauge->output_count);
        gauge->scratch = NEW(double, sampler_scratch(&gauge->sampler, gauge->program));
    }
    arena_free(&arena);
    if (!smooth)
        error_at(error, quantity->expr->place,
                 "a finite element field has first derivatives along the axes only");
    return smooth;
}

static void gauge_close(Gauge *gauge)
{
    sampler_free(&gauge->sampler);
    program_free(gauge->program);
    free(gauge->scratch);
}

/* Where a field only touches zero, a root magnifies its ripples, or has no value. */
static void flatten_ripples(const Quantity *quantity, const Samples *samples)
{
    for (int i = 0; i < quantity->field_count; i++) {
        const Field field = quantity->fields[i];
        const double depth = quantity->ripple * vector_largest(quantity->space->node_count,
                                                               field.values, field.stride);
        double *values = (double *)samples->fields[i];
        for (int s = 0; s < samples->point_count; s++)
            values[s] = fabs(values[s]) < depth ? 0 : values[s];
    }
}

/* Evaluates on up to `most` cells from `first`, and returns on how many. */
static int gauge_read(Gauge *gauge, int first, int most)
{
    const int left = gauge->quantity->space->cells.count - first;
    const int count = left < most ? left : most;
    Samples *samples = &gauge->samples;
    sampler_fill(&gauge->sampler, gauge->quantity->fields, first, count, gauge->scratch, samples);
    program_run(gauge->program, &samples->input, samples->point_count, samples->scratch,
                gauge->outputs);
    if (gauge->quantity->ripple > 0 &&
        (gauge->has_root ||
         !isfinite(vector_largest(samples->point_count, gauge->outputs[0], 1)))) {
        flatten_ripples(gauge->quantity, samples);
        program_run(gauge->program, &samples->input, samples->point_count, samples->scratch,
                    gauge->outputs);
    }
    return count;
}

static bool require_finite(const Quantity *quantity, double value, Error *error)
{
    return isfinite(value) ||
           error_at(error, quantity->expr->place,
                    "this expression is not finite everywhere that it is needed");
}

static bool integrate(const Quantity *quantity, Measure measure, const double *stretch,
                      double *result, Error *error)
{
    const Space *space = quantity->space;
    const int least = space->dimension == 1 ? 11 : space->dimension == 2 ? 4 : 5;
    const int degree = (int)fmax(least, 2 * space->degree + (space->dimension < 3 ? 2 : 1));
    Gauge gauge;
    const bool opened =
        gauge_open(&gauge, quantity,
                   quadrature_create(space->dimension, degree,
                                     space->degree > 2 ? RULE_POSITIVE : RULE_MODERATE),
                   measure == MEASURE_H1_NORM, error);
    double sum = 0;
    for (int first = 0; opened && first < space->cells.count; first += BLOCK) {
        const int count = gauge_read(&gauge, first, BLOCK);
        for (int k = 0; k < gauge.output_count; k++)
            for (int q = 0; q < gauge.sampler.rule.count; q++) {
                const double *values = gauge.outputs[k] + q * count;
                double part = 0;
                for (int s = 0; s < count; s++)
                    part += samples_volumes(&gauge.samples, q)[s] * values[s] *
                            (measure == MEASURE_INTEGRAL ? 1 : values[s]);
                sum += gauge.sampler.rule.points[q].weight * part /
                       (k > 0 ? stretch[k - 1] * stretch[k - 1] : 1);
            }
    }
    gauge_close(&gauge);
    sum *= stretch[0] * stretch[1] * stretch[2];
    *result = measure == MEASURE_INTEGRAL ? sum : sqrt(sum);
    return opened && require_finite(quantity, sum, error);
}

static bool value_at(const Quantity *quantity, const double *point, double *result, Error *error);

static bool values_at_nodes(const Quantity *quantity, double *values, int stride, Error *error)
{
    const Space *space = quantity->space;
    const int n = space->cells.element->node_count;
    if (quantity->expr->kind == EXPR_FIELD) {
        const Field field = quantity->fields[quantity->expr->index];
        for (long node = 0; node < space->node_count; node++)
            values[node * stride] = field.values[node * field.stride];
        return true;
    }
    Quadrature nodes = {0};
    for (int a = 0; a < n; a++)
        quadrature_add(&nodes, space->cells.element->nodes[a], 0);
    Gauge gauge;
    bool opened = gauge_open(&gauge, quantity, nodes, false, error);
    int *visits = NEW(int, space->node_count);
    for (int first = 0; opened && first < space->cells.count; first += BLOCK) {
        const int count = gauge_read(&gauge, first, BLOCK);
        for (int k = 0; k < count * n; k++) {
            const long node = simplex_nodes(&space->cells, first)[k];
            const double mean = visits[node] ? values[node * stride] : 0;
            values[node * stride] =
                mean + (gauge.outputs[0][k % n * count + k / n] - mean) / ++visits[node];
        }
    }
    free(visits);
    gauge_close(&gauge);
    for (int end = 0; opened && space->dimension == 1 && end < space->mesh->facet_count; end++) {
        const long node = space->facet_nodes[end];
        opened = value_at(quantity, space_point(space, (int)node), values + node * stride, error);
    }
    return opened &&
           require_finite(quantity, vector_largest(space->node_count, values, stride), error);
}

/* The lattice of the cell, scaled by `size` about its middle and moved to `centre`. What falls
 * outside the cell is pulled onto its boundary. */
static Quadrature lattice_about(int dimension, const double *centre, double size)
{
    Quadrature lattice = {0};
    quadrature_add_lattice(&lattice, dimension, LATTICE, 0, 0);
    for (QuadraturePoint *point = lattice.points; point < lattice.points + lattice.count; point++) {
        double sum = 0;
        for (int v = 0; v <= dimension; v++)
            sum += point->barycentric[v] =
                fmax(0, centre[v] + size * (point->barycentric[v] - 1.0 / (dimension + 1)));
        vector_scale(dimension + 1, 1 / sum, point->barycentric);
    }
    return lattice;
}

/* Raises `best`, the largest value of sign * quantity, by looking in one cell. */
static bool look_in_cell(const Quantity *quantity, int cell, double sign, double *best,
                         Error *error)
{
    const int d = quantity->space->dimension;
    double centre[MAX_VERTICES] = {0};
    for (int v = 0; v <= d; v++)
        centre[v] = 1.0 / (d + 1);
    double own = -INFINITY;
    bool opened = true;
    for (int zoom = 0; zoom < ZOOMS && opened; zoom++) {
        Gauge gauge;
        opened =
            gauge_open(&gauge, quantity, lattice_about(d, centre, pow(ZOOM, zoom) * (zoom ? d : 1)),
                       false, error);
        const Quadrature *lattice = &gauge.sampler.rule;
        const int count = opened && gauge_read(&gauge, cell, 1) ? lattice->count : 0;
        double lowest = INFINITY;
        for (int q = 0; q < count; q++) {
            const double value = sign * gauge.outputs[0][q];
            lowest = fmin(lowest, value);
            if (value > own) {
                own = value;
                vector_copy(d + 1, lattice->points[q].barycentric, centre);
            }
        }
        gauge_close(&gauge);
        *best = fmax(*best, own);
        if (!(own + (own - lowest) > *best)) /* it is flat, or cannot catch up */
            break;
    }
    return opened;
}

static bool look_around(const Quantity *quantity, int node, double sign, double *best, Error *error)
{
    const Simplices *cells = &quantity->space->cells;
    const int n = cells->element->node_count;
    for (long k = 0; k < (long)cells->count * n; k++)
        if (cells->nodes[k] == node && !look_in_cell(quantity, (int)(k / n), sign, best, error))
            return false;
    return true;
}

/* How far sign * values may rise beside a node that no neighbour tops; or -1 if one does. */
static double rise_beside(const Pattern *neighbours, const double *values, int node, double sign)
{
    static const double RISE_OVER_FALL = 0.125; /* of a parabola through three even points */
    double fall = 0;
    for (int k = neighbours->start[node]; k < neighbours->start[node + 1]; k++) {
        if (sign * values[neighbours->columns[k]] > sign * values[node])
            return -1;
        fall = fmax(fall, sign * (values[node] - values[neighbours->columns[k]]));
    }
    return RISE_OVER_FALL * fall;
}

/* Between wide cells' nodes, a lower peak may be the higher. One that is as high is a mirror image.
 */
static bool look_at_other_peaks(const Quantity *quantity, const double *values, double top,
                                double sign, double *best, Error *error)
{
    static const double SAME_HEIGHT = 1e-12;
    const Space *space = quantity->space;
    bool found = true;
    for (int n = 0; n < space->node_count && found; n++) {
        const double rise = rise_beside(&space->neighbours, values, n, sign);
        if (rise > 0 && sign * values[n] + rise > *best + SAME_HEIGHT * fabs(top) &&
            top - sign * values[n] > SAME_HEIGHT * fabs(top))
            found = look_around(quantity, n, sign, best, error);
    }
    return found;
}

static bool find_extreme(const Quantity *quantity, double sign, double *result, Error *error)
{
    const Space *space = quantity->space;
    double *values = NEW(double, space->node_count);
    bool found = values_at_nodes(quantity, values, 1, error);
    int node = 0;
    for (int n = 0; n < space->node_count; n++)
        if (sign * values[n] > sign * values[node])
            node = n;
    double best = sign * values[node];
    if (found && space->degree > 1)
        found = look_around(quantity, node, sign, &best, error) &&
                look_at_other_peaks(quantity, values, sign * values[node], sign, &best, error);
    if (quantity->expr->kind == EXPR_FIELD && best > 0 &&
        best < quantity->ripple * vector_largest(space->node_count, values, 1))
        best = 0;
    free(values);
    *result = sign * best + 0.0; /* no negative zero */
    return found;
}

/* The gauge's value at its one point, with the gradients corrected. */
static double with_fluxes(const Gauge *gauge, int cell, const double *barycentric)
{
    const Quantity *quantity = gauge->quantity;
    const int d = quantity->space->dimension;
    const Samples *samples = &gauge->samples;
    double gradients[MAX_SAMPLED_FIELDS][MAX_DIMENSION];
    const double *arrays[MAX_SAMPLED_FIELDS * MAX_DIMENSION] = {0};
    for (int i = 0; i < quantity->field_count; i++) {
        const Field field = quantity->fields[i];
        for (int axis = 0; axis < d; axis++) {
            gradients[i][axis] = *samples->gradients[MAX_DIMENSION * i + axis];
            arrays[MAX_DIMENSION * i + axis] = &gradients[i][axis];
        }
        flux_correct_gradient(quantity->system, field.values - field.unknown, field.unknown, cell,
                              barycentric, gradients[i]);
    }
    ProgramInput input = samples->input;
    input.gradients = arrays;
    const double *value = NULL;
    program_run(gauge->program, &input, 1, samples->scratch, &value);
    return *value;
}

static bool value_at(const Quantity *quantity, const double *point, double *result, Error *error)
{
    double barycentric[MAX_VERTICES] = {0};
    const int cell = space_locate(quantity->space, point, barycentric);
    if (cell < 0)
        return error_set(error, "that point lies outside the domain");
    Quadrature rule = {0};
    quadrature_add(&rule, barycentric, 1);
    Gauge gauge;
    const bool opened = gauge_open(&gauge, quantity, rule, false, error);
    if (opened) {
        gauge_read(&gauge, cell, 1);
        *result = quantity->system && gauge.sampler.uses & USES_PARTIAL
                      ? with_fluxes(&gauge, cell, barycentric)
                      : gauge.outputs[0][0];
    }
    gauge_close(&gauge);
    return opened && require_finite(quantity, *result, error);
}

/* A stretched mesh. */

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

/* The same quantity, in the coordinates of the mesh. */
static bool fit(const Quantity *quantity, Arena *arena, Quantity *fitted, Frame *frame,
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
    const bool done = fit(quantity, &arena, &fitted, &frame, error) &&
                      values_at_nodes(&fitted, values, stride, error);
    arena_free(&arena);
    return done;
}

bool quantity_measure(const Quantity *quantity, Measure measure, double *result, Error *error)
{
    Arena arena = {0};
    Quantity fitted;
    Frame frame;
    const bool done = fit(quantity, &arena, &fitted, &frame, error) &&
                      (measure == MEASURE_MIN || measure == MEASURE_MAX
                           ? find_extreme(&fitted, measure == MEASURE_MAX ? 1 : -1, result, error)
                           : integrate(&fitted, measure, frame.stretch, result, error));
    arena_free(&arena);
    return done;
}

/* Beyond the end of the mesh, an unbounded interval has the values there, unless they still change.
 */
static bool value_beyond_cut(const Quantity *quantity, double end, double inner, double *result,
                             Error *error)
{
    static const double STILL = 1e-6; /* of its size */
    double before = 0, lowest = 0, highest = 0;
    if (!value_at(quantity, &end, result, error) || !value_at(quantity, &inner, &before, error) ||
        !find_extreme(quantity, -1, &lowest, error) || !find_extreme(quantity, 1, &highest, error))
        return false;
    return fabs(*result - before) <= STILL * fmax(-lowest, highest) ||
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
    bool done = fit(quantity, &arena, &fitted, &frame, error);
    for (int axis = 0; axis < quantity->space->dimension; axis++)
        on_mesh[axis] = (point[axis] - frame.origin[axis]) / frame.stretch[axis];
    done = done && value_at(&fitted, on_mesh, result, error);
    arena_free(&arena);
    return done;
}
