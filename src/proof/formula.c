#include "proof/formula.h"

#include "base/memory.h"

#include <stdlib.h>

enum { MOST_NODES = 5000 }; /* each new one is compared with all */

void node_evaluate(const FormulaNode *node, arb_t y, const arb_t left, const arb_t right)
{
    static void (*const functions[])(arb_t, const arb_t, slong) = {
        [EXP] = arb_exp,   [LOG] = arb_log,   [SQRT] = arb_sqrt,
        [SIN] = arb_sin,   [COS] = arb_cos,   [TANH] = arb_tanh,
        [ATAN] = arb_atan, [ASIN] = arb_asin, [ERF] = arb_hypgeom_erf};
    if (!arb_is_finite(left) || (node->operation != CALL && !arb_is_finite(right)))
        arb_indeterminate(y);
    else if (node->operation == CALL)
        functions[node->index](y, left, BITS);
    else if (node->operation == SUM)
        arb_add(y, left, right, BITS);
    else if (node->operation == PRODUCT)
        arb_mul(y, left, right, BITS);
    else
        arb_div(y, left, right, BITS);
}

static int append(Formulas *graph, FormulaNode node)
{
    graph->is_too_large = graph->is_too_large || graph->count == MOST_NODES;
    if (graph->is_too_large)
        return ZERO;
    GROW(FormulaNode, graph->nodes, graph->count, graph->capacity);
    graph->nodes[graph->count] = node;
    arb_init(graph->nodes[graph->count].value);
    return graph->count++;
}

/* Two balls that are the same may stand for different numbers, so only exact ones share a node. */
int formula_constant(Formulas *graph, const arb_t value)
{
    for (int k = 0; k < graph->count && arb_is_exact(value); k++)
        if (graph->nodes[k].operation == CONSTANT && arb_equal(graph->nodes[k].value, value))
            return k;
    const int k =
        append(graph, (FormulaNode){.operation = CONSTANT, .is_entire = arb_is_finite(value)});
    if (!graph->is_too_large)
        arb_set(graph->nodes[k].value, value);
    return k;
}

int formula_whole(Formulas *graph, int value)
{
    BALL(ball);
    arb_set_si(ball, value);
    return formula_constant(graph, ball);
}

Formulas formulas_create(void)
{
    Formulas graph = {0};
    formula_whole(&graph, 0);
    formula_whole(&graph, 1);
    return graph;
}

void formulas_free(Formulas *graph)
{
    for (int k = 0; k < graph->count; k++)
        arb_clear(graph->nodes[k].value);
    free(graph->nodes);
}

/* The node that is there already, or the constant that it comes to; or else a new one. */
static int node_for(Formulas *graph, FormulaNode node)
{
    for (int k = 0; k < graph->count; k++) {
        const FormulaNode *known = &graph->nodes[k];
        if (known->operation == node.operation && known->index == node.index &&
            known->left == node.left && (node.operation == CALL || known->right == node.right))
            return k;
    }
    if (node.uses)
        return append(graph, node);
    BALL(value);
    node_evaluate(&node, value, graph->nodes[node.left].value, graph->nodes[node.right].value);
    return formula_constant(graph, value);
}

int formula_variable(Formulas *graph, int variable)
{
    return node_for(graph, (FormulaNode){.operation = VARIABLE,
                                         .index = variable,
                                         .uses = (uint64_t)1 << variable,
                                         .is_entire = true});
}

static int binary(Formulas *graph, Operation operation, int a, int b)
{
    const FormulaNode *left = &graph->nodes[a], *right = &graph->nodes[b];
    const bool may_divide_by_zero =
        operation == QUOTIENT && (right->uses || arb_contains_zero(right->value));
    return node_for(graph, (FormulaNode){.operation = operation,
                                         .left = a,
                                         .right = b,
                                         .uses = left->uses | right->uses,
                                         .is_entire = left->is_entire && right->is_entire &&
                                                      !may_divide_by_zero});
}

int formula_sum(Formulas *graph, int a, int b)
{
    return a == ZERO ? b : b == ZERO ? a : binary(graph, SUM, a, b);
}

int formula_difference(Formulas *graph, int a, int b)
{
    return formula_sum(graph, a, formula_product(graph, formula_whole(graph, -1), b));
}

/* Zero times what has no value has none. */
int formula_product(Formulas *graph, int a, int b)
{
    if ((a == ZERO && graph->nodes[b].is_entire) || (b == ZERO && graph->nodes[a].is_entire))
        return ZERO;
    return a == ONE ? b : b == ONE ? a : binary(graph, PRODUCT, a, b);
}

int formula_quotient(Formulas *graph, int a, int b)
{
    return graph->nodes[b].uses ? binary(graph, QUOTIENT, a, b)
                                : formula_product(graph, binary(graph, QUOTIENT, ONE, b), a);
}

static int derivative_of_call(Formulas *graph, int call)
{
    const int a = graph->nodes[call].left;
    BALL(factor);
    switch ((Elementary)graph->nodes[call].index) {
    case EXP:
        return call;
    case LOG:
        return formula_quotient(graph, ONE, a);
    case SQRT:
        return formula_quotient(graph, ONE, formula_sum(graph, call, call));
    case SIN:
        return formula_call(graph, COS, a);
    case COS:
        return formula_difference(graph, ZERO, formula_call(graph, SIN, a));
    case TANH:
        return formula_difference(graph, ONE, formula_product(graph, call, call));
    case ATAN:
        return formula_quotient(graph, ONE, formula_sum(graph, ONE, formula_product(graph, a, a)));
    case ASIN:
        return formula_quotient(
            graph, ONE,
            formula_call(graph, SQRT,
                         formula_difference(graph, ONE, formula_product(graph, a, a))));
    case ERF:
        break;
    }
    arb_const_sqrt_pi(factor, BITS);
    arb_ui_div(factor, 2, factor, BITS);
    const int bell =
        formula_call(graph, EXP, formula_difference(graph, ZERO, formula_product(graph, a, a)));
    return formula_product(graph, formula_constant(graph, factor), bell);
}

int formula_call(Formulas *graph, Elementary function, int a)
{
    const int before = graph->count;
    const bool has_edge = function == LOG || function == SQRT || function == ASIN;
    const int call =
        node_for(graph, (FormulaNode){.operation = CALL,
                                      .left = a,
                                      .index = (int)function,
                                      .uses = graph->nodes[a].uses,
                                      .is_entire = graph->nodes[a].is_entire && !has_edge});
    if (call >= before && graph->nodes[call].operation == CALL) {
        const int derivative = derivative_of_call(graph, call);
        graph->nodes[call].right = derivative;
    }
    return call;
}

/* `known` has 1 + the result for each node that has been met. */

static int times_slope(Formulas *graph, int factor, int slope)
{
    return slope == ZERO ? ZERO : formula_product(graph, factor, slope);
}

static int slope_of(Formulas *graph, int formula, int variable, int *known)
{
    const FormulaNode node = graph->nodes[formula];
    if (!formula_uses(graph, formula, variable) || node.operation == VARIABLE)
        return formula_uses(graph, formula, variable) ? ONE : ZERO;
    if (known[formula])
        return known[formula] - 1;
    const int left = slope_of(graph, node.left, variable, known);
    const int right = node.operation == CALL ? ZERO : slope_of(graph, node.right, variable, known);
    int slope = ZERO;
    if (node.operation == SUM) {
        slope = formula_sum(graph, left, right);
    } else if (node.operation == QUOTIENT) {
        slope = formula_quotient(
            graph, formula_difference(graph, left, times_slope(graph, formula, right)), node.right);
    } else {
        slope = times_slope(graph, node.right, left);
        slope = formula_sum(graph, slope, times_slope(graph, node.left, right));
    }
    known[formula] = 1 + slope;
    return slope;
}

int formula_derivative(Formulas *graph, int formula, int variable)
{
    int *known = NEW(int, graph->count);
    const int slope = slope_of(graph, formula, variable, known);
    free(known);
    return slope;
}

static int with(Formulas *graph, int formula, uint64_t replaced, int replacement, int *known)
{
    const FormulaNode node = graph->nodes[formula];
    if (!(node.uses & replaced) || node.operation == VARIABLE)
        return node.uses & replaced ? replacement : formula;
    if (known[formula])
        return known[formula] - 1;
    const int a = with(graph, node.left, replaced, replacement, known);
    const int b =
        node.operation == CALL ? ZERO : with(graph, node.right, replaced, replacement, known);
    const int result = node.operation == CALL      ? formula_call(graph, (Elementary)node.index, a)
                       : node.operation == SUM     ? formula_sum(graph, a, b)
                       : node.operation == PRODUCT ? formula_product(graph, a, b)
                                                   : formula_quotient(graph, a, b);
    known[formula] = 1 + result;
    return result;
}

int formula_with(Formulas *graph, int formula, uint64_t replaced, int replacement)
{
    int *known = NEW(int, graph->count);
    const int result = with(graph, formula, replaced, replacement, known);
    free(known);
    return result;
}
