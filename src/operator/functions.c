#include "operator/functions.h"

#include "assembly/measure.h"
#include "base/batch.h"
#include "base/memory.h"
#include "linalg/vector.h"
#include "symbolic/rewrite.h"
#include "tuning/tuning.h"

#include <math.h>
#include <stdlib.h>

double *function_create(const Operator *op, const double *u)
{
    const int length = op->value_count + op->input_count;
    return u ? COPY(double, u, length) : NEW(double, length);
}

void function_impose(const Operator *op, double *u)
{
    system_impose(op->system, u);
}

double function_size(const Operator *op, const double *u)
{
    if (op->typed_count == op->field_count)
        return vector_largest(op->value_count, u, 1);
    double sizes[MAX_FIELDS];
    for (int i = 0; i < op->typed_count; i++)
        sizes[i] = vector_largest(op->node_count, u + i, op->field_count);
    return vector_largest(op->typed_count, sizes, 1);
}

static double height_of_first(const Operator *op, const double *u, int count)
{
    double heights[MAX_FIELDS];
    for (int i = 0; i < count; i++)
        heights[i] = vector_largest(op->node_count, u + i, op->field_count) / op->scales->unit[i];
    return vector_largest(count, heights, 1);
}

double function_typed_height(const Operator *op, const double *u)
{
    return height_of_first(op, u, op->typed_count);
}

double function_height(const Operator *op, const double *u)
{
    return height_of_first(op, u, op->field_count);
}

double function_amplitude(const Operator *op, const double *u)
{
    return height_of_first(op, u, op->function_count);
}

double function_relative_size(const Operator *op, const double *change, const double *u)
{
    double largest =
        function_amplitude(op, change) / scaled_reference(op->scales, function_amplitude(op, u));
    for (int i = op->function_count; i < op->typed_count; i++)
        largest = fmax(largest, fabs(change[i]) / (fabs(u[i]) + NEAR * op->scales->unit[i]));
    return largest;
}

double function_key(const Operator *op, const double *u)
{
    const double *weights = op->system->space->weights;
    const int m = op->field_count;
    double key = 0;
    for (int i = 0; i < m; i++) {
        double sum = 0;
        for (int n = 0; n < op->node_count; n++)
            sum += weights[n] * fabs(u[n * m + i]);
        key += sum / (m * op->scales->unit[i]);
    }
    return key;
}

double function_l2_norm(const Operator *op, const double *u)
{
    return space_l2_norm(op->system->space, op->typed_count, op->field_count, u);
}

double function_h1_seminorm(const Operator *op, const double *u)
{
    return space_h1_seminorm(op->system->space, op->typed_count, op->field_count, u);
}

double function_mean_height(const Operator *op, const double *u, double l2_norm)
{
    double norm = l2_norm / op->scales->unit[0];
    if (op->field_count > 1) {
        double *scaled = function_create(op, u);
        for (int row = 0; row < op->value_count; row++)
            scaled[row] /= op->scales->unit[row % op->field_count];
        norm = function_l2_norm(op, scaled);
        free(scaled);
    }
    return norm / sqrt(op->system->space->volume);
}

double *function_weights(const Operator *op)
{
    const int m = op->field_count;
    double *weights = function_create(op, NULL);
    for (int row = 0; row < op->value_count; row++)
        if (op->positions[row] >= 0 && row % m < op->typed_count)
            weights[op->rows[op->positions[row]]] +=
                op->system->space->weights[row / m] /
                (op->typed_count * pow(op->scales->unit[row % m], 2));
    return weights;
}

void function_peak(const Operator *op, const double *u, int field, double sign, double *state)
{
    const int m = op->field_count;
    int peak = 0;
    for (int n = 1; n < op->node_count; n++)
        peak = sign * u[n * m + field] > sign * u[peak * m + field] ? n : peak;
    for (int i = 0; i < m; i++)
        state[i] = u[peak * m + i] / op->scales->unit[i];
}

void function_splice(const Operator *op, const Seam *seam, const double *u, double *spliced)
{
    const Space *space = op->system->space;
    const int m = op->field_count;
    for (int n = 0; n < op->node_count; n++) {
        const double *behind =
            space_point(space, seam->opposites ? seam->opposites[n] : seam->node);
        double lead = 0;
        for (int axis = 0; axis < op->dimension; axis++)
            lead += seam->normal[axis] * (space_point(space, n)[axis] - behind[axis]);
        if (lead > 0)
            vector_copy(m, u + n * m, spliced + n * m);
    }
}

typedef struct {
    const Operator *op;
    const double *u;
} Function;

/* The weight falls along each axis, at rates that no symmetry can exchange. */
static double tilted_sum(const void *context, int first, int end)
{
    const Operator *op = ((const Function *)context)->op;
    const double *u = ((const Function *)context)->u;
    const Space *space = op->system->space;
    const double *origin = space_point(space, 0);
    double sum = 0;
    for (int n = first; n < end; n++) {
        double weight = 1;
        double rate = PRECEDENCE_TILT * op->scales->wavenumber;
        for (int axis = 0; axis < op->dimension; axis++) {
            weight *= 1 + rate * (space_point(space, n)[axis] - origin[axis]);
            rate *= GOLDEN;
        }
        sum += space->weights[n] * u[n * op->field_count] / weight;
    }
    return sum;
}

double function_precedence(const Operator *op, const double *u)
{
    return batch_sum(op->node_count, tilted_sum, &(Function){op, u});
}

static const Expr *with_inputs(Arena *arena, const Expr *expr, void *inputs)
{
    return expr->kind == EXPR_PARAMETER && expr->varies
               ? expr_number(arena, (*(const double **)inputs)[expr->index])
               : NULL;
}

double *function_values_of(const Operator *op, const Expr *expr, const double *u)
{
    Field fields[MAX_FIELDS];
    for (int i = 0; i < op->field_count; i++)
        fields[i] = (Field){u + i, op->field_count, i};
    double *values = NEW(double, op->node_count);
    Error undefined;
    Arena arena = {0};
    const double *inputs = u + op->value_count;
    const Expr *plain = expr->varies ? expr_rewrite(&arena, expr, with_inputs, &inputs) : expr;
    const bool is_defined =
        quantity_at_nodes(&(Quantity){op->system->space, plain, fields, op->field_count, 0, NULL},
                          values, 1, &undefined);
    arena_free(&arena);
    if (is_defined)
        return values;
    free(values);
    return NULL;
}
