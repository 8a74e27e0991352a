#include "lang/point.h"

#include "lang/arithmetic.h"
#include "lang/rewrite.h"

#include <math.h>

/* How near an end, relative to the interval's length, is at that end. */
static const double END_TOLERANCE = 1e-10;

typedef struct {
    int count;
    const Expr *coordinates[MAX_DIMENSION];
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

/* Notes which end a condition is about. */
static bool note_end(Evaluator *evaluator, const Node *call, double at)
{
    const double low = evaluator->domain.low[0], high = evaluator->domain.high[0];
    const int side = fabs(at - high) < fabs(at - low);
    EndValues *ends = evaluator->ends;
    if (fabs(at - (side ? high : low)) > END_TOLERANCE * (high - low)) {
        error_at(evaluator->error, call->place, "%.12g is not an end of the domain [%.12g, %.12g]",
                 at, low, high);
        return error_hint(evaluator->error, "a boundary condition holds at one of the two ends");
    }
    if (ends->count++ > 0 && ends->side != side) {
        error_at(evaluator->error, call->place, "this condition joins both ends of the domain");
        return error_hint(
            evaluator->error,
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
    return note_end(evaluator, call, expr_evaluate(point->coordinates[0], NULL));
}

static bool solution_at(Evaluator *evaluator, const Node *call, const Expr *expr,
                        const Point *point, Value *value)
{
    double coordinates[MAX_DIMENSION] = {0}, result = 0;
    for (int axis = 0; axis < point->count; axis++)
        coordinates[axis] = expr_evaluate(point->coordinates[axis], NULL);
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
