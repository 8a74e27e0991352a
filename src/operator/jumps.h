/* Jumps of the data that lie inside cells. A quadrature rule moves such a jump to between two of
 * its points, or onto a face. The discrete solution is then smooth and accurate, but that of
 * another problem, so only the data can show the error. */
#ifndef CBM_OPERATOR_JUMPS_H
#define CBM_OPERATOR_JUMPS_H

#include "assembly/system.h"

/* Sets, for each cell, the share of the domain that its rule puts on the wrong side of a jump.
 * Returns the sum. */
double jumps_misplaced(const System *system, double *shares);

#endif
