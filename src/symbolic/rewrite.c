#include "symbolic/rewrite.h"

const Expr *expr_rewrite(Arena *arena, const Expr *expr, Replacement *replace, void *context)
{
    const Expr *replacement = replace(arena, expr, context);
    if (replacement || !expr->left)
        return replacement ? replacement : expr;
    const Expr *left = expr_rewrite(arena, expr->left, replace, context);
    const Expr *right = expr->right ? expr_rewrite(arena, expr->right, replace, context) : NULL;
    const bool same = left == expr->left && right == expr->right;
    return same ? expr : expr_rebuild(arena, expr, left, right);
}
