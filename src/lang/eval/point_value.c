#include "lang/eval/point_value.h"

#include "lang/eval/arithmetic.h"
#include "symbolic/rewrite.h"

typedef struct {
    int count;
    const Expr *coordinates[MAX_DIMENSION]; /* constants, or as in u(x, 0) the coordinate itself */
} Point;

static const Expr *fix_coordinate(Arena *arena, const Expr *expr, void *context)
{
    (void)arena;
    const Point *point = context;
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
    if (evaluator->ends)
        error_hint(evaluator->error, "name a part of the boundary instead: u = 0 on left");
    return false;
}

/* The one axis whose coordinate is given, or -1. */
static int fixed_axis(const Point *point)
{
    int fixed = -1, count = 0;
    for (int axis = 0; axis < point->count; axis++)
        if (!point->coordinates[axis]->uses) {
            fixed = axis;
            count++;
        }
    return count == 1 ? fixed : -1;
}

/* Notes which end or side a condition is about. */
static bool note_side(Evaluator *evaluator, const Node *call, const Point *point)
{
    Error *error = evaluator->error;
    const int axis = fixed_axis(point);
    if (axis < 0) {
        error_at(error, call->place,
                 "a condition holds on a whole side, so it fixes just one coordinate");
        return error_hint(error, "write u = 0 on left, or u(0, y%s) = 0",
                          point->count > 2 ? ", z" : "");
    }
    int side = 0;
    if (!domain_find_side(&evaluator->domain, axis, expr_evaluate(point->coordinates[axis], NULL),
                          call->place, &side, error))
        return false;
    EndValues *ends = evaluator->ends;
    if (ends->count++ > 0 && ends->side != side) {
        error_at(error, call->place, "this condition joins %s of the domain",
                 point->count == 1 ? "both ends" : "two sides");
        return error_hint(
            error,
            "periodic conditions are not supported; give each end its own, as in u(0) = u(1) = 0");
    }
    ends->side = side;
    return true;
}

static bool unknown_at(Evaluator *evaluator, const Node *call, const Point *point)
{
    if (!evaluator->ends) {
        error_at(evaluator->error, call->place, "the unknown cannot be taken at a point here");
        return error_hint(evaluator->error, "only a condition like u(0) = 1, with no 'on', does "
                                            "that; for a product, write a * before the bracket");
    }
    return note_side(evaluator, call, point);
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
    if (!evaluator_quantity(evaluator, call, expr, &quantity) ||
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
    return unknown_at(evaluator, call, &at) && settle(evaluator, call, expr, value);
}
