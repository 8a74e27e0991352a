/* What must hold of a mesh that comes from outside. */
#ifndef CBM_MESH_CHECK_H
#define CBM_MESH_CHECK_H

#include "mesh/mesh.h"

/* Is the interval neither tiny nor huge, and long enough for its distance from 0? */
bool extent_is_moderate(double low, double high);
/* Fails unless that holds along every axis. The coordinates must be finite. */
bool mesh_check_extent(const Mesh *mesh, Error *error);
/* The same, and also for a flat cell, or a vertex that is in no cell or in too many. */
bool mesh_check(const Mesh *mesh, Error *error);

#endif
