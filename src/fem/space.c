#include "fem/space.h"

#include "base/batch.h"
#include "base/memory.h"
#include "fem/forms.h"
#include "fem/nodes.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With more entries, a mass matrix takes memory that a user notices. */
enum { LARGEST_KEPT_MASS = 500000 };

static void add_diagonals(void *context, int first, int count, int worker)
{
    (void)worker;
    const Space *space = context;
    const Simplices *cells = &space->cells;
    const int n = cells->element->node_count;
    for (int cell = first; cell < first + count; cell++)
        for (int a = 0; a < n; a++)
            space->weights[simplex_nodes(cells, cell)[a]] +=
                cells->volumes[cell] * space->unit_mass[a * n + a];
}

/* The diagonal of the mass matrix, which is positive for every degree, where row sums are not. */
static void share_volume(Space *space)
{
    const Simplices *cells = &space->cells;
    space->weights = NEW(double, space->node_count);
    if (space->mass) {
        PARALLEL_FOR(node, space->node_count,
                     space->weights[node] =
                         space->mass[pattern_find(&space->neighbours, node, node)]);
        for (int k = 0; k < pattern_entries(&space->neighbours); k++)
            space->volume += space->mass[k];
    } else {
        simplices_for_each_block(cells, add_diagonals, space);
        for (int cell = 0; cell < cells->count; cell++)
            space->volume += cells->volumes[cell];
    }
    double total = 0;
    for (int node = 0; node < space->node_count; node++)
        total += space->weights[node];
    vector_scale(space->node_count, 1 / total, space->weights);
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
    const int entries = pattern_entries(&space->neighbours);
    space->unit_mass = unit_mass_matrix(space->cells.element, degree);
    space->mass = entries <= LARGEST_KEPT_MASS || space->cells.curved ? NEW(double, entries) : NULL;
    space->stiffness = NEW(double, entries);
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
    free(space->unit_mass);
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

/* The square of a norm of one field. */
typedef struct {
    const Space *space;
    const double *matrix, *values;
    int stride;
} Square;

static double square_by_rows(const void *context, int first, int end)
{
    const Square *of = context;
    double sum = 0;
    for (int n = first; n < end; n++)
        sum += of->values[(long)n * of->stride] *
               sparse_row_times(&of->space->neighbours, of->matrix, n, of->values, of->stride);
    return sum;
}

__attribute__((always_inline)) static inline double square_on_cell(int n, const Square *of,
                                                                   int cell)
{
    const int *nodes = simplex_nodes(&of->space->cells, cell);
    double sum = 0;
    simplices_prefetch(&of->space->cells, cell, of->values, of->stride);
    for (int a = 0; a < n; a++)
        sum += of->values[(long)nodes[a] * of->stride] *
               sparse_entries_times(n, false, nodes, of->space->unit_mass + a * n, of->values,
                                    of->stride);
    return of->space->cells.volumes[cell] * sum;
}

static double l2_square_by_cells(const void *context, int first, int end)
{
    const Square *of = context;
    const int n = of->space->cells.element->node_count;
    double sum = 0;
    for (int cell = first; cell < end; cell++)
        sum += n == 3 ? square_on_cell(3, of, cell) : square_on_cell(n, of, cell);
    return sum;
}

static double matrix_norm(const Space *space, const double *matrix, int field_count, int stride,
                          const double *values)
{
    double sum = 0;
    for (int i = 0; i < field_count; i++) {
        const Square square = {space, matrix, values + i, stride};
        sum += matrix ? batch_sum(space->node_count, square_by_rows, &square)
                      : batch_sum(space->cells.count, l2_square_by_cells, &square);
    }
    return sqrt(fmax(0, sum));
}

double space_l2_norm(const Space *space, int field_count, int stride, const double *values)
{
    return matrix_norm(space, space->mass, field_count, stride, values);
}

double space_h1_seminorm(const Space *space, int field_count, int stride, const double *values)
{
    return matrix_norm(space, space->stiffness, field_count, stride, values);
}
