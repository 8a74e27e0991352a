#include "symbolic/asymptote.h"

#include "symbolic/function.h"

#include <math.h>

/* log|u| counts as a power, far below any that one would type. */
static const double LOGARITHMIC = 0x1p-30, LEAST_POWER = 0x1p-20;

static const Asymptote UNKNOWN = {INFINITY, {-INFINITY, INFINITY, false}};

static Asymptote bounded(Interval values)
{
    if (isinf(interval_magnitude(values)))
        return UNKNOWN;
    return (Asymptote){0, values};
}

static Asymptote exactly(double order, double limit)
{
    return (Asymptote){order, interval_between(limit, limit)};
}

static Asymptote scaled(double factor, Asymptote a)
{
    return (Asymptote){a.order, interval_scale(factor, a.limit)};
}

Asymptote asymptote_add(Asymptote a, Asymptote b)
{
    if (a.order != b.order)
        return a.order > b.order ? a : b;
    /* Of two exponentials, either may win. */
    return (Asymptote){a.order, isinf(a.order) ? interval_hull(a.limit, b.limit)
                                               : interval_add(a.limit, b.limit)};
}

static Asymptote multiply(Asymptote a, Asymptote b)
{
    const double order = a.order + b.order;
    return isnan(order) ? UNKNOWN : (Asymptote){order, interval_multiply(a.limit, b.limit)};
}

static Asymptote power(Asymptote base, double exponent)
{
    const Interval limit = interval_power(base.limit, exponent);
    if (exponent == 0 || isinf(interval_magnitude(limit)))
        return UNKNOWN;
    return (Asymptote){base.order * exponent, limit};
}

/* Where its values end up. */
static Interval destination(Asymptote a)
{
    if (a.order <= 0)
        return interval_scale(a.order == 0, a.limit);
    return interval_between(a.limit.low > 0 ? INFINITY : -INFINITY,
                            a.limit.high < 0 ? -INFINITY : INFINITY);
}

/* Any operation that stays bounded where its operands end up. */
static Asymptote by_destination(const Expr *operation, Asymptote a, Asymptote b)
{
    return bounded(interval_of_operation(operation, destination(a), destination(b)));
}

/* f(t a, t b) = t^degree f(a, b) for t > 0. */
static Asymptote homogeneous(const Expr *call, double degree, Asymptote a, Asymptote b)
{
    const Interval difference = asymptote_add(a, scaled(-1, b)).limit;
    const Function *function = function_get(call->index);
    if (function->binary && function->shape == SHAPE_MONOTONE && !interval_holds_zero(difference))
        return function->binary(difference.low, 0) != 0 ? a : b; /* min or max has chosen */
    const double order = fmax(a.order, b.order);
    return (Asymptote){degree * order,
                       interval_of_operation(call, interval_scale(a.order == order, a.limit),
                                             interval_scale(b.order == order, b.limit))};
}

static Asymptote of_call(const Expr *call, Asymptote a, Asymptote b)
{
    const Function *function = function_get(call->index);
    if (function->homogeneity > 0)
        return homogeneous(call, function->homogeneity, a, b);
    const bool like_a_power = fabs(a.order) > LEAST_POWER && !interval_holds_zero(a.limit);
    if (function->unary == log && like_a_power && a.limit.low > 0 && isfinite(a.order))
        return exactly(LOGARITHMIC, a.order);
    if ((function->unary == exp || function->unary == sinh || function->unary == cosh) &&
        like_a_power && a.order > 0) {
        const double end = function->unary(destination(a).low);
        return exactly(end == 0 ? -INFINITY : INFINITY, copysign(1, end));
    }
    return by_destination(call, a, b);
}

Asymptote asymptote_of(const Expr *expr, const ExprBox *box, int field, double side)
{
    if (!expr || expr_is_number(expr, 0))
        return exactly(-INFINITY, 0);
    if (expr->kind == EXPR_FIELD && expr->index == field)
        return exactly(1, side);
    if (!expr->left || expr->kind == EXPR_PARTIAL || !(expr->uses & USES_FIELD))
        return bounded(interval_of_expr(expr, box));
    const Asymptote a = asymptote_of(expr->left, box, field, side);
    const Asymptote b = asymptote_of(expr->right, box, field, side);
    switch (expr->kind) {
    case EXPR_NEGATE:
        return scaled(-1, a);
    case EXPR_ADD:
        return asymptote_add(a, b);
    case EXPR_SUBTRACT:
        return asymptote_add(a, scaled(-1, b));
    case EXPR_MULTIPLY:
        return multiply(a, b);
    case EXPR_DIVIDE:
        return multiply(a, power(b, -1));
    case EXPR_POWER:
        return expr->right->uses ? by_destination(expr, a, b)
                                 : power(a, expr_evaluate(expr->right, NULL));
    default:
        return of_call(expr, a, b);
    }
}
