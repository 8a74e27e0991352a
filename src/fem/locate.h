/* From a point to the cell that holds it, and to its barycentric coordinates there. */
#ifndef CBM_FEM_LOCATE_H
#define CBM_FEM_LOCATE_H

#include "fem/space.h"

/* The gradients of the barycentric coordinates of the straight cell between its vertices:
 * gradients[vertex][axis]. */
void space_cell_gradients(const Space *space, int cell, double gradients[][MAX_DIMENSION]);
/* Sets a point's coordinates in a cell, and returns the smallest, which is negative outside it. */
double space_depth_in_cell(const Space *space, int cell, const double *point, double *barycentric);
/* Among some cells, that in which the point lies deepest. */
int space_deepest_cell(const Space *space, int first, int count, const double *point);
/* The cell that holds a point, or one next to it. */
int space_nearest_cell(const Space *space, const double *point);
/* The cell that holds a point, with its barycentric coordinates there; or -1. */
int space_locate(const Space *space, const double *point, double *barycentric);
/* Sets the point that has those coordinates in a cell. */
void space_position(const Space *space, int cell, const double *barycentric, double *point);
/* The value at those coordinates of a function with these nodal values. */
double space_value_in_cell(const Space *space, int cell, const double *barycentric, Field field);

#endif
