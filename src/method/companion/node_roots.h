/* The values that each new node of a parent may take: the roots of its equation, which
 * operator/node_equation.c forms and linalg/companion_matrix.c finds. */
#ifndef CBM_METHOD_COMPANION_NODE_ROOTS_H
#define CBM_METHOD_COMPANION_NODE_ROOTS_H

#include "operator/node_equation.h"

/* New node k has the choices start[k], ..., start[k + 1] - 1, the nearest to the parent first. */
typedef struct {
    int node_count;
    int *nodes, *start;
    double *values; /* [field_count * choice + field] */
    int degree;     /* the highest of any local polynomial */
} Choices;

/* The parent must have the boundary values. */
Choices node_roots(const Operator *op, const double *parent, const bool *is_new);
void choices_free(Choices *choices);

#endif
