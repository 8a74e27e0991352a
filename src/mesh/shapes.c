#include "mesh/shapes.h"

#include "base/memory.h"
#include "mesh/check.h"

#include <math.h>
#include <string.h>

enum { MOST_BLOCKS = 32, FEWEST_SECTORS = 8, SYMMETRIC_SECTORS = 24, MOST_SECTORS = 960 };

/* Of an annulus, as fractions of its outer radius. */
static const double SMALLEST_HOLE = 1e-6, THINNEST_RING = 1e-4;

const char *box_side_name(int side)
{
    static const char *const names[] = {"left", "right", "bottom", "top", "front", "back"};
    return names[side];
}

int box_side(const char *name)
{
    for (int side = 0; side < 2 * MAX_DIMENSION; side++)
        if (strcmp(name, box_side_name(side)) == 0)
            return side;
    return -1;
}

/* Each of these meshes the unit square or cube. */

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
    if (dimension == 3)
        return paths_from_centre();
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

static bool check_extent(double low, double high, Error *error)
{
    if (extent_is_moderate(low, high))
        return true;
    error_set(error, "cannot put a mesh on the interval [%.15g, %.15g]", low, high);
    return error_hint(error, "shift or rescale the coordinate so that the interval is of "
                             "moderate length and not far from 0");
}

Mesh *mesh_interval(const double *points, int count, Error *error)
{
    for (int v = 1; v < count; v++)
        if (!check_extent(points[v - 1], points[v], error))
            return NULL;
    Mesh *mesh = mesh_create(1, count, count - 1);
    memcpy(mesh->points, points, (size_t)count * sizeof *points);
    for (int k = 0; k < 2 * (count - 1); k++)
        mesh->cells[k] = (k + 1) / 2;
    mesh_find_boundary(mesh, 2, error);
    for (int end = 0; end < 2; end++) {
        mesh->facet_patch[end] = end;
        mesh_name_patch(mesh, end, box_side_name(end));
    }
    return mesh;
}

Mesh *mesh_box(int dimension, const double *low, const double *high, Error *error)
{
    if (dimension == 1)
        return mesh_interval((double[]){*low, *high}, 2, error);
    for (int axis = 0; axis < dimension; axis++)
        if (!check_extent(low[axis], high[axis], error))
            return NULL;
    Mesh *mesh = unit_box(dimension, low, high);
    mesh_find_boundary(mesh, 2 * dimension, error);
    for (int f = 0; f < mesh->facet_count; f++)
        mesh->facet_patch[f] = side_of(mesh, mesh->facets + (long)f * dimension);
    for (int patch = 0; patch < 2 * dimension && patch < 2 * MAX_DIMENSION; patch++)
        mesh_name_patch(mesh, patch, box_side_name(patch));
    for (int i = 0; i < mesh->vertex_count * dimension; i++) {
        const double t = mesh->points[i];
        mesh->points[i] = (1 - t) * low[i % dimension] + t * high[i % dimension];
    }
    return mesh;
}

/* The cosine of `step` of `steps` parts of a turn, where 4 divides `steps`. It is taken from the
 * first quadrant, so that mirror images agree to the last bit. */
static double turn_cosine(int step, int steps)
{
    step = (step + steps) % steps;
    const int from_top = steps / 4 - (2 * step > steps ? steps - step : step);
    return sin(2 * M_PI * from_top / steps);
}

/* Ring k is turned by k half sectors. */
static void place_ring(Mesh *mesh, int ring, int sectors, double radius)
{
    double *point = mesh->points + 2L * ring * sectors;
    for (int step = ring % 2; step < 2 * sectors; step += 2) {
        *point++ = radius * turn_cosine(step, 2 * sectors);
        *point++ = radius * turn_cosine(step - sectors / 2, 2 * sectors);
    }
}

static int *put_triangle(int *cell, int a, int b, int c)
{
    memcpy(cell, (int[]){a, b, c}, 3 * sizeof(int));
    return cell + 3;
}

/* The first `sectors` vertices lie on the outer circle. A disk has inner = 0. */
static Mesh *bound_by_circles(Mesh *mesh, int sectors, double inner, double outer, Error *error)
{
    if (!extent_is_moderate(0, outer)) {
        error_set(error, "cannot put a mesh on a circle of radius %g", outer);
        error_hint(error, "rescale the coordinates so that it is of moderate size");
        mesh_free(mesh);
        return NULL;
    }
    mesh_find_boundary(mesh, inner > 0 ? 2 : 1, error);
    for (long f = 0; f < mesh->facet_count; f++)
        mesh->facet_patch[f] = mesh->facets[2 * f] >= sectors;
    for (int patch = mesh->patch_count - 1; patch >= 0; patch--) {
        mesh->patch_radius[patch] = patch ? inner : outer;
        mesh_name_patch(mesh, patch, patch ? "inner" : "outer");
    }
    return mesh;
}

Mesh *mesh_disk(double radius, Error *error)
{
    const int sectors = FEWEST_SECTORS;
    Mesh *mesh = mesh_create(2, sectors + 1, sectors);
    place_ring(mesh, 0, sectors, radius);
    int *cell = mesh->cells;
    for (int k = 0; k < sectors; k++)
        cell = put_triangle(cell, k, sectors, (k + 1) % sectors);
    return bound_by_circles(mesh, sectors, 0, radius, error);
}

/* The fewest for which one layer is nearly as deep as a sector is wide. A thin ring gets a multiple
 * of SYMMETRIC_SECTORS, so that it keeps as many symmetries as can be used. */
static int annulus_sectors(double depth)
{
    int sectors = FEWEST_SECTORS;
    while (depth < 0.75 * 2 * M_PI / sectors && sectors < MOST_SECTORS)
        sectors += sectors < SYMMETRIC_SECTORS ? FEWEST_SECTORS : SYMMETRIC_SECTORS;
    return sectors;
}

/* Staggered rings with radii in geometric progression: in the coordinates (log r, angle), which are
 * conformal, the triangles are nearly equilateral. */
Mesh *mesh_annulus(double inner, double outer, Error *error)
{
    if (inner < SMALLEST_HOLE * outer || outer - inner < THINNEST_RING * outer) {
        const bool thin = 2 * inner > outer;
        error_set(error, "the %s of this annulus is below %g of its outer radius",
                  thin ? "width" : "inner radius", thin ? THINNEST_RING : SMALLEST_HOLE);
        return NULL;
    }
    const double depth = log(outer / inner);
    const int sectors = annulus_sectors(depth);
    const int layers = (int)fmax(1, round(depth / (0.9 * 2 * M_PI / sectors)));
    Mesh *mesh = mesh_create(2, sectors * (layers + 1), 2 * sectors * layers);
    for (int ring = 0; ring <= layers; ring++)
        place_ring(mesh, ring, sectors,
                   ring == layers ? inner : outer * exp(-depth * ring / layers));
    int *cell = mesh->cells;
    for (int layer = 0; layer < layers; layer++) {
        const int plain = sectors * (layer + layer % 2), turned = sectors * (layer + 1 - layer % 2);
        for (int k = 0; k < sectors; k++) {
            const int next = (k + 1) % sectors;
            cell = put_triangle(cell, plain + k, turned + k, plain + next);
            cell = put_triangle(cell, turned + k, plain + next, turned + next);
        }
    }
    return bound_by_circles(mesh, sectors, inner, outer, error);
}
