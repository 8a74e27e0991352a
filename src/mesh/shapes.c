#include "mesh/shapes.h"

#include "base/memory.h"

#include <math.h>

enum { MOST_BLOCKS = 32 };

/* Each of these meshes the unit interval, square or cube. */

static Mesh *one_cell(void)
{
    Mesh *mesh = mesh_create(1, 2, 1);
    mesh->points[1] = 1;
    mesh->cells[1] = 1;
    return mesh;
}

/* A row of blocks along an axis, each of four triangles around its centre. */
static Mesh *row_of_blocks(int blocks, int axis)
{
    Mesh *mesh = mesh_create(2, 3 * blocks + 2, 4 * blocks);
    static const double across[3] = {0, 1, 0.5};
    for (int v = 0; v < mesh->vertex_count; v++) {
        const int block = v / 3;
        mesh->points[2 * v + axis] = (block + (v % 3 == 2 ? 0.5 : 0)) / blocks;
        mesh->points[2 * v + 1 - axis] = across[v % 3];
    }
    static const int corners[5] = {0, 3, 4, 1, 0};
    int *cell = mesh->cells;
    for (int block = 0; block < blocks; block++)
        for (int side = 0; side < 4; side++) {
            *cell++ = 3 * block + corners[side];
            *cell++ = 3 * block + 2;
            *cell++ = 3 * block + corners[side + 1];
        }
    return mesh;
}

/* One tetrahedron for each path along the axes from the centre to a corner. A mirror maps paths to
 * paths, vertex for vertex, and so it commutes with refinement. */
static Mesh *paths_from_centre(void)
{
    Mesh *mesh = mesh_create(3, 27, 48);
    static const int strides[3] = {1, 3, 9};
    static const int orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                     {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    for (int v = 0; v < 27; v++)
        for (int axis = 0; axis < 3; axis++)
            mesh->points[3 * v + axis] = (v / strides[axis] % 3) / 2.0;
    int *cell = mesh->cells;
    for (int corner = 0; corner < 8; corner++)
        for (int order = 0; order < 6; order++) {
            int vertex = *cell++ = 13;
            for (int step = 0; step < 3; step++) {
                const int axis = orders[order][step];
                *cell++ = vertex += corner >> axis & 1 ? strides[axis] : -strides[axis];
            }
        }
    return mesh;
}

static Mesh *unit_box(int dimension, const double *low, const double *high)
{
    if (dimension != 2)
        return dimension == 1 ? one_cell() : paths_from_centre();
    const double aspect = (high[0] - low[0]) / (high[1] - low[1]);
    const double blocks = fmin(MOST_BLOCKS, floor(fmax(aspect, 1 / aspect) + 0.499));
    return row_of_blocks((int)blocks, aspect < 1);
}

/* Patch 2 * axis + end is where that coordinate of the unit box is `end`. */
static int side_of(const Mesh *mesh, const int *facet)
{
    for (int patch = 0;; patch++) {
        int on_side = 0;
        for (int i = 0; i < mesh->dimension; i++)
            on_side += mesh_point(mesh, facet[i])[patch / 2] == patch % 2;
        if (on_side == mesh->dimension)
            return patch;
    }
}

Mesh *mesh_box(int dimension, const double *low, const double *high, Error *error)
{
    for (int axis = 0; axis < dimension; axis++) {
        const double length = high[axis] - low[axis];
        if (!(length > 1e-9 * fmax(fabs(low[axis]), fabs(high[axis])) && length > 1e-30 &&
              length < 1e30)) {
            error_set(error, "cannot put a mesh on the interval [%.15g, %.15g]", low[axis],
                      high[axis]);
            error_hint(error, "shift or rescale the coordinate so that the interval is of "
                              "moderate length and not far from 0");
            return NULL;
        }
    }
    static const char *const names[] = {"left", "right", "bottom", "top", "front", "back"};
    Mesh *mesh = unit_box(dimension, low, high);
    mesh_find_boundary(mesh, 2 * dimension, error);
    for (int f = 0; f < mesh->facet_count; f++)
        mesh->facet_patch[f] = side_of(mesh, mesh->facets + (long)f * dimension);
    for (int patch = 0; patch < 2 * dimension && patch < LENGTH(names); patch++)
        mesh_name_patch(mesh, patch, names[patch]);
    for (int i = 0; i < mesh->vertex_count * dimension; i++) {
        const double t = mesh->points[i];
        mesh->points[i] = (1 - t) * low[i % dimension] + t * high[i % dimension];
    }
    return mesh;
}
