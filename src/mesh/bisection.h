/* Local refinement of a mesh, told by the edges that have been halved.
 *
 * A cell all of whose edges are halved has the children of uniform refinement. A triangle that is
 * left with one halved edge is cut in two through it, and is never refined further in that shape
 * (Bank's red and green cells). No rule looks at the numbering, so symmetric choices give a
 * symmetric mesh. Tetrahedra are refined all together. */
#ifndef CBM_MESH_BISECTION_H
#define CBM_MESH_BISECTION_H

#include "base/memo.h"
#include "mesh/mesh.h"

/* Its *points* are the vertices of the coarse mesh, and then the midpoints in order. */
typedef struct {
    const Mesh *coarse;
    int count, capacity; /* of the midpoints */
    int *ends;           /* two earlier points for each */
    Arena arena;
    Memo midpoints;
} Bisection;

/* The coarse mesh must outlive it. */
Bisection bisection_open(const Mesh *coarse);
Bisection bisection_copy(const Bisection *bisection, const Mesh *coarse);
/* Halves the edges that another of the same cells has. */
void bisection_include(Bisection *bisection, const Bisection *other);
void bisection_free(Bisection *bisection);

/* The midpoint of two points, which is added if need be. */
int bisection_halve(Bisection *bisection, int a, int b);
/* Refines the cell with these points that many times. */
void bisection_split(Bisection *bisection, const int *points, int times);
/* In a triangle that has been refined that often, halves the edge of each descendant that runs
 * along the one opposite its vertex number `apex`. */
void bisection_halve_along(Bisection *bisection, const int *points, int depth, int apex);
/* Refines that cell of the mesh which `level` uniform refinements make, and so all its ancestors.
 */
void bisection_split_uniform(Bisection *bisection, int level, long cell);
/* Halves more edges, until the cells fit together and these permutations of the coarse vertices
 * keep the mesh. A permutation may be NULL. */
void bisection_close(Bisection *bisection, int *const *permutations, int count);

/* Do its cells fit together, with no point more than that many halvings deep? It may add points if
 * not. */
bool bisection_is_sound(Bisection *bisection, int most_halvings);

/* The mesh of a closed bisection. */
typedef struct {
    Mesh *mesh;
    int *vertices; /* of each point; -1 if no cell has it */
    int *wholes;   /* for each cell, its points; or those of the triangle that it is half of */
} Bisected;

Bisected bisection_mesh(const Bisection *bisection);
/* All but the mesh, which is the caller's. */
void bisected_free(Bisected *bisected);
/* What a permutation of the coarse vertices makes of the mesh's, or NULL if it does not keep the
 * mesh. The caller frees it. */
int *bisected_permutation(const Bisection *bisection, const Bisected *bisected,
                          const int *permutation);

#endif
