#include "symbolic/expr.h"

#include "base/memo.h"
#include "symbolic/function.h"

#include <math.h>
#include <string.h>

static const Expr *keep(Arena *arena, const Expr *expr)
{
    return memcpy(ARENA_NEW(arena, Expr, 1), expr, sizeof *expr);
}

static const Expr *leaf(Arena *arena, Expr expr)
{
    expr.size = expr.depth = 1;
    expr.hash = hash_mix(hash_mix(expr.hash, expr.kind), (uint64_t)expr.index);
    return keep(arena, &expr);
}

const Expr *expr_number(Arena *arena, double value)
{
    return leaf(arena,
                (Expr){.kind = EXPR_NUMBER, .value = value, .hash = hash_mix_number(0, value)});
}

/* The hash leaves the value out, so that a copy may change it. */
const Expr *expr_parameter(Arena *arena, const char *name, double value)
{
    const uint64_t hash = hash_string(name);
    return leaf(arena, (Expr){.kind = EXPR_PARAMETER, .name = name, .value = value, .hash = hash});
}

const Expr *expr_input(Arena *arena, const char *name, int index, double value)
{
    return leaf(arena, (Expr){.kind = EXPR_PARAMETER,
                              .name = name,
                              .index = index,
                              .value = value,
                              .varies = true,
                              .hash = hash_string(name)});
}

const Expr *expr_coordinate(Arena *arena, const char *name, int axis)
{
    return leaf(arena, (Expr){.kind = EXPR_COORDINATE,
                              .name = name,
                              .index = axis,
                              .uses = USES_COORDINATE,
                              .has_profile = true});
}

const Expr *expr_field(Arena *arena, const char *name, int index)
{
    return leaf(arena, (Expr){.kind = EXPR_FIELD,
                              .name = name,
                              .index = index,
                              .uses = USES_FIELD,
                              .has_profile = true});
}

const Expr *expr_unknown_number(Arena *arena, const char *name, int index)
{
    return leaf(arena,
                (Expr){.kind = EXPR_FIELD, .name = name, .index = index, .uses = USES_FIELD});
}

const Expr *expr_indicator(Arena *arena, const char *name, int index, const Indicator *indicator)
{
    return leaf(arena, (Expr){.kind = EXPR_INDICATOR,
                              .name = name,
                              .index = index,
                              .indicator = indicator,
                              .uses = USES_COORDINATE,
                              .jumps = true,
                              .has_profile = true});
}

const Expr *expr_table(Arena *arena, int index)
{
    return leaf(
        arena, (Expr){.kind = EXPR_TABLE, .index = index, .uses = USES_TABLE, .has_profile = true});
}

const Expr *expr_placed(Arena *arena, const Expr *expr, Place place)
{
    const Place old = expr->place;
    if (old.source == place.source && old.begin == place.begin && old.end == place.end)
        return expr;
    Expr copy = *expr;
    copy.place = place;
    return keep(arena, &copy);
}

static void absorb_operand(Expr *expr, const Expr *operand)
{
    expr->place = place_union(expr->place, operand->place);
    expr->uses |= operand->uses;
    expr->jumps |= operand->jumps;
    expr->varies |= operand->varies;
    expr->has_profile |= operand->has_profile;
    expr->hash = hash_mix(expr->hash, operand->hash);
    expr->size += operand->size;
    if (expr->size > MAX_EXPR_SIZE)
        expr->size = MAX_EXPR_SIZE + 1;
    if (operand->depth >= expr->depth)
        expr->depth = operand->depth + 1;
}

/* The operand or constant to which neutral and absorbing elements reduce an operation; or NULL. */
static const Expr *reduced(Arena *arena, ExprKind kind, const Expr *left, const Expr *right)
{
    if ((kind == EXPR_PARTIAL || kind == EXPR_NORMAL) && left->uses && !left->has_profile)
        return expr_number(arena, 0);
    if (!right)
        return kind == EXPR_NEGATE && left->kind == EXPR_NEGATE ? left->left : NULL;
    switch (kind) {
    case EXPR_ADD:
    case EXPR_SUBTRACT:
        if (expr_is_number(left, 0))
            return kind == EXPR_ADD ? right : expr_negate(arena, right);
        return expr_is_number(right, 0) ? left : NULL;
    case EXPR_MULTIPLY:
        if (expr_is_number(left, 1) || expr_is_number(right, 0))
            return right;
        if (expr_is_number(left, -1))
            return expr_negate(arena, right);
        return expr_is_number(right, 1) || expr_is_number(left, 0) ? left : NULL;
    case EXPR_DIVIDE:
        return expr_is_number(right, 1) || expr_is_number(left, 0) ? left : NULL;
    case EXPR_POWER:
        if (expr_is_number(right, 0))
            return expr_number(arena, 1);
        return expr_is_number(right, 1) ? left : NULL;
    default:
        return NULL;
    }
}

static const Expr *operation(Arena *arena, ExprKind kind, int index, const Expr *left,
                             const Expr *right)
{
    Expr expr = {.kind = kind, .index = index, .left = left, .right = right, .size = 1};
    expr.hash = hash_mix(kind, (uint64_t)index);
    absorb_operand(&expr, left);
    if (right)
        absorb_operand(&expr, right);

    if (expr_is_nonlocal(&expr)) {
        expr.uses = USES_FIELD | USES_NONLOCAL;
        expr.has_profile = expr.jumps = false;
        return keep(arena, &expr);
    }

    const bool numeric = left->kind == EXPR_NUMBER && (!right || right->kind == EXPR_NUMBER);
    const Expr *simpler =
        numeric ? expr_number(arena, operation_value(&expr, left->value, right ? right->value : 0))
                : reduced(arena, kind, left, right);
    if (simpler)
        return expr_placed(arena, simpler, expr.place);

    if (kind == EXPR_PARTIAL)
        expr.uses |= USES_PARTIAL;
    if (kind == EXPR_NORMAL)
        expr.uses |= USES_NORMAL;
    if (kind == EXPR_CALL && !function_get(index)->slopes[0] && (expr.uses & USES_COORDINATE))
        expr.jumps = true;
    return keep(arena, &expr);
}

const Expr *expr_negate(Arena *arena, const Expr *operand)
{
    return operation(arena, EXPR_NEGATE, 0, operand, NULL);
}

const Expr *expr_add(Arena *arena, const Expr *left, const Expr *right)
{
    return operation(arena, EXPR_ADD, 0, left, right);
}

const Expr *expr_subtract(Arena *arena, const Expr *left, const Expr *right)
{
    return operation(arena, EXPR_SUBTRACT, 0, left, right);
}

const Expr *expr_multiply(Arena *arena, const Expr *left, const Expr *right)
{
    return operation(arena, EXPR_MULTIPLY, 0, left, right);
}

const Expr *expr_divide(Arena *arena, const Expr *left, const Expr *right)
{
    return operation(arena, EXPR_DIVIDE, 0, left, right);
}

static bool is_sum_of_squares(const Expr *expr)
{
    if (expr->kind == EXPR_ADD)
        return is_sum_of_squares(expr->left) && is_sum_of_squares(expr->right);
    return expr->kind == EXPR_MULTIPLY && expr_equal(expr->left, expr->right);
}

/* The square of a vector's length is smooth, though the length is not. */
const Expr *expr_power(Arena *arena, const Expr *base, const Expr *exponent)
{
    if (base->kind == EXPR_CALL && base->index == FUNCTION_SQRT && expr_is_number(exponent, 2) &&
        is_sum_of_squares(base->left))
        return expr_placed(arena, base->left, place_union(base->place, exponent->place));
    return operation(arena, EXPR_POWER, 0, base, exponent);
}

const Expr *expr_call(Arena *arena, int function, const Expr *first, const Expr *second)
{
    if (function == FUNCTION_MOD &&
        (first->uses || first->varies || second->uses || second->varies)) {
        const Expr *whole =
            expr_call(arena, FUNCTION_FLOOR, expr_divide(arena, first, second), NULL);
        return expr_subtract(arena, first, expr_multiply(arena, second, whole));
    }
    return operation(arena, EXPR_CALL, function, first, second);
}

const Expr *expr_partial(Arena *arena, const Expr *operand, int axis)
{
    return operation(arena, EXPR_PARTIAL, axis, operand, NULL);
}

const Expr *expr_normal(Arena *arena, const Expr *operand)
{
    return operation(arena, EXPR_NORMAL, 0, operand, NULL);
}

const Expr *expr_nonlocal(Arena *arena, ExprKind kind, int index, const Expr *operand,
                          const Expr *position)
{
    return operation(arena, kind, index, operand, position);
}

const Expr *expr_rebuild(Arena *arena, const Expr *expr, const Expr *left, const Expr *right)
{
    return expr_placed(arena, operation(arena, expr->kind, expr->index, left, right), expr->place);
}

bool expr_is_number(const Expr *expr, double value)
{
    return expr->kind == EXPR_NUMBER && expr->value == value;
}

bool expr_is_nonlocal(const Expr *expr)
{
    return expr->kind == EXPR_ON || expr->kind == EXPR_AT || expr->kind == EXPR_INTEGRAL;
}

int expr_order(const Expr *expr, int field)
{
    if (!expr || !(expr->uses & USES_FIELD) || expr_is_nonlocal(expr))
        return -1;
    if (expr->kind == EXPR_FIELD)
        return expr->index == field ? 0 : -1;
    const int left = expr_order(expr->left, field), right = expr_order(expr->right, field);
    const bool differentiates =
        expr->kind == EXPR_NORMAL || (expr->kind == EXPR_PARTIAL && expr->index != TIME_AXIS);
    return left > right ? left + differentiates : right;
}

bool expr_too_large(const Expr *expr)
{
    return expr->size > MAX_EXPR_SIZE || expr->depth > MAX_EXPR_DEPTH;
}

static bool same_node(const Expr *a, const Expr *b)
{
    return a->hash == b->hash && a->kind == b->kind && a->index == b->index &&
           (a->value == b->value || (isnan(a->value) && isnan(b->value))) &&
           (a->kind != EXPR_PARAMETER || strcmp(a->name, b->name) == 0);
}

/* `twins` remembers the pairs found equal, lest shared branches be compared again and again. */
static bool same_tree(const Expr *a, const Expr *b, Arena *scratch, Memo *twins)
{
    enum { WORTH_REMEMBERING = 32 };
    if (a == b)
        return true;
    if (!a || !b || !same_node(a, b))
        return false;
    uint64_t key = (uintptr_t)a ^ hash_mix(0, (uintptr_t)b);
    for (const MemoValue *known; (known = memo_find(twins, key)); key++)
        if (known->pointer == b)
            return true;
    if (!same_tree(a->left, b->left, scratch, twins) ||
        !same_tree(a->right, b->right, scratch, twins))
        return false;
    if (a->size > WORTH_REMEMBERING)
        memo_store(scratch, twins, key, (MemoValue){.pointer = b});
    return true;
}

bool expr_equal(const Expr *a, const Expr *b)
{
    Arena scratch = {0};
    Memo twins = {0};
    const bool equal = same_tree(a, b, &scratch, &twins);
    arena_free(&scratch);
    return equal;
}

const Expr *expr_at_state(Arena *arena, const Expr *expr, const Expr *field, const Expr *gradient)
{
    if (!expr || !(expr->uses & USES_FIELD))
        return expr;
    if (expr->kind == EXPR_FIELD || expr->kind == EXPR_PARTIAL) {
        const Expr *replacement = expr->kind == EXPR_FIELD ? field : gradient;
        return replacement ? replacement : expr;
    }
    return expr_rebuild(arena, expr, expr_at_state(arena, expr->left, field, gradient),
                        expr_at_state(arena, expr->right, field, gradient));
}

bool expr_has_partial(const Expr *expr, int axis)
{
    return expr && expr->uses & USES_PARTIAL &&
           ((expr->kind == EXPR_PARTIAL && expr->index == axis) ||
            expr_has_partial(expr->left, axis) || expr_has_partial(expr->right, axis));
}

bool expr_differentiates_jump(const Expr *expr)
{
    return expr && expr->jumps &&
           (expr->kind == EXPR_PARTIAL || expr_differentiates_jump(expr->left) ||
            expr_differentiates_jump(expr->right));
}
