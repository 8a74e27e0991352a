#include "mesh/symmetry.h"

#include "base/batch.h"
#include "base/memory.h"
#include "mesh/curving.h"

#include <math.h>
#include <stdlib.h>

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

/* The distance of a cell's own centre from the mesh's, which tells how it is curved. */
static double cell_radius(const Finder *finder, int cell)
{
    const Mesh *mesh = finder->mesh;
    const int n = mesh->dimension + 1;
    const double centre[] = {1.0 / n, 1.0 / n, 1.0 / n, 1.0 / n};
    double point[MAX_DIMENSION] = {0};
    if (cell_is_curved(mesh, cell))
        curving_shift(mesh, cell, centre, point);
    for (int v = 0; v < n; v++)
        for (int axis = 0; axis < mesh->dimension; axis++)
            point[axis] += mesh_point(mesh, mesh->cells[cell * n + v])[axis] / n;
    return point_distance(mesh->dimension, point, finder->centre);
}

static bool keeps_cells(const Finder *finder, const int *permutation)
{
    const Mesh *mesh = finder->mesh;
    const int n = mesh->dimension + 1;
    for (int c = 0; c < mesh->cell_count; c++) {
        int other = 0;
        while (other < mesh->cell_count &&
               !is_image(mesh, permutation, mesh->cells + c * n, mesh->cells + other * n))
            other++;
        if (other == mesh->cell_count ||
            fabs(cell_radius(finder, c) - cell_radius(finder, other)) > finder->tolerance)
            return false;
    }
    return true;
}

/* NULL unless the motion is a symmetry. */
static int *permutation_of(const Finder *finder, const Motion *motion)
{
    const Mesh *mesh = finder->mesh;
    int *permutation = NEW(int, mesh->vertex_count);
    bool kept = true;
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
    if (kept && keeps_cells(finder, permutation))
        return permutation;
    free(permutation);
    return NULL;
}

static bool is_symmetry(const Finder *finder, Motion motion)
{
    int *permutation = permutation_of(finder, &motion);
    const bool kept = permutation != NULL;
    free(permutation);
    return kept;
}

static bool is_found(const Finder *finder, const int *permutation)
{
    for (int g = 0; g < finder->count; g++)
        if (!vertices_compare(permutation, finder->permutations[g], finder->mesh->vertex_count))
            return true;
    return false;
}

static void try_motion(Finder *finder, Motion motion)
{
    int *permutation = permutation_of(finder, &motion);
    if (permutation && finder->count < MAX_MOTIONS && !is_found(finder, permutation))
        finder->permutations[finder->count++] = permutation;
    else
        free(permutation);
}

static Motion rotation(double angle)
{
    return (Motion){{{cos(angle), -sin(angle)}, {sin(angle), cos(angle)}}};
}

/* It takes the direction t to angle - t. */
static Motion reflection(double angle)
{
    return (Motion){{{cos(angle), sin(angle)}, {sin(angle), -cos(angle)}}};
}

/* The directions of the vertices farthest from the centre; returns how many. */
static int farthest_directions(const Finder *finder, double *angles)
{
    const Mesh *mesh = finder->mesh;
    double radius = 0;
    for (int v = 0; v < mesh->vertex_count; v++)
        radius = fmax(radius, point_distance(2, mesh_point(mesh, v), finder->centre));
    int count = 0;
    for (int v = 0; v < mesh->vertex_count; v++) {
        const double *point = mesh_point(mesh, v);
        if (point_distance(2, point, finder->centre) > radius - finder->tolerance)
            angles[count++] = atan2(point[1] - finder->centre[1], point[0] - finder->centre[0]);
    }
    return count;
}

/* The most turns that fit, and their products with one mirror: that in the x axis, if it is one. */
static void try_subgroup(Finder *finder, const double *angles, int count)
{
    int turns = MAX_MOTIONS / 2;
    while (turns > 1 && (count % turns || !is_symmetry(finder, rotation(2 * M_PI / turns))))
        turns--;
    double mirror = 0;
    for (int i = 0; i < count && !is_symmetry(finder, reflection(mirror)); i++)
        mirror = angles[0] + angles[i];
    for (int k = 0; k < turns; k++) {
        try_motion(finder, rotation(2 * M_PI * k / turns));
        try_motion(finder, reflection(mirror + 2 * M_PI * k / turns));
    }
}

/* In the plane, a symmetry takes a farthest vertex to another as far, by turning or mirroring. */
static void try_plane_motions(Finder *finder)
{
    double *angles = NEW(double, finder->mesh->vertex_count);
    const int count = farthest_directions(finder, angles);
    if (2 * count > MAX_MOTIONS)
        try_subgroup(finder, angles, count);
    else
        for (int i = 0; i < count; i++) {
            try_motion(finder, rotation(angles[i] - angles[0]));
            try_motion(finder, reflection(angles[i] + angles[0]));
        }
    free(angles);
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
                try_motion(finder, motion);
            }
}

/* On a mesh that is symmetric only to about the tolerance, a product may be missing. */
static bool is_closed(const Finder *finder)
{
    int *product = NEW(int, finder->mesh->vertex_count);
    bool closed = true;
    for (int g = 1; g < finder->count && closed; g++)
        for (int h = 1; h < finder->count && closed; h++) {
            for (int v = 0; v < finder->mesh->vertex_count; v++)
                product[v] = finder->permutations[g][finder->permutations[h][v]];
            closed = is_found(finder, product);
        }
    free(product);
    return closed;
}

int mesh_symmetries(const Mesh *mesh, int **permutations)
{
    double shortest = 0, longest = 0;
    mesh_edge_range(mesh, 0, mesh->cell_count, &shortest, &longest);
    Finder finder = {mesh, {0}, fmin(1e-6 * mesh_diameter(mesh), 1e-2 * shortest), 1, permutations};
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
    if (is_closed(&finder))
        return finder.count;
    for (int g = 1; g < finder.count; g++) {
        free(permutations[g]);
        permutations[g] = NULL;
    }
    return 1;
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
