/* Coarser meshes of nearly the same domain, made by collapsing edges. They have the given mesh's
 * patches, corners and holes. */
#ifndef CBM_MESH_COARSEN_H
#define CBM_MESH_COARSEN_H

#include "mesh/mesh.h"

/* With edges about twice as long as most of this one's. NULL if its boundary lets too few vertices
 * go. */
Mesh *mesh_coarsen(const Mesh *mesh);

#endif
