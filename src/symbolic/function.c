#include "symbolic/function.h"

#include "base/memory.h"
#include "symbolic/bessel.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Values. All of them pass NaN on, so that a step outside a function's domain is noticed. */

static double sech(double a)
{
    return 1 / cosh(a);
}

static double cot(double a)
{
    return 1 / tan(a);
}

static double sign(double a)
{
    return isnan(a) ? a : (double)((a > 0) - (a < 0));
}

static double step(double a)
{
    return isnan(a) ? a : (double)(a >= 0);
}

static double minimum(double a, double b)
{
    return a < b || isnan(a) ? a : b;
}

static double maximum(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

/* It has the sign of b. */
static double modulo(double a, double b)
{
    const double rest = fmod(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

static double guarded_power(double a, double b)
{
    if (a == 0 && b < 0)
        return 0;
    return b == -1 ? 1 / a : pow(a, b);
}

/* Shorthand for the derivatives. */

static const Expr *of(Arena *arena, int function, const Expr *argument)
{
    return expr_call(arena, function, argument, NULL);
}

static const Expr *square(Arena *arena, const Expr *a)
{
    return expr_power(arena, a, expr_number(arena, 2));
}

static const Expr *plus(Arena *arena, double number, const Expr *a)
{
    return expr_add(arena, expr_number(arena, number), a);
}

static const Expr *one_minus(Arena *arena, const Expr *a)
{
    return expr_subtract(arena, expr_number(arena, 1), a);
}

static const Expr *over(Arena *arena, double number, const Expr *a)
{
    return expr_divide(arena, expr_number(arena, number), a);
}

static const Expr *guarded_quotient(Arena *arena, const Expr *a, const Expr *b)
{
    return expr_multiply(arena, a,
                         expr_call(arena, FUNCTION_GUARDED_POWER, b, expr_number(arena, -1)));
}

/* Derivatives. */

static const Expr *sin_slope(Arena *arena, const Expr *call)
{
    return of(arena, FUNCTION_COS, call->left);
}

static const Expr *cos_slope(Arena *arena, const Expr *call)
{
    return expr_negate(arena, of(arena, FUNCTION_SIN, call->left));
}

static const Expr *tan_slope(Arena *arena, const Expr *call)
{
    return plus(arena, 1, square(arena, call));
}

static const Expr *cot_slope(Arena *arena, const Expr *call)
{
    return expr_negate(arena, tan_slope(arena, call));
}

static const Expr *atanh_slope(Arena *arena, const Expr *call)
{
    return over(arena, 1, one_minus(arena, square(arena, call->left)));
}

static const Expr *asin_slope(Arena *arena, const Expr *call)
{
    return over(arena, 1, of(arena, FUNCTION_SQRT, one_minus(arena, square(arena, call->left))));
}

static const Expr *acos_slope(Arena *arena, const Expr *call)
{
    return expr_negate(arena, asin_slope(arena, call));
}

static const Expr *atan_slope(Arena *arena, const Expr *call)
{
    return over(arena, 1, plus(arena, 1, square(arena, call->left)));
}

static const Expr *sinh_slope(Arena *arena, const Expr *call)
{
    return of(arena, FUNCTION_COSH, call->left);
}

static const Expr *cosh_slope(Arena *arena, const Expr *call)
{
    return of(arena, FUNCTION_SINH, call->left);
}

static const Expr *tanh_slope(Arena *arena, const Expr *call)
{
    return square(arena, of(arena, FUNCTION_SECH, call->left));
}

static const Expr *sech_slope(Arena *arena, const Expr *call)
{
    return expr_negate(arena, expr_multiply(arena, call, of(arena, FUNCTION_TANH, call->left)));
}

static const Expr *asinh_slope(Arena *arena, const Expr *call)
{
    return of(arena, FUNCTION_SECH, call);
}

static const Expr *acosh_slope(Arena *arena, const Expr *call)
{
    return over(arena, 1, of(arena, FUNCTION_SINH, call));
}

static const Expr *exp_slope(Arena *arena, const Expr *call)
{
    (void)arena;
    return call;
}

static const Expr *log_slope(Arena *arena, const Expr *call)
{
    return over(arena, 1, call->left);
}

static const Expr *log2_slope(Arena *arena, const Expr *call)
{
    return over(arena, M_LOG2E, call->left);
}

static const Expr *log10_slope(Arena *arena, const Expr *call)
{
    return over(arena, M_LOG10E, call->left);
}

static const Expr *sqrt_slope(Arena *arena, const Expr *call)
{
    return guarded_quotient(arena, expr_number(arena, 0.5), call);
}

static const Expr *cbrt_slope(Arena *arena, const Expr *call)
{
    return guarded_quotient(arena, expr_number(arena, 1.0 / 3), square(arena, call));
}

static const Expr *abs_slope(Arena *arena, const Expr *call)
{
    return of(arena, FUNCTION_SIGN, call->left);
}

static const Expr *erf_slope(Arena *arena, const Expr *call)
{
    const Expr *bell = of(arena, FUNCTION_EXP, expr_negate(arena, square(arena, call->left)));
    return expr_multiply(arena, expr_number(arena, M_2_SQRTPI), bell);
}

static const Expr *erfc_slope(Arena *arena, const Expr *call)
{
    return expr_negate(arena, erf_slope(arena, call));
}

static const Expr *over_radius_squared(Arena *arena, const Expr *a, const Expr *call)
{
    return expr_divide(arena, a,
                       expr_add(arena, square(arena, call->left), square(arena, call->right)));
}

static const Expr *atan2_first_slope(Arena *arena, const Expr *call)
{
    return over_radius_squared(arena, call->right, call);
}

static const Expr *atan2_second_slope(Arena *arena, const Expr *call)
{
    return over_radius_squared(arena, expr_negate(arena, call->left), call);
}

static const Expr *hypot_first_slope(Arena *arena, const Expr *call)
{
    return guarded_quotient(arena, call->left, call);
}

static const Expr *hypot_second_slope(Arena *arena, const Expr *call)
{
    return guarded_quotient(arena, call->right, call);
}

static const Expr *no_slope(Arena *arena, const Expr *call)
{
    (void)call;
    return expr_number(arena, NAN);
}

static const Expr *bessel_slope(Arena *arena, const Expr *call)
{
    Bessel *const kind = function_get(call->index)->binary;
    const Expr *below = expr_call(arena, call->index, plus(arena, -1, call->left), call->right);
    const Expr *above = expr_call(arena, call->index, plus(arena, 1, call->left), call->right);
    return expr_multiply(
        arena, expr_number(arena, kind == bessel_k ? -0.5 : 0.5),
        (kind == bessel_i || kind == bessel_k ? expr_add : expr_subtract)(arena, below, above));
}

static const Expr *first_is_larger(Arena *arena, const Expr *call)
{
    return of(arena, FUNCTION_STEP, expr_subtract(arena, call->left, call->right));
}

static const Expr *second_is_larger(Arena *arena, const Expr *call)
{
    return one_minus(arena, first_is_larger(arena, call));
}

const Expr *power_base_slope(Arena *arena, const Expr *power)
{
    const Expr *base = power->left, *exponent = power->right;
    const Expr *lowered = expr_subtract(arena, exponent, expr_number(arena, 1));
    const double p = exponent->uses || exponent->varies ? 0 : expr_evaluate(exponent, NULL);
    const bool plain = power->kind == EXPR_POWER && (p >= 1 || p < 0);
    return expr_multiply(arena, exponent,
                         plain ? expr_power(arena, base, lowered)
                               : expr_call(arena, FUNCTION_GUARDED_POWER, base, lowered));
}

/* a^b log a tends to 0 with a, and an input in the exponent meets a = 0 on every trivial branch. */
const Expr *power_exponent_slope(Arena *arena, const Expr *power)
{
    const Expr *base = power->right->varies ? plus(arena, DBL_MIN, power->left) : power->left;
    return expr_multiply(arena, power, of(arena, FUNCTION_LOG, base));
}

static const Function functions[] = {
    [FUNCTION_SIN] = {"sin", sin, NULL, {sin_slope}, SHAPE_SINE, -1, 0},
    [FUNCTION_COS] = {"cos", cos, NULL, {cos_slope}, SHAPE_COSINE, 1, 0},
    [FUNCTION_SINH] = {"sinh", sinh, NULL, {sinh_slope}, SHAPE_MONOTONE, -1, 0},
    [FUNCTION_COSH] = {"cosh", cosh, NULL, {cosh_slope}, SHAPE_EVEN, 1, 0},
    [FUNCTION_TANH] = {"tanh", tanh, NULL, {tanh_slope}, SHAPE_MONOTONE, -1, 0},
    [FUNCTION_SECH] = {"sech", sech, NULL, {sech_slope}, SHAPE_EVEN, 1, 0},
    [FUNCTION_EXP] = {"exp", exp, NULL, {exp_slope}, SHAPE_MONOTONE, 0, 0},
    [FUNCTION_LOG] = {"log", log, NULL, {log_slope}, SHAPE_MONOTONE, 0, 0},
    [FUNCTION_SQRT] = {"sqrt", sqrt, NULL, {sqrt_slope}, SHAPE_MONOTONE, 0, 0.5},
    [FUNCTION_ABS] = {"abs", fabs, NULL, {abs_slope}, SHAPE_EVEN, 1, 1},
    [FUNCTION_SIGN] = {"sign", sign, NULL, {NULL}, SHAPE_STEPS, -1, 0},
    [FUNCTION_STEP] = {"step", step, NULL, {NULL}, SHAPE_STEPS, 0, 0},
    [FUNCTION_FLOOR] = {"floor", floor, NULL, {NULL}, SHAPE_STEPS, 0, 0},
    /* Only of constants: expr_call writes any other with floor. */
    [FUNCTION_MOD] = {"mod", NULL, modulo, {NULL}, SHAPE_MONOTONE, 0, 0},
    {"tan", tan, NULL, {tan_slope}, SHAPE_TANGENT, -1, 0},
    {"cot", cot, NULL, {cot_slope}, SHAPE_COTANGENT, -1, 0},
    {"asin", asin, NULL, {asin_slope}, SHAPE_MONOTONE, -1, 0},
    {"acos", acos, NULL, {acos_slope}, SHAPE_MONOTONE, 0, 0},
    {"atan", atan, NULL, {atan_slope}, SHAPE_MONOTONE, -1, 0},
    {"asinh", asinh, NULL, {asinh_slope}, SHAPE_MONOTONE, -1, 0},
    {"acosh", acosh, NULL, {acosh_slope}, SHAPE_MONOTONE, 0, 0},
    {"atanh", atanh, NULL, {atanh_slope}, SHAPE_MONOTONE, -1, 0},
    {"ln", log, NULL, {log_slope}, SHAPE_MONOTONE, 0, 0},
    {"log2", log2, NULL, {log2_slope}, SHAPE_MONOTONE, 0, 0},
    {"log10", log10, NULL, {log10_slope}, SHAPE_MONOTONE, 0, 0},
    {"cbrt", cbrt, NULL, {cbrt_slope}, SHAPE_MONOTONE, -1, 1.0 / 3},
    {"erf", erf, NULL, {erf_slope}, SHAPE_MONOTONE, -1, 0},
    {"erfc", erfc, NULL, {erfc_slope}, SHAPE_MONOTONE, 0, 0},
    {"ceil", ceil, NULL, {NULL}, SHAPE_STEPS, 0, 0},
    {"round", round, NULL, {NULL}, SHAPE_STEPS, -1, 0},
    {"atan2", NULL, atan2, {atan2_first_slope, atan2_second_slope}, SHAPE_ANGLE, 0, 0},
    {"hypot", NULL, hypot, {hypot_first_slope, hypot_second_slope}, SHAPE_EVEN, 1, 1},
    {"besselj", NULL, bessel_j, {no_slope, bessel_slope}, SHAPE_BESSEL, 0, 0},
    {"bessely", NULL, bessel_y, {no_slope, bessel_slope}, SHAPE_BESSEL, 0, 0},
    {"besseli", NULL, bessel_i, {no_slope, bessel_slope}, SHAPE_BESSEL, 0, 0},
    {"besselk", NULL, bessel_k, {no_slope, bessel_slope}, SHAPE_BESSEL, 0, 0},
    {"min", NULL, minimum, {second_is_larger, first_is_larger}, SHAPE_MONOTONE, 0, 1},
    {"max", NULL, maximum, {first_is_larger, second_is_larger}, SHAPE_MONOTONE, 0, 1},
};

const Function *function_get(int function)
{
    static const Function guarded = {
        "^", NULL, guarded_power, {power_base_slope, power_exponent_slope}, SHAPE_POWER, 0, 0};
    return function == FUNCTION_GUARDED_POWER ? &guarded : &functions[function];
}

int function_count(void)
{
    return LENGTH(functions);
}

int function_find(const char *name)
{
    for (int i = 0; i < LENGTH(functions); i++)
        if (strcmp(functions[i].name, name) == 0)
            return i;
    return -1;
}

const char *function_name(int function)
{
    return function_get(function)->name;
}

int function_arity(int function)
{
    return function_get(function)->unary ? 1 : 2;
}

bool function_has_order(int function)
{
    return function_get(function)->shape == SHAPE_BESSEL;
}

double operation_value(const Expr *operation, double left, double right)
{
    switch (operation->kind) {
    case EXPR_NEGATE:
        return -left;
    case EXPR_ADD:
        return left + right;
    case EXPR_SUBTRACT:
        return left - right;
    case EXPR_MULTIPLY:
        return left * right;
    case EXPR_DIVIDE:
        return left / right;
    case EXPR_POWER:
        return pow(left, right);
    case EXPR_CALL: {
        const Function *function = function_get(operation->index);
        return function->unary ? function->unary(left) : function->binary(left, right);
    }
    default: /* a derivative of a constant */
        return 0;
    }
}
