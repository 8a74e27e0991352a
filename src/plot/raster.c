#include "plot/raster.h"

#include "base/memory.h"
#include "fem/locate.h"

#include <math.h>
#include <stdlib.h>

/* How far outside a cell a pixel may lie, in barycentric terms. */
static const double SLACK = 1e-9;

/* Curved cells bulge beyond their vertices. */
static void find_bounds(const Space *space, double *low, double *high)
{
    mesh_bounds(space->mesh, low, high);
    for (int n = 0; space->cells.curved && n < space->node_count; n++)
        for (int axis = 0; axis < space->dimension; axis++) {
            low[axis] = fmin(low[axis], space_point(space, n)[axis]);
            high[axis] = fmax(high[axis], space_point(space, n)[axis]);
        }
}

Plane plane_create(const Space *space, int normal, double at)
{
    double low[MAX_DIMENSION] = {0}, high[MAX_DIMENSION] = {0};
    find_bounds(space, low, high);
    normal = space->dimension < 3 || normal == ANY_AXIS ? 2 : normal;
    Plane plane = {.normal = normal,
                   .at = isnan(at) ? (low[normal] + high[normal]) / 2 : at,
                   .axes = {normal == 0 ? 1 : 0, normal == 2 ? 1 : 2}};
    for (int k = 0; k < 2; k++)
        plane.ranges[k] = (Range){low[plane.axes[k]], high[plane.axes[k]]};
    return plane;
}

double plane_aspect(const Plane *plane)
{
    return plane->aspect > 0 ? plane->aspect
                             : range_width(plane->ranges[1]) / range_width(plane->ranges[0]);
}

Size plane_fit(const Plane *plane, Size most)
{
    const double aspect = plane_aspect(plane), width = fmin(most.width, most.height / aspect);
    return (Size){(int)fmax(2, round(width)), (int)fmax(2, round(width * aspect))};
}

static const double BULGE = 0.1; /* how far an arc may go beyond its nodes */

static Range cell_range(const Space *space, int cell, int axis)
{
    const int *nodes = simplex_nodes(&space->cells, cell);
    Range range = range_empty();
    for (int a = 0; a < space->cells.element->node_count; a++)
        range = range_with(range, space_point(space, nodes[a])[axis]);
    const bool curved = space->cells.curved && space->cells.curved[cell];
    const double slack = (curved ? BULGE : SLACK) * range_width(range);
    return (Range){range.low - slack, range.high + slack};
}

/* NAN outside the cell. */
static double cell_value(const Space *space, int cell, const double *values, const double *point)
{
    double barycentric[MAX_VERTICES];
    if (!(space_depth_in_cell(space, cell, point, barycentric) >= -SLACK))
        return NAN;
    return space_value_in_cell(space, cell, barycentric, (Field){values, 1, 0});
}

static void sample_cell(const Space *space, int cell, const double *values, const Plane *plane,
                        Size size, double *pixels)
{
    const int counts[2] = {size.width, size.height};
    int first[2], last[2];
    for (int k = 0; k < 2; k++) {
        const Range range = cell_range(space, cell, plane->axes[k]);
        first[k] = (int)ceil(
            fmin(1, fmax(0, range_fraction(plane->ranges[k], range.low))) * counts[k] - 0.5);
        last[k] = (int)floor(
            fmin(1, fmax(0, range_fraction(plane->ranges[k], range.high))) * counts[k] - 0.5);
        if (first[k] > last[k])
            return;
    }
    double point[MAX_DIMENSION] = {0};
    point[plane->normal] = plane->at;
    for (int row = first[1]; row <= last[1]; row++) {
        for (int column = first[0]; column <= last[0]; column++) {
            for (int k = 0; k < 2; k++)
                point[plane->axes[k]] = plane->ranges[k].low + range_width(plane->ranges[k]) *
                                                                   ((k ? row : column) + 0.5) /
                                                                   counts[k];
            double *pixel = &pixels[row * size.width + column];
            if (isnan(*pixel))
                *pixel = cell_value(space, cell, values, point);
        }
    }
}

static bool cell_meets(const Space *space, int cell, const Plane *plane)
{
    if (space->dimension < 3)
        return true;
    const Range range = cell_range(space, cell, plane->normal);
    return range.low <= plane->at && plane->at <= range.high;
}

double *raster_sample(const Space *space, const double *values, const Plane *plane, Size size)
{
    double *pixels = NEW(double, size.width *size.height);
    for (int i = 0; i < size.width * size.height; i++)
        pixels[i] = NAN;
    /* A curved cell is dear to ask, so it gets only the pixels that are left. */
    for (int curved = 0; curved < 2; curved++)
        for (int cell = 0; cell < space->cells.count; cell++)
            if (curved == (space->cells.curved && space->cells.curved[cell]) &&
                cell_meets(space, cell, plane))
                sample_cell(space, cell, values, plane, size, pixels);
    return pixels;
}

static double plane_spread(const Space *space, const double *values, const Plane *plane)
{
    const Size size = {32, 32};
    double *pixels = raster_sample(space, values, plane, size);
    const double spread = range_width(range_of(pixels, size.width * size.height));
    free(pixels);
    return spread;
}

/* The node whose value lies farthest from the mean. */
static int extreme_node(const Space *space, const double *values)
{
    double mean = 0;
    for (int node = 0; node < space->node_count; node++)
        mean += space->weights[node] * values[node];
    int extreme = 0;
    for (int node = 0; node < space->node_count; node++)
        if (fabs(values[node] - mean) > fabs(values[extreme] - mean))
            extreme = node;
    return extreme;
}

Plane plane_revealing(const Space *space, const double *values, int normal)
{
    Plane best = plane_create(space, normal, NAN);
    if (space->dimension < 3)
        return best;
    const Range range = range_of(values, space->node_count);
    const double *extreme = space_point(space, extreme_node(space, values));
    /* Rounding errors are no variation. */
    double most = 1e-9 * range_width(range_opened(range));
    for (int trial = 0; trial < 6 && most < 0.6 * range_width(range); trial++) {
        const int axis = 2 - trial % 3;
        if (normal != ANY_AXIS && axis != normal)
            continue;
        const Plane plane = plane_create(space, axis, trial < 3 ? NAN : extreme[axis]);
        const double spread = plane_spread(space, values, &plane);
        if (spread > 1.1 * most) {
            best = plane;
            most = spread;
        }
    }
    return best;
}
