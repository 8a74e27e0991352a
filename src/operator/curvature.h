/* The error of quadratic elements, which have no two lower degrees to show how their series falls.
 */
#ifndef CBM_OPERATOR_CURVATURE_H
#define CBM_OPERATOR_CURVATURE_H

#include "fem/space.h"

/* For each cell, the largest jump of a second derivative around one of its vertices. That is about
 * h times the third derivative. The caller frees them. */
double *curvature_jumps(const Space *space, Field field);

#endif
