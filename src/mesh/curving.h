/* The curved cells of a mesh of higher order. Each is its straight self plus a *shift*, a
 * polynomial that vanishes at the vertices. Refinement restricts that polynomial, so every level
 * fills the same domain. */
#ifndef CBM_MESH_CURVING_H
#define CBM_MESH_CURVING_H

#include "mesh/mesh.h"

enum { MAX_CURVING_ORDER = 5 };

/* The points k / order of a cell, at which its shift is stored. */
int curving_point_count(int dimension, int order);
/* Sets `shift` to that of a cell at these barycentric coordinates. */
typedef void ShiftFunction(const void *context, int cell, const double *barycentric, double *shift);
/* Curves the cells of a straight mesh for which `chosen` is set. */
void curving_create(Mesh *mesh, int order, const bool *chosen, ShiftFunction *shift,
                    const void *context);
void curving_free(Mesh *mesh);

static inline bool cell_is_curved(const Mesh *mesh, int cell)
{
    return mesh->curving.shifts && mesh->curving.positions[cell] >= 0;
}

/* Of a curved cell. */
void curving_shift(const Mesh *mesh, int cell, const double *barycentric, double *shift);
/* `fine` cuts up the straight cells of `coarse`. Moves its vertices, and curves its cells. With no
 * `parents`, it is the uniform refinement. */
void curving_inherit(Mesh *fine, const Mesh *coarse, const int *parents);
/* A cell that its shift folds over, or -1. */
int curving_find_fold(const Mesh *mesh);

#endif
