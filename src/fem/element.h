/* Lagrange elements on a simplex of dimension 0 to 3, in barycentric coordinates. */
#ifndef CBM_FEM_ELEMENT_H
#define CBM_FEM_ELEMENT_H

#include "base/limits.h"

#include <stdint.h>

enum {
    MAX_VERTICES = MAX_DIMENSION + 1,
    MAX_ELEMENT_NODES = (MAX_ELEMENT_DEGREE + 1) * (MAX_ELEMENT_DEGREE + 2) / 2
};

typedef struct {
    int dimension, degree, node_count;
    /* Node a is the point indices[a] / degree of the lattice, moved so that the nodes of an edge
     * are those of Gauss and Lobatto. The vertices come first. */
    uint8_t indices[MAX_ELEMENT_NODES][MAX_VERTICES];
    double nodes[MAX_ELEMENT_NODES][MAX_VERTICES];
    /* Above degree 2: basis function a is the sum of [b][a] times Bernstein's monomial b. */
    double coefficients[MAX_ELEMENT_NODES][MAX_ELEMENT_NODES];
} Element;

int element_node_count(int dimension, int degree);
/* The highest degree in a domain of that dimension. */
int element_highest_degree(int dimension);
/* Each is made once, and lasts. Any thread may ask. */
const Element *element_lagrange(int dimension, int degree);

void element_values(const Element *element, const double *barycentric, double *values);
/* The same, several times faster, and with three digits less at the highest degree. */
void element_rough_values(const Element *element, const double *barycentric, double *values);
/* slopes[a][v]: the derivative of basis function a with respect to barycentric coordinate v. */
void element_slopes(const Element *element, const double *barycentric,
                    double slopes[][MAX_VERTICES]);
/* Up to degree 2, a node lies midway between these two vertices, which may be the same. */
void element_node_ends(const Element *element, int node, int *ends);
/* Cuts the cell into degree^dimension simplices between its nodes, and returns how many. The caller
 * frees the nodes of their vertices. */
int element_subdivide(const Element *element, int **vertices);

#endif
