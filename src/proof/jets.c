#include "proof/jets.h"

#include "base/memory.h"

#include <stdlib.h>

static void activate(Jets *jets, int formula)
{
    const FormulaNode *node = &jets->graph->nodes[formula];
    if (jets->places[formula])
        return;
    jets->places[formula] = 1;
    if (node->operation >= SUM)
        activate(jets, node->left);
    if (node->operation >= SUM && (node->operation != CALL || jets->length > 1))
        activate(jets, node->right);
}

Jets jets_create(const Formulas *graph, const int *formulas, int count, int order)
{
    Jets jets = {.graph = graph,
                 .length = order + 1,
                 .active = NEW(int, graph->count),
                 .places = NEW(int, graph->count)};
    for (int i = 0; i < count; i++)
        activate(&jets, formulas[i]);
    for (int node = 0; node < graph->count; node++) {
        jets.active[jets.count] = node;
        jets.places[node] = jets.places[node] ? jets.count++ : -1;
    }
    jets.series = _arb_vec_init((long)jets.count * jets.length);
    jets.variables = _arb_vec_init((long)MOST_VARIABLES * jets.length);
    jets.weighted = _arb_vec_init(jets.length);
    for (int i = 0; i < jets.count; i++)
        arb_set(jets_of(&jets, jets.active[i]), graph->nodes[jets.active[i]].value);
    return jets;
}

void jets_free(Jets *jets)
{
    _arb_vec_clear(jets->series, (long)jets->count * jets->length);
    _arb_vec_clear(jets->variables, (long)MOST_VARIABLES * jets->length);
    _arb_vec_clear(jets->weighted, jets->length);
    free(jets->active);
    free(jets->places);
}

/* "Taylor coefficients": y = a b, a = y b, and y' = b a' where b is the function's derivative. */
static void find_coefficient(const Jets *jets, const FormulaNode *node, arb_ptr y, int k)
{
    arb_srcptr a = jets_of(jets, node->left), b = jets_of(jets, node->right);
    if (node->operation == SUM) {
        arb_add(y + k, a + k, b + k, BITS);
    } else if (node->operation == PRODUCT && !jets->graph->nodes[node->left].uses) {
        arb_mul(y + k, a, b + k, BITS);
    } else if (node->operation == PRODUCT) {
        arb_dot(y + k, NULL, 0, a, 1, b + k, -1, k + 1, BITS);
    } else if (node->operation == QUOTIENT) {
        arb_dot(y + k, a + k, 1, y, 1, b + k, -1, k, BITS);
        arb_div(y + k, y + k, b, BITS);
    } else {
        for (int j = 1; j <= k; j++)
            arb_mul_si(jets->weighted + j, a + j, j, BITS);
        arb_dot(y + k, NULL, 0, jets->weighted + 1, 1, b + k - 1, -1, k, BITS);
        arb_div_si(y + k, y + k, k, BITS);
    }
}

bool jets_advance(const Jets *jets, int k)
{
    for (int i = 0; i < jets->count; i++) {
        const FormulaNode *node = &jets->graph->nodes[jets->active[i]];
        arb_ptr y = jets->series + (long)i * jets->length;
        if (node->operation == VARIABLE)
            arb_set(y + k, jets_variable(jets, node->index) + k);
        else if (node->operation != CONSTANT && k > 0)
            find_coefficient(jets, node, y, k);
        else if (node->operation != CONSTANT)
            node_evaluate(node, y, jets_of(jets, node->left),
                          node->operation == CALL ? y : jets_of(jets, node->right));
        if (!arb_is_finite(y + k))
            return false;
    }
    return true;
}
