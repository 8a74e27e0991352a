/* Lagrange elements on a simplex of dimension 0 to 3, in barycentric coordinates. */
#ifndef CBM_FEM_ELEMENT_H
#define CBM_FEM_ELEMENT_H

#include "base/limits.h"

enum { MAX_VERTICES = MAX_DIMENSION + 1, MAX_ELEMENT_NODES = 10 };

typedef struct {
    int dimension, degree, node_count;
    /* Node a lies midway between these two vertices. The vertices themselves come first. */
    int ends[MAX_ELEMENT_NODES][2];
} Element;

Element element_lagrange(int dimension, int degree);
void element_values(const Element *element, const double *barycentric, double *values);
/* slopes[a][v]: the derivative of basis function a with respect to barycentric coordinate v. */
void element_slopes(const Element *element, const double *barycentric,
                    double slopes[][MAX_VERTICES]);
/* The barycentric coordinates of a node. */
void element_node(const Element *element, int node, double *barycentric);

#endif
