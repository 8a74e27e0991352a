#include "fem/hierarchy.h"

#include "base/memory.h"
#include "mesh/coarsen.h"

#include <math.h>
#include <stdlib.h>

const Edges *hierarchy_edges(Hierarchy *hierarchy, int level)
{
    Grid *grid = &hierarchy->grids[level];
    if (!grid->edges.start)
        grid->edges = grid->space && hierarchy->degree == 1
                          ? edges_between(&grid->space->neighbours)
                          : mesh_edges(grid->mesh);
    return &grid->edges;
}

bool hierarchy_advance(Hierarchy *hierarchy, int level)
{
    const int next = hierarchy->count;
    if (next > level)
        return true;
    Grid *grid = &hierarchy->grids[next];
    if (!grid->mesh && next > 0) {
        grid->mesh = mesh_refine(grid[-1].mesh, hierarchy_edges(hierarchy, next - 1));
    } else if (!grid->space) {
        grid->space = space_create(grid->mesh, hierarchy->degree,
                                   hierarchy->degree == 2 ? hierarchy_edges(hierarchy, next) : NULL,
                                   next > 0 ? grid[-1].space : NULL, next > hierarchy->coarsenings);
    } else {
        grid->transfer = next > 0 ? transfer_create(grid->space, &grid[-1].edges) : (Transfer){0};
        hierarchy->count++;
    }
    return hierarchy->count > level;
}

Hierarchy *hierarchy_create(Mesh *mesh, int degree)
{
    Hierarchy *hierarchy = NEW(Hierarchy, 1);
    hierarchy->degree = degree;
    hierarchy->grids[0].mesh = mesh;
    while (!hierarchy_advance(hierarchy, 0))
        continue;
    return hierarchy;
}

Hierarchy *hierarchy_coarsened(const Mesh *mesh, int degree, int fewest_vertices)
{
    Mesh *meshes[MAX_LEVEL / 2] = {0};
    int count = 0;
    for (const Mesh *last = mesh; count < LENGTH(meshes) && last->vertex_count > fewest_vertices &&
                                  (meshes[count] = mesh_coarsen(last));)
        last = meshes[count++];
    if (count == 0)
        return NULL;
    Hierarchy *hierarchy = hierarchy_create(meshes[count - 1], degree);
    hierarchy->coarsenings = count;
    for (int level = 1; level < count; level++)
        hierarchy->grids[level].mesh = meshes[count - 1 - level];
    hierarchy->grids[count].mesh = mesh_copy(mesh);
    return hierarchy;
}

void hierarchy_free(Hierarchy *hierarchy)
{
    if (!hierarchy)
        return;
    for (Grid *grid = hierarchy->grids; grid <= hierarchy->grids + MAX_LEVEL && grid->mesh;
         grid++) {
        transfer_free(&grid->transfer);
        space_free(grid->space);
        edges_free(&grid->edges);
        mesh_free(grid->mesh);
    }
    free(hierarchy);
}

GridSize hierarchy_estimate(const Hierarchy *hierarchy, int level)
{
    /* By degree and dimension, in the interior of a refined mesh. From P3 on, few entries belong to
     * more than one cell. */
    static const double entries_per_row[2][MAX_DIMENSION] = {{3, 7, 15}, {4, 11.5, 29}};
    const Space *base = hierarchy->grids[0].space;
    const int d = base->dimension;
    const int p = hierarchy->degree;
    const int n = base->cells.element->node_count;
    const int given = level < hierarchy->coarsenings ? level : hierarchy->coarsenings;
    const double cells = ldexp(hierarchy->grids[given].mesh->cell_count, d * (level - given));
    GridSize size;
    size.nodes = level < hierarchy->count ? hierarchy->grids[level].space->node_count
                                          : cells * pow(p, d) / tgamma(d + 1);
    size.entries = p > 2 ? cells * n * n : size.nodes * entries_per_row[p - 1][d - 1];
    size.bytes =
        cells * (8 + 8 * n + n * n) + size.entries * 22 + size.nodes * (100 + (p > 2 ? 30 * n : 0));
    return size;
}
