#include "assembly/gauge.h"

#include "assembly/flux.h"
#include "base/memory.h"
#include "fem/locate.h"
#include "linalg/vector.h"
#include "symbolic/soften.h"

#include <math.h>
#include <stdlib.h>

static bool has_second_derivative(const Expr *expr)
{
    if (!expr || !(expr->uses & USES_PARTIAL))
        return false;
    if (expr->kind == EXPR_PARTIAL)
        return expr->left->kind != EXPR_FIELD;
    return has_second_derivative(expr->left) || has_second_derivative(expr->right);
}

bool gauge_accepts(const Quantity *quantity, const Expr *expr, Error *error)
{
    if (quantity->field_count > MAX_SAMPLED_FIELDS)
        return error_at(error, quantity->expr->place, "an expression may hold at most %d fields",
                        MAX_SAMPLED_FIELDS);
    return (!has_second_derivative(expr) && !(expr->uses & USES_NORMAL)) ||
           error_at(error, quantity->expr->place,
                    "a finite element field has first derivatives along the axes only");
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

bool gauge_open(Gauge *gauge, const Quantity *quantity, Quadrature rule, bool with_gradient,
                Error *error)
{
    const Space *space = quantity->space;
    if (quantity->expr->jumps && quantity->expr->uses & USES_PARTIAL)
        move_off_faces(&rule, space->dimension);
    *gauge =
        (Gauge){quantity, sampler_create(space, &space->cells, rule, quantity->field_count, 0),
                .has_root = quantity->field_count <= MAX_FIELDS && expr_has_root(quantity->expr),
                .output_count = with_gradient ? 1 + space->dimension : 1};
    Arena arena = {0};
    const Expr *outputs[1 + MAX_DIMENSION];
    bool smooth = true;
    for (int k = 0; k < gauge->output_count; k++) {
        outputs[k] = expr_carry_out_partials(&arena, k ? expr_partial(&arena, quantity->expr, k - 1)
                                                       : quantity->expr);
        sampler_use(&gauge->sampler, outputs[k]->uses);
        smooth = smooth && gauge_accepts(quantity, outputs[k], error);
    }
    if (smooth) {
        gauge->program = program_compile(outputs, gauge->output_count);
        gauge->scratch = NEW(double, sampler_scratch(&gauge->sampler, gauge->program));
    }
    arena_free(&arena);
    return smooth;
}

void gauge_close(Gauge *gauge)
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

int gauge_read(Gauge *gauge, int first, int most)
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

bool gauge_require_finite(const Quantity *quantity, double value, Error *error)
{
    return isfinite(value) ||
           error_at(error, quantity->expr->place,
                    "this expression is not finite everywhere that it is needed");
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
                              barycentric, NULL, gradients[i]);
    }
    ProgramInput input = samples->input;
    input.gradients = arrays;
    const double *value = NULL;
    program_run(gauge->program, &input, 1, samples->scratch, &value);
    return *value;
}

bool gauge_at_point(const Quantity *quantity, const double *point, double *result, Error *error)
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
    return opened && gauge_require_finite(quantity, *result, error);
}

bool gauge_at_nodes(const Quantity *quantity, double *values, int stride, Error *error)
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
        opened =
            gauge_at_point(quantity, space_point(space, (int)node), values + node * stride, error);
    }
    return opened &&
           gauge_require_finite(quantity, vector_largest(space->node_count, values, stride), error);
}
