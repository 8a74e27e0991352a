#include "fem/sampler.h"

#include "base/memory.h"
#include "base/simd.h"
#include "fem/locate.h"
#include "linalg/vector.h"
#include "mesh/tangents.h"

#include <math.h>
#include <stdlib.h>

enum { CURVED_ARRAYS = 1 + MAX_VERTICES * MAX_DIMENSION }; /* a volume, and the gradients */
enum { SPARE_ARRAYS = 2, WIDEST_SUM = 8 }; /* the second in Lanes: half the registers */

/* The sums stay in registers. Returns where it has stopped. */
__attribute__((always_inline)) static inline int combine_in_lanes(int width, int s, int count,
                                                                  int terms, const double *weights,
                                                                  const double *x, long stride,
                                                                  double *y)
{
    for (; s + width * LANES <= count; s += width * LANES) {
        Lanes sums[WIDEST_SUM];
        for (int i = 0; i < width; i++)
            sums[i] = weights[0] * ((const Lanes *)(x + s))[i];
        for (int k = 1; k < terms; k++)
            for (int i = 0; i < width; i++)
                sums[i] += weights[k] * ((const Lanes *)(x + k * stride + s))[i];
        for (int i = 0; i < width; i++)
            ((Lanes *)(y + s))[i] = sums[i];
    }
    return s;
}

FUSED void block_combine(int count, int terms, const double *weights, const double *x, long stride,
                         double *y)
{
    int s = combine_in_lanes(WIDEST_SUM, 0, count, terms, weights, x, stride, y);
    s = combine_in_lanes(WIDEST_SUM / 2, s, count, terms, weights, x, stride, y);
    for (s = combine_in_lanes(1, s, count, terms, weights, x, stride, y); s < count; s++) {
        double sum = weights[0] * x[s];
        for (int k = 1; k < terms; k++)
            sum += weights[k] * x[k * stride + s];
        y[s] = sum;
    }
}

static void find_slopes(const Sampler *sampler)
{
    for (int q = 0; q < sampler->rule.count; q++)
        element_slopes(sampler->simplices->element, sampler->rule.points[q].barycentric,
                       sampler->basis[q].slopes);
}

Sampler sampler_create(const Space *space, const Simplices *simplices, Quadrature rule,
                       int field_count, unsigned uses)
{
    const long n = simplices->element->node_count;
    Sampler sampler = {
        space,       simplices, rule, NEW(Basis, rule.count), NEW(double, (n * rule.count)),
        field_count, 0,         NULL};
    for (int q = 0; q < rule.count; q++) {
        (rule.is_rough ? element_rough_values : element_values)(
            simplices->element, rule.points[q].barycentric, sampler.basis[q].values);
        for (long a = 0; a < n; a++)
            sampler.by_function[a * rule.count + q] = sampler.basis[q].values[a];
    }
    if (simplices->curved)
        find_slopes(&sampler);
    sampler_use(&sampler, uses);
    return sampler;
}

void sampler_use(Sampler *sampler, unsigned uses)
{
    if (uses & ~sampler->uses & USES_PARTIAL && !sampler->simplices->curved)
        find_slopes(sampler);
    sampler->uses |= uses;
}

void sampler_free(Sampler *sampler)
{
    quadrature_free(&sampler->rule);
    free(sampler->basis);
    free(sampler->by_function);
    free(sampler->kept_volumes);
}

size_t sampler_scratch(const Sampler *sampler, const Program *program)
{
    const int arrays = (sampler->simplices->curved ? CURVED_ARRAYS : 0) + SPARE_ARRAYS +
                       MAX_DIMENSION + sampler->field_count * (1 + MAX_DIMENSION) +
                       (program ? program_registers(program) : 0);
    return (size_t)arrays * sampler->rule.count * BLOCK;
}

static double *take_array(Samples *samples)
{
    samples->scratch += samples->point_count;
    return samples->scratch - samples->point_count;
}

static inline void gather(const Sampler *sampler, const Samples *samples, Field field,
                          ElementVectors nodal)
{
    const int n = sampler->simplices->element->node_count;
    const int *nodes = simplex_nodes(sampler->simplices, samples->first);
    for (int a = 0; a < n; a++)
        for (int s = 0; s < samples->count; s++)
            nodal[a][s] = field.values ? field.values[(long)nodes[s * n + a] * field.stride] : 0;
}

VECTORISED static const double *sample_values(const Sampler *sampler, Samples *samples, Field field,
                                              ElementVectors nodal)
{
    const int count = samples->count;
    double *values = take_array(samples);
    gather(sampler, samples, field, nodal);
    for (int s = 0; s < count && field.values; s++)
        simplices_prefetch(sampler->simplices, samples->first + s, field.values, field.stride);
    for (int q = 0; q < sampler->rule.count; q++)
        block_combine(count, sampler->simplices->element->node_count, sampler->basis[q].values,
                      nodal[0], BLOCK, values + (long)q * count);
    return values;
}

VECTORISED void sampler_basis_gradients(const Sampler *sampler, const Samples *samples, int q,
                                        int axis, ElementVectors gradients)
{
    const Element *element = sampler->simplices->element;
    for (int a = 0; a < element->node_count; a++) {
        const double *slopes = sampler->basis[q].slopes[a];
        int first = 0;
        while (first < element->dimension && slopes[first] == 0)
            first++;
        block_set(samples->count, slopes[first],
                  samples->vertex_gradients[first][axis] + q * samples->stride, gradients[a]);
        for (int v = first + 1; v <= element->dimension; v++)
            if (slopes[v] != 0)
                block_add(samples->count, slopes[v],
                          samples->vertex_gradients[v][axis] + q * samples->stride, gradients[a]);
    }
}

VECTORISED static const double *sample_gradient(const Sampler *sampler, Samples *samples, int axis,
                                                ElementVectors nodal)
{
    const int count = samples->count;
    double *values = take_array(samples);
    for (int q = 0; q < sampler->rule.count; q++) {
        ElementVectors basis;
        sampler_basis_gradients(sampler, samples, q, axis, basis);
        for (int s = 0; s < count; s++)
            values[q * count + s] = 0;
        for (int a = 0; a < sampler->simplices->element->node_count; a++)
            for (int s = 0; s < count; s++)
                values[q * count + s] += basis[a][s] * nodal[a][s];
    }
    return values;
}

/* It is compiled apart for the plane, where the padding to three dimensions then drops out. */
__attribute__((always_inline)) static inline void find_straight_gradients(int d, const Space *space,
                                                                          Samples *samples)
{
    const int n = space->cells.element->node_count;
    const int *nodes = simplex_nodes(&space->cells, samples->first);
    for (int s = 0; s < samples->count; s++) {
        const Tangents edges = tangents_between(space->points, d, nodes + s * n, d);
        double gradients[MAX_VERTICES][MAX_DIMENSION];
        tangents_invert(&edges, d, gradients);
        for (int v = 0; v <= d; v++)
            for (int axis = 0; axis < d; axis++)
                samples->straight_gradients[v][axis][s] = gradients[v][axis];
    }
}

static void find_straight_geometry(const Sampler *sampler, Samples *samples)
{
    const int d = sampler->space->dimension;
    samples->stride = 0;
    samples->volumes = sampler->simplices->volumes + samples->first;
    if (sampler->uses & USES_PARTIAL && d == 2)
        find_straight_gradients(2, sampler->space, samples);
    else if (sampler->uses & USES_PARTIAL)
        find_straight_gradients(d, sampler->space, samples);
    for (int v = 0; v <= d; v++)
        for (int axis = 0; axis < d; axis++)
            samples->vertex_gradients[v][axis] = samples->straight_gradients[v][axis];
}

/* The derivative of a coordinate along the edge from vertex 0 to vertex v, at every point. */
static double *sample_tangent(const Sampler *sampler, Samples *samples, int v, int axis)
{
    const int n = sampler->simplices->element->node_count;
    double *values = take_array(samples);
    ElementVectors nodal;
    gather(sampler, samples,
           (Field){sampler->space->points + axis, sampler->space->dimension, axis}, nodal);
    for (int a = 1; a < n; a++)
        block_add(samples->count, -1, nodal[0], nodal[a]);
    for (int q = 0; q < sampler->rule.count; q++) {
        double *row = values + (long)q * samples->count;
        block_set(samples->count, 0, nodal[0], row);
        for (int a = 1; a < n; a++)
            block_add(samples->count,
                      sampler->basis[q].slopes[a][v] - sampler->basis[q].slopes[a][0], nodal[a],
                      row);
    }
    return values;
}

/* The gradients of all but the first barycentric coordinate are the rows of the inverse of the
 * matrix of tangents, and take their place. A facet needs only its volume. */
static void find_curved_geometry(const Sampler *sampler, Samples *samples)
{
    const int d = sampler->space->dimension;
    const int own = sampler->simplices->element->dimension;
    double *volumes = take_array(samples);
    double *arrays[MAX_VERTICES][MAX_DIMENSION] = {{0}};
    for (int v = 0; v <= own; v++)
        for (int axis = 0; axis < d; axis++)
            samples->vertex_gradients[v][axis] = arrays[v][axis] =
                v > 0 ? sample_tangent(sampler, samples, v, axis) : take_array(samples);
    samples->stride = samples->count;
    samples->volumes = volumes;
    for (int p = 0; p < samples->point_count; p++) {
        Tangents tangents = {{{0}}};
        for (int k = 0; k < own; k++)
            for (int axis = 0; axis < d; axis++)
                tangents.along[k][axis] = arrays[k + 1][axis][p];
        volumes[p] = tangents_volume(&tangents, own);
        if (own != d)
            continue;
        double gradients[MAX_VERTICES][MAX_DIMENSION];
        tangents_invert(&tangents, d, gradients);
        for (int v = 0; v <= d; v++)
            for (int axis = 0; axis < d; axis++)
                arrays[v][axis][p] = gradients[v][axis];
    }
}

static bool holds_curved(const Simplices *simplices, int first, int count)
{
    for (int s = first; simplices->curved && s < first + count; s++)
        if (simplices->curved[s])
            return true;
    return false;
}

void sampler_fill(const Sampler *sampler, const Field *fields, int first, int count,
                  double *scratch, Samples *samples)
{
    const Space *space = sampler->space;
    const int d = space->dimension;
    samples->first = first;
    samples->count = count;
    samples->point_count = count * sampler->rule.count;
    samples->spare = scratch;
    samples->scratch = scratch + (long)SPARE_ARRAYS * samples->point_count;
    samples->input = (ProgramInput){.coordinates = samples->coordinates,
                                    .fields = samples->fields,
                                    .gradients = samples->gradients};
    ElementVectors nodal;
    for (int axis = 0; axis < d && sampler->uses & USES_COORDINATE; axis++)
        samples->coordinates[axis] =
            sample_values(sampler, samples, (Field){space->points + axis, d, axis}, nodal);
    if (!holds_curved(sampler->simplices, first, count)) {
        find_straight_geometry(sampler, samples);
    } else if (sampler->kept_volumes) {
        samples->stride = count;
        samples->volumes = sampler->kept_volumes + (long)first * sampler->rule.count;
    } else {
        find_curved_geometry(sampler, samples);
    }
    for (int i = 0; i < sampler->field_count; i++) {
        samples->fields[i] = sample_values(sampler, samples, fields[i], nodal);
        for (int axis = 0; axis < d && sampler->uses & USES_PARTIAL; axis++)
            samples->gradients[MAX_DIMENSION * i + axis] =
                sample_gradient(sampler, samples, axis, nodal);
    }
}

void sampler_keep_volumes(Sampler *sampler)
{
    const Simplices *simplices = sampler->simplices;
    if (!simplices->curved || sampler->uses & USES_PARTIAL)
        return;
    double *volumes = NEW(double, (size_t)simplices->count * sampler->rule.count);
    double *scratch = NEW(double, sampler_scratch(sampler, NULL));
    for (int first = 0; first < simplices->count; first += BLOCK) {
        const int count = simplices->count - first < BLOCK ? simplices->count - first : BLOCK;
        Samples samples = {.first = first,
                           .count = count,
                           .point_count = count * sampler->rule.count,
                           .scratch = scratch};
        if (!holds_curved(simplices, first, count))
            continue;
        find_curved_geometry(sampler, &samples);
        vector_copy(samples.point_count, samples.volumes,
                    volumes + (long)first * sampler->rule.count);
    }
    free(scratch);
    sampler->kept_volumes = volumes;
}
