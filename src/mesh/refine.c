#include "mesh/refine.h"

#include "base/batch.h"
#include "base/memory.h"
#include "mesh/curving.h"

#include <math.h>
#include <stdlib.h>

Edges edges_between(const Pattern *neighbours)
{
    const Edges edges = {neighbours->size, NEW(int, neighbours->size + 1),
                         NEW(int, pattern_entries(neighbours) / 2)};
    int count = 0;
    for (int v = 0; v < neighbours->size; v++) {
        for (int k = neighbours->start[v]; k < neighbours->start[v + 1]; k++)
            if (neighbours->columns[k] > v)
                edges.ends[count++] = neighbours->columns[k];
        edges.start[v + 1] = count;
    }
    return edges;
}

Edges mesh_edges(const Mesh *mesh)
{
    Pattern neighbours =
        pattern_of_cliques(mesh->vertex_count, mesh->cells, mesh->cell_count, mesh->dimension + 1);
    const Edges edges = edges_between(&neighbours);
    pattern_free(&neighbours);
    return edges;
}

void edges_free(Edges *edges)
{
    free(edges->start);
    free(edges->ends);
    *edges = (Edges){0};
}

int edges_point_count(const Edges *edges)
{
    return edges->vertex_count + edges->start[edges->vertex_count];
}

int edges_midpoint(const Edges *edges, int a, int b)
{
    const int low = a < b ? a : b;
    const int high = a < b ? b : a;
    if (a == b)
        return a + edges->start[a];
    for (int e = edges->start[low]; e < edges->start[low + 1]; e++)
        if (edges->ends[e] == high)
            return low + e + 1;
    return -1;
}

double *edges_points(const Edges *edges, const Mesh *mesh)
{
    const int d = mesh->dimension;
    double *points = NEW(double, (size_t)edges_point_count(edges) * d);
    PARALLEL_FOR(v, mesh->vertex_count, {
        double *point = points + (size_t)(v + edges->start[v]) * d;
        for (int e = edges->start[v] - 1; e < edges->start[v + 1]; e++) {
            const double *end = mesh_point(mesh, e < edges->start[v] ? v : edges->ends[e]);
            for (int axis = 0; axis < d; axis++)
                *point++ = (mesh_point(mesh, v)[axis] + end[axis]) / 2;
        }
    });
    return points;
}

/* Freudenthal's rule, with the order of vertices that Bey gave for tetrahedra: however often it is
 * applied, a tetrahedron's descendants have at most three shapes. */
const int *child_vertex(int dimension, int child, int vertex)
{
    static const int children[MAX_DIMENSION + 1][8][MAX_DIMENSION + 1][2] = {
        {{{0, 0}}},
        {{{0, 0}, {0, 1}}, {{0, 1}, {1, 1}}},
        {{{0, 0}, {0, 1}, {0, 2}},
         {{0, 1}, {1, 1}, {1, 2}},
         {{0, 1}, {0, 2}, {1, 2}},
         {{0, 2}, {1, 2}, {2, 2}}},
        {{{0, 0}, {0, 1}, {0, 2}, {0, 3}},
         {{0, 1}, {1, 1}, {1, 2}, {1, 3}},
         {{0, 1}, {0, 2}, {0, 3}, {1, 3}},
         {{0, 1}, {0, 2}, {1, 2}, {1, 3}},
         {{0, 2}, {0, 3}, {1, 3}, {2, 3}},
         {{0, 2}, {1, 2}, {1, 3}, {2, 3}},
         {{0, 2}, {1, 2}, {2, 2}, {2, 3}},
         {{0, 3}, {1, 3}, {2, 3}, {3, 3}}}};
    return children[dimension][child][vertex];
}

static void split_simplex(const Edges *edges, int dimension, const int *parent, int *children)
{
    int midpoints[MAX_DIMENSION + 1][MAX_DIMENSION + 1];
    for (int a = 0; a <= dimension; a++)
        for (int b = a; b <= dimension; b++)
            midpoints[a][b] = edges_midpoint(edges, parent[a], parent[b]);
    for (int child = 0; child < 1 << dimension; child++)
        for (int vertex = 0; vertex <= dimension; vertex++) {
            const int *ends = child_vertex(dimension, child, vertex);
            *children++ = midpoints[ends[0]][ends[1]];
        }
}

static int *split_simplices(const Edges *edges, int dimension, const int *parents, int count)
{
    const size_t size = (size_t)dimension + 1;
    int *children = NEW(int, (size * count) << dimension);
    PARALLEL_FOR(
        s, count,
        split_simplex(edges, dimension, parents + size * s, children + ((size * s) << dimension)));
    return children;
}

static void refine_boundary(Mesh *fine, const Mesh *coarse, const Edges *edges)
{
    const int facet_dimension = coarse->dimension - 1;
    fine->facet_count = coarse->facet_count << facet_dimension;
    fine->facets = split_simplices(edges, facet_dimension, coarse->facets, coarse->facet_count);
    fine->facet_patch = NEW(int, fine->facet_count);
    for (int f = 0; f < fine->facet_count; f++)
        fine->facet_patch[f] = coarse->facet_patch[f >> facet_dimension];
    mesh_copy_parts(fine, coarse);
}

/* Moves the midpoint of each chord onto its circle. */
static void follow_circles(Mesh *fine, const Mesh *coarse, const Edges *edges)
{
    for (long f = 0; f < coarse->facet_count; f++) {
        const double radius = coarse->patch_radius[coarse->facet_patch[f]];
        if (radius == 0)
            continue;
        double *point = fine->points + 2L * edges_midpoint(edges, coarse->facets[2 * f],
                                                           coarse->facets[2 * f + 1]);
        const double stretch = radius / hypot(point[0], point[1]);
        point[0] *= stretch;
        point[1] *= stretch;
    }
}

Mesh *mesh_refine(const Mesh *coarse, const Edges *edges)
{
    Mesh *fine = NEW(Mesh, 1);
    fine->dimension = coarse->dimension;
    fine->vertex_count = edges_point_count(edges);
    fine->points = edges_points(edges, coarse);
    fine->cell_count = coarse->cell_count << coarse->dimension;
    fine->cells = split_simplices(edges, coarse->dimension, coarse->cells, coarse->cell_count);
    refine_boundary(fine, coarse, edges);
    follow_circles(fine, coarse, edges);
    curving_inherit(fine, coarse, NULL);
    return fine;
}
