#include "operator/curvature.h"

#include "base/memory.h"
#include "fem/locate.h"

#include <math.h>
#include <stdlib.h>

enum { ENTRIES = MAX_DIMENSION * MAX_DIMENSION };

typedef struct {
    double entries[ENTRIES];
} Hessian;

/* The basis function of the edge between vertices a and b is 4 l_a l_b, and its coefficient is the
 * rise of the midpoint above the chord. */
static Hessian hessian_in_cell(const Space *space, Field field, int cell)
{
    const Element *element = space->cells.element;
    const int *nodes = simplex_nodes(&space->cells, cell);
    const int d = space->dimension;
    double gradients[MAX_VERTICES][MAX_DIMENSION];
    space_cell_gradients(space, cell, gradients);
    Hessian hessian = {{0}};
    for (int node = d + 1; node < element->node_count; node++) {
        int ends[2];
        element_node_ends(element, node, ends);
        const double *a = gradients[ends[0]], *b = gradients[ends[1]];
        const double twice_rise = 2 * field.values[(long)nodes[node] * field.stride] -
                                  field.values[(long)nodes[ends[0]] * field.stride] -
                                  field.values[(long)nodes[ends[1]] * field.stride];
        for (int k = 0; k < d * d; k++)
            hessian.entries[k] += 2 * twice_rise * (a[k / d] * b[k % d] + b[k / d] * a[k % d]);
    }
    return hessian;
}

typedef struct {
    bool is_set;
    Hessian low, high;
    double widest;
} Spread;

static void widen(Spread *spread, const Hessian *hessian)
{
    if (!spread->is_set)
        *spread = (Spread){true, *hessian, *hessian, 0};
    for (int k = 0; k < ENTRIES; k++) {
        spread->low.entries[k] = fmin(spread->low.entries[k], hessian->entries[k]);
        spread->high.entries[k] = fmax(spread->high.entries[k], hessian->entries[k]);
        spread->widest = fmax(spread->widest, spread->high.entries[k] - spread->low.entries[k]);
    }
}

double *curvature_jumps(const Space *space, Field field)
{
    const Mesh *mesh = space->mesh;
    const int n = space->dimension + 1;
    Spread *spreads = NEW(Spread, mesh->vertex_count);
    for (int cell = 0; cell < space->cells.count; cell++) {
        const Hessian hessian = hessian_in_cell(space, field, cell);
        for (int v = 0; v < n; v++)
            widen(&spreads[mesh->cells[(long)cell * n + v]], &hessian);
    }
    double *jumps = NEW(double, space->cells.count);
    for (long k = 0; k < (long)space->cells.count * n; k++)
        jumps[k / n] = fmax(jumps[k / n], spreads[mesh->cells[k]].widest);
    free(spreads);
    return jumps;
}
