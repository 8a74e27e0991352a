/* Whether the cells of a mesh file fit together.
 *
 * A piece is a set of cells of one geometrical entity that are joined through facets. */
#ifndef CBM_MESH_PIECES_H
#define CBM_MESH_PIECES_H

#include "mesh/mesh.h"

/* What the file tells beyond the mesh. */
typedef struct {
    int *cell_entities;
    bool *is_duplicate; /* for each vertex: another lies at the same place */
} Provenance;

/* Where a piece touches itself, with nodes of its own on each side. */
typedef struct {
    bool exists;
    double at[MAX_DIMENSION];
} Slit;

/* As mesh_find_boundary with one patch. Also fails if cells overlap, if two pieces touch without
 * being joined, if a node hangs on another cell's facet, or if nodes coincide away from a slit. */
bool mesh_join_pieces(Mesh *mesh, const Provenance *provenance, Slit *slit, Error *error);

#endif
