#include "assembly/extremes.h"

#include "assembly/gauge.h"
#include "base/memory.h"
#include "fem/locate.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* An extreme between the nodes is looked for on a lattice, which then shrinks about its best point.
 * The error of the value is the square of the last spacing. */
enum { LATTICE = 8, ZOOMS = 10 };
static const double ZOOM = 0.25;

/* The lattice of the cell, scaled by `size` about its middle and moved to `centre`. What falls
 * outside the cell is pulled onto its boundary. Size 0 gives the centre, exactly. */
static Quadrature lattice_about(int dimension, const double *centre, double size)
{
    Quadrature lattice = {.is_rough = size > 0};
    quadrature_add_lattice(&lattice, dimension, size > 0 ? LATTICE : 1, 0, 0);
    for (QuadraturePoint *point = lattice.points; point < lattice.points + lattice.count; point++) {
        double sum = 0;
        for (int v = 0; v <= dimension; v++)
            sum += point->barycentric[v] =
                fmax(0, centre[v] + size * (point->barycentric[v] - 1.0 / (dimension + 1)));
        vector_scale(dimension + 1, 1 / sum, point->barycentric);
    }
    return lattice;
}

/* The values of sign * quantity on a lattice, of which the highest becomes its centre. */
static bool look_on_lattice(const Quantity *quantity, int cell, double sign, double size,
                            double *centre, double range[2], Error *error)
{
    const int d = quantity->space->dimension;
    Gauge gauge;
    const bool opened = gauge_open(&gauge, quantity, lattice_about(d, centre, size), false, error);
    const Quadrature *lattice = &gauge.sampler.rule;
    const int count = opened && gauge_read(&gauge, cell, 1) ? lattice->count : 0;
    range[0] = INFINITY;
    for (int q = 0; q < count; q++) {
        const double value = sign * gauge.outputs[0][q];
        range[0] = fmin(range[0], value);
        if (value > range[1]) {
            range[1] = value;
            vector_copy(d + 1, lattice->points[q].barycentric, centre);
        }
    }
    gauge_close(&gauge);
    return opened;
}

/* Raises `best`, the largest value of sign * quantity, by looking in one cell. */
static bool look_in_cell(const Quantity *quantity, int cell, double sign, Extreme *best,
                         Error *error)
{
    const int d = quantity->space->dimension;
    double centre[MAX_VERTICES] = {0}, range[2] = {0, -INFINITY};
    for (int v = 0; v <= d; v++)
        centre[v] = 1.0 / (d + 1);
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        if (!look_on_lattice(quantity, cell, sign, pow(ZOOM, zoom) * (zoom ? d : 1), centre, range,
                             error))
            return false;
        if (!(2 * range[1] - range[0] >
              fmax(range[1], best->value))) /* it is flat, or cannot catch up */
            break;
    }
    if (!(range[1] > best->value))
        return true;
    range[1] = best->value;
    const bool opened = look_on_lattice(quantity, cell, sign, 0, centre, range, error);
    if (range[1] > best->value) {
        best->value = range[1];
        space_position(quantity->space, cell, centre, best->point);
    }
    return opened;
}

static bool look_around(const Quantity *quantity, int node, double sign, Extreme *best,
                        Error *error)
{
    const Simplices *cells = &quantity->space->cells;
    const int n = cells->element->node_count;
    for (long k = 0; k < (long)cells->count * n; k++)
        if (cells->nodes[k] == node && !look_in_cell(quantity, (int)(k / n), sign, best, error))
            return false;
    return true;
}

/* How far sign * values may rise beside a node that no neighbour tops; or -1 if one does. */
static double rise_beside(const Pattern *neighbours, const double *values, int node, double sign)
{
    static const double RISE_OVER_FALL = 0.125; /* of a parabola through three even points */
    double fall = 0;
    for (int k = neighbours->start[node]; k < neighbours->start[node + 1]; k++) {
        if (sign * values[neighbours->columns[k]] > sign * values[node])
            return -1;
        fall = fmax(fall, sign * (values[node] - values[neighbours->columns[k]]));
    }
    return RISE_OVER_FALL * fall;
}

/* Between wide cells' nodes, a lower peak may be the higher. One that is as high is a mirror image.
 */
static bool look_at_other_peaks(const Quantity *quantity, const double *values, double top,
                                double sign, Extreme *best, Error *error)
{
    static const double SAME_HEIGHT = 1e-12;
    const Space *space = quantity->space;
    bool found = true;
    for (int n = 0; n < space->node_count && found; n++) {
        const double rise = rise_beside(&space->neighbours, values, n, sign);
        if (rise > 0 && sign * values[n] + rise > best->value + SAME_HEIGHT * fabs(top) &&
            top - sign * values[n] > SAME_HEIGHT * fabs(top))
            found = look_around(quantity, n, sign, best, error);
    }
    return found;
}

bool extreme_find(const Quantity *quantity, double sign, Extreme *best, Error *error)
{
    const Space *space = quantity->space;
    double *values = NEW(double, space->node_count);
    bool found = gauge_at_nodes(quantity, values, 1, error);
    int node = 0;
    for (int n = 0; n < space->node_count; n++)
        if (sign * values[n] > sign * values[node])
            node = n;
    *best = (Extreme){.value = sign * values[node]};
    vector_copy(space->dimension, space_point(space, node), best->point);
    if (found && space->degree > 1)
        found = look_around(quantity, node, sign, best, error) &&
                look_at_other_peaks(quantity, values, sign * values[node], sign, best, error);
    if (quantity->expr->kind == EXPR_FIELD && best->value > 0 &&
        best->value < quantity->ripple * vector_largest(space->node_count, values, 1))
        best->value = 0;
    free(values);
    best->value = sign * best->value + 0.0; /* no negative zero */
    return found;
}
