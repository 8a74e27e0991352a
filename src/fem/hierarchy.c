#include "fem/hierarchy.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

const Edges *hierarchy_edges(Hierarchy *hierarchy, int level)
{
    Grid *grid = &hierarchy->grids[level];
    if (!grid->edges.start)
        grid->edges = mesh_edges(grid->mesh);
    return &grid->edges;
}

static void add_grid(Hierarchy *hierarchy, Mesh *mesh)
{
    const int level = hierarchy->count++;
    Grid *grid = &hierarchy->grids[level];
    grid->mesh = mesh;
    grid->space = space_create(mesh, hierarchy->degree,
                               hierarchy->degree == 2 ? hierarchy_edges(hierarchy, level) : NULL,
                               level > 0 ? grid[-1].space : NULL);
    if (level > 0)
        grid->transfer = transfer_create(grid->space);
}

Hierarchy *hierarchy_create(Mesh *mesh, int degree)
{
    Hierarchy *hierarchy = NEW(Hierarchy, 1);
    hierarchy->degree = degree;
    add_grid(hierarchy, mesh);
    return hierarchy;
}

void hierarchy_free(Hierarchy *hierarchy)
{
    if (!hierarchy)
        return;
    for (Grid *grid = hierarchy->grids; grid < hierarchy->grids + hierarchy->count; grid++) {
        transfer_free(&grid->transfer);
        space_free(grid->space);
        edges_free(&grid->edges);
        mesh_free(grid->mesh);
    }
    free(hierarchy);
}

const Grid *hierarchy_reach(Hierarchy *hierarchy, int level)
{
    while (hierarchy->count <= level) {
        const int top = hierarchy->count - 1;
        add_grid(hierarchy,
                 mesh_refine(hierarchy->grids[top].mesh, hierarchy_edges(hierarchy, top)));
    }
    return &hierarchy->grids[level];
}

GridSize hierarchy_estimate(const Hierarchy *hierarchy, int level)
{
    /* By degree and dimension, in the interior of a refined mesh. */
    static const double nodes_per_cell[2][MAX_DIMENSION] = {{1, 0.5, 1.0 / 6}, {2, 2, 8.0 / 6}};
    static const double entries_per_row[2][MAX_DIMENSION] = {{3, 7, 15}, {4, 11.5, 29}};
    const Space *base = hierarchy->grids[0].space;
    const int d = base->dimension;
    const int n = base->cells.element.node_count;
    const double cells = ldexp(base->cells.count, d * level);
    GridSize size;
    size.nodes = level < hierarchy->count ? hierarchy->grids[level].space->node_count
                                          : cells * nodes_per_cell[hierarchy->degree - 1][d - 1];
    size.entries = size.nodes * entries_per_row[hierarchy->degree - 1][d - 1];
    size.bytes = cells * (8 + 8 * n + 2 * n * n) + size.entries * 22 + size.nodes * 100;
    return size;
}
