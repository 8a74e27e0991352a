/* The nested meshes and spaces of a domain, built as they are asked for. */
#ifndef CBM_FEM_HIERARCHY_H
#define CBM_FEM_HIERARCHY_H

#include "fem/transfer.h"

typedef struct {
    Mesh *mesh;
    Edges edges; /* empty until hierarchy_edges is asked */
    Space *space;
    Transfer transfer; /* from the level below */
} Grid;

typedef struct {
    int degree;
    int coarsenings; /* so many levels come before the mesh that was given, and are not nested */
    int count;
    Grid grids[MAX_LEVEL + 1];
} Hierarchy;

/* Takes over the mesh, which is level 0. */
Hierarchy *hierarchy_create(Mesh *mesh, int degree);
/* Of a copy of the mesh, below which it has coarser ones down to about that many vertices. NULL if
 * there can be none. */
Hierarchy *hierarchy_coarsened(const Mesh *mesh, int degree, int fewest_vertices);
void hierarchy_free(Hierarchy *hierarchy);
/* Does one piece of the building that this level still needs, so that the caller can stop in
 * between. Returns true once the level is there. Ask hierarchy_estimate first whether it fits. */
bool hierarchy_advance(Hierarchy *hierarchy, int level);
const Edges *hierarchy_edges(Hierarchy *hierarchy, int level);

/* The size of a level that need not exist yet. */
typedef struct {
    double nodes, entries; /* of a scalar problem's matrix */
    double bytes;          /* of its Grid */
} GridSize;

GridSize hierarchy_estimate(const Hierarchy *hierarchy, int level);

#endif
