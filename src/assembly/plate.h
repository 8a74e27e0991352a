/* What an equation of fourth order asks of its conditions, beyond an interval. */
#ifndef CBM_ASSEMBLY_PLATE_H
#define CBM_ASSEMBLY_PLATE_H

#include "fem/space.h"
#include "model/model.h"

/* Each part needs two. And a hinged plate must have no re-entrant corner, at which two equations of
 * second order have another solution than the one of fourth. */
bool check_plate(const Model *model, const Space *space, const Condition *const *by_patch,
                 Error *error);

#endif
