#include "fem/space.h"

#include "base/batch.h"
#include "base/memory.h"
#include "fem/forms.h"
#include "fem/nodes.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The diagonal of the mass matrix, which is positive for every degree, where row sums are not. */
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

static BoxTree *cell_boxes(const Mesh *mesh)
{
    static const double MARGIN = 0.125; /* for the bulge of a curved cell */
    const int corners = mesh->dimension + 1;
    BoundingBox *boxes = NEW(BoundingBox, mesh->cell_count);
    for (long cell = 0; cell < mesh->cell_count; cell++)
        boxes[cell] = bounding_box(mesh, mesh->cells + cell * corners, corners, MARGIN);
    BoxTree *tree = box_tree_create(boxes, mesh->cell_count);
    free(boxes);
    return tree;
}

Space *space_create(const Mesh *mesh, int degree, const Edges *edges, const Space *coarser,
                    bool nested)
{
    Space *space = NEW(Space, 1);
    *space = (Space){
        .mesh = mesh,
        .coarser = coarser,
        .dimension = mesh->dimension,
        .degree = degree,
        .cells = {.element = element_lagrange(mesh->dimension, degree), .count = mesh->cell_count}};
    nodes_create(space, edges);
    space->boxes = nested ? NULL : cell_boxes(mesh);
    space->neighbours = pattern_of_cliques(space->node_count, space->cells.nodes,
                                           space->cells.count, space->cells.element->node_count);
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
    box_tree_free(space->boxes);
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
    const size_t n = (size_t)facets.element->node_count;
    facets.nodes = facets.owned_nodes = NEW(int, (n * space->mesh->facet_count));
    facets.curved = space->cells.curved ? NEW(bool, space->mesh->facet_count) : NULL;
    for (int f = 0; f < space->mesh->facet_count; f++) {
        if (!chosen[f])
            continue;
        if (facets.curved)
            facets.curved[facets.count] =
                space->mesh->curving.shifts ||
                space->mesh->patch_radius[space->mesh->facet_patch[f]] > 0;
        memcpy(facets.owned_nodes + n * facets.count++, space->facet_nodes + n * f,
               n * sizeof(int));
    }
    simplices_prepare(&facets, space->dimension, space->points, &space->neighbours);
    return facets;
}

static double matrix_norm(const Space *space, const double *matrix, int field_count, int stride,
                          const double *values)
{
    double square = 0;
    for (int i = 0; i < field_count; i++)
        for (int n = 0; n < space->node_count; n++)
            square += values[n * stride + i] *
                      sparse_row_times(&space->neighbours, matrix, n, values + i, stride);
    return sqrt(fmax(0, square));
}

double space_l2_norm(const Space *space, int field_count, int stride, const double *values)
{
    return matrix_norm(space, space->mass, field_count, stride, values);
}

double space_h1_seminorm(const Space *space, int field_count, int stride, const double *values)
{
    return matrix_norm(space, space->stiffness, field_count, stride, values);
}
