#include "lang/eval/arithmetic.h"

#include "symbolic/rewrite.h"

#include <math.h>

bool scalar_of(Evaluator *evaluator, const Node *node, Value value, const Expr **expr)
{
    Arena *arena = &evaluator->arena;
    if (value.kind != VALUE_NUMBER && value.kind != VALUE_FUNCTION) {
        evaluator_refuse(evaluator, node, "a number or a function", value);
        return false;
    }
    if (value.kind == VALUE_FUNCTION)
        *expr = value.expr;
    else /* parameters are not folded */
        *expr = expr_placed(arena,
                            evaluator->as_typed ? expr_parameter(arena, "", value.number)
                                                : expr_number(arena, value.number),
                            node->place);
    return true;
}

bool refuse_size(Evaluator *evaluator, const Node *node)
{
    error_at(evaluator->error, node->place, "this expression is too large");
    return error_hint(evaluator->error,
                      "with its formulas substituted it may have %d operations, nested %d deep",
                      MAX_EXPR_SIZE, MAX_EXPR_DEPTH);
}

bool settle(Evaluator *evaluator, const Node *node, const Expr *expr, Value *value)
{
    if (expr_too_large(expr))
        return refuse_size(evaluator, node);
    const bool is_symbolic = expr->uses || expr->varies;
    const double number = is_symbolic ? 0 : expr_evaluate(expr, NULL);
    if (!isfinite(number))
        return error_at(evaluator->error, node->place, "'%.*s' is not finite: it %s",
                        PLACE_TEXT(node->place),
                        isnan(number) ? "has no real value" : "is infinite or overflows");
    if (is_symbolic || evaluator->purpose == FOR_PROBLEM)
        *value = value_function(expr_placed(&evaluator->arena, expr, node->place));
    else
        *value = value_number(number);
    return true;
}

bool settle_list(Evaluator *evaluator, const Node *node, Value list, Value *value)
{
    *value = list;
    if (value_fits(list))
        return true;
    error_at(evaluator->error, node->place,
             "this list is too large: the limit is %d items, nested %d deep", MAX_LIST_ITEMS,
             MAX_CALL_DEPTH);
    return error_hint(evaluator->error,
                      "items of inner lists count, and so do every %d bytes of a string",
                      BYTES_PER_ITEM);
}

static const Expr *operate(Arena *arena, NodeKind operation, const Expr *left, const Expr *right)
{
    switch (operation) {
    case NODE_ADD:
        return expr_add(arena, left, right);
    case NODE_SUBTRACT:
        return expr_subtract(arena, left, right);
    case NODE_MULTIPLY:
        return expr_multiply(arena, left, right);
    case NODE_DIVIDE:
        return expr_divide(arena, left, right);
    default:
        return expr_power(arena, left, right);
    }
}

static bool is_vector_operation(NodeKind operation, Value left, Value right)
{
    const bool first = left.kind == VALUE_LIST, second = right.kind == VALUE_LIST;
    if (operation == NODE_ADD || operation == NODE_SUBTRACT)
        return first && second && left.count == right.count;
    if (operation == NODE_POWER)
        return !first;
    return operation == NODE_MULTIPLY ? first != second : operation == NODE_DIVIDE && !second;
}

static bool combine_lists(Evaluator *evaluator, const Node *node, NodeKind operation, Value left,
                          Value right, Value *value)
{
    if (!is_vector_operation(operation, left, right)) {
        error_at(evaluator->error, node->place, "cannot combine %s and %s in this way",
                 value_description(left), value_description(right));
        return error_hint(evaluator->error, "lists and vectors can be scaled, added if they are of "
                                            "one length, and multiplied with dot(a, b)");
    }
    const int count = left.kind == VALUE_LIST ? left.count : right.count;
    Value *items = ARENA_NEW(&evaluator->arena, Value, count);
    for (int i = 0; i < count; i++)
        if (!combine(evaluator, node, operation, left.kind == VALUE_LIST ? left.items[i] : left,
                     right.kind == VALUE_LIST ? right.items[i] : right, &items[i]))
            return false;
    *value = value_list(items, count);
    return true;
}

/* A short cut for plain numbers, which builds no expression. Not finite where there is none. */
static double plain_result(NodeKind operation, Value left, Value right)
{
    if (left.kind != VALUE_NUMBER || right.kind != VALUE_NUMBER)
        return NAN;
    if (operation == NODE_ADD || operation == NODE_SUBTRACT)
        return left.number + (operation == NODE_ADD ? right.number : -right.number);
    return operation == NODE_MULTIPLY ? left.number * right.number : NAN;
}

bool combine(Evaluator *evaluator, const Node *node, NodeKind operation, Value left, Value right,
             Value *value)
{
    if (left.kind == VALUE_LIST || right.kind == VALUE_LIST)
        return combine_lists(evaluator, node, operation, left, right, value);
    const double plain = plain_result(operation, left, right);
    if (isfinite(plain) && evaluator->purpose != FOR_PROBLEM) {
        *value = value_number(plain);
        return true;
    }
    const Expr *first = NULL, *second = NULL;
    double divisor = 1;
    if (!scalar_of(evaluator, node->right ? node->left : node, left, &first) ||
        !scalar_of(evaluator, node->right ? node->right : node, right, &second))
        return false;
    if (operation == NODE_DIVIDE && value_constant(right, &divisor) && divisor == 0)
        return error_at(evaluator->error, node->place, "'%.*s' is not finite: it divides by zero",
                        PLACE_TEXT(node->place));
    return settle(evaluator, node, operate(&evaluator->arena, operation, first, second), value);
}

bool negate(Evaluator *evaluator, const Node *node, Value operand, Value *value)
{
    if (operand.kind == VALUE_LIST)
        return combine(evaluator, node, NODE_MULTIPLY, value_number(-1), operand, value);
    const Expr *expr = NULL;
    return scalar_of(evaluator, node->left, operand, &expr) &&
           settle(evaluator, node, expr_negate(&evaluator->arena, expr), value);
}

static bool domain_has_axis(Evaluator *evaluator, const Node *node, int axis)
{
    const Definitions *given = &evaluator->workspace->state.given;
    if (axis == 0 || !definitions_fix_dimension(given))
        return true;
    const Domain *domain = evaluator_domain(evaluator);
    return domain && (axis < domain->dimension ||
                      error_at(evaluator->error, node->place, "the domain has no coordinate %s",
                               axis_name(axis)));
}

bool add_up(Evaluator *evaluator, const Node *node, Value list, Value *sum)
{
    *sum = value_number(0);
    for (int i = 0; i < list.count; i++)
        if (!combine(evaluator, node, NODE_ADD, *sum, list.items[i], sum))
            return false;
    return true;
}

bool inner_product(Evaluator *evaluator, const Node *node, Value a, Value b, Value *value)
{
    if (a.count != b.count)
        return error_at(evaluator->error, node->place, "these vectors have %d and %d components",
                        a.count, b.count);
    Value *terms = ARENA_NEW(&evaluator->arena, Value, a.count);
    for (int i = 0; i < a.count; i++)
        if (!combine(evaluator, node, NODE_MULTIPLY, a.items[i], b.items[i], &terms[i]))
            return false;
    return add_up(evaluator, node, value_list(terms, a.count), value);
}

/* On an interval, a function of higher order has a field for minus its second derivative. */
static const Expr *second_derivative_field(Arena *arena, const Expr *expr, void *context)
{
    Evaluator *evaluator = context;
    if (expr->kind != EXPR_PARTIAL || expr->left->kind != EXPR_PARTIAL ||
        expr->left->left->kind != EXPR_FIELD)
        return NULL;
    const Expr *function = expr->left->left;
    const Field field = evaluator->fields[function->index];
    const Model *model = study_model(evaluator->workspace->state.study);
    const int next = model->roles[field.unknown].next;
    if (!next || model->dimension > 1)
        return NULL;
    const Field derivative = {field.values - field.unknown + next, field.stride, next};
    return expr_negate(
        arena, expr_field(arena, function->name, evaluator_bind_field(evaluator, derivative)));
}

bool differentiate(Evaluator *evaluator, const Node *node, Value operand, Partials partials,
                   Value *value)
{
    const Expr *expr = NULL;
    if (evaluator->purpose == FOR_DOMAIN)
        return error_at(evaluator->error, node->place, "a domain cannot hold a derivative");
    if (!scalar_of(evaluator, node, operand, &expr))
        return false;
    if (partials.count > 0 && partials.axes[0] == TIME_AXIS) {
        if (evaluator->purpose == FOR_PROBLEM && expr->kind == EXPR_FIELD)
            return settle(evaluator, node, expr_partial(&evaluator->arena, expr, TIME_AXIS), value);
        error_at(evaluator->error, node->place,
                 "only an unknown in an equation has a time derivative");
        return error_hint(evaluator->error,
                          "as in u_t = lap u + u^2, whose steady states are then found");
    }
    for (int i = 0; i < partials.count; i++) {
        if (!domain_has_axis(evaluator, node, partials.axes[i]))
            return false;
        expr = expr_partial(&evaluator->arena, expr, partials.axes[i]);
        if (evaluator->purpose == FOR_VALUE || !(expr->uses & USES_FIELD))
            expr = expr_carry_out_partials(&evaluator->arena, expr);
        if (evaluator->purpose == FOR_VALUE && !expr_too_large(expr))
            expr = expr_rewrite(&evaluator->arena, expr, second_derivative_field, evaluator);
    }
    return settle(evaluator, node, expr, value);
}

bool differentiate_outward(Evaluator *evaluator, const Node *node, const Expr *operand,
                           Value *value)
{
    if (evaluator->purpose != FOR_PROBLEM && !evaluator->on_boundary)
        return error_at(evaluator->error, node->place, "dn belongs in a boundary condition") ||
               error_hint(evaluator->error,
                          "or in an integral over the boundary: integral(dn(u[1]) on left)");
    return settle(evaluator, node, expr_normal(&evaluator->arena, operand), value);
}

bool call_function(Evaluator *evaluator, const Node *node, int function, const Value *operands,
                   Value *value)
{
    const Expr *first = NULL, *second = NULL;
    if (operands[0].kind == VALUE_LIST && function == function_find("abs")) {
        Value square;
        return inner_product(evaluator, node, operands[0], operands[0], &square) &&
               call_function(evaluator, node, function_find("sqrt"), &square, value);
    }
    if (!scalar_of(evaluator, node, operands[0], &first) ||
        (function_arity(function) == 2 && !scalar_of(evaluator, node, operands[1], &second)))
        return false;
    if (function_has_order(function) && first->uses) {
        error_at(evaluator->error, node->place, "the order of %s must be a number",
                 function_name(function));
        return error_hint(evaluator->error, "it comes first, as in %s(0, x)",
                          function_name(function));
    }
    return settle(evaluator, node, expr_call(&evaluator->arena, function, first, second), value);
}
