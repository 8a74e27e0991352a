/* Where a quantity changes its sign, on an interval. */
#ifndef CBM_ASSEMBLY_ZEROS_H
#define CBM_ASSEMBLY_ZEROS_H

#include "assembly/measure.h"

/* From left to right; or NULL on failure. A ripple is no change of sign, nor is a pole. The caller
 * frees them. */
double *quantity_zeros(const Quantity *quantity, int *count, Error *error);

#endif
