/* The equation of each new node of a function, in that node's own value with all others held: the
 * polynomials P of the paper's equation (36), and their roots.
 *
 * One equation gives one polynomial for each node. So does a system whose other equations combine
 * to linear ones, which are eliminated. Any other system has a *round* of them for each field. */
#ifndef CBM_OPERATOR_NODE_EQUATION_H
#define CBM_OPERATOR_NODE_EQUATION_H

#include "assembly/local.h"
#include "operator/levels.h"
#include "operator/node_polynomial.h"

/* For each node, is it free and new on this level, or with `all`, free? The caller frees that. */
bool *new_nodes(const Levels *levels, int level, bool all);
/* For each free value, 1 + the position among `nodes` of the last on which its equation depends,
 * or 0. The caller frees that. */
int *last_node_in_equations(const Operator *op, const int *nodes, int count);

typedef struct {
    const System *system;
    Line *lines;
    int length;
    double *numbers; /* for each node, its coefficients or its values at the Chebyshev points */
} NodeEquations;

int node_equation_rounds(const Operator *op);
/* The most roots that a round gives a node. */
int node_equation_most_roots(const Operator *op);
/* The parent must have the boundary values. */
NodeEquations node_equations_create(const Operator *op, const double *parent, const bool *is_new,
                                    int round);
void node_equations_free(NodeEquations *equations);
/* False if the round leaves that node out. */
bool node_equation_solve(const NodeEquations *equations, int node, NodePolynomial *polynomial);

#endif
