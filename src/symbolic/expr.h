/* Expressions in parameters, coordinates and fields: immutable trees that may share branches. */
#ifndef CBM_SYMBOLIC_EXPR_H
#define CBM_SYMBOLIC_EXPR_H

#include "base/arena.h"
#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

#include <stdint.h>

typedef enum {
    EXPR_NUMBER,     /* value */
    EXPR_PARAMETER,  /* name and its present value; also pi, and input number `index` */
    EXPR_COORDINATE, /* name; index is the axis */
    EXPR_FIELD,      /* name; index counts the unknowns, or the fields that a measurement binds */
    EXPR_TABLE,      /* index: a coefficient whose values the caller of a Program supplies */
    EXPR_INDICATOR,  /* indicator; name is how it is written */
    EXPR_PARTIAL,    /* d(left)/d(axis `index`), not carried out */
    EXPR_NORMAL,     /* dn(left), in a boundary condition */
    EXPR_ON,         /* left, on side `index` of a box, which is at `right` */
    EXPR_AT,         /* left, where axis `index` has the value `right`; a point has one for each */
    EXPR_INTEGRAL,   /* of left, over the domain */
    EXPR_NEGATE,
    EXPR_ADD,
    EXPR_SUBTRACT,
    EXPR_MULTIPLY,
    EXPR_DIVIDE,
    EXPR_POWER,
    EXPR_CALL /* function number `index` of left, and of right if it takes two */
} ExprKind;

/* The `index` of the EXPR_PARTIAL that stands for u_t. No model keeps one. */
enum { TIME_AXIS = MAX_DIMENSION };

/* What an expression contains, as bits. */
enum {
    USES_COORDINATE = 1,
    USES_FIELD = 2,
    USES_PARTIAL = 4,
    USES_NORMAL = 8,
    USES_TABLE = 16,
    USES_NONLOCAL = 32 /* an EXPR_ON, EXPR_AT or EXPR_INTEGRAL, which hides what its operand uses */
};

/* A function of position that is 1 in some cells of a mesh, and 0 in the others. */
typedef struct Indicator {
    int dimension;
    bool (*holds)(const struct Indicator *indicator, const double *point);
} Indicator;

typedef struct Expr {
    ExprKind kind;
    int index;
    double value;
    const char *name;
    const Indicator *indicator;
    const struct Expr *left, *right;
    Place place;
    unsigned uses;
    int size, depth;  /* as a tree; size stops growing above MAX_EXPR_SIZE */
    bool jumps;       /* it holds a step, or the like, in a coordinate */
    bool varies;      /* it holds an input */
    bool has_profile; /* it holds a coordinate or a function, outside any nonlocal term */
    uint64_t hash;    /* equal trees have equal hashes */
} Expr;

/* Leaves. Names are not copied. */
const Expr *expr_number(Arena *arena, double value);
const Expr *expr_parameter(Arena *arena, const char *name, double value);
/* A parameter whose value may be given at run time. Elsewhere it counts as a constant. */
const Expr *expr_input(Arena *arena, const char *name, int index, double value);
const Expr *expr_coordinate(Arena *arena, const char *name, int axis);
const Expr *expr_field(Arena *arena, const char *name, int index);
/* A field that is the same everywhere. */
const Expr *expr_unknown_number(Arena *arena, const char *name, int index);
/* The indicator must outlive every copy. */
const Expr *expr_indicator(Arena *arena, const char *name, int index, const Indicator *indicator);
const Expr *expr_table(Arena *arena, int index);

/* Operations. These fold numbers and drop neutral elements, and give the result the place that
 * its operands span. */
const Expr *expr_negate(Arena *arena, const Expr *operand);
const Expr *expr_add(Arena *arena, const Expr *left, const Expr *right);
const Expr *expr_subtract(Arena *arena, const Expr *left, const Expr *right);
const Expr *expr_multiply(Arena *arena, const Expr *left, const Expr *right);
const Expr *expr_divide(Arena *arena, const Expr *left, const Expr *right);
const Expr *expr_power(Arena *arena, const Expr *base, const Expr *exponent);
const Expr *expr_call(Arena *arena, int function, const Expr *first, const Expr *second);
const Expr *expr_partial(Arena *arena, const Expr *operand, int axis);
const Expr *expr_normal(Arena *arena, const Expr *operand);
/* An EXPR_ON, EXPR_AT or EXPR_INTEGRAL; the last has no position. */
const Expr *expr_nonlocal(Arena *arena, ExprKind kind, int index, const Expr *operand,
                          const Expr *position);

/* The same expression, blamed on another place. */
const Expr *expr_placed(Arena *arena, const Expr *expr, Place place);
bool expr_is_number(const Expr *expr, double value);
bool expr_is_nonlocal(const Expr *expr);
/* The highest derivative in space that is taken of a field, outside nonlocal terms; -1 if the field
 * is not there. */
int expr_order(const Expr *expr, int field);
/* The same tree, places aside. */
bool expr_equal(const Expr *a, const Expr *b);
/* The same operation on other operands; `right` is NULL if it takes one. */
const Expr *expr_rebuild(Arena *arena, const Expr *expr, const Expr *left, const Expr *right);
/* With one expression in place of every field, and another of every first derivative of one. Either
 * may be NULL, to leave those. */
const Expr *expr_at_state(Arena *arena, const Expr *expr, const Expr *field, const Expr *gradient);
/* Does it hold a derivative along that axis? */
bool expr_has_partial(const Expr *expr, int axis);
bool expr_differentiates_jump(const Expr *expr);
/* Beyond MAX_EXPR_SIZE or MAX_EXPR_DEPTH. */
bool expr_too_large(const Expr *expr);

/* The usual functions: sin, exp, abs, atan2, min, max and so on, numbered from 0. */
int function_count(void);
int function_find(const char *name); /* or -1 */
const char *function_name(int function);
int function_arity(int function);
/* Must its first argument be a constant? */
bool function_has_order(int function);

/* The exact derivative with respect to a field (axis < 0) or to its partial derivative along an
 * axis. Partial derivatives in `expr` must apply to bare fields. */
const Expr *expr_derivative(Arena *arena, const Expr *expr, int field, int axis);
const Expr *expr_input_derivative(Arena *arena, const Expr *expr, int input);
/* Carries out partial derivatives by the chain rule, until they apply to bare fields only. It
 * leaves the work unfinished once the result is expr_too_large. */
const Expr *expr_carry_out_partials(Arena *arena, const Expr *expr);

/* 1 if the expression stays as it is when the fields that have a bit in `negated` change sign, and
 * -1 if it changes sign. 0 if its form shows neither. */
int expr_parity(const Expr *expr, unsigned negated);

/* Where an expression is evaluated. Members that it does not use may be NULL. */
typedef struct {
    const double *coordinates;
    const double *fields;
    const double *gradients; /* [MAX_DIMENSION * field + axis] */
    const double *inputs;    /* NULL for their present values */
} ExprPoint;

/* `point` may be NULL for a constant. Partial derivatives must be first ones, of bare fields. */
double expr_evaluate(const Expr *expr, const ExprPoint *point);

/* Appends the expression in the syntax of the language, with no needless brackets. `axes` names
 * the coordinates of a domain of that dimension, for derivatives. */
void expr_print(Text *text, const Expr *expr, int dimension, const char *const *axes);

#endif
