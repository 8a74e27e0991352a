/* The level 0 meshes of the built-in domains. */
#ifndef CBM_MESH_SHAPES_H
#define CBM_MESH_SHAPES_H

#include "mesh/mesh.h"

/* An interval, rectangle or box, with low < high, whose parts are left and right (x), bottom and
 * top (y), front and back (z). */
Mesh *mesh_box(int dimension, const double *low, const double *high, Error *error);

/* An interval with those vertices, in rising order, and the same parts. */
Mesh *mesh_interval(const double *points, int count, Error *error);

/* About the origin, with the part outer. */
Mesh *mesh_disk(double radius, Error *error);
/* About the origin, with 0 < inner < outer, which are also the names of the parts. */
Mesh *mesh_annulus(double inner, double outer, Error *error);

/* Side 2*axis of a box is at the low end of that axis, and the next at the high end. */
const char *box_side_name(int side);
/* The side of that name, or -1. */
int box_side(const char *name);

#endif
