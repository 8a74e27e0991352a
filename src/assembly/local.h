/* The equation of one node as a function of that node's value, with all other nodes held. */
#ifndef CBM_ASSEMBLY_LOCAL_H
#define CBM_ASSEMBLY_LOCAL_H

#include "assembly/system.h"

/* The node's fields take the values base + t direction, and row `equation` of the node is wanted.
 */
typedef struct {
    int equation; /* or -1 to leave the node out */
    double base[MAX_FIELDS], direction[MAX_FIELDS];
    double low, high; /* the range of t, where it is sampled */
} Line;

/* L u + load: the part of the residual that is affine. The caller frees it. */
double *affine_residual(const System *system, const double *u);
/* The entry of L that joins fields i and j of one node. */
double local_coupling(const System *system, int node, int i, int j);

/* For a polynomial model, with a line for each node: the coefficients of t^0, ..., t^degree, node
 * after node. The caller frees them. */
double *local_polynomials(const System *system, const double *u, const Line *lines);

/* For any model: the values at `count` Chebyshev points of each line's range, likewise. */
double *local_samples(const System *system, const double *u, const Line *lines, int count);

#endif
