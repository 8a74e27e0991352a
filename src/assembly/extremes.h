/* The extremes of a quantity, between the nodes too, in the coordinates of the mesh. */
#ifndef CBM_ASSEMBLY_EXTREMES_H
#define CBM_ASSEMBLY_EXTREMES_H

#include "assembly/measure.h"

/* The maximum if the sign is 1, and the minimum if it is -1. */
bool extreme_find(const Quantity *quantity, double sign, Extreme *best, Error *error);

#endif
