/* Exact differentiation, by a field, by its gradient, by an input, or along an axis. */
#include "base/memo.h"
#include "symbolic/function.h"

enum { ALONG_AXIS = -1, BY_INPUT = -2 };

typedef struct {
    Arena *arena, *scratch;
    int field, axis; /* as for expr_derivative, ALONG_AXIS and the axis; BY_INPUT and the input */
    Memo done;
} Derivation;

static const Expr *derive(Derivation *by, const Expr *expr);

/* An input, a coordinate, a field, a table or a derivative of one. */
static const Expr *derive_variable(const Derivation *by, const Expr *expr)
{
    if (by->field == BY_INPUT)
        return expr_number(by->arena, expr->index == by->axis);
    if (by->field == ALONG_AXIS)
        return expr->kind == EXPR_COORDINATE ? expr_number(by->arena, expr->index == by->axis)
                                             : expr_partial(by->arena, expr, by->axis);
    const bool is_partial = expr->kind == EXPR_PARTIAL;
    const Expr *field = is_partial ? expr->left : expr;
    const bool same_order = is_partial ? expr->index == by->axis : by->axis < 0;
    return expr_number(by->arena,
                       same_order && field->kind == EXPR_FIELD && field->index == by->field);
}

/* The chain rule's term for one operand. A slope that is not needed is not formed. */
static const Expr *chain(Derivation *by, const Expr *expr, const Expr *operand,
                         const Expr *(*slope)(Arena *, const Expr *))
{
    if (!operand || !slope)
        return expr_number(by->arena, 0);
    const Expr *inner = derive(by, operand);
    return expr_is_number(inner, 0) ? inner
                                    : expr_multiply(by->arena, slope(by->arena, expr), inner);
}

static const Expr *derive_node(Derivation *by, const Expr *expr)
{
    Arena *arena = by->arena;
    const Expr *a = expr->left, *b = expr->right;
    switch (expr->kind) {
    case EXPR_INDICATOR:
        return expr_number(arena, 0);
    case EXPR_NEGATE:
        return expr_negate(arena, derive(by, a));
    case EXPR_ADD:
    case EXPR_SUBTRACT:
        return expr_rebuild(arena, expr, derive(by, a), derive(by, b));
    case EXPR_MULTIPLY:
        return expr_add(arena, expr_multiply(arena, derive(by, a), b),
                        expr_multiply(arena, a, derive(by, b)));
    case EXPR_DIVIDE: /* (a/b)' = (a' - (a/b) b')/b, in which no b^2 can overflow */
        return expr_divide(
            arena, expr_subtract(arena, derive(by, a), expr_multiply(arena, expr, derive(by, b))),
            b);
    case EXPR_POWER:
        return expr_add(arena, chain(by, expr, a, power_base_slope),
                        chain(by, expr, b, power_exponent_slope));
    case EXPR_CALL:
        return expr_add(arena, chain(by, expr, a, function_get(expr->index)->slopes[0]),
                        chain(by, expr, b, function_get(expr->index)->slopes[1]));
    default:
        return derive_variable(by, expr);
    }
}

static bool depends(const Derivation *by, const Expr *expr)
{
    if (by->field == BY_INPUT)
        return expr->varies;
    return by->field == ALONG_AXIS ? expr->uses : expr->uses & USES_FIELD;
}

static const Expr *derive(Derivation *by, const Expr *expr)
{
    if (!depends(by, expr))
        return expr_number(by->arena, 0);
    const MemoValue *known = memo_find(&by->done, (uintptr_t)expr);
    if (known)
        return known->pointer;
    const Expr *result = derive_node(by, expr);
    memo_store(by->scratch, &by->done, (uintptr_t)expr, (MemoValue){.pointer = result});
    return result;
}

const Expr *expr_derivative(Arena *arena, const Expr *expr, int field, int axis)
{
    Arena scratch = {0};
    Derivation by = {.arena = arena, .scratch = &scratch, .field = field, .axis = axis};
    const Expr *result = derive(&by, expr);
    arena_free(&scratch);
    return result;
}

const Expr *expr_input_derivative(Arena *arena, const Expr *expr, int input)
{
    return expr_derivative(arena, expr, BY_INPUT, input);
}

typedef struct {
    Arena *arena, scratch;
    Derivation along[MAX_DIMENSION];
    Memo done;
} Partials;

static const Expr *carry_out(Partials *partials, const Expr *expr)
{
    if (!(expr->uses & USES_PARTIAL))
        return expr;
    const MemoValue *known = memo_find(&partials->done, (uintptr_t)expr);
    if (known)
        return known->pointer;
    const Expr *left = carry_out(partials, expr->left);
    const Expr *right = expr->right ? carry_out(partials, expr->right) : NULL;
    const Expr *result =
        expr->kind == EXPR_PARTIAL && expr->index != TIME_AXIS && !expr_too_large(left)
            ? expr_placed(partials->arena, derive(&partials->along[expr->index], left), expr->place)
            : expr_rebuild(partials->arena, expr, left, right);
    memo_store(&partials->scratch, &partials->done, (uintptr_t)expr,
               (MemoValue){.pointer = result});
    return result;
}

const Expr *expr_carry_out_partials(Arena *arena, const Expr *expr)
{
    Partials partials = {.arena = arena};
    for (int axis = 0; axis < MAX_DIMENSION; axis++)
        partials.along[axis] = (Derivation){
            .arena = arena, .scratch = &partials.scratch, .field = ALONG_AXIS, .axis = axis};
    const Expr *result = carry_out(&partials, expr);
    arena_free(&partials.scratch);
    return result;
}
