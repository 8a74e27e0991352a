/* The regions of a mesh file, as functions of position. */
#ifndef CBM_FEM_REGIONS_H
#define CBM_FEM_REGIONS_H

#include "mesh/mesh.h"
#include "symbolic/expr.h"

typedef struct Regions Regions;

/* The mesh must outlive them. */
Regions *regions_create(const Mesh *mesh);
void regions_free(Regions *regions);
const Indicator *regions_indicator(const Regions *regions, int region);

#endif
