/* Which nodal values are one unknown, and which rows are one equation.
 *
 * A periodic function has one value for two opposite nodes, and a number has one for all. The test
 * functions are joined likewise, so their rows add up: those of a number give an integral. */
#ifndef CBM_ASSEMBLY_SHARING_H
#define CBM_ASSEMBLY_SHARING_H

#include "assembly/system.h"

/* Sets the system's sources and equations. Fails if the data are not periodic where they should be.
 */
bool share_values(System *system, Error *error);

#endif
