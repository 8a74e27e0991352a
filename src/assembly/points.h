/* The terms of the equations that are taken at one point. Each is added to the row of a node of the
 * cell that holds its point. */
#ifndef CBM_ASSEMBLY_POINTS_H
#define CBM_ASSEMBLY_POINTS_H

#include "assembly/system.h"

/* Sets the system's points. Fails if one lies outside the domain. */
bool locate_points(System *system, Error *error);
/* `jacobian` may be NULL. */
void points_add(const System *system, const double *u, double *residual, double *jacobian);
void points_add_slope(const System *system, const double *u, int input, double *slope);

#endif
