/* Integrals and values at points, as the equations of unknown numbers. */
#include "model/reduction.h"

#include "symbolic/function.h"
#include "symbolic/rewrite.h"

/* What a value at a point is taken of. */
static const Expr *operand_at(const Reduction *reduction, const Expr *site)
{
    for (int axis = 0; axis < reduction->typed->dimension; axis++)
        site = site->left;
    return site;
}

static bool is_same_site(const Reduction *reduction, const Expr *a, const Expr *b)
{
    if (a->kind != b->kind || a->kind != EXPR_AT)
        return a->kind == b->kind && a->index == b->index;
    for (int axis = 0; axis < reduction->typed->dimension; axis++, a = a->left, b = b->left)
        if (!expr_equal(a->right, b->right))
            return false;
    return true;
}

/* With no site, the term holds numbers alone. */
static void add_point(Reduction *reduction, int field, const Expr *site, const Expr *expr)
{
    Model *model = reduction->model;
    if (reduction->algebra->failed)
        return;
    PointTerm *point = &model->points[model->point_count++];
    *point = (PointTerm){.field = field,
                         .side = site && site->kind == EXPR_ON ? site->index + 1 : 0,
                         .is_anywhere = !site,
                         .expr = expr};
    for (int axis = 0; site && !point->side && axis < model->dimension; axis++, site = site->left) {
        point->position[axis] = expr_evaluate(site->right, NULL);
        if (site->right->varies)
            algebra_fail(reduction->algebra, site->place, "solve for one value after another",
                         "a diagram's parameter cannot move a point inside the domain");
    }
}

static const Expr *local_form(Reduction *reduction, const Expr *expr)
{
    Algebra *algebra = reduction->algebra;
    expr = expr_carry_out_partials(algebra->arena,
                                   reduction_lower(reduction, nonlocal_replace(reduction, expr)));
    for (int i = 0; i < reduction->reduced->field_count; i++)
        if (expr_order(expr, i) > 1 || expr->uses & USES_NORMAL ||
            expr_has_partial(expr, TIME_AXIS))
            algebra_fail(algebra, expr->place,
                         "it can hold derivatives along the axes, below the order of the equation",
                         "an integral or a value at a point cannot hold this derivative");
    return expr;
}

static const Expr *number_for(Arena *arena, const Expr *term, void *context)
{
    Reduction *reduction = context;
    if (!expr_is_nonlocal(term))
        return term->uses & USES_NONLOCAL ? NULL : term;
    for (int i = 0; i < reduction->reduced->field_count; i++)
        if (reduction->defined[i] && expr_equal(reduction->defined[i], term))
            return expr_placed(arena, reduction_field(reduction, i), term->place);
    const bool is_integral = term->kind == EXPR_INTEGRAL;
    const Expr *operand =
        local_form(reduction, is_integral ? term->left : operand_at(reduction, term));
    const int field = reduction_add_field(reduction, is_integral ? "integral" : "value", -1);
    const Expr *number = expr_placed(arena, reduction_field(reduction, field), term->place);
    reduction->defined[field] = term;
    reduction->model->roles[field].is_defined = true;
    if (is_integral)
        reduction->reduced->equations[field] = expr_negate(arena, operand);
    add_point(reduction, field, is_integral ? NULL : term,
              is_integral ? number : expr_subtract(arena, number, operand));
    return number;
}

const Expr *nonlocal_replace(Reduction *reduction, const Expr *expr)
{
    return expr_rewrite(reduction->algebra->arena, expr, number_for, reduction);
}

typedef struct {
    const Reduction *reduction;
    const Expr *site; /* the first that was met */
} Unwrapping;

static const Expr *unwrap(Arena *arena, const Expr *term, void *context)
{
    (void)arena;
    Unwrapping *at = context;
    if (term->kind != EXPR_ON && term->kind != EXPR_AT)
        return term->kind == EXPR_INTEGRAL ? term : NULL;
    at->site = at->site ? at->site : term;
    return is_same_site(at->reduction, at->site, term) ? operand_at(at->reduction, term) : term;
}

/* The values at one point, or one whole side that is an integral, need no number of their own. */
void nonlocal_impose(Reduction *reduction, int field, const Expr *condition)
{
    Arena *arena = reduction->algebra->arena;
    const bool is_difference = condition->kind == EXPR_SUBTRACT;
    if (is_difference && condition->left->kind == EXPR_CALL &&
        condition->left->index == FUNCTION_SQRT && !condition->right->uses &&
        expr_evaluate(condition->right, NULL) > 0) /* as a norm is */
        condition = expr_rebuild(arena, condition, condition->left->left,
                                 expr_multiply(arena, condition->right, condition->right));
    const Expr *first = is_difference ? condition->left : condition;
    if (reduction->model->roles[field].is_number && first->kind == EXPR_INTEGRAL) {
        const Expr *integrand = local_form(reduction, first->left);
        reduction->reduced->equations[field] = expr_placed(arena, integrand, condition->place);
        condition = is_difference ? expr_negate(arena, condition->right) : expr_number(arena, 0);
    }
    Unwrapping at = {reduction, NULL};
    const Expr *local = local_form(reduction, expr_rewrite(arena, condition, unwrap, &at));
    add_point(reduction, field, at.site, local);
}
