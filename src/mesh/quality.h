/* Delaunay refinement, after Ruppert, in a form that keeps the polygon's symmetries. */
#ifndef CBM_MESH_QUALITY_H
#define CBM_MESH_QUALITY_H

#include "mesh/triangulation.h"

/* Adds sites until the triangles are well shaped, but for those in a sharp corner, or until there
 * are some thousands. */
void triangulation_improve(Triangulation *net);

#endif
