#include "mesh/coarsen.h"

#include "base/memory.h"
#include "linalg/sparse.h"
#include "mesh/tangents.h"

#include <stdlib.h>
#include <string.h>

enum { GONE = -1, SWEEPS = 6, MOST_TARGETS = 64 };
/* Of the length that is wanted: a shorter edge is collapsed, and no longer one is made. */
static const double SHORT_EDGE = 0.78, LONG_EDGE = 1.6;
/* Of a new cell, as a share of a regular one's; or else that of the worst cell that it replaces. */
static const double LEAST_QUALITY = 0.3;
/* The sine of the angle at which an edge may leave a facet. It leaves a circle about ten sides. */
static const double STEEPEST = 0.35;
static const double MOST_LEFT = 0.6; /* of the vertices, or the level is not worth having */

/* Cells or facets, whose first vertex is GONE once they have collapsed. */
typedef struct {
    int size, count;
    int *vertices;
    Pattern at; /* those at each vertex, as the sweep began */
} Star;

typedef struct {
    Mesh *mesh;
    double length;
    Star cells, facets;
    bool *has_grown; /* in this sweep, so that its lists fall short */
} Coarsening;

static int *member(const Star *star, int k)
{
    return star->vertices + (long)star->at.columns[k] * star->size;
}

static int position_in(const int *vertices, int count, int vertex)
{
    for (int v = 0; v < count; v++)
        if (vertices[v] == vertex)
            return v;
    return -1;
}

static double edge_length(const Mesh *mesh, int a, int b)
{
    return point_distance(mesh->dimension, mesh_point(mesh, a), mesh_point(mesh, b));
}

/* The signed volume, over that of a regular simplex with the same mean square edge. */
static double quality_of(const Mesh *mesh, const int *cell)
{
    const int d = mesh->dimension;
    double square = 0;
    for (int a = 0; a < d; a++)
        for (int b = a + 1; b <= d; b++)
            square += pow(edge_length(mesh, cell[a], cell[b]), 2) * 2 / (d * (d + 1));
    return mesh_determinant(mesh, cell) /
           (d == 2 ? sqrt(0.75) * square : square * sqrt(square / 2));
}

/* The worst quality of the cells at `from` once it has moved to `to`, which may be itself; 0 if an
 * edge gets longer than allowed. */
static double quality_after(const Coarsening *job, int from, int to, double longest)
{
    const Star *cells = &job->cells;
    double worst = INFINITY;
    for (int k = cells->at.start[from]; k < cells->at.start[from + 1] && worst > 0; k++) {
        int cell[MAX_DIMENSION + 1] = {0};
        memcpy(cell, member(cells, k), sizeof(int) * cells->size);
        if (cell[0] == GONE || (to != from && position_in(cell, cells->size, to) >= 0))
            continue;
        const double sign = copysign(1, mesh_determinant(job->mesh, cell));
        cell[position_in(cell, cells->size, from)] = to;
        worst = fmin(worst, sign * quality_of(job->mesh, cell));
        for (int v = 0; v < cells->size; v++)
            worst = edge_length(job->mesh, to, cell[v]) > longest ? 0 : worst;
    }
    return isinf(worst) ? 0 : worst;
}

static bool runs_along(const Mesh *mesh, const int *facet, int from, int to)
{
    const int d = mesh->dimension;
    Tangents sides = tangents_between(mesh->points, d, facet, d - 1);
    const double area = tangents_volume(&sides, d - 1);
    for (int axis = 0; axis < d; axis++)
        sides.along[d - 1][axis] = mesh_point(mesh, to)[axis] - mesh_point(mesh, from)[axis];
    return d * tangents_volume(&sides, d) < STEEPEST * area * edge_length(mesh, from, to);
}

/* A vertex of the boundary moves only along an edge that has all its patches, and that lies nearly
 * in all its facets. */
static bool keeps_boundary(const Coarsening *job, int from, int to)
{
    const Star *facets = &job->facets;
    const int *patches = job->mesh->facet_patch;
    const int first = facets->at.start[from];
    const int end = facets->at.start[from + 1];
    for (int k = first; k < end; k++) {
        bool shared = member(facets, k)[0] == GONE;
        for (int j = first; j < end && !shared; j++)
            shared = member(facets, j)[0] != GONE &&
                     patches[facets->at.columns[j]] == patches[facets->at.columns[k]] &&
                     position_in(member(facets, j), facets->size, to) >= 0 &&
                     runs_along(job->mesh, member(facets, k), from, to);
        if (!shared)
            return false;
    }
    return true;
}

static void move_vertex(const Star *star, int from, int to)
{
    for (int k = star->at.start[from]; k < star->at.start[from + 1]; k++) {
        int *vertices = member(star, k);
        if (vertices[0] == GONE || position_in(vertices, star->size, to) >= 0)
            vertices[0] = GONE;
        else
            vertices[position_in(vertices, star->size, from)] = to;
    }
}

/* Along the short edge that leaves the best cells. */
static bool try_collapse(const Coarsening *job, int from)
{
    const Star *cells = &job->cells;
    int targets[MOST_TARGETS] = {from};
    int count = 1;
    for (int k = cells->at.start[from]; k < cells->at.start[from + 1]; k++)
        for (int v = 0; v < cells->size && member(cells, k)[0] != GONE && count < MOST_TARGETS; v++)
            if (position_in(targets, count, member(cells, k)[v]) < 0 &&
                edge_length(job->mesh, from, member(cells, k)[v]) < SHORT_EDGE * job->length)
                targets[count++] = member(cells, k)[v];
    int to = from;
    double best = count > 1 ? fmin(LEAST_QUALITY, quality_after(job, from, from, INFINITY)) : 0;
    for (int t = 1; t < count; t++) {
        const double quality = keeps_boundary(job, from, targets[t])
                                   ? quality_after(job, from, targets[t], LONG_EDGE * job->length)
                                   : 0;
        to = quality > best ? targets[t] : to;
        best = fmax(best, quality);
    }
    if (to == from)
        return false;
    move_vertex(cells, from, to);
    move_vertex(&job->facets, from, to);
    job->has_grown[to] = true;
    return true;
}

/* Moves an inner vertex to the centre of its cells, if that improves the worst. */
static void try_smoothing(const Coarsening *job, int vertex)
{
    const Star *cells = &job->cells;
    const int d = job->mesh->dimension;
    const int count = cells->at.start[vertex + 1] - cells->at.start[vertex];
    if (count == 0 || job->facets.at.start[vertex + 1] > job->facets.at.start[vertex])
        return;
    double centre[MAX_DIMENSION] = {0};
    for (int k = cells->at.start[vertex]; k < cells->at.start[vertex + 1]; k++)
        for (int v = 0; v <= d; v++)
            for (int axis = 0; axis < d; axis++)
                centre[axis] +=
                    mesh_point(job->mesh, member(cells, k)[v])[axis] / (count * (d + 1));
    const int spare = job->mesh->vertex_count;
    memcpy(job->mesh->points + (long)d * spare, centre, sizeof(double) * d);
    if (quality_after(job, vertex, spare, INFINITY) > quality_after(job, vertex, vertex, INFINITY))
        memcpy(job->mesh->points + (long)d * vertex, centre, sizeof(double) * d);
}

static Star star_open(const Mesh *mesh, int *vertices, int count, int size)
{
    return (Star){size, count, vertices,
                  pattern_of_memberships(mesh->vertex_count, vertices, count, size)};
}

/* Drops those that are gone, with their `labels` if they have any. Returns how many are left. */
static int star_close(Star *star, int *labels)
{
    int left = 0;
    for (long s = 0; s < star->count; s++) {
        if (star->vertices[s * star->size] == GONE)
            continue;
        memmove(star->vertices + (long)left * star->size, star->vertices + s * star->size,
                sizeof(int) * star->size);
        if (labels)
            labels[left] = labels[s];
        left++;
    }
    pattern_free(&star->at);
    return left;
}

static bool sweep(Mesh *mesh, double length, bool smooths)
{
    Coarsening job = {mesh, length,
                      star_open(mesh, mesh->cells, mesh->cell_count, mesh->dimension + 1),
                      star_open(mesh, mesh->facets, mesh->facet_count, mesh->dimension),
                      NEW(bool, mesh->vertex_count)};
    for (int v = 0; v < mesh->vertex_count && smooths; v++)
        try_smoothing(&job, v);
    bool any = false;
    for (int v = 0; v < mesh->vertex_count; v++)
        any = (!job.has_grown[v] && try_collapse(&job, v)) || any;
    mesh->cell_count = star_close(&job.cells, NULL);
    mesh->facet_count = star_close(&job.facets, mesh->facet_patch);
    free(job.has_grown);
    return any;
}

/* The geometric mean, which the many small cells of a graded mesh decide. */
static double typical_edge(const Mesh *mesh)
{
    const int corners = mesh->dimension + 1;
    double sum = 0;
    for (long cell = 0; cell < mesh->cell_count; cell++) {
        const int *vertices = mesh->cells + cell * corners;
        sum += log(edge_length(mesh, vertices[cell % corners], vertices[(cell + 1) % corners]));
    }
    return exp(sum / mesh->cell_count);
}

/* Without the vertices that no cell has. NULL unless its boundary is what the facets say. */
static Mesh *compacted(const Mesh *collapsed)
{
    const int d = collapsed->dimension;
    Mesh *mesh = mesh_create(d, collapsed->vertex_count, collapsed->cell_count);
    int *numbers = NEW(int, collapsed->vertex_count); /* 1 + the new one */
    mesh->vertex_count = 0;
    for (long k = 0; k < (long)mesh->cell_count * (d + 1); k++) {
        const int vertex = collapsed->cells[k];
        if (numbers[vertex] == 0) {
            memcpy(mesh->points + (long)d * mesh->vertex_count, mesh_point(collapsed, vertex),
                   sizeof(double) * d);
            numbers[vertex] = ++mesh->vertex_count;
        }
        mesh->cells[k] = numbers[vertex] - 1;
    }
    Error overlap;
    bool sound =
        mesh_find_boundary(mesh, 1, &overlap) && mesh->facet_count == collapsed->facet_count;
    for (long f = 0; f < mesh->facet_count && sound; f++) {
        int vertices[MAX_DIMENSION];
        for (int v = 0; v < d; v++)
            vertices[v] = numbers[collapsed->facets[f * d + v]] - 1;
        const int facet = mesh_find_facet(mesh, vertices);
        sound = facet >= 0;
        if (sound)
            mesh->facet_patch[facet] = collapsed->facet_patch[f];
    }
    free(numbers);
    free(mesh->patch_radius);
    mesh_copy_parts(mesh, collapsed);
    if (sound)
        return mesh;
    mesh_free(mesh);
    return NULL;
}

Mesh *mesh_coarsen(const Mesh *mesh)
{
    const double length = 2 * typical_edge(mesh);
    Mesh *collapsed = mesh_copy(mesh);
    int capacity =
        mesh->vertex_count * mesh->dimension; /* with a spare point, to try places with */
    GROW(double, collapsed->points, capacity + mesh->dimension, capacity);
    for (int k = 0; k < SWEEPS && sweep(collapsed, length, k > 0); k++)
        continue;
    Mesh *coarse = compacted(collapsed);
    mesh_free(collapsed);
    if (coarse && coarse->vertex_count <= MOST_LEFT * mesh->vertex_count)
        return coarse;
    mesh_free(coarse);
    return NULL;
}
