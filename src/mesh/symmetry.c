#include "mesh/symmetry.h"

#include "base/batch.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A mesh generator's output is never symmetric, and the search is quadratic in the vertices. */
enum { MOST_VERTICES = 2000 };

typedef struct {
    double matrix[MAX_DIMENSION][MAX_DIMENSION];
} Motion;

typedef struct {
    const Mesh *mesh;
    double centre[MAX_DIMENSION];
    double tolerance;
    int count;
    int **permutations;
} Finder;

static int vertex_at(const Finder *finder, const double *point)
{
    for (int v = 0; v < finder->mesh->vertex_count; v++)
        if (point_distance(finder->mesh->dimension, mesh_point(finder->mesh, v), point) <
            finder->tolerance)
            return v;
    return -1;
}

/* How a tetrahedron is refined depends on the order of its vertices, so that must be kept too. */
static bool is_image(const Mesh *mesh, const int *permutation, const int *cell, const int *other)
{
    int matches = 0;
    for (int a = 0; a <= mesh->dimension; a++)
        for (int b = 0; b <= mesh->dimension; b++)
            matches += permutation[cell[a]] == other[b] && (a == b || mesh->dimension < 3);
    return matches == mesh->dimension + 1;
}

static bool keeps_cells(const Mesh *mesh, const int *permutation)
{
    const int n = mesh->dimension + 1;
    for (int c = 0; c < mesh->cell_count; c++) {
        int other = 0;
        while (other < mesh->cell_count &&
               !is_image(mesh, permutation, mesh->cells + c * n, mesh->cells + other * n))
            other++;
        if (other == mesh->cell_count)
            return false;
    }
    return true;
}

static void try_motion(Finder *finder, const Motion *motion)
{
    const Mesh *mesh = finder->mesh;
    int *permutation = NEW(int, mesh->vertex_count);
    bool kept = finder->count < MAX_MOTIONS;
    for (int v = 0; v < mesh->vertex_count && kept; v++) {
        double image[MAX_DIMENSION];
        for (int i = 0; i < mesh->dimension; i++) {
            image[i] = finder->centre[i];
            for (int j = 0; j < mesh->dimension; j++)
                image[i] += motion->matrix[i][j] * (mesh_point(mesh, v)[j] - finder->centre[j]);
        }
        permutation[v] = vertex_at(finder, image);
        kept = permutation[v] >= 0;
    }
    for (int g = 0; g < finder->count && kept; g++)
        kept = memcmp(permutation, finder->permutations[g], mesh->vertex_count * sizeof(int)) != 0;
    if (kept && keeps_cells(mesh, permutation))
        finder->permutations[finder->count++] = permutation;
    else
        free(permutation);
}

/* In the plane, a symmetry takes the farthest vertex to another as far, by turning or mirroring. */
static void try_plane_motions(Finder *finder)
{
    const Mesh *mesh = finder->mesh;
    double radius = 0;
    double from = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int v = 0; v < mesh->vertex_count; v++) {
            const double *point = mesh_point(mesh, v);
            const double r = point_distance(2, point, finder->centre);
            const double to = atan2(point[1] - finder->centre[1], point[0] - finder->centre[0]);
            if (pass == 0 && r > radius) {
                radius = r;
                from = to;
            } else if (pass == 1 && r > radius - finder->tolerance) {
                const double turn = to - from;
                const double axis = to + from;
                try_motion(finder, &(Motion){{{cos(turn), -sin(turn)}, {sin(turn), cos(turn)}}});
                try_motion(finder, &(Motion){{{cos(axis), sin(axis)}, {sin(axis), -cos(axis)}}});
            }
        }
}

/* Axis i goes to axis first + step * i: for up to three axes, those are all the orders. */
static void try_axis_motions(Finder *finder)
{
    const int d = finder->mesh->dimension;
    for (int first = 0; first < d; first++)
        for (int step = 1; step <= 2; step++)
            for (int flips = 0; flips < 1 << d; flips++) {
                Motion motion = {{{0}}};
                for (int i = 0; i < d; i++)
                    motion.matrix[i][(first + step * i) % d] = flips >> i & 1 ? -1 : 1;
                try_motion(finder, &motion);
            }
}

int mesh_symmetries(const Mesh *mesh, int **permutations)
{
    Finder finder = {mesh, {0}, 1e-6 * mesh_diameter(mesh), 1, permutations};
    permutations[0] = NEW(int, mesh->vertex_count);
    for (int v = 0; v < mesh->vertex_count; v++) {
        permutations[0][v] = v;
        for (int axis = 0; axis < mesh->dimension; axis++)
            finder.centre[axis] += mesh_point(mesh, v)[axis] / mesh->vertex_count;
    }
    if (mesh->vertex_count > MOST_VERTICES)
        return 1;
    if (mesh->dimension == 2)
        try_plane_motions(&finder);
    else
        try_axis_motions(&finder);
    return finder.count;
}

int *permutation_refine(const int *permutation, const Edges *edges)
{
    int *refined = NEW(int, edges_point_count(edges));
    PARALLEL_FOR(v, edges->vertex_count, {
        refined[v + edges->start[v]] = edges_midpoint(edges, permutation[v], permutation[v]);
        for (int e = edges->start[v]; e < edges->start[v + 1]; e++)
            refined[v + e + 1] = edges_midpoint(edges, permutation[v], permutation[edges->ends[e]]);
    });
    return refined;
}
