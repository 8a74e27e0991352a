/* The cells that the facets of the boundary belong to. */
#ifndef CBM_MESH_FACES_H
#define CBM_MESH_FACES_H

#include "mesh/mesh.h"

typedef struct {
    int cell;
    int opposite; /* the vertex that is not on it, by its position in the cell */
} Face;

/* One for each facet. The caller frees them. */
Face *mesh_boundary_faces(const Mesh *mesh);

#endif
