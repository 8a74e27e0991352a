#include "fem/measure.h"

#include "base/memory.h"
#include "fem/sampler.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* A quadratic's extreme lies between the nodes, and is looked for on a lattice this fine. */
enum { LATTICE = 32 };

/* An expression, and perhaps its gradient, ready to be evaluated at a rule's points. */
typedef struct {
    const Quantity *quantity;
    Sampler sampler;
    Program *program;
    double *scratch;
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

/* Takes over the rule. The gauge must be closed even if this fails. */
static bool gauge_open(Gauge *gauge, const Quantity *quantity, Quadrature rule, bool with_gradient,
                       Error *error)
{
    const Space *space = quantity->space;
    *gauge = (Gauge){quantity, sampler_create(space, &space->cells, rule, quantity->field_count, 0),
                     .output_count = with_gradient ? 1 + space->dimension : 1};
    if (quantity->field_count > MAX_SAMPLED_FIELDS)
        return error_at(error, quantity->expr->place, "an expression may hold at most %d fields",
                        MAX_SAMPLED_FIELDS);
    Arena arena = {0};
    const Expr *outputs[1 + MAX_DIMENSION];
    bool smooth = true;
    for (int k = 0; k < gauge->output_count; k++) {
        outputs[k] = expr_carry_out_partials(&arena, k ? expr_partial(&arena, quantity->expr, k - 1)
                                                       : quantity->expr);
        gauge->sampler.uses |= outputs[k]->uses;
        smooth = smooth && !has_second_derivative(outputs[k]) && !(outputs[k]->uses & USES_NORMAL);
    }
    if (smooth) {
        gauge->program = program_compile(outputs, gauge->output_count);
        gauge->scratch = NEW(double, sampler_scratch(&gauge->sampler, gauge->program));
    }
    arena_free(&arena);
    return smooth || error_at(error, quantity->expr->place,
                              "a finite element field has first derivatives along the axes only");
}

static void gauge_close(Gauge *gauge)
{
    sampler_free(&gauge->sampler);
    program_free(gauge->program);
    free(gauge->scratch);
}

/* Evaluates on up to `most` cells from `first`, and returns on how many. */
static int gauge_read(Gauge *gauge, int first, int most)
{
    const int left = gauge->quantity->space->cells.count - first;
    const int count = left < most ? left : most;
    Samples samples;
    sampler_fill(&gauge->sampler, gauge->quantity->fields, first, count, gauge->scratch, &samples);
    program_run(gauge->program, &samples.input, samples.point_count, samples.scratch,
                gauge->outputs);
    return count;
}

static bool require_finite(const Quantity *quantity, double value, Error *error)
{
    return isfinite(value) ||
           error_at(error, quantity->expr->place,
                    "this expression is not finite everywhere that it is needed");
}

static bool integrate(const Quantity *quantity, Measure measure, double *result, Error *error)
{
    const Space *space = quantity->space;
    const int degree = space->dimension == 1   ? 11
                       : space->dimension == 2 ? 2 * space->degree + 2
                                               : 5;
    Gauge gauge;
    const bool opened =
        gauge_open(&gauge, quantity, quadrature_create(space->dimension, degree, false),
                   measure == MEASURE_H1_NORM, error);
    double sum = 0;
    for (int first = 0; opened && first < space->cells.count; first += BLOCK) {
        const int count = gauge_read(&gauge, first, BLOCK);
        for (int k = 0; k < gauge.output_count; k++)
            for (int q = 0; q < gauge.sampler.rule.count; q++) {
                const double *values = gauge.outputs[k] + q * count;
                double part = 0;
                for (int s = 0; s < count; s++)
                    part += space->cells.volumes[first + s] * values[s] *
                            (measure == MEASURE_INTEGRAL ? 1 : values[s]);
                sum += gauge.sampler.rule.points[q].weight * part;
            }
    }
    gauge_close(&gauge);
    *result = measure == MEASURE_INTEGRAL ? sum : sqrt(sum);
    return opened && require_finite(quantity, sum, error);
}

bool quantity_at_nodes(const Quantity *quantity, double *values, int stride, Error *error)
{
    const Space *space = quantity->space;
    const int n = space->cells.element.node_count;
    if (quantity->expr->kind == EXPR_FIELD) {
        const Field field = quantity->fields[quantity->expr->index];
        for (long node = 0; node < space->node_count; node++)
            values[node * stride] = field.values[node * field.stride];
        return true;
    }
    Quadrature nodes = {0};
    for (int a = 0; a < n; a++) {
        double barycentric[MAX_VERTICES];
        element_node(&space->cells.element, a, barycentric);
        quadrature_add(&nodes, barycentric, 0);
    }
    Gauge gauge;
    const bool opened = gauge_open(&gauge, quantity, nodes, false, error);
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
    return opened &&
           require_finite(quantity, vector_largest(space->node_count, values, stride), error);
}

/* Raises `best`, the largest value of sign * quantity, by looking in the cells around its node. */
static bool look_around(const Quantity *quantity, int node, double sign, double *best, Error *error)
{
    const Simplices *cells = &quantity->space->cells;
    Quadrature lattice = {0};
    quadrature_add_lattice(&lattice, quantity->space->dimension,
                           quantity->space->dimension == 1 ? LATTICE * LATTICE : LATTICE, 0, 0);
    Gauge gauge;
    const bool opened = gauge_open(&gauge, quantity, lattice, false, error);
    for (int k = 0; opened && k < cells->count * cells->element.node_count; k++) {
        if (cells->nodes[k] != node)
            continue;
        gauge_read(&gauge, k / cells->element.node_count, 1);
        for (int q = 0; q < lattice.count; q++)
            *best = fmax(*best, sign * gauge.outputs[0][q]);
    }
    gauge_close(&gauge);
    return opened;
}

static bool find_extreme(const Quantity *quantity, double sign, double *result, Error *error)
{
    const Space *space = quantity->space;
    double *values = NEW(double, space->node_count);
    bool found = quantity_at_nodes(quantity, values, 1, error);
    int node = 0;
    for (int n = 0; n < space->node_count; n++)
        if (sign * values[n] > sign * values[node])
            node = n;
    double best = sign * values[node];
    free(values);
    if (found && space->degree == 2)
        found = look_around(quantity, node, sign, &best, error);
    *result = sign * best + 0.0; /* no negative zero */
    return found;
}

bool quantity_measure(const Quantity *quantity, Measure measure, double *result, Error *error)
{
    if (measure == MEASURE_MIN || measure == MEASURE_MAX)
        return find_extreme(quantity, measure == MEASURE_MAX ? 1 : -1, result, error);
    return integrate(quantity, measure, result, error);
}

bool quantity_at(const Quantity *quantity, const double *point, double *result, Error *error)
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
        *result = gauge.outputs[0][0];
    }
    gauge_close(&gauge);
    return opened && require_finite(quantity, *result, error);
}
