/* The table of functions, as the rest of this folder sees it. */
#ifndef CBM_SYMBOLIC_FUNCTION_H
#define CBM_SYMBOLIC_FUNCTION_H

#include "symbolic/expr.h"

/* The functions that rules refer to. */
enum {
    /* a^b, but 0 where a = 0 and b < 0. It stands in derivatives of powers, where another factor
     * vanishes with a: abs(u)^p*u and max(u, 0)^p get finite slopes. Users cannot name it. */
    FUNCTION_GUARDED_POWER = -1,
    FUNCTION_SIN,
    FUNCTION_COS,
    FUNCTION_SINH,
    FUNCTION_COSH,
    FUNCTION_TANH,
    FUNCTION_SECH,
    FUNCTION_EXP,
    FUNCTION_LOG,
    FUNCTION_SQRT,
    FUNCTION_ABS,
    FUNCTION_SIGN,
    FUNCTION_STEP,
    FUNCTION_FLOOR,
    FUNCTION_MOD
};

/* What interval arithmetic needs to know of a graph. */
typedef enum {
    SHAPE_MONOTONE, /* in each argument, and the same way in both */
    SHAPE_EVEN,     /* monotone in the absolute values */
    SHAPE_STEPS,    /* monotone and piecewise constant */
    SHAPE_SINE,
    SHAPE_COSINE,
    SHAPE_TANGENT,
    SHAPE_COTANGENT,
    SHAPE_ANGLE,
    SHAPE_BESSEL, /* of a constant order, and x */
    SHAPE_POWER
} FunctionShape;

typedef struct {
    const char *name;
    double (*unary)(double); /* one of these two is NULL */
    double (*binary)(double, double);
    /* The derivative of a call by its first and second argument; NULL if piecewise constant. */
    const Expr *(*slopes[2])(Arena *arena, const Expr *call);
    FunctionShape shape;
    int parity;         /* 1 if even and -1 if odd, in each argument; otherwise 0 */
    double homogeneity; /* d if f(t a, t b) = t^d f(a, b) for t > 0; otherwise 0 */
} Function;

const Function *function_get(int function);
/* The value of an operation or call, given those of its operands. */
double operation_value(const Expr *operation, double left, double right);

/* The derivative of a power, guarded or not, by its base and by its exponent. */
const Expr *power_base_slope(Arena *arena, const Expr *power);
const Expr *power_exponent_slope(Arena *arena, const Expr *power);

#endif
