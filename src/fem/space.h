/* Continuous piecewise polynomials of degree 1 or 2 on a mesh, in the nodal basis. */
#ifndef CBM_FEM_SPACE_H
#define CBM_FEM_SPACE_H

#include "fem/element.h"
#include "linalg/sparse.h"
#include "mesh/mesh.h"

#include <stdint.h>

/* Simplices to integrate over: the cells, or the facets of the boundary. */
typedef struct {
    Element element;
    int count;
    const int *nodes; /* element.node_count each, vertices first */
    double *volumes;
    /* [(simplex * n + a) * n + b]: where node b stands among the neighbours of node a */
    uint16_t *slots;
} Simplices;

typedef struct {
    const Mesh *mesh;
    int dimension, degree, node_count;
    const double *points; /* [dimension * node + axis] */
    Simplices cells, facets;
    Pattern neighbours; /* nodes that share a cell */
    double *weights;    /* a positive share of the domain's volume for each node; they sum to 1 */
    double volume;
} Space;

/* The mesh must outlive the space. P2 nodes are numbered like the refined mesh's vertices. */
Space *space_create(const Mesh *mesh, int degree);
void space_free(Space *space);

/* The gradients of a cell's barycentric coordinates: gradients[vertex][axis]. */
void space_cell_gradients(const Space *space, int cell, double gradients[][MAX_DIMENSION]);
/* The cell that holds a point, with its barycentric coordinates there; or -1. */
int space_locate(const Space *space, const double *point, double *barycentric);

#endif
