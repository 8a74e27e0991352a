#include "operator/assumptions.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* About what it changes by, as each field changes by its own size. */
static double sensitivity(const Operator *op, const Expr *expr, const double *u)
{
    const Scales *scales = op->scales;
    double sizes[MAX_FIELDS], slopes[MAX_FIELDS * MAX_DIMENSION];
    for (int i = 0; i < op->field_count; i++)
        sizes[i] = vector_largest(op->node_count, u + i, op->field_count) +
                   NEAR * scales->smallest * scales->unit[i];
    for (int k = 0; k < op->field_count * MAX_DIMENSION; k++)
        slopes[k] = sizes[k / MAX_DIMENSION] * scales->wavenumber;
    const ExprPoint at = {scales->samples[SAMPLE_COUNT / 2], sizes, slopes, NULL};
    Arena arena = {0};
    double sum = 0;
    for (int i = 0; i < op->field_count; i++)
        for (int axis = VALUE; axis < op->dimension; axis++) {
            const double slope = expr_evaluate(expr_derivative(&arena, expr, i, axis), &at);
            sum += isfinite(slope)
                       ? fabs(slope) * (axis == VALUE ? sizes[i] : slopes[MAX_DIMENSION * i])
                       : 0;
        }
    arena_free(&arena);
    return sum;
}

static bool assumption_holds(const Operator *op, const Assumption *assumption, const double *u,
                             double tolerance, bool strictly)
{
    double *values = function_values_of(op, assumption->expr, u);
    double lowest = values ? INFINITY : -INFINITY, highest = -INFINITY;
    for (int node = 0; values && node < op->node_count; node++) {
        lowest = fmin(lowest, values[node]);
        highest = fmax(highest, values[node]);
    }
    free(values);
    const double size = sensitivity(op, assumption->expr, u);
    return lowest >= -tolerance * fmax(size, highest) &&
           !(strictly && assumption->is_strict && highest <= fmin(tolerance, SAME_SOLUTION) * size);
}

bool assumptions_hold(const Operator *op, const double *u, double tolerance, bool strictly)
{
    const Problem *problem = &op->system->model->reduced;
    for (int k = 0; k < problem->assumption_count; k++)
        if (!assumption_holds(op, &problem->assumptions[k], u, tolerance, strictly))
            return false;
    return true;
}

static bool is_on_numbers(const Operator *op, const Assumption *assumption)
{
    for (int i = 0; i < op->function_count; i++)
        if (expr_order(assumption->expr, i) >= 0)
            return false;
    return true;
}

/* An eigenvalue is far less accurate on a coarse level than the shape of its function. */
bool assumptions_may_hold(const Operator *op, const double *u, double tolerance)
{
    const Problem *problem = &op->system->model->reduced;
    for (const Assumption *a = problem->assumptions;
         a < problem->assumptions + problem->assumption_count; a++)
        if (!assumption_holds(op, a, u, is_on_numbers(op, a) ? JUMP : tolerance, false))
            return false;
    return true;
}

bool assumptions_hold_narrowly(const Operator *op, const double *u, double share)
{
    const Problem *problem = &op->system->model->reduced;
    double moved[MAX_FIELDS] = {0};
    for (int i = op->function_count; i < op->field_count; i++)
        moved[i] = u[i] + share * op->scales->unit[i];
    bool narrowly = false;
    for (const Assumption *a = problem->assumptions;
         a < problem->assumptions + problem->assumption_count; a++) {
        if (!a->is_strict || !is_on_numbers(op, a) || a->expr->uses != USES_FIELD)
            continue;
        const double own =
            expr_evaluate(a->expr, &(ExprPoint){.fields = u, .inputs = u + op->value_count});
        narrowly =
            narrowly ||
            fabs(own) <= fabs(expr_evaluate(a->expr, &(ExprPoint){.fields = moved,
                                                                  .inputs = u + op->value_count}) -
                              own);
    }
    return narrowly;
}

/* A sum in which every value counts, and no place does. The root lets small ones count too. */
static double signature(const Operator *op, const double *u)
{
    const Problem *problem = &op->system->model->reduced;
    double sum = 0;
    for (int k = 0; k < problem->assumption_count; k++) {
        double *values = function_values_of(op, problem->assumptions[k].expr, u);
        const double size = values ? vector_largest(op->node_count, values, 1) : 0;
        for (int node = 0; values && size > 0 && node < op->node_count; node++)
            sum += sqrt(sqrt(size)) * exp(values[node] / size);
        free(values);
    }
    return sum;
}

bool assumptions_agree(const Operator *op, const double *u, const double *v)
{
    const double own = signature(op, u);
    return fabs(own - signature(op, v)) <= AGREEMENT * own;
}

/* Narrows the range of a field, in its unit, if the expression is affine in that field alone. */
static void narrow(const Operator *op, const Expr *expr, int field, double range[2])
{
    Arena arena = {0};
    const Expr *slope = expr_derivative(&arena, expr, field, VALUE);
    bool is_bound = expr->uses == USES_FIELD && !slope->uses;
    for (int i = 0; i < op->field_count; i++)
        is_bound = is_bound && (expr_order(expr, i) == 0) == (i == field);
    const double rate = is_bound ? expr_evaluate(slope, NULL) : 0;
    arena_free(&arena);
    if (rate == 0)
        return;
    const double bound = -expr_evaluate(expr, &(ExprPoint){.fields = (double[MAX_FIELDS]){0}}) /
                         (rate * op->scales->unit[field]);
    range[rate < 0] = rate < 0 ? fmin(range[1], bound) : fmax(range[0], bound);
}

static void find_range(const Operator *op, int field, double range[2])
{
    const Problem *problem = &op->system->model->reduced;
    range[0] = -(range[1] = INFINITY);
    for (int k = 0; k < problem->assumption_count; k++)
        narrow(op, problem->assumptions[k].expr, field, range);
}

double assumptions_limit_on_numbers(const Operator *op)
{
    double limit = 0;
    for (int i = op->function_count; i < op->typed_count; i++) {
        double range[2];
        find_range(op, i, range);
        for (int end = 0; end < 2; end++)
            if (isfinite(range[end]))
                limit = fmax(limit, (end ? 1 : -1) * range[end] * op->scales->unit[i]);
    }
    return limit;
}

static double reflected(double value, const double range[2], double margin)
{
    const double width = range[1] - range[0];
    if (isfinite(width))
        return width > 0 ? range[0] + fabs(remainder(value - range[0], 2 * width)) : value;
    const double bound = isfinite(range[0]) ? range[0] : range[1];
    const double distance = fabs(value - bound);
    return isfinite(bound)
               ? bound + copysign(distance > 0 ? distance : margin, isfinite(range[0]) ? 1 : -1)
               : value;
}

void assumptions_confine(const Operator *op, double *x)
{
    const Model *model = op->system->model;
    if (model->reduced.assumption_count == 0)
        return;
    double ranges[MAX_FIELDS][2];
    for (int i = 0; i < op->field_count; i++)
        find_range(op, i, ranges[i]);
    for (int k = 0; k < op->free_count; k++)
        x[k] = reflected(x[k], ranges[op->fields[k]], model->roles[op->fields[k]].is_number);
}
