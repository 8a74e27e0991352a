#include "lang/problem/lower_conditions.h"

#include "lang/eval/arithmetic.h"
#include "lang/eval/point_value.h"
#include "lang/workspace/coordinate_names.h"
#include "mesh/shapes.h"
#include "symbolic/rewrite.h"

#include <string.h>

bool lower_clause(Evaluator *evaluator, const Clause *clause, const Expr **expr)
{
    const Expr *left = NULL, *right = NULL;
    evaluator->locals = &clause->captured;
    if (!evaluate_function(evaluator, clause->left, &left) ||
        !evaluate_function(evaluator, clause->right, &right))
        return false;
    Arena *arena = &evaluator->arena;
    *expr = expr_placed(arena, expr_subtract(arena, left, right), clause_place(clause));
    return true;
}

typedef struct {
    Evaluator *evaluator;
    const Problem *problem;
    TypedCondition *items;
    int count, batch;
} Conditions;

static bool add_on_side(Conditions *conditions, const Clause *clause, const Expr *expr, int side)
{
    Evaluator *evaluator = conditions->evaluator;
    Arena *arena = &evaluator->arena;
    const Expr *tangential = NULL;
    if (expr->uses & USES_PARTIAL) {
        expr = expr_carry_out_partials(arena, expr);
        if (expr_too_large(expr))
            return refuse_size(evaluator, clause->left);
        expr = expr_turn_outward(arena, expr, side, &tangential);
    }
    if (tangential) {
        error_at(evaluator->error, clause_place(clause),
                 "a derivative in %s runs along the part '%s', not across it",
                 axis_name(tangential->index), box_side_name(side));
        return error_hint(evaluator->error, "write dn(u) for the outward normal derivative");
    }
    conditions->items[conditions->count++] =
        (TypedCondition){expr_placed(arena, expr, clause_place(clause)), box_side_name(side),
                         clause->part_place, side + 1, conditions->batch};
    return true;
}

static bool add_on_part(Conditions *conditions, const Clause *clause, const Expr *expr)
{
    const Domain *domain = &conditions->evaluator->domain;
    const int sides = domain->kind == DOMAIN_BOX ? 2 * domain->dimension : 0;
    const int side = box_side(clause->part);
    if (side >= 0 && side < sides)
        return add_on_side(conditions, clause, expr, side);
    if (sides == 0 || !(expr->uses & USES_PARTIAL) || strcmp(clause->part, "boundary") != 0) {
        conditions->items[conditions->count++] =
            (TypedCondition){expr, clause->part, clause->part_place, 0, conditions->batch};
        return true;
    }
    for (int each = 0; each < sides; each++)
        if (!(conditions->problem->periodic >> each / 2 & 1) &&
            !add_on_side(conditions, clause, expr, each))
            return false;
    return true;
}

static bool add_on_plane(Conditions *conditions, const Clause *clause, const Expr *expr)
{
    Evaluator *evaluator = conditions->evaluator;
    const Node *name = clause->plane->left;
    const int axis = spelling_axis(&evaluator->workspace->state.given, name->text);
    if (axis < 0 || axis >= evaluator->domain.dimension) {
        error_at(evaluator->error, name->place, "the domain has no coordinate %s", name->text);
        return error_hint(evaluator->error, "name a part of the boundary instead, as in u = 0 on "
                                            "boundary; a circle is outer or inner");
    }
    Value position;
    const Expr *at = NULL;
    if (!evaluate_position(evaluator, clause->plane->right, &position) ||
        !scalar_of(evaluator, clause->plane->right, position, &at))
        return false;
    int side = end_of_extent(evaluator, at);
    if (side < 0 && at->uses)
        return evaluator_refuse(evaluator, clause->plane->right, "a number", position);
    return (side >= 0 || domain_find_side(&evaluator->domain, axis, expr_evaluate(at, NULL),
                                          clause->part_place, &side, evaluator->error)) &&
           add_on_side(conditions, clause, expr, side);
}

/* The places at which a condition takes values. */
typedef struct {
    unsigned sides;
    const Expr *inner; /* a point that is on none of them, or NULL */
} Sites;

static const Expr *unwrap_sides(Arena *arena, const Expr *expr, void *context)
{
    (void)arena;
    Sites *sites = context;
    sites->sides |= expr->kind == EXPR_ON ? 1U << expr->index : 0;
    sites->inner = expr->kind == EXPR_AT ? expr : sites->inner;
    return expr->kind == EXPR_ON ? expr->left : expr_is_nonlocal(expr) ? expr : NULL;
}

/* Elsewhere a value at an inner point is more likely a slip, or left from another domain. */
static bool may_hold_inside(const Problem *problem)
{
    bool may = problem->number_count > 0;
    for (int i = 0; i < problem->field_count; i++)
        may = may || problem_order(problem, i) != 2;
    return may;
}

static bool add_at_points(Conditions *conditions, const Clause *clause, const Expr *expr)
{
    Evaluator *evaluator = conditions->evaluator;
    Error *error = evaluator->error;
    Sites sites = {0};
    const Expr *unwrapped = expr_rewrite(&evaluator->arena, expr, unwrap_sides, &sites);
    int side = 0;
    for (side = 0; side < 2 * MAX_DIMENSION; side++)
        if (sites.sides == 1U << side)
            return add_on_side(conditions, clause, unwrapped, side);
    if (expr->has_profile || !expr->uses) {
        error_at(error, clause_place(clause), "this condition does not say where it holds");
        return error_hint(error, "write u(0) = 0 or u = 0 on left; an equation needs a derivative, "
                                 "and a formula begins with def");
    }
    if (sites.inner && !sites.sides && !may_hold_inside(conditions->problem)) {
        if (evaluator->domain.dimension == 1)
            return domain_find_side(&evaluator->domain, 0, expr_evaluate(sites.inner->right, NULL),
                                    sites.inner->place, &side, error);
        error_at(error, sites.inner->place,
                 "a condition holds on a whole side, so it fixes just one coordinate");
        return error_hint(
            error,
            "write u = 0 on left, or u(0, y%s) = 0; a value at a point can fix an unknown number",
            evaluator->domain.dimension > 2 ? ", z" : "");
    }
    conditions->items[conditions->count++] =
        (TypedCondition){expr, NULL, clause->part_place, 0, conditions->batch};
    return true;
}

static bool add_condition(Conditions *conditions, const Clause *clause)
{
    Evaluator *evaluator = conditions->evaluator;
    const Expr *expr = NULL;
    evaluator->at_points = !clause->part;
    const bool lowered = lower_clause(evaluator, clause, &expr);
    evaluator->at_points = false;
    if (!lowered)
        return false;
    if (expr_has_partial(expr, TIME_AXIS)) {
        error_at(evaluator->error, clause_place(clause),
                 "a boundary condition cannot hold a time derivative");
        return error_hint(evaluator->error, "it is zero in a steady state, so leave it out");
    }
    if (clause->plane)
        return add_on_plane(conditions, clause, expr);
    return (clause->part ? add_on_part : add_at_points)(conditions, clause, expr);
}

/* Periodic conditions, written out. */

/* If it says that a derivative of a function across two opposite sides agrees, returns the bit of
 * that order, and sets the field and the axis. Otherwise 0. */
static unsigned joined_order(const TypedCondition *condition, int *field, int *axis)
{
    const Expr *left = condition->expr->left, *right = condition->expr->right;
    if (condition->expr->kind != EXPR_SUBTRACT || left->kind != EXPR_ON || right->kind != EXPR_ON ||
        (left->index ^ right->index) != 1 || !expr_equal(left->left, right->left))
        return 0;
    *axis = left->index / 2;
    unsigned bit = 1;
    for (left = left->left;
         left->kind == EXPR_PARTIAL && left->index == *axis && bit < 1U << MAX_ORDER;
         left = left->left)
        bit <<= 1;
    *field = left->index;
    return left->kind == EXPR_FIELD ? bit : 0;
}

static unsigned axes_joined(const Problem *problem, const Conditions *conditions)
{
    unsigned orders[MAX_DIMENSION][MAX_FIELDS] = {{0}};
    for (int c = 0, field = 0, axis = 0; c < conditions->count; c++) {
        const unsigned bit = joined_order(&conditions->items[c], &field, &axis);
        if (bit)
            orders[axis][field] |= bit;
    }
    unsigned axes = problem->is_box && !problem->unbounded ? (1U << problem->dimension) - 1 : 0;
    for (int k = 0; k < problem->dimension * problem->field_count; k++) {
        const int axis = k / problem->field_count, field = k % problem->field_count;
        const int order = problem_order(problem, field);
        if (order > MAX_ORDER || orders[axis][field] != (1U << order) - 1)
            axes &= ~(1U << axis);
    }
    return axes;
}

static bool recognise_periods(Problem *problem, Conditions *conditions, Origins *origins)
{
    problem->periodic |= axes_joined(problem, conditions);
    int kept = 0;
    for (int c = 0, field = 0, axis = 0; c < conditions->count; c++) {
        const TypedCondition *condition = &conditions->items[c];
        if (joined_order(condition, &field, &axis) && problem->periodic >> axis & 1)
            continue;
        Sites sites = {0};
        expr_rewrite(&conditions->evaluator->arena, condition->expr, unwrap_sides, &sites);
        if (sites.sides && problem->dimension > 1) {
            error_at(conditions->evaluator->error, condition->expr->place,
                     "this condition joins two sides of the domain");
            return error_hint(conditions->evaluator->error,
                              "for periodic conditions, write: periodic %s", problem->axes[axis]);
        }
        origins->clauses[kept] = origins->clauses[c];
        conditions->items[kept++] = *condition;
    }
    conditions->count = kept;
    return true;
}

bool lower_conditions(Evaluator *evaluator, Problem *problem, Origins *origins)
{
    const Clauses *clauses = &evaluator->workspace->state.given.conditions;
    const int most = 2 * MAX_DIMENSION * clauses->count;
    Conditions conditions = {evaluator, problem, ARENA_NEW(&evaluator->arena, TypedCondition, most),
                             0, 0};
    origins->clauses = ARENA_NEW(&evaluator->arena, int, most);
    for (int i = 0; i < clauses->count; i++) {
        const int first = conditions.count;
        conditions.batch += !clauses->items[i].follows;
        if (!add_condition(&conditions, &clauses->items[i])) {
            origins->culprit = i;
            return false;
        }
        for (int c = first; c < conditions.count; c++)
            origins->clauses[c] = i;
    }
    if (!recognise_periods(problem, &conditions, origins))
        return false;
    problem->conditions = conditions.items;
    problem->condition_count = conditions.count;
    return true;
}
