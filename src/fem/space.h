/* Continuous piecewise polynomials on a mesh, in the nodal basis. Above degree 1, the cells on a
 * round boundary, and the mesh's curved ones, are curved: their own nodes give their shape. */
#ifndef CBM_FEM_SPACE_H
#define CBM_FEM_SPACE_H

#include "fem/simplices.h"
#include "mesh/box_tree.h"
#include "mesh/refine.h"

typedef struct Space {
    const Mesh *mesh;
    const struct Space *coarser; /* that of the level below, or NULL */
    BoxTree *boxes;              /* around the cells, unless they are nested in the coarser ones */
    int dimension, degree, node_count;
    const double *points; /* [dimension * node + axis] */
    double *owned_points; /* the same, unless they are the mesh's own */
    Simplices cells;
    const int *facet_nodes; /* of the mesh's facets, as an element of one dimension less has them */
    int *owned_facet_nodes;
    Pattern neighbours; /* nodes that share a cell */
    /* On that pattern, the products of L2 and of the H1 seminorm. The first is NULL on a large
     * space of straight cells, which seldom needs more than norms. */
    double *mass, *stiffness;
    double *unit_mass; /* by rows, of a straight cell of volume 1 */
    double *weights;   /* a positive share of the domain's volume for each node; they sum to 1 */
    double volume;
} Space;

/* A finite element function: its value at node n is values[stride * n]. */
typedef struct {
    const double *values;
    int stride;
    int unknown; /* its position among the interleaved ones */
} Field;

static inline const double *space_point(const Space *space, int node)
{
    return space->points + (long)space->dimension * node;
}

/* The mesh and the coarser space must outlive the space. P2 needs the mesh's edges, and numbers its
 * nodes like the refined mesh's vertices. It is `nested` if its mesh is the uniform refinement of
 * the coarser one's. */
Space *space_create(const Mesh *mesh, int degree, const Edges *edges, const Space *coarser,
                    bool nested);
void space_free(Space *space);
/* The facets of the boundary for which `chosen` is set. The caller frees them. */
Simplices space_facets(const Space *space, const bool *chosen);

/* Norms of the first `field_count` of `stride` interleaved fields; the second leaves out the L2
 * part. */
double space_l2_norm(const Space *space, int field_count, int stride, const double *values);
double space_h1_seminorm(const Space *space, int field_count, int stride, const double *values);

#endif
