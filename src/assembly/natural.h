/* The terms that conditions on fluxes leave on the boundary. */
#ifndef CBM_ASSEMBLY_NATURAL_H
#define CBM_ASSEMBLY_NATURAL_H

#include "assembly/system.h"

/* Adds those, and fixes the values that the other conditions give. */
bool add_conditions(System *system, Error *error);

#endif
