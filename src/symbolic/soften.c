#include "symbolic/soften.h"

#include "symbolic/function.h"
#include "symbolic/interval.h"

static bool is_square_root(const Expr *expr)
{
    return expr->kind == EXPR_CALL && expr->index == FUNCTION_SQRT;
}

bool expr_is_root(const Expr *expr)
{
    if (!is_square_root(expr) && (expr->kind != EXPR_POWER || expr->right->uses))
        return false;
    const double p = is_square_root(expr) ? 0.5 : expr_evaluate(expr->right, NULL);
    if (!(0 < p && p < 1) || !(expr->left->uses & USES_FIELD) || expr->left->uses & USES_PARTIAL)
        return false;
    const ExprBox everywhere = box_of_everything();
    return !(interval_of_expr(expr->left, &everywhere).low > 0);
}

bool expr_has_root(const Expr *expr)
{
    return expr && expr->uses & USES_FIELD &&
           (expr_is_root(expr) || expr_has_root(expr->left) || expr_has_root(expr->right));
}

const Expr *expr_soften(Arena *arena, const Expr *expr)
{
    if (!expr_has_root(expr))
        return expr;
    const Expr *base = expr_soften(arena, expr->left);
    if (!expr_is_root(expr))
        return expr_rebuild(arena, expr, base, expr_soften(arena, expr->right));
    const Expr *square = expr_multiply(arena, base, base);
    for (int i = 0; i < MAX_FIELDS; i++) {
        const Expr *change = expr_multiply(arena, expr_derivative(arena, base, i, -1),
                                           expr_input(arena, "", FIRST_WIDTH + i, 0));
        square = expr_add(arena, square, expr_multiply(arena, change, change));
    }
    const Expr *half = expr_number(arena, 0.5);
    const Expr *p = is_square_root(expr) ? half : expr->right;
    const Expr *exponent = expr_subtract(arena, expr_multiply(arena, half, p), half);
    return expr_multiply(arena, base, expr_call(arena, FUNCTION_GUARDED_POWER, square, exponent));
}
