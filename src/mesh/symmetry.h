/* The mirrors and rotations that map a mesh onto itself, as permutations of its vertices. */
#ifndef CBM_MESH_SYMMETRY_H
#define CBM_MESH_SYMMETRY_H

#include "mesh/refine.h"

enum { MAX_MOTIONS = 48 };

/* Fills `permutations` with arrays that the caller frees, the identity first; returns how many.
 * They keep the cells and every refinement of them, and form a group: a subgroup, if the mesh has
 * more than MAX_MOTIONS. */
int mesh_symmetries(const Mesh *mesh, int **permutations);
/* The permutation that it induces on the refined mesh. The caller frees it. */
int *permutation_refine(const int *permutation, const Edges *edges);

#endif
