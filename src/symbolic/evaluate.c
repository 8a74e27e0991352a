/* The value of an expression at one point, and its parity. */
#include "base/memo.h"
#include "symbolic/function.h"

#include <math.h>

/* Smaller trees are quicker to evaluate again than to look up. */
enum { WORTH_REMEMBERING = 64 };

typedef struct {
    const ExprPoint *point;
    Arena scratch;
    Memo values;
} Evaluation;

static double evaluate(Evaluation *evaluation, const Expr *expr);

static double evaluate_node(Evaluation *evaluation, const Expr *expr)
{
    const ExprPoint *point = evaluation->point;
    switch (expr->kind) {
    case EXPR_NUMBER:
        return expr->value;
    case EXPR_PARAMETER:
        return expr->varies && point && point->inputs ? point->inputs[expr->index] : expr->value;
    case EXPR_COORDINATE:
        return point && point->coordinates ? point->coordinates[expr->index] : NAN;
    case EXPR_INDICATOR:
        return point && point->coordinates
                   ? (double)expr->indicator->holds(expr->indicator, point->coordinates)
                   : NAN;
    case EXPR_FIELD:
        return point && point->fields ? point->fields[expr->index] : NAN;
    case EXPR_PARTIAL:
        if (!point || !point->gradients || expr->left->kind != EXPR_FIELD)
            return NAN;
        return point->gradients[MAX_DIMENSION * expr->left->index + expr->index];
    case EXPR_TABLE:
    case EXPR_NORMAL:
    case EXPR_ON:
    case EXPR_AT:
    case EXPR_INTEGRAL:
        return NAN;
    default:
        return operation_value(expr, evaluate(evaluation, expr->left),
                               expr->right ? evaluate(evaluation, expr->right) : 0);
    }
}

static double evaluate(Evaluation *evaluation, const Expr *expr)
{
    if (expr->size < WORTH_REMEMBERING)
        return evaluate_node(evaluation, expr);
    const MemoValue *known = memo_find(&evaluation->values, (uintptr_t)expr);
    if (known)
        return known->number;
    const double value = evaluate_node(evaluation, expr);
    memo_store(&evaluation->scratch, &evaluation->values, (uintptr_t)expr,
               (MemoValue){.number = value});
    return value;
}

double expr_evaluate(const Expr *expr, const ExprPoint *point)
{
    Evaluation evaluation = {.point = point};
    const double value = evaluate(&evaluation, expr);
    arena_free(&evaluation.scratch);
    return value;
}

int expr_parity(const Expr *expr, unsigned negated)
{
    if (!expr || !(expr->uses & USES_FIELD))
        return 1;
    if (expr->kind == EXPR_FIELD)
        return negated >> expr->index & 1 ? -1 : 1;
    const int a = expr_parity(expr->left, negated);
    const int b = expr_parity(expr->right, negated);
    if (a == 0 || b == 0 || (a == 1 && b == 1))
        return a * b;
    switch (expr->kind) {
    case EXPR_ADD:
    case EXPR_SUBTRACT:
        return a == b ? a : 0;
    case EXPR_POWER: {
        const double power =
            expr->right->uses || expr->right->varies ? NAN : expr_evaluate(expr->right, NULL);
        return power != round(power) ? 0 : fmod(power, 2) == 0 ? 1 : -1;
    }
    case EXPR_CALL:
        return function_get(expr->index)->parity;
    default:
        return a * b;
    }
}
