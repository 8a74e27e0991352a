#include "model/problem.h"

#include "symbolic/rewrite.h"

#include <string.h>

int problem_order(const Problem *problem, int field)
{
    int order = 0;
    for (int e = 0; e < problem->field_count; e++) {
        const int own = expr_order(problem->equations[e], field);
        order = own > order ? own : order;
    }
    return order;
}

static bool conditions_equal(const Problem *a, const Problem *b)
{
    bool equal = a->condition_count == b->condition_count;
    for (int c = 0; equal && c < a->condition_count; c++) {
        const TypedCondition *first = &a->conditions[c], *second = &b->conditions[c];
        equal = (first->part && second->part ? strcmp(first->part, second->part) == 0
                                             : first->part == second->part) &&
                (first->batch == a->conditions->batch) == (second->batch == b->conditions->batch) &&
                expr_equal(first->expr, second->expr);
    }
    return equal;
}

bool problem_equal(const Problem *a, const Problem *b)
{
    bool equal = a->dimension == b->dimension && a->field_count == b->field_count &&
                 a->number_count == b->number_count && a->assumption_count == b->assumption_count &&
                 a->periodic == b->periodic && a->unbounded == b->unbounded &&
                 strcmp(a->axes[0], b->axes[0]) == 0 && conditions_equal(a, b);
    for (int i = 0; equal && i < a->field_count + a->number_count; i++)
        equal =
            strcmp(a->fields[i], b->fields[i]) == 0 && expr_equal(a->equations[i], b->equations[i]);
    for (int k = 0; equal && k < a->assumption_count; k++)
        equal = a->assumptions[k].is_strict == b->assumptions[k].is_strict &&
                expr_equal(a->assumptions[k].expr, b->assumptions[k].expr);
    for (int side = 0; equal && side < 2 * a->dimension; side++)
        equal = expr_equal(a->extent[side / 2][side % 2], b->extent[side / 2][side % 2]);
    return equal;
}

typedef struct {
    int side;
    const Expr *tangential;
} Outward;

static const Expr *turn_outward(Arena *arena, const Expr *expr, void *context)
{
    Outward *outward = context;
    if (expr->kind != EXPR_PARTIAL)
        return expr_is_nonlocal(expr) ? expr : NULL;
    if (expr->left->kind != EXPR_FIELD)
        return expr;
    if (expr->index != outward->side / 2) {
        outward->tangential = expr;
        return expr;
    }
    const Expr *normal = expr_placed(arena, expr_normal(arena, expr->left), expr->place);
    return outward->side % 2 ? normal : expr_negate(arena, normal);
}

const Expr *expr_turn_outward(Arena *arena, const Expr *expr, int side, const Expr **tangential)
{
    Outward outward = {.side = side};
    expr = expr_rewrite(arena, expr, turn_outward, &outward);
    *tangential = outward.tangential;
    return expr;
}
