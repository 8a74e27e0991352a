/* Uniform refinement: every edge is halved, and a simplex of dimension d gets 2^d children. */
#ifndef CBM_MESH_REFINE_H
#define CBM_MESH_REFINE_H

#include "linalg/sparse.h"
#include "mesh/mesh.h"

/* The edges from vertex v to higher ones end at ends[start[v]..start[v + 1]), in rising order. */
typedef struct {
    int vertex_count;
    int *start, *ends;
} Edges;

Edges mesh_edges(const Mesh *mesh);
/* The same, from the pattern of the vertices that share a cell. */
Edges edges_between(const Pattern *neighbours);
void edges_free(Edges *edges);
/* The number of vertices of the refined mesh. */
int edges_point_count(const Edges *edges);
/* The number, on the refined mesh, of the midpoint of vertices a and b, which may be equal; or -1
 * if they share no edge. Each vertex is followed by the midpoints of its edges, so neighbours stay
 * near each other in memory and an interval stays in order. */
int edges_midpoint(const Edges *edges, int a, int b);
/* The coordinates of those points, on straight edges. The caller frees them. */
double *edges_points(const Edges *edges, const Mesh *mesh);

/* A vertex of a child is the midpoint of these two vertices of its parent. */
const int *child_vertex(int dimension, int child, int vertex);
/* The children of cell c are cells 2^dimension * c onward. A curved patch is followed. */
Mesh *mesh_refine(const Mesh *coarse, const Edges *edges);

#endif
