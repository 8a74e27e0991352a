/* Formulas as one graph of sums, products, quotients and a few analytic functions. A formula is the
 * number of its node. Threads may share a graph to which nothing more is added. */
#ifndef CBM_PROOF_FORMULA_H
#define CBM_PROOF_FORMULA_H

#include "proof/ball.h"

#include <stdint.h>

typedef enum { CONSTANT, VARIABLE, SUM, PRODUCT, QUOTIENT, CALL } Operation;
typedef enum { EXP, LOG, SQRT, SIN, COS, TANH, ATAN, ASIN, ERF } Elementary;

typedef struct {
    Operation operation;
    int left, right; /* earlier nodes; but for a call, `right` is its function's derivative there */
    int index;       /* of the variable, or the Elementary */
    uint64_t uses;   /* a bit for each variable */
    bool is_entire;  /* it has a value whatever the variables are */
    arb_t value;     /* of a constant */
} FormulaNode;

typedef struct {
    int count, capacity;
    FormulaNode *nodes;
    bool is_too_large; /* and then its formulas mean nothing */
} Formulas;

enum { ZERO, ONE }; /* the first two nodes */

Formulas formulas_create(void);
void formulas_free(Formulas *graph);

int formula_constant(Formulas *graph, const arb_t value);
int formula_whole(Formulas *graph, int value);
int formula_variable(Formulas *graph, int variable);
int formula_sum(Formulas *graph, int a, int b);
int formula_difference(Formulas *graph, int a, int b);
int formula_product(Formulas *graph, int a, int b);
int formula_quotient(Formulas *graph, int a, int b);
int formula_call(Formulas *graph, Elementary function, int a);

/* The partial derivative. It is right wherever the formula itself has a value. */
int formula_derivative(Formulas *graph, int formula, int variable);
/* With a formula in place of each of the variables that have a bit in `replaced`. */
int formula_with(Formulas *graph, int formula, uint64_t replaced, int replacement);

static inline bool formula_uses(const Formulas *graph, int formula, int variable)
{
    return graph->nodes[formula].uses >> variable & 1;
}

/* NULL unless it is a constant. */
static inline arb_srcptr formula_value(const Formulas *graph, int formula)
{
    return graph->nodes[formula].operation == CONSTANT ? graph->nodes[formula].value : NULL;
}

/* Sets y to an operation's value, and to no finite ball unless all its operands are finite. */
void node_evaluate(const FormulaNode *node, arb_t y, const arb_t left, const arb_t right);

#endif
