#include "fem/locate.h"

#include "linalg/vector.h"
#include "mesh/tangents.h"

#include <math.h>

/* How far below zero a barycentric coordinate may be at a point of the domain. Between a curved
 * boundary and the cells that follow it there is more room. */
static const double SLACK = 1e-9, CURVED_SLACK = 0.2;
/* A point farther out than this is in no curved cell, and the cell's map may fold there. */
static const double FARTHEST_BULGE = 1;
enum { UNBENDING_STEPS = 6 }; /* of Newton's method, from the coordinates in the straight cell */

void space_cell_gradients(const Space *space, int cell, double gradients[][MAX_DIMENSION])
{
    const int d = space->dimension;
    const Tangents edges =
        tangents_between(space->points, d, simplex_nodes(&space->cells, cell), d);
    tangents_invert(&edges, d, gradients);
}

static double smallest_coordinate(const Space *space, const double *barycentric)
{
    double depth = INFINITY;
    for (int v = 0; v <= space->dimension; v++)
        depth = barycentric[v] >= depth ? depth : barycentric[v];
    return depth;
}

/* Inverts the map of a curved cell. */
static void unbend(const Space *space, int cell, const double *point, double *barycentric)
{
    const Element *element = space->cells.element;
    const int d = space->dimension;
    const int *nodes = simplex_nodes(&space->cells, cell);
    for (int step = 0;
         step < UNBENDING_STEPS && smallest_coordinate(space, barycentric) > -FARTHEST_BULGE;
         step++) {
        double values[MAX_ELEMENT_NODES];
        double slopes[MAX_ELEMENT_NODES][MAX_VERTICES];
        element_values(element, barycentric, values);
        element_slopes(element, barycentric, slopes);
        double defect[MAX_DIMENSION] = {0};
        Tangents tangents = {{{0}}};
        for (int a = 0; a < element->node_count; a++)
            for (int axis = 0; axis < d; axis++) {
                const double offset = space_point(space, nodes[a])[axis] - point[axis];
                defect[axis] += values[a] * offset;
                for (int k = 0; k < d; k++)
                    tangents.along[k][axis] += (slopes[a][k + 1] - slopes[a][0]) * offset;
            }
        double gradients[MAX_VERTICES][MAX_DIMENSION];
        tangents_invert(&tangents, d, gradients);
        double moved = 0;
        for (int v = 0; v <= d; v++) {
            barycentric[v] -= dot_product(gradients[v], defect);
            moved += fabs(dot_product(gradients[v], defect));
        }
        if (moved < SLACK)
            break;
    }
}

double space_depth_in_cell(const Space *space, int cell, const double *point, double *barycentric)
{
    double gradients[MAX_VERTICES][MAX_DIMENSION];
    space_cell_gradients(space, cell, gradients);
    const double *corner = space_point(space, simplex_nodes(&space->cells, cell)[0]);
    for (int v = 0; v <= space->dimension; v++) {
        barycentric[v] = v == 0;
        for (int axis = 0; axis < space->dimension; axis++)
            barycentric[v] += gradients[v][axis] * (point[axis] - corner[axis]);
    }
    if (space->cells.curved && space->cells.curved[cell])
        unbend(space, cell, point, barycentric);
    return smallest_coordinate(space, barycentric);
}

int space_deepest_cell(const Space *space, int first, int count, const double *point)
{
    int best = first;
    double best_depth = -INFINITY;
    for (int cell = first; cell < first + count; cell++) {
        double barycentric[MAX_VERTICES];
        const double depth = space_depth_in_cell(space, cell, point, barycentric);
        if (depth > best_depth) {
            best = cell;
            best_depth = depth;
        }
    }
    return best;
}

static int deepest_by_boxes(const Space *space, const double *point)
{
    BoundingBox box = {{0}, {0}};
    vector_copy(space->dimension, point, box.low);
    vector_copy(space->dimension, point, box.high);
    int best = -1;
    double best_depth = -INFINITY;
    for (int cursor = 0, cell;
         best_depth < 0 && (cell = box_tree_next(space->boxes, &box, &cursor)) >= 0;) {
        double barycentric[MAX_VERTICES];
        const double depth = space_depth_in_cell(space, cell, point, barycentric);
        if (depth > best_depth) {
            best = cell;
            best_depth = depth;
        }
    }
    return best >= 0 ? best : space_deepest_cell(space, 0, space->cells.count, point);
}

int space_nearest_cell(const Space *space, const double *point)
{
    if (space->boxes)
        return deepest_by_boxes(space, point);
    const int children = 1 << space->dimension;
    return space_deepest_cell(space, space_nearest_cell(space->coarser, point) * children, children,
                              point);
}

int space_locate(const Space *space, const double *point, double *barycentric)
{
    int cell = space_nearest_cell(space, point);
    if (space_depth_in_cell(space, cell, point, barycentric) >= -SLACK)
        return cell;
    if (!space->mesh->curving.shifts &&
        vector_largest(space->mesh->patch_count, space->mesh->patch_radius, 1) == 0)
        return -1;
    cell = space_deepest_cell(space, 0, space->cells.count, point);
    return space_depth_in_cell(space, cell, point, barycentric) >= -CURVED_SLACK ? cell : -1;
}

double space_value_in_cell(const Space *space, int cell, const double *barycentric, Field field)
{
    const int *nodes = simplex_nodes(&space->cells, cell);
    double basis[MAX_ELEMENT_NODES];
    element_values(space->cells.element, barycentric, basis);
    double value = 0;
    for (int a = 0; a < space->cells.element->node_count; a++)
        value += basis[a] * field.values[(long)nodes[a] * field.stride];
    return value;
}

void space_position(const Space *space, int cell, const double *barycentric, double *point)
{
    const int d = space->dimension;
    const int *vertices = simplex_nodes(&space->cells, cell);
    for (int axis = 0; axis < d; axis++) {
        point[axis] = 0;
        if (space->cells.curved && space->cells.curved[cell])
            point[axis] = space_value_in_cell(space, cell, barycentric,
                                              (Field){space->points + axis, d, axis});
        else
            for (int v = 0; v <= d; v++)
                point[axis] += barycentric[v] * space_point(space, vertices[v])[axis];
    }
}
