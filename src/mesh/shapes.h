/* The level 0 meshes of the built-in domains. */
#ifndef CBM_MESH_SHAPES_H
#define CBM_MESH_SHAPES_H

#include "mesh/mesh.h"

/* An interval, rectangle or box, with low < high, whose parts are left and right (x), bottom and
 * top (y), front and back (z). */
Mesh *mesh_box(int dimension, const double *low, const double *high, Error *error);

#endif
