/* A finite element function, whose distance from a true solution is to be bounded. */
#ifndef CBM_PROOF_PICTURE_H
#define CBM_PROOF_PICTURE_H

#include "base/limits.h"

/* On each cell it is the polynomial that takes these values at these nodes. Rounding may have moved
 * the ends of its mesh, and the distance is taken where that and the domain overlap. */
typedef struct {
    int degree, cell_count;
    int nodes_in_cell;                        /* its vertices first */
    const double (*nodes)[MAX_DIMENSION + 1]; /* barycentric */
    const int *cells;                         /* [cell][node] */
    const double *points;                     /* [node][axis] */
    const double *values;                     /* [node][field] */
    int stride;                               /* from one node's values to the next's */
} Picture;

#endif
