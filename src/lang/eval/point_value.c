#include "lang/eval/point_value.h"

#include "lang/eval/arithmetic.h"
#include "linalg/vector.h"
#include "symbolic/rewrite.h"

typedef struct {
    int count;
    const Expr *coordinates[MAX_DIMENSION]; /* constants, or as in u(x, 0) the coordinate itself */
} Point;

static const Expr *fix_coordinate(Arena *arena, const Expr *expr, void *context)
{
    const Point *point = context;
    double coordinates[MAX_DIMENSION] = {0};
    for (int axis = 0; axis < point->count && expr->kind == EXPR_INDICATOR; axis++)
        coordinates[axis] = expr_evaluate(point->coordinates[axis], NULL);
    if (expr->kind == EXPR_INDICATOR && vector_is_finite(point->count, coordinates))
        return expr_number(arena, expr_evaluate(expr, &(ExprPoint){.coordinates = coordinates}));
    const bool fixed = expr->kind == EXPR_COORDINATE && expr->index < point->count;
    return fixed ? point->coordinates[expr->index] : NULL;
}

static bool check_dimension(Evaluator *evaluator, const Node *call)
{
    const bool fixed = definitions_fix_dimension(&evaluator->workspace->state.given);
    if (evaluator->purpose == FOR_DOMAIN || (!fixed && call->count <= MAX_DIMENSION))
        return call->count <= MAX_DIMENSION ||
               error_at(evaluator->error, call->place, "a point has at most three coordinates");
    const Domain *domain = evaluator_domain(evaluator);
    if (!domain || domain->dimension == call->count)
        return domain != NULL;
    error_at(evaluator->error, call->place, "a point of this domain has %d coordinate%s, not %d",
             domain->dimension, plural(domain->dimension), call->count);
    if (evaluator->at_points)
        error_hint(evaluator->error, "name a part of the boundary instead: u = 0 on left");
    return false;
}

int end_of_extent(const Evaluator *evaluator, const Expr *position)
{
    for (int end = 0; end < 2; end++)
        if (position->uses && evaluator->extent[0][end] &&
            expr_equal(position, evaluator->extent[0][end]))
            return end;
    return -1;
}

/* The one axis whose coordinate is given, -1 if all are, and otherwise -2. */
static int fixed_axis(const Point *point)
{
    int fixed = -2, count = 0;
    for (int axis = 0; axis < point->count; axis++)
        if (!point->coordinates[axis]->has_profile) {
            fixed = axis;
            count++;
        }
    return count == 1 ? fixed : count == point->count ? -1 : -2;
}

static bool is_inside_interval(const Domain *domain, const Expr *position)
{
    const double x = expr_evaluate(position, NULL);
    Error ignored;
    int side = 0;
    return domain->dimension == 1 &&
           (domain->kind != DOMAIN_BOX ||
            (domain->low[0] < x && x < domain->high[0] &&
             !domain_find_side(domain, 0, x, position->place, &side, &ignored)));
}

/* Sets `expr` to its value at a point, or in a condition on a side. */
static bool unknown_at(Evaluator *evaluator, const Node *call, const Point *point,
                       const Expr **expr)
{
    Error *error = evaluator->error;
    const int axis = fixed_axis(point);
    if (axis == -1 ||
        (axis == 0 && is_inside_interval(&evaluator->domain, point->coordinates[0]))) {
        for (int a = point->count - 1; a >= 0; a--)
            *expr = expr_nonlocal(&evaluator->arena, EXPR_AT, a, *expr, point->coordinates[a]);
        return true;
    }
    if (point->count > 1 && !evaluator->at_points) {
        error_at(error, call->place, "the unknown cannot be taken on a side here");
        return error_hint(error, "only a condition like u(0, y) = 1, with no 'on', does that");
    }
    if (axis < 0) {
        error_at(error, call->place,
                 "a condition holds on a whole side, so it fixes just one coordinate");
        return error_hint(error, "write u = 0 on left, or u(0, y, z) = 0");
    }
    const Expr *position = point->coordinates[axis];
    int side = end_of_extent(evaluator, position);
    if (side < 0 && !domain_find_side(&evaluator->domain, axis, expr_evaluate(position, NULL),
                                      call->place, &side, error))
        return false;
    if (!evaluator->workspace->state.given.domain
             .left) /* the conditions say where the domain ends */
        evaluator->extent[axis][side % 2] = position;
    *expr = expr_nonlocal(&evaluator->arena, EXPR_ON, side, *expr, position);
    return true;
}

static bool solution_at(Evaluator *evaluator, const Node *call, const Expr *expr,
                        const Point *point, Value *value)
{
    double coordinates[MAX_DIMENSION] = {0}, result = 0;
    for (int axis = 0; axis < point->count; axis++) {
        if (point->coordinates[axis]->uses)
            return evaluator_refuse(evaluator, call->items[axis], "a number",
                                    value_function(point->coordinates[axis]));
        coordinates[axis] = expr_evaluate(point->coordinates[axis], NULL);
    }
    Quantity quantity;
    if (!(evaluator_quantity(evaluator, call, expr, &quantity) ||
          evaluator_quantity_on_mesh(evaluator, call, expr, &quantity)) ||
        !quantity_at(&quantity, coordinates, &result, evaluator->error))
        return error_blame(evaluator->error, call->place);
    *value = value_number(result);
    return true;
}

bool value_at_point(Evaluator *evaluator, const Node *call, Value function, const Value *point,
                    Value *value)
{
    const Expr *expr = NULL;
    Point at = {.count = call->count};
    if (!scalar_of(evaluator, call->left, function, &expr) || !check_dimension(evaluator, call))
        return false;
    for (int axis = 0; axis < at.count; axis++)
        if (!scalar_of(evaluator, call->items[axis], point[axis], &at.coordinates[axis]))
            return false;
    if (!(expr->uses & USES_FIELD))
        return settle(evaluator, call, expr_rewrite(&evaluator->arena, expr, fix_coordinate, &at),
                      value);
    if (evaluator->purpose == FOR_VALUE)
        return solution_at(evaluator, call, expr, &at, value);
    return unknown_at(evaluator, call, &at, &expr) && settle(evaluator, call, expr, value);
}
