#include "lang/eval/places.h"

#include "assembly/surface.h"
#include "assembly/zeros.h"
#include "lang/eval/arithmetic.h"

#include <stdlib.h>
#include <string.h>

static Value list_of(Evaluator *evaluator, const double *numbers, int count)
{
    Value *items = ARENA_NEW(&evaluator->arena, Value, count);
    for (int i = 0; i < count; i++)
        items[i] = value_number(numbers[i]);
    return value_list(items, count);
}

static bool quantity_of(Evaluator *evaluator, const Node *call, Value function, Quantity *quantity)
{
    const Expr *expr = NULL;
    return scalar_of(evaluator, call->items[0], function, &expr) &&
           evaluator_quantity(evaluator, call, expr, quantity);
}

static bool extreme_position(Evaluator *evaluator, const Node *call, Value list, double sign,
                             Value *value)
{
    if (list.count == 0)
        return error_at(evaluator->error, call->place, "an empty list has no %s", call->left->text);
    int best = 0;
    for (int i = 0; i < list.count; i++) {
        if (list.items[i].kind != VALUE_NUMBER)
            return evaluator_refuse(evaluator, call->items[0], "a list of numbers", list.items[i]);
        best = sign * list.items[i].number > sign * list.items[best].number ? i : best;
    }
    *value = value_number(best + 1);
    return true;
}

bool extreme_place_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const bool is_min = strcmp(call->left->text, "argmin") == 0;
    Value operand;
    if (!evaluate_list_or_function(evaluator, call->items[0], &operand))
        return false;
    if (operand.kind == VALUE_LIST)
        return extreme_position(evaluator, call, operand, is_min ? -1 : 1, value);
    Quantity quantity;
    Extreme extreme;
    if (!quantity_of(evaluator, call, operand, &quantity) ||
        !quantity_extreme(&quantity, is_min ? MEASURE_MIN : MEASURE_MAX, &extreme,
                          evaluator->error))
        return error_blame(evaluator->error, call->place);
    const int dimension = quantity.space->dimension;
    *value = dimension == 1 ? value_number(extreme.point[0])
                            : list_of(evaluator, extreme.point, dimension);
    return true;
}

bool zeros_of(Evaluator *evaluator, const Node *call, Value *value)
{
    Value function;
    Quantity quantity;
    if (!evaluate_spatially(evaluator, call->items[0], &function) ||
        !quantity_of(evaluator, call, function, &quantity))
        return false;
    if (quantity.space->dimension > 1) {
        error_at(evaluator->error, call->place,
                 "only on an interval are the zeros a list of points");
        return error_hint(evaluator->error, "draw them with plot \"f.png\", levels [0]");
    }
    int count = 0;
    double *zeros = quantity_zeros(&quantity, &count, evaluator->error);
    if (!zeros)
        return error_blame(evaluator->error, call->place);
    const Value list = list_of(evaluator, zeros, count);
    free(zeros);
    return settle_list(evaluator, call, list, value);
}

static bool choose_part(Evaluator *evaluator, const Node *part, const Mesh *mesh, bool *chosen)
{
    const char *name = workspace_string(evaluator->workspace, part);
    if (!name && part->kind != NODE_NAME) {
        error_at(evaluator->error, part->place, "expected the name of a part of the boundary");
        return error_hint(
            evaluator->error,
            "integral(f) is over the domain, and integral(f on left) over a part of its "
            "boundary; for a part of the domain, write integral(f*step(x - 0.5))");
    }
    return mesh_select_part(mesh, name ? name : part->text, chosen, evaluator->error) ||
           error_blame(evaluator->error, part->place);
}

bool boundary_integral_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const bool on_boundary = evaluator->on_boundary;
    Value function;
    Quantity quantity;
    evaluator->on_boundary = true;
    const bool evaluated = evaluate_spatially(evaluator, call->items[0], &function);
    evaluator->on_boundary = on_boundary;
    if (!evaluated || !quantity_of(evaluator, call, function, &quantity))
        return false;
    const Mesh *mesh = quantity.space->mesh;
    bool *chosen = ARENA_NEW(&evaluator->arena, bool, mesh->patch_count);
    for (int i = 1; i < call->count; i++)
        if (!choose_part(evaluator, call->items[i], mesh, chosen))
            return false;
    *value = value_number(0);
    return quantity_over_patches(&quantity, chosen, &value->number, evaluator->error) ||
           error_blame(evaluator->error, call->place);
}
