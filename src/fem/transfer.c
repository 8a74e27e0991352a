#include "fem/transfer.h"

#include "base/batch.h"
#include "base/memory.h"
#include "fem/locate.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* Nested P1 needs no matrix. Each old vertex is followed by the midpoints of its edges to later
 * ones, and its neighbours are the midpoints of all its edges. */

static Transfer transfer_by_halving(const Edges *edges)
{
    const Transfer transfer = {.halved = edges, .fine_node = NEW(int, edges->vertex_count)};
    for (int v = 0; v < edges->vertex_count; v++)
        transfer.fine_node[v] = v + edges->start[v];
    return transfer;
}

static void interpolate_midpoints(const Edges *edges, int m, const double *coarse, double *fine)
{
    for (int i = 0; i < m; i++)
        PARALLEL_FOR(v, edges->vertex_count, {
            const double own = fine[(v + edges->start[v]) * m + i] = coarse[v * m + i];
            for (int e = edges->start[v]; e < edges->start[v + 1]; e++)
                fine[(v + e + 1) * m + i] = (own + coarse[edges->ends[e] * m + i]) / 2;
        });
}

static void restrict_midpoints(const Transfer *transfer, int m, const double *fine, double *coarse)
{
    const Pattern *neighbours = &transfer->fine->neighbours;
    for (int i = 0; i < m; i++)
        PARALLEL_FOR(v, transfer->halved->vertex_count, {
            const int node = transfer->fine_node[v];
            double sum = fine[node * m + i];
            for (int k = neighbours->start[node]; k < neighbours->start[node + 1]; k++)
                sum += fine[neighbours->columns[k] * m + i];
            coarse[v * m + i] = sum / 2;
        });
}

/* Nested P2 on straight cells, all of which have the same few stencils. */

enum { MAX_CHILDREN = 8, STENCIL_NODES = 10, CASES = MAX_CHILDREN * STENCIL_NODES };

/* The nonzero basis functions of a parent cell at one node of one child. */
typedef struct {
    int count;
    int nodes[STENCIL_NODES];
    double weights[STENCIL_NODES];
} Stencil;

static Stencil stencil_at(const Element *element, int child, int node)
{
    double barycentric[MAX_VERTICES] = {0};
    int ends[2];
    element_node_ends(element, node, ends);
    for (int end = 0; end < 2; end++) {
        const int *halved = child_vertex(element->dimension, child, ends[end]);
        barycentric[halved[0]] += 0.25;
        barycentric[halved[1]] += 0.25;
    }
    double values[MAX_ELEMENT_NODES];
    element_values(element, barycentric, values);
    Stencil stencil = {0};
    for (int a = 0; a < element->node_count; a++)
        if (values[a] != 0) {
            stencil.nodes[stencil.count] = a;
            stencil.weights[stencil.count++] = values[a];
        }
    return stencil;
}

static Transfer transfer_by_stencils(const Space *fine)
{
    const Space *coarse = fine->coarser;
    const Element *element = fine->cells.element;
    const int n = element->node_count;
    const int cases = n << fine->dimension; /* the nodes of all children of a cell */
    Stencil stencils[CASES] = {{0}};
    for (int c = 0; c < cases; c++)
        stencils[c] = stencil_at(element, c / n, c % n);

    /* One place in the list of the fine cells' nodes for each node: any will do. */
    int *place = NEW(int, fine->node_count);
    for (int k = 0; k < fine->cells.count * n; k++)
        place[fine->cells.nodes[k]] = k;
    Transfer transfer = {.up = {fine->node_count, NEW(int, fine->node_count + 1), NULL, false},
                         .fine_node = NEW(int, coarse->node_count)};
    int *start = transfer.up.start;
    for (int node = 0; node < fine->node_count; node++)
        start[node + 1] = start[node] + stencils[place[node] % cases].count;
    transfer.up.columns = NEW(int, start[fine->node_count]);
    transfer.up_weights = NEW(double, start[fine->node_count]);
    PARALLEL_FOR(node, fine->node_count, {
        const Stencil *stencil = &stencils[place[node] % cases];
        const int *parent = simplex_nodes(&coarse->cells, place[node] / cases);
        for (int k = 0; k < stencil->count; k++) {
            transfer.up.columns[start[node] + k] = parent[stencil->nodes[k]];
            transfer.up_weights[start[node] + k] = stencil->weights[k];
        }
        if (stencil->count == 1)
            transfer.fine_node[parent[stencil->nodes[0]]] = node;
    });
    free(place);
    return transfer;
}

/* Any other spaces. A node is located by its place, since a curved cell's children are not its
 * images under one map. */

static int cell_holding(const Space *from, const Space *to, int own_cell, const double *point)
{
    const int children = 1 << to->dimension;
    if (from == to->coarser && !to->boxes)
        return own_cell / children;
    return to == from->coarser && !from->boxes
               ? space_deepest_cell(from, own_cell * children, children, point)
               : space_nearest_cell(from, point);
}

/* The cell that holds the middle of each; or NULL if a cell has too few nodes to pay for that. */
static int *likely_cells(const Space *from, const Space *to)
{
    if (to->node_count < 2 * to->cells.count)
        return NULL;
    int *likely = NEW(int, to->cells.count);
    PARALLEL_FOR(cell, to->cells.count, {
        double middle[MAX_DIMENSION] = {0};
        for (int v = 0; v <= to->dimension; v++)
            vector_add(to->dimension, 1.0 / (to->dimension + 1),
                       space_point(to, simplex_nodes(&to->cells, cell)[v]), middle);
        likely[cell] = cell_holding(from, to, cell, middle);
    });
    return likely;
}

static int locate_node(const Space *from, const Space *to, const int *likely, int own_cell,
                       int node, double *barycentric)
{
    static const double ROUNDING = 1e-13;
    const double *point = space_point(to, node);
    if (likely && space_depth_in_cell(from, likely[own_cell], point, barycentric) > -ROUNDING)
        return likely[own_cell];
    const int cell = cell_holding(from, to, own_cell, point);
    space_depth_in_cell(from, cell, point, barycentric);
    return cell;
}

Interpolation interpolation_create(const Space *from, const Space *to)
{
    static const double NEGLIGIBLE = 1e-12; /* a basis function's rounding where it vanishes */
    const Element *element = to->cells.element;
    const int n = from->cells.element->node_count;
    long *places = NEW(long, to->node_count); /* in the list of the cells' nodes: any will do */
    for (long k = 0; k < (long)to->cells.count * element->node_count; k++)
        places[to->cells.nodes[k]] = k;
    const bool same_cells = mesh_same_cells(from->mesh, to->mesh);
    double at_nodes[MAX_ELEMENT_NODES][MAX_ELEMENT_NODES];
    for (int a = 0; a < element->node_count && same_cells; a++)
        element_values(from->cells.element, element->nodes[a], at_nodes[a]);

    int *cells = NEW(int, to->node_count), *likely = same_cells ? NULL : likely_cells(from, to);
    double *weights = NEW(double, ((size_t)to->node_count * n));
    PARALLEL_FOR(node, to->node_count, {
        cells[node] = (int)(places[node] / element->node_count);
        if (same_cells) {
            vector_copy(n, at_nodes[places[node] % element->node_count],
                        weights + (size_t)node * n);
        } else {
            double barycentric[MAX_VERTICES];
            cells[node] = locate_node(from, to, likely, cells[node], node, barycentric);
            element_rough_values(from->cells.element, barycentric, weights + (size_t)node * n);
        }
    });
    const Pattern pattern = {to->node_count, NEW(int, to->node_count + 1),
                             NEW(int, ((size_t)to->node_count * n)), false};
    for (int node = 0, entries = 0; node < to->node_count; node++) {
        for (int a = 0; a < n; a++)
            if (fabs(weights[(size_t)node * n + a]) > NEGLIGIBLE) {
                pattern.columns[entries] = simplex_nodes(&from->cells, cells[node])[a];
                weights[entries++] = weights[(size_t)node * n + a];
            }
        pattern.start[node + 1] = entries;
    }
    free(cells);
    free(likely);
    free(places);
    return (Interpolation){pattern, weights};
}

void interpolation_free(Interpolation *interpolation)
{
    pattern_free(&interpolation->pattern);
    free(interpolation->weights);
}

double *interpolation_apply(const Interpolation *interpolation, int field_count,
                            const double *values)
{
    double *moved = NEW(double, ((size_t)interpolation->pattern.size * field_count));
    sparse_multiply_fields(&interpolation->pattern, interpolation->weights, field_count, values,
                           moved);
    return moved;
}

static Transfer transfer_by_places(const Space *fine)
{
    static const double COINCIDENT = 1e-9;
    const Space *coarse = fine->coarser;
    const Interpolation up = interpolation_create(coarse, fine);
    const Interpolation down = interpolation_create(fine, coarse);
    const Transfer transfer = {.up = up.pattern,
                               .up_weights = up.weights,
                               .fine_node = NEW(int, coarse->node_count),
                               .injection = down.pattern,
                               .injection_weights = down.weights};
    for (int node = 0; node < coarse->node_count; node++) {
        transfer.fine_node[node] = -1;
        for (int k = transfer.injection.start[node]; k < transfer.injection.start[node + 1]; k++)
            if (fabs(transfer.injection_weights[k] - 1) < COINCIDENT)
                transfer.fine_node[node] = transfer.injection.columns[k];
    }
    return transfer;
}

Transfer transfer_create(const Space *fine, const Edges *edges)
{
    Transfer transfer = fine->degree > 2 || fine->cells.curved || fine->boxes
                            ? transfer_by_places(fine)
                        : fine->degree == 2 ? transfer_by_stencils(fine)
                                            : transfer_by_halving(edges);
    transfer.fine = fine;
    if (!transfer.halved)
        sparse_transpose(&transfer.up, transfer.up_weights, fine->coarser->node_count,
                         &transfer.down, &transfer.down_weights);
    return transfer;
}

void transfer_free(Transfer *transfer)
{
    pattern_free(&transfer->up);
    pattern_free(&transfer->down);
    free(transfer->up_weights);
    free(transfer->down_weights);
    free(transfer->fine_node);
    pattern_free(&transfer->injection);
    free(transfer->injection_weights);
}

void transfer_interpolate(const Transfer *transfer, int field_count, const double *coarse,
                          double *fine)
{
    if (transfer->halved)
        interpolate_midpoints(transfer->halved, field_count, coarse, fine);
    else
        sparse_multiply_fields(&transfer->up, transfer->up_weights, field_count, coarse, fine);
}

void transfer_restrict(const Transfer *transfer, int field_count, const double *fine,
                       double *coarse)
{
    if (transfer->halved)
        restrict_midpoints(transfer, field_count, fine, coarse);
    else
        sparse_multiply_fields(&transfer->down, transfer->down_weights, field_count, fine, coarse);
}

void transfer_inject(const Transfer *transfer, int field_count, const double *fine, double *coarse)
{
    if (transfer->injection.start) {
        sparse_multiply_fields(&transfer->injection, transfer->injection_weights, field_count, fine,
                               coarse);
        return;
    }
    PARALLEL_FOR(n, transfer->fine->coarser->node_count, {
        for (int i = 0; i < field_count; i++)
            coarse[n * field_count + i] = fine[transfer->fine_node[n] * field_count + i];
    });
}
