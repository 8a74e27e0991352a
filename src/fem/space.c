#include "fem/space.h"

#include "base/batch.h"
#include "base/memory.h"
#include "fem/forms.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How far below zero a barycentric coordinate may be at a point of the domain. Between a curved
 * boundary and its chords there is more room. */
static const double SLACK = 1e-9, CURVED_SLACK = 0.2;

static int *midpoint_nodes(const Edges *edges, const Element *element, const int *vertices,
                           int count)
{
    const int n = element->node_count;
    int *nodes = NEW(int, (size_t)count *n);
    PARALLEL_FOR(s, count, {
        const int *simplex = vertices + (long)s * (element->dimension + 1);
        for (int a = 0; a < n; a++)
            nodes[(long)s * n + a] =
                edges_midpoint(edges, simplex[element->ends[a][0]], simplex[element->ends[a][1]]);
    });
    return nodes;
}

static void number_quadratic_nodes(Space *space, const Edges *edges)
{
    const Mesh *mesh = space->mesh;
    const Element facet = element_lagrange(mesh->dimension - 1, 2);
    space->node_count = edges_point_count(edges);
    space->points = space->owned_points = edges_points(edges, mesh);
    space->cells.nodes = space->cells.owned_nodes =
        midpoint_nodes(edges, &space->cells.element, mesh->cells, mesh->cell_count);
    space->facet_nodes = space->owned_facet_nodes =
        midpoint_nodes(edges, &facet, mesh->facets, mesh->facet_count);
}

/* The diagonal of the mass matrix, which is positive for P2 as well, where row sums are not. */
static void share_volume(Space *space)
{
    double total = 0;
    space->weights = NEW(double, space->node_count);
    PARALLEL_FOR(n, space->node_count,
                 space->weights[n] = space->mass[pattern_find(&space->neighbours, n, n)]);
    for (int n = 0; n < space->node_count; n++)
        total += space->weights[n];
    vector_scale(space->node_count, 1 / total, space->weights);
    for (int k = 0; k < pattern_entries(&space->neighbours); k++)
        space->volume += space->mass[k];
}

Space *space_create(const Mesh *mesh, int degree, const Edges *edges, const Space *coarser)
{
    Space *space = NEW(Space, 1);
    *space = (Space){.mesh = mesh,
                     .coarser = coarser,
                     .dimension = mesh->dimension,
                     .degree = degree,
                     .node_count = mesh->vertex_count,
                     .points = mesh->points,
                     .cells = {.element = element_lagrange(mesh->dimension, degree),
                               .count = mesh->cell_count,
                               .nodes = mesh->cells},
                     .facet_nodes = mesh->facets};
    if (degree == 2)
        number_quadratic_nodes(space, edges);
    space->neighbours = pattern_of_cliques(space->node_count, space->cells.nodes,
                                           space->cells.count, space->cells.element.node_count);
    simplices_prepare(&space->cells, space->dimension, space->points, &space->neighbours);
    space->mass = NEW(double, pattern_entries(&space->neighbours));
    space->stiffness = NEW(double, pattern_entries(&space->neighbours));
    assemble_mass_and_stiffness(space, space->mass, space->stiffness);
    share_volume(space);
    return space;
}

void space_free(Space *space)
{
    if (!space)
        return;
    simplices_free(&space->cells);
    pattern_free(&space->neighbours);
    free(space->owned_points);
    free(space->owned_facet_nodes);
    free(space->mass);
    free(space->stiffness);
    free(space->weights);
    free(space);
}

Simplices space_facets(const Space *space, const bool *chosen)
{
    Simplices facets = {.element = element_lagrange(space->dimension - 1, space->degree)};
    const size_t n = (size_t)facets.element.node_count;
    facets.nodes = facets.owned_nodes = NEW(int, (n * space->mesh->facet_count));
    for (int f = 0; f < space->mesh->facet_count; f++)
        if (chosen[f])
            memcpy(facets.owned_nodes + n * facets.count++, space->facet_nodes + n * f,
                   n * sizeof(int));
    simplices_prepare(&facets, space->dimension, space->points, &space->neighbours);
    return facets;
}

/* The rows of the inverse of the matrix of edges, padded with the identity to three dimensions, are
 * cross products of its columns. */
void space_cell_gradients(const Space *space, int cell, double gradients[][MAX_DIMENSION])
{
    const int d = space->dimension;
    const int *nodes = simplex_nodes(&space->cells, cell);
    double e[MAX_DIMENSION][MAX_DIMENSION] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int k = 0; k < d; k++)
        for (int axis = 0; axis < d; axis++)
            e[k][axis] =
                space_point(space, nodes[k + 1])[axis] - space_point(space, nodes[0])[axis];
    double cross[MAX_DIMENSION][MAX_DIMENSION];
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < 3; i++)
            cross[k][i] = e[(k + 1) % 3][(i + 1) % 3] * e[(k + 2) % 3][(i + 2) % 3] -
                          e[(k + 1) % 3][(i + 2) % 3] * e[(k + 2) % 3][(i + 1) % 3];
    const double inverse =
        1 / (e[0][0] * cross[0][0] + e[0][1] * cross[0][1] + e[0][2] * cross[0][2]);
    for (int axis = 0; axis < MAX_DIMENSION; axis++) {
        gradients[0][axis] = 0;
        for (int k = 0; k < d; k++)
            gradients[0][axis] -= gradients[k + 1][axis] = cross[k][axis] * inverse;
    }
}

/* The smallest barycentric coordinate, which is negative outside the cell. */
static double depth_in_cell(const Space *space, int cell, const double *point, double *barycentric)
{
    double gradients[MAX_VERTICES][MAX_DIMENSION];
    space_cell_gradients(space, cell, gradients);
    const double *corner = space_point(space, simplex_nodes(&space->cells, cell)[0]);
    double depth = INFINITY;
    for (int v = 0; v <= space->dimension; v++) {
        barycentric[v] = v == 0;
        for (int axis = 0; axis < space->dimension; axis++)
            barycentric[v] += gradients[v][axis] * (point[axis] - corner[axis]);
        depth = barycentric[v] >= depth ? depth : barycentric[v];
    }
    return depth;
}

static int deepest_cell(const Space *space, int first, int count, const double *point)
{
    int best = first;
    double best_depth = -INFINITY;
    for (int cell = first; cell < first + count; cell++) {
        double barycentric[MAX_VERTICES];
        const double depth = depth_in_cell(space, cell, point, barycentric);
        if (depth > best_depth) {
            best = cell;
            best_depth = depth;
        }
    }
    return best;
}

static int descend_to_cell(const Space *space, const double *point)
{
    if (!space->coarser)
        return deepest_cell(space, 0, space->cells.count, point);
    const int children = 1 << space->dimension;
    return deepest_cell(space, descend_to_cell(space->coarser, point) * children, children, point);
}

int space_locate(const Space *space, const double *point, double *barycentric)
{
    int cell = descend_to_cell(space, point);
    if (depth_in_cell(space, cell, point, barycentric) >= -SLACK)
        return cell;
    if (vector_largest(space->mesh->patch_count, space->mesh->patch_radius, 1) == 0)
        return -1;
    cell = deepest_cell(space, 0, space->cells.count, point);
    return depth_in_cell(space, cell, point, barycentric) >= -CURVED_SLACK ? cell : -1;
}

static double matrix_norm(const Space *space, const double *matrix, int field_count,
                          const double *values)
{
    double square = 0;
    for (int i = 0; i < field_count; i++)
        for (int n = 0; n < space->node_count; n++)
            square += values[n * field_count + i] *
                      sparse_row_times(&space->neighbours, matrix, n, values + i, field_count);
    return sqrt(fmax(0, square));
}

double space_l2_norm(const Space *space, int field_count, const double *values)
{
    return matrix_norm(space, space->mass, field_count, values);
}

double space_h1_seminorm(const Space *space, int field_count, const double *values)
{
    return matrix_norm(space, space->stiffness, field_count, values);
}
