#include "operator/local_error.h"

#include "base/memory.h"
#include "base/simd.h"
#include "linalg/vector.h"
#include "operator/curvature.h"
#include "operator/functions.h"
#include "operator/jumps.h"
#include "tuning/tuning.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The matrix that takes the nodal values of a cell to those of their interpolant of a lower degree.
 * It is stored by columns, and the caller frees it. */
static double *lowering_matrix(const Element *element, int degree)
{
    const Element *lower = element_lagrange(element->dimension, degree);
    const int n = element->node_count;
    double down[MAX_ELEMENT_NODES][MAX_ELEMENT_NODES];
    for (int c = 0; c < lower->node_count; c++)
        element_values(element, lower->nodes[c], down[c]);
    double *matrix = NEW(double, (n * n));
    for (int a = 0; a < n; a++) {
        double up[MAX_ELEMENT_NODES];
        element_values(lower, element->nodes[a], up);
        for (int c = 0; c < lower->node_count; c++)
            for (int b = 0; b < n; b++)
                matrix[b * n + a] += up[c] * down[c][b];
    }
    return matrix;
}

VECTORISED static double interpolation_error(const double *lowering, int n, const int *nodes,
                                             Field field)
{
    const double first = field.values[(long)nodes[0] * field.stride];
    double offsets[MAX_ELEMENT_NODES];
    double values[MAX_ELEMENT_NODES], errors[MAX_ELEMENT_NODES];
    for (int a = 0; a < n; a++) {
        values[a] = field.values[(long)nodes[a] * field.stride];
        errors[a] = offsets[a] = values[a] - first;
    }
    for (int b = 0; b < n; b++)
        for (int a = 0; a < n; a++)
            errors[a] -= lowering[b * n + a] * offsets[b];
    const double size = vector_largest(n, values, 1), largest = vector_largest(n, errors, 1);
    return largest > ROUNDINGS * n * DBL_EPSILON * size ? largest : 0;
}

static double cell_width(const Mesh *mesh, int cell)
{
    double shortest = 0;
    double longest = 0;
    mesh_edge_range(mesh, cell, 1, &shortest, &longest);
    return longest;
}

static double steepest_chord(const Space *space, Field field)
{
    double steepest = 0;
    for (int cell = 0; cell < space->cells.count; cell++) {
        const int *ends = simplex_nodes(&space->cells, cell);
        const double rise =
            field.values[(long)ends[1] * field.stride] - field.values[(long)ends[0] * field.stride];
        steepest = fmax(steepest, fabs(rise) / cell_width(space->mesh, cell));
    }
    return steepest;
}

static bool is_end_cell(const Mesh *mesh, long cell)
{
    for (int f = 0; f < mesh->facet_count; f++)
        if (mesh->facets[f] == mesh->cells[2 * cell] ||
            mesh->facets[f] == mesh->cells[2 * cell + 1])
            return true;
    return false;
}

LocalErrors local_errors_open(const Operator *op)
{
    const int count = op->system->space->cells.count;
    return (LocalErrors){.count = count, .errors = NEW(double, count)};
}

LocalErrors local_errors_of_jumps(const Operator *op)
{
    const Space *space = op->system->space;
    LocalErrors local = local_errors_open(op);
    local.misplaced = jumps_misplaced(op->system, local.errors);
    const double smallest = SMALLEST_CELL * mesh_diameter(space->mesh);
    for (int cell = 0; cell < local.count; cell++) /* such an error spreads undiminished */
        local.errors[cell] *= cell_width(space->mesh, cell) > smallest ? LOCAL_OVER_MEAN : 0;
    return local;
}

/* Of one degree less, in a cell; and the factor by which a degree more multiplies it. */
typedef struct {
    double error, decay;
} Tail;

static double largest_rise(int n, const int *nodes, Field field)
{
    double rise = 0;
    for (long a = 1; a < n; a++)
        rise = fmax(rise, fabs(field.values[(long)nodes[a] * field.stride] -
                               field.values[(long)nodes[0] * field.stride]));
    return rise;
}

double function_largest_rise(const Operator *op, const double *u)
{
    const Simplices *cells = &op->system->space->cells;
    double rise = 0;
    for (int i = 0; i < op->function_count; i++)
        for (int cell = 0; cell < cells->count; cell++)
            rise = fmax(rise, largest_rise(cells->element->node_count, simplex_nodes(cells, cell),
                                           (Field){u + i, op->field_count, i}) /
                                  op->scales->unit[i]);
    return rise / (function_height(op, u) + NEAR * op->scales->smallest);
}

/* The nodes at which a field is lowest and highest. */
typedef struct {
    int nodes[2];
    double range;
} Extremes;

static Extremes extremes_of(const Space *space, Field field)
{
    long lowest = 0;
    long highest = 0;
    for (long node = 1; node < space->node_count; node++) {
        const double value = field.values[node * field.stride];
        lowest = value < field.values[lowest * field.stride] ? node : lowest;
        highest = value > field.values[highest * field.stride] ? node : highest;
    }
    return (Extremes){{(int)lowest, (int)highest},
                      field.values[highest * field.stride] - field.values[lowest * field.stride]};
}

/* One that a condition fixes has no error. */
static bool holds_free_extreme(const System *system, int cell, int field, Extremes extremes)
{
    const Simplices *cells = &system->space->cells;
    for (int a = 0; a < cells->element->node_count; a++) {
        const int node = simplex_nodes(cells, cell)[a];
        if ((node == extremes.nodes[0] || node == extremes.nodes[1]) &&
            !system->fixed[(long)node * system->field_count + field])
            return true;
    }
    return false;
}

/* From the errors of one to four degrees less. A function that is nearly even or odd in the cell
 * gains only with every second degree, so the last term of its series may be far below the next.
 * Below P2 and P1 there are only the constants, whose error vanishes at a ridge although the
 * series falls as fast there; so it counts as `usual_rise` at least. */
static Tail tail_in_cell(double *const *lowerings, int n, const int *nodes, Field field,
                         double usual_rise)
{
    double errors[LOWERINGS] = {0};
    for (int k = 0; k < LOWERINGS && lowerings[k]; k++)
        errors[k] = interpolation_error(lowerings[k], n, nodes, field);
    if (!lowerings[1]) /* of a wave's rise P1 leaves k h / 8, and P2 leaves k h / 16 of that */
        errors[1] = 2 * fmax(usual_rise, largest_rise(n, nodes, field));
    const double earlier_decay = errors[3] > errors[1] ? sqrt(errors[1] / errors[3]) : 0;
    if (SAFETY * errors[0] < earlier_decay * errors[1])
        return (Tail){earlier_decay * errors[1], earlier_decay};
    return (Tail){errors[0], errors[0] > 0
                                 ? fmin(1, fmin(errors[0] / errors[1], sqrt(errors[0] / errors[2])))
                                 : 0};
}

/* Of a cell of an interval, at one of its two vertices. */
static double slope_at_vertex(const Space *space, const double *derivatives, int cell, Field field)
{
    const int *nodes = simplex_nodes(&space->cells, cell);
    double sum = 0;
    for (long a = 1; a < space->cells.element->node_count; a++)
        sum += derivatives[a] * (field.values[(long)nodes[a] * field.stride] -
                                 field.values[(long)nodes[0] * field.stride]);
    return sum / (*space_point(space, nodes[1]) - *space_point(space, nodes[0]));
}

/* A corner layer at a vertex of an interval leaves both its cells smooth, and shows only as a kink.
 * By Markov's inequality, a slope in a cell is at most 2 p^2 / h times the values. */
static void add_kinks(LocalErrors *local, const Space *space, Field field, double height)
{
    const Element *element = space->cells.element;
    double derivatives[2][MAX_ELEMENT_NODES];
    for (int v = 0; v < 2; v++) {
        double slopes[MAX_ELEMENT_NODES][MAX_VERTICES];
        element_slopes(element, element->nodes[v], slopes);
        for (int a = 0; a < element->node_count; a++)
            derivatives[v][a] = slopes[a][1] - slopes[a][0];
    }
    const double smallest = SMALLEST_CELL * space->volume;
    for (int cell = 0; cell + 1 < local->count; cell++) {
        const double kink = fabs(slope_at_vertex(space, derivatives[1], cell, field) -
                                 slope_at_vertex(space, derivatives[0], cell + 1, field));
        const double width = fmin(space->cells.volumes[cell], space->cells.volumes[cell + 1]);
        const double error = kink * width / (2 * pow(element->degree, 2) * height);
        for (int side = cell; side < cell + 2 && width > smallest && error > AGREEMENT; side++)
            local->errors[side] = fmax(local->errors[side], error);
    }
}

static bool may_have_kinks(const Equation *equation)
{
    for (int j = 0; j < MAX_FIELDS; j++)
        if (equation->conductivities[j][0] && equation->conductivities[j][0]->jumps)
            return true;
    return false;
}

/* On an interval this is the largest error, and at an end that of the slope too. Beyond one
 * dimension the error at a corner may never fall. It spreads from there like h^(1/2) or less, which
 * is its weight. */
Smoothness local_errors_add(LocalErrors *local, const Operator *op, const double *u)
{
    const Space *space = op->system->space;
    const Element *element = space->cells.element;
    const double diameter = mesh_diameter(space->mesh);
    const double reference = scaled_reference(op->scales, function_height(op, u));
    const double steepness = op->dimension == 2 ? SLOPE_OVER_DEGREE * element->degree : 1;
    double *lowerings[LOWERINGS] = {0};
    for (int k = 0; k < LOWERINGS && (k == 0 || k + 1 < element->degree); k++)
        lowerings[k] = lowering_matrix(element, element->degree - k - 1);
    Smoothness smoothness = {.singular = local->misplaced};
    double squares[2] = {0}; /* of the L2 norms of the errors, before and after a degree more */
    for (int i = 0; i < op->field_count; i++) {
        const FieldRole *role = &op->system->model->roles[i];
        /* At a corner, the Laplacian of a clamped plate need not converge as the plate does. */
        if (role->is_number || (i >= op->function_count && op->dimension > 1))
            continue;
        const Field field = {u + i, op->field_count, i};
        const double height = reference * op->scales->unit[i];
        const double slope =
            op->dimension == 1 ? steepest_chord(space, field) / height + 1 / diameter : 0;
        const Extremes extremes = extremes_of(space, field);
        double *jumps = element->degree == 2 ? curvature_jumps(space, field) : NULL;
        for (int cell = 0; cell < local->count; cell++) {
            const double width = cell_width(space->mesh, cell);
            Tail tail =
                tail_in_cell(lowerings, element->node_count, simplex_nodes(&space->cells, cell),
                             field, extremes.range * width / diameter);
            if (jumps && tail.error > 0) /* a nearly constant curvature leaves less */
                tail.decay =
                    fmin(tail.decay, QUADRATIC_ERROR * width * width * jumps[cell] / tail.error);
            const double error = tail.error / height;
            double weight = op->dimension == 1 ? 1 : sqrt(width / diameter);
            smoothness.largest = fmax(smoothness.largest, error);
            smoothness.decay = fmax(smoothness.decay, tail.decay);
            if (holds_free_extreme(op->system, cell, i, extremes))
                smoothness.at_extremes = fmax(smoothness.at_extremes, tail.decay * error);
            squares[0] += space->cells.volumes[cell] * error * error;
            squares[1] += space->cells.volumes[cell] * pow(tail.decay * error, 2);
            smoothness.pollution +=
                pow(steepness * tail.decay * error, 2) * pow(width / diameter, op->dimension - 2);
            /* Near 0, the cut of an unbounded interval takes nothing from the places of nodes. */
            const double place = fabs(*space_point(space, *simplex_nodes(&space->cells, cell)));
            const bool splits =
                width > SMALLEST_CELL *
                            fmin(diameter, place + M_PI * op->dimension / op->scales->wavenumber);
            if (op->dimension == 1 && (tail.decay > SINGULAR_SHARE || !splits))
                smoothness.singular = fmax(smoothness.singular, (splits ? 1 : SAFETY) * error);
            if (op->dimension == 1 && is_end_cell(space->mesh, cell))
                weight = fmax(weight, 2 * pow(element->degree, 2) / (width * slope));
            if (splits)
                local->errors[cell] = fmax(local->errors[cell], weight * error);
        }
        free(jumps);
        if (op->dimension == 1 && role->order == 2 &&
            !may_have_kinks(&op->system->model->equations[i]))
            add_kinks(local, space, field, height);
    }
    if (op->dimension == 1) /* where cells cost nothing, caution is free */
        smoothness.decay *= 2;
    else if (squares[0] > 0)
        smoothness.decay = sqrt(squares[1] / squares[0]);
    smoothness.mean = MEAN_OVER_LARGEST * sqrt(squares[1] / space->volume);
    for (int k = 0; k < LOWERINGS; k++)
        free(lowerings[k]);
    return smoothness;
}
