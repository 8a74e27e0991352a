#include "symbolic/interval.h"

#include "symbolic/bessel.h"
#include "symbolic/function.h"

#include <math.h>

static const Interval UNDEFINED = {-INFINITY, INFINITY, true};

Interval interval_between(double a, double b)
{
    return isnan(a) || isnan(b) ? UNDEFINED : (Interval){fmin(a, b), fmax(a, b), false};
}

Interval interval_whole_line(void)
{
    return interval_between(-INFINITY, INFINITY);
}

ExprBox box_of_everything(void)
{
    ExprBox box;
    for (int axis = 0; axis < MAX_DIMENSION; axis++)
        box.coordinates[axis] = interval_whole_line();
    for (int i = 0; i < MAX_FIELDS; i++)
        box.fields[i] = interval_whole_line();
    return box;
}

Interval interval_hull(Interval a, Interval b)
{
    return (Interval){fmin(a.low, b.low), fmax(a.high, b.high), a.singular || b.singular};
}

/* An end that has overflowed meets its opposite in a NaN. */
Interval interval_add(Interval a, Interval b)
{
    return (Interval){fmax(a.low + b.low, -INFINITY), fmin(a.high + b.high, INFINITY),
                      a.singular || b.singular};
}

/* An infinite end is a limit that is never reached, so zero times it is zero. */
static double end_product(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

Interval interval_scale(double factor, Interval a)
{
    Interval scaled = interval_between(end_product(factor, a.low), end_product(factor, a.high));
    scaled.singular = scaled.singular || a.singular;
    return scaled;
}

Interval interval_multiply(Interval a, Interval b)
{
    Interval product = interval_hull(interval_scale(a.low, b), interval_scale(a.high, b));
    product.singular = product.singular || a.singular;
    return product;
}

double interval_magnitude(Interval a)
{
    return fmax(fabs(a.low), fabs(a.high));
}

bool interval_holds_zero(Interval a)
{
    return a.low <= 0 && a.high >= 0;
}

static Interval absolute(Interval a)
{
    return interval_between(interval_holds_zero(a) ? 0 : fmin(fabs(a.low), fabs(a.high)),
                            interval_magnitude(a));
}

/* A power is monotone on either side of zero, and the sign of a zero tells pow the side. */
Interval interval_power(Interval base, double exponent)
{
    const double low = base.low == 0 ? 0.0 : base.low;
    const double high = base.high == 0 && low < 0 ? -0.0 : base.high;
    Interval power = interval_between(pow(low, exponent), pow(high, exponent));
    if (low < 0 && high > 0)
        power = interval_hull(power, interval_between(pow(-0.0, exponent), pow(0.0, exponent)));
    if (low < 0 && exponent != round(exponent))
        return UNDEFINED;
    power.singular = base.singular || (exponent < 0 && interval_holds_zero(base));
    return power;
}

/* Does it hold a point offset + k period? */
static bool holds_phase(Interval a, double offset, double period)
{
    return ceil((a.low - offset) / period) <= floor((a.high - offset) / period);
}

static Interval of_monotone(double (*function)(double), Interval a)
{
    return interval_between(function(a.low), function(a.high));
}

static Interval of_monotone_call(const Function *function, Interval a, Interval b)
{
    if (function->binary)
        return interval_between(function->binary(a.low, b.low), function->binary(a.high, b.high));
    Interval values = of_monotone(function->unary, a);
    /* A logarithm has its pole at 0, and atanh at 1 and -1; elsewhere infinity is an overflow. */
    values.singular = values.singular || (fabs(a.low) <= 1 && isinf(function->unary(a.low))) ||
                      (fabs(a.high) <= 1 && isinf(function->unary(a.high)));
    return values;
}

static Interval of_wave(double (*function)(double), double crest, Interval a)
{
    if (!(a.high - a.low < 2 * M_PI))
        return interval_between(-1, 1);
    Interval wave = of_monotone(function, a);
    wave.high = holds_phase(a, crest, 2 * M_PI) ? 1 : wave.high;
    wave.low = holds_phase(a, crest + M_PI, 2 * M_PI) ? -1 : wave.low;
    return wave;
}

/* Away from its cut, the angle of a box is extreme at corners. */
static Interval of_angle(Interval y, Interval x)
{
    if (interval_holds_zero(y) && x.low <= 0)
        return (Interval){-M_PI, M_PI, true};
    return interval_hull(interval_between(atan2(y.low, x.low), atan2(y.low, x.high)),
                         interval_between(atan2(y.high, x.low), atan2(y.high, x.high)));
}

static Interval of_function(const Function *function, Interval a, Interval b)
{
    Interval result = UNDEFINED;
    switch (function->shape) {
    case SHAPE_MONOTONE:
        return of_monotone_call(function, a, b);
    case SHAPE_EVEN:
        return of_monotone_call(function, absolute(a), absolute(b));
    case SHAPE_STEPS:
        result = of_monotone(function->unary, a);
        result.singular = result.low != result.high;
        return result;
    case SHAPE_SINE:
        return of_wave(function->unary, M_PI / 2, a);
    case SHAPE_COSINE:
        return of_wave(function->unary, 0, a);
    case SHAPE_TANGENT:
        return holds_phase(a, M_PI / 2, M_PI) ? UNDEFINED : of_monotone(function->unary, a);
    case SHAPE_COTANGENT:
        return holds_phase(a, 0, M_PI) ? UNDEFINED : of_monotone(function->unary, a);
    case SHAPE_ANGLE:
        return of_angle(a, b);
    case SHAPE_BESSEL:
        return bessel_bounds(function->binary, a.low, b);
    case SHAPE_POWER:
        break;
    }
    if (b.low == b.high)
        return interval_power(a, b.low);
    return a.low < 0 ? UNDEFINED : of_monotone(exp, interval_multiply(b, of_monotone(log, a)));
}

static Interval of_operands(const Expr *operation, Interval a, Interval b)
{
    switch (operation->kind) {
    case EXPR_NEGATE:
        return interval_scale(-1, a);
    case EXPR_ADD:
        return interval_add(a, b);
    case EXPR_SUBTRACT:
        return interval_add(a, interval_scale(-1, b));
    case EXPR_MULTIPLY:
        return interval_multiply(a, b);
    case EXPR_DIVIDE:
        return interval_multiply(a, interval_power(b, -1));
    case EXPR_POWER:
        return of_function(function_get(FUNCTION_GUARDED_POWER), a, b);
    case EXPR_CALL:
        return of_function(function_get(operation->index), a, b);
    default:
        return UNDEFINED;
    }
}

Interval interval_of_operation(const Expr *operation, Interval left, Interval right)
{
    Interval result = of_operands(operation, left, right);
    result.singular =
        operation->uses & USES_FIELD && (result.singular || left.singular || right.singular);
    return result;
}

Interval interval_of_expr(const Expr *expr, const ExprBox *box)
{
    if (!expr)
        return interval_between(0, 0);
    switch (expr->kind) {
    case EXPR_NUMBER:
    case EXPR_PARAMETER:
        return interval_between(expr->value, expr->value);
    case EXPR_COORDINATE:
        return box->coordinates[expr->index];
    case EXPR_INDICATOR:
        return interval_between(0, 1);
    case EXPR_FIELD:
        return box->fields[expr->index];
    case EXPR_PARTIAL:
        return interval_whole_line();
    default:
        return interval_of_operation(expr, interval_of_expr(expr->left, box),
                                     interval_of_expr(expr->right, box));
    }
}
