/* Integrals over parts of the boundary. */
#ifndef CBM_ASSEMBLY_SURFACE_H
#define CBM_ASSEMBLY_SURFACE_H

#include "assembly/measure.h"

/* Over the patches that are chosen. The expression may hold dn. On an interval, this is a sum over
 * ends. */
bool quantity_over_patches(const Quantity *quantity, const bool *chosen, double *result,
                           Error *error);

#endif
