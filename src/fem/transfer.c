#include "fem/transfer.h"

#include "base/batch.h"
#include "base/memory.h"

#include <stdlib.h>

enum { MAX_CHILDREN = 8, CASES = MAX_CHILDREN * MAX_ELEMENT_NODES };

/* The nonzero basis functions of a parent cell at one node of one child. */
typedef struct {
    int count;
    int nodes[MAX_ELEMENT_NODES];
    double weights[MAX_ELEMENT_NODES];
} Stencil;

static Stencil stencil_at(const Element *element, int child, int node)
{
    double barycentric[MAX_VERTICES] = {0};
    for (int end = 0; end < 2; end++) {
        const int *halved = child_vertex(element->dimension, child, element->ends[node][end]);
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

Transfer transfer_create(const Space *fine)
{
    const Space *coarse = fine->coarser;
    const Element *element = &fine->cells.element;
    const int n = element->node_count;
    const int cases = n << fine->dimension; /* the nodes of all children of a cell */
    Stencil stencils[CASES] = {{0}};
    for (int c = 0; c < cases; c++)
        stencils[c] = stencil_at(element, c / n, c % n);

    /* One place in the list of the fine cells' nodes for each node: any will do. */
    int *place = NEW(int, fine->node_count);
    for (int k = 0; k < fine->cells.count * n; k++)
        place[fine->cells.nodes[k]] = k;
    Transfer transfer = {.up = {fine->node_count, NEW(int, fine->node_count + 1), NULL},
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
    sparse_transpose(&transfer.up, transfer.up_weights, coarse->node_count, &transfer.down,
                     &transfer.down_weights);
    return transfer;
}

void transfer_free(Transfer *transfer)
{
    pattern_free(&transfer->up);
    pattern_free(&transfer->down);
    free(transfer->up_weights);
    free(transfer->down_weights);
    free(transfer->fine_node);
}

void transfer_interpolate(const Transfer *transfer, int field_count, const double *coarse,
                          double *fine)
{
    sparse_multiply_fields(&transfer->up, transfer->up_weights, field_count, coarse, fine);
}

void transfer_restrict(const Transfer *transfer, int field_count, const double *fine,
                       double *coarse)
{
    sparse_multiply_fields(&transfer->down, transfer->down_weights, field_count, fine, coarse);
}

void transfer_inject(const Transfer *transfer, int field_count, const double *fine, double *coarse)
{
    PARALLEL_FOR(n, transfer->down.size, {
        for (int i = 0; i < field_count; i++)
            coarse[n * field_count + i] = fine[transfer->fine_node[n] * field_count + i];
    });
}
