/* The level 0 mesh of a simple polygon. */
#ifndef CBM_MESH_POLYGON_H
#define CBM_MESH_POLYGON_H

#include "mesh/mesh.h"

/* `corners` holds x and y of each, in either orientation; the last may repeat the first. The part
 * side1 joins the first two, and so on. The sides on the bounding box also make up the parts left,
 * right, bottom and top. */
Mesh *mesh_polygon(const double *corners, int count, Error *error);

#endif
