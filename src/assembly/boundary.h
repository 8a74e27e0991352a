/* Which condition holds where on the boundary. */
#ifndef CBM_ASSEMBLY_BOUNDARY_H
#define CBM_ASSEMBLY_BOUNDARY_H

#include "assembly/system.h"

bool patch_is_periodic(const Model *model, int patch);

/* For each patch and field, [patch * field_count + field], the last condition that covers it, or
 * NULL. The caller frees the array. Fails on a part that the mesh lacks. */
const Condition **conditions_by_patch(const Model *model, const Mesh *mesh, Error *error);

/* Sets the system's fixed rows, values and entries from its Dirichlet conditions. */
bool boundary_fix_values(System *system, const Condition *const *by_patch, Error *error);

/* The axis to which a facet is perpendicular, or -1. */
int facet_axis(const Mesh *mesh, int facet);

#endif
