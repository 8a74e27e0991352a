/* The numbering and the places of a space's nodes. */
#ifndef CBM_FEM_NODES_H
#define CBM_FEM_NODES_H

#include "fem/space.h"

/* Sets the node count, the points, the nodes of cells and facets, and which cells are curved. */
void nodes_create(Space *space, const Edges *edges);
/* The permutation of the nodes that goes with one of the vertices, which must keep the cells. The
 * caller frees it. */
int *nodes_permute(const Space *space, const int *vertex_permutation);

#endif
