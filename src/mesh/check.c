#include "mesh/check.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* A node's neighbours are counted in 16 bits. On any level, a P2 node has fewer than 16 of them for
 * each cell at a vertex of level 0. */
enum { MOST_CELLS_AT_VERTEX = 4000 };

/* Of a cell's determinant, in units of its longest edge. */
static const double FLATNESS = 1e-12;

bool extent_is_moderate(double low, double high)
{
    const double length = high - low;
    return length > 1e-9 * fmax(fabs(low), fabs(high)) && length > 1e-30 && length < 1e30;
}

bool mesh_check_extent(const Mesh *mesh, Error *error)
{
    double low[MAX_DIMENSION], high[MAX_DIMENSION];
    mesh_bounds(mesh, low, high);
    for (int axis = 0; axis < mesh->dimension; axis++) {
        if (extent_is_moderate(low[axis], high[axis]))
            continue;
        if (low[axis] == high[axis])
            return error_set(error, "the domain is flat: %c is %g throughout", 'x' + axis,
                             low[axis]);
        error_set(error, "cannot work with %c from %.15g to %.15g", 'x' + axis, low[axis],
                  high[axis]);
        return error_hint(
            error, "shift or rescale the domain so that it is of moderate size and not far from 0");
    }
    return true;
}

static bool check_cells(const Mesh *mesh, Error *error)
{
    const int d = mesh->dimension;
    for (int c = 0; c < mesh->cell_count; c++) {
        const int *cell = mesh->cells + (long)c * (d + 1);
        double shortest = 0, longest = 0;
        mesh_edge_range(mesh, c, 1, &shortest, &longest);
        if (!(fabs(mesh_determinant(mesh, cell)) > FLATNESS * pow(longest, d)))
            return mesh_refuse_at(mesh, cell, d + 1,
                                  d == 2 ? "there is a flat cell, with no area,"
                                         : "there is a flat cell, with no volume,",
                                  error);
    }
    return true;
}

static bool check_vertices(const Mesh *mesh, Error *error)
{
    int *uses = NEW(int, mesh->vertex_count);
    for (long i = 0; i < (long)mesh->cell_count * (mesh->dimension + 1); i++)
        uses[mesh->cells[i]]++;
    bool sound = true;
    for (int v = 0; v < mesh->vertex_count && sound; v++) {
        if (uses[v] == 0) {
            sound = mesh_refuse_at(mesh, &v, 1, "no cell has the node", error);
        } else if (uses[v] > MOST_CELLS_AT_VERTEX) {
            mesh_refuse_at(mesh, &v, 1, "too many cells meet in the node", error);
            sound = error_hint(error, "there are %d, and the limit is %d", uses[v],
                               MOST_CELLS_AT_VERTEX);
        }
    }
    free(uses);
    return sound;
}

bool mesh_check(const Mesh *mesh, Error *error)
{
    return mesh_check_extent(mesh, error) && check_cells(mesh, error) &&
           check_vertices(mesh, error);
}
