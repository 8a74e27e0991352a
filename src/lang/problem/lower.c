#include "lang/problem/lower.h"

#include "lang/eval/arithmetic.h"
#include "mesh/shapes.h"
#include "symbolic/rewrite.h"

#include <string.h>

static bool check_unknowns(Evaluator *evaluator, const Survey *survey, const Domain *domain)
{
    const Definitions *given = &evaluator->workspace->state.given;
    Error *error = evaluator->error;
    if (survey->count > MAX_FIELDS)
        return error_at(error, survey->unknowns[MAX_FIELDS].place,
                        "a system has at most %d unknowns", MAX_FIELDS);
    for (int i = 0; i < survey->count; i++) {
        const Unknown *unknown = &survey->unknowns[i];
        const int axis = spelling_axis(given, unknown->name);
        if (axis >= 0 && axis < domain->dimension) {
            error_at(error, unknown->place, "'%s' is a coordinate, so it cannot be an unknown",
                     unknown->name);
            return error_hint(
                error, "rename the unknown, or an interval's coordinate: domain t in [0, 1]");
        }
    }
    return true;
}

static bool check_equation_count(Evaluator *evaluator, const Survey *survey)
{
    const Clauses *equations = &evaluator->workspace->state.given.equations;
    if (equations->count == survey->count)
        return true;
    const bool too_few = equations->count < survey->count;
    for (int i = 0; too_few && i < survey->count; i++) {
        const Unknown *unknown = &survey->unknowns[i];
        if (!unknown->certain) {
            error_at(evaluator->error, unknown->place,
                     "'%s' has no value, and there are too few equations for it to be an unknown",
                     unknown->name);
            return error_hint(evaluator->error, "every unknown needs an equation of its own");
        }
    }
    Text names = {0};
    survey_print_unknowns(&names, survey);
    error_at(evaluator->error, clause_place(&equations->items[equations->count - 1]),
             "too %s equations: %d for %d unknown%s%s%s", too_few ? "few" : "many",
             equations->count, survey->count, plural(survey->count), survey->count ? ", " : "",
             text_string(&names));
    text_free(&names);
    return error_hint(evaluator->error, "the unknowns are the names under a second derivative, and "
                                        "each needs one equation; 'reset problem' starts afresh");
}

/* Left side minus right side. */
static bool lower_clause(Evaluator *evaluator, const Clause *clause, const Expr **expr)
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
    int side;
    const Expr *tangential; /* a derivative along the side, if one was met */
} Outward;

/* On a side of a box, the derivative across it is dn(u) or -dn(u). */
static const Expr *turn_outward(Arena *arena, const Expr *expr, void *context)
{
    Outward *outward = context;
    if (expr->kind != EXPR_PARTIAL)
        return NULL;
    if (expr->left->kind != EXPR_FIELD)
        return expr;
    if (expr->index != outward->side / 2) {
        outward->tangential = expr;
        return expr;
    }
    const Expr *normal = expr_placed(arena, expr_normal(arena, expr->left), expr->place);
    return outward->side % 2 ? normal : expr_negate(arena, normal);
}

typedef struct {
    Evaluator *evaluator;
    TypedCondition *items;
    int count;
} Conditions;

static bool add_on_side(Conditions *conditions, const Clause *clause, const Expr *expr, int side)
{
    Evaluator *evaluator = conditions->evaluator;
    Arena *arena = &evaluator->arena;
    Outward outward = {.side = side};
    if (expr->uses & USES_PARTIAL) {
        expr = expr_carry_out_partials(arena, expr);
        if (expr_too_large(expr))
            return refuse_size(evaluator, clause->left);
        expr = expr_rewrite(arena, expr, turn_outward, &outward);
    }
    if (outward.tangential) {
        error_at(evaluator->error, clause_place(clause),
                 "a derivative in %s runs along the part '%s', not across it",
                 axis_name(outward.tangential->index), box_side_name(side));
        return error_hint(evaluator->error, "write dn(u) for the outward normal derivative");
    }
    conditions->items[conditions->count++] = (TypedCondition){
        expr_placed(arena, expr, clause_place(clause)), box_side_name(side), clause->part_place};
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
            (TypedCondition){expr, clause->part, clause->part_place};
        return true;
    }
    for (int each = 0; each < sides; each++)
        if (!add_on_side(conditions, clause, expr, each))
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
    double value = 0;
    int side = 0;
    return evaluate_number(evaluator, clause->plane->right, &value) &&
           domain_find_side(&evaluator->domain, axis, value, clause->part_place, &side,
                            evaluator->error) &&
           add_on_side(conditions, clause, expr, side);
}

static bool add_condition(Conditions *conditions, const Clause *clause)
{
    Evaluator *evaluator = conditions->evaluator;
    EndValues ends = {0};
    const Expr *expr = NULL;
    evaluator->ends = clause->part ? NULL : &ends;
    const bool lowered = lower_clause(evaluator, clause, &expr);
    evaluator->ends = NULL;
    if (!lowered)
        return false;
    if (expr_has_partial(expr, TIME_AXIS)) {
        error_at(evaluator->error, clause_place(clause),
                 "a boundary condition cannot hold a time derivative");
        return error_hint(evaluator->error, "it is zero in a steady state, so leave it out");
    }
    if (clause->plane)
        return add_on_plane(conditions, clause, expr);
    if (clause->part)
        return add_on_part(conditions, clause, expr);
    if (ends.count > 0)
        return add_on_side(conditions, clause, expr, ends.side);
    error_at(evaluator->error, clause_place(clause), "this condition does not say where it holds");
    return error_hint(evaluator->error, "write u(0) = 0 or u = 0 on left; an equation needs a "
                                        "second derivative, and a formula begins with def");
}

static bool lower_conditions(Evaluator *evaluator, Problem *problem, Origins *origins)
{
    const Clauses *clauses = &evaluator->workspace->state.given.conditions;
    const int most = 2 * MAX_DIMENSION * clauses->count;
    Conditions conditions = {evaluator, ARENA_NEW(&evaluator->arena, TypedCondition, most), 0};
    origins->clauses = ARENA_NEW(&evaluator->arena, int, most);
    for (int i = 0; i < clauses->count; i++) {
        const int first = conditions.count;
        if (!add_condition(&conditions, &clauses->items[i])) {
            origins->culprit = i;
            return false;
        }
        for (int c = first; c < conditions.count; c++)
            origins->clauses[c] = i;
    }
    problem->conditions = conditions.items;
    problem->condition_count = conditions.count;
    return true;
}

bool lower_problem(Evaluator *evaluator, Problem *problem, Origins *origins)
{
    *origins = (Origins){.culprit = -1};
    const Definitions *given = &evaluator->workspace->state.given;
    evaluator->purpose = FOR_PROBLEM;
    const Survey *survey = evaluator_survey(evaluator);
    const Domain *domain = evaluator_domain(evaluator);
    if (!domain || !check_unknowns(evaluator, survey, domain) ||
        !check_equation_count(evaluator, survey))
        return false;
    *problem = (Problem){.dimension = domain->dimension, .field_count = survey->count};
    for (int axis = 0; axis < domain->dimension; axis++)
        problem->axes[axis] = spelling_coordinate(given, axis);
    for (int i = 0; i < survey->count; i++) {
        problem->fields[i] = survey->unknowns[i].name;
        if (!lower_clause(evaluator, &given->equations.items[i], &problem->equations[i]))
            return false;
    }
    return lower_conditions(evaluator, problem, origins);
}

bool problem_equal(const Problem *a, const Problem *b)
{
    if (a->dimension != b->dimension || a->field_count != b->field_count ||
        a->condition_count != b->condition_count || strcmp(a->axes[0], b->axes[0]) != 0)
        return false;
    for (int i = 0; i < a->field_count; i++)
        if (strcmp(a->fields[i], b->fields[i]) != 0 ||
            !expr_equal(a->equations[i], b->equations[i]))
            return false;
    for (int i = 0; i < a->condition_count; i++)
        if (strcmp(a->conditions[i].part, b->conditions[i].part) != 0 ||
            !expr_equal(a->conditions[i].expr, b->conditions[i].expr))
            return false;
    return true;
}
