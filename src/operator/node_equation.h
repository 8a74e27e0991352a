/* One polynomial for each new node of a parent.
 *
 * A scalar problem has one sweep. So has a system whose other equations combine to linear ones,
 * which are eliminated. Any other system has a sweep for each field, with the rest held. */
#ifndef CBM_OPERATOR_NODE_EQUATION_H
#define CBM_OPERATOR_NODE_EQUATION_H

#include "fem/local.h"
#include "operator/node_polynomial.h"
#include "operator/scales.h"

typedef struct {
    const System *system;
    Line *lines;
    int length;
    double *numbers; /* for each node, its coefficients or its values at the Chebyshev points */
} Sweep;

int sweep_count(const Model *model);
/* The parent must have the boundary values. */
Sweep sweep_create(const System *system, const Scales *scales, const double *parent,
                   const bool *is_new, int number);
void sweep_free(Sweep *sweep);
/* False if the sweep leaves that node out. */
bool sweep_polynomial(const Sweep *sweep, int node, NodePolynomial *polynomial);

#endif
