#include "fem/sampler.h"

#include "base/memory.h"
#include "base/simd.h"

#include <stdlib.h>

Sampler sampler_create(const Space *space, const Simplices *simplices, Quadrature rule,
                       int field_count, unsigned uses)
{
    const Sampler sampler = {space, simplices, rule, NEW(Basis, rule.count), field_count, uses};
    for (int q = 0; q < rule.count; q++) {
        element_values(&simplices->element, rule.points[q].barycentric, sampler.basis[q].values);
        element_slopes(&simplices->element, rule.points[q].barycentric, sampler.basis[q].slopes);
    }
    return sampler;
}

void sampler_free(Sampler *sampler)
{
    quadrature_free(&sampler->rule);
    free(sampler->basis);
}

size_t sampler_scratch(const Sampler *sampler, const Program *program)
{
    const int arrays = MAX_DIMENSION + sampler->field_count * (1 + MAX_DIMENSION) +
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
    const int n = sampler->simplices->element.node_count;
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
    for (int q = 0; q < sampler->rule.count; q++) {
        block_set(count, sampler->basis[q].values[0], nodal[0], values + q * count);
        for (int a = 1; a < sampler->simplices->element.node_count; a++)
            block_add(count, sampler->basis[q].values[a], nodal[a], values + q * count);
    }
    return values;
}

VECTORISED void sampler_basis_gradients(const Sampler *sampler, const Samples *samples, int q,
                                        int axis, ElementVectors gradients)
{
    const Element *element = &sampler->simplices->element;
    for (int a = 0; a < element->node_count; a++) {
        const double *slopes = sampler->basis[q].slopes[a];
        const int v = element->ends[a][0];
        const int w = element->ends[a][1];
        block_set(samples->count, slopes[v], samples->vertex_gradients[v][axis], gradients[a]);
        if (w != v)
            block_add(samples->count, slopes[w], samples->vertex_gradients[w][axis], gradients[a]);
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
        for (int a = 0; a < sampler->simplices->element.node_count; a++)
            for (int s = 0; s < count; s++)
                values[q * count + s] += basis[a][s] * nodal[a][s];
    }
    return values;
}

static void find_vertex_gradients(const Space *space, Samples *samples)
{
    for (int s = 0; s < samples->count; s++) {
        double gradients[MAX_VERTICES][MAX_DIMENSION];
        space_cell_gradients(space, samples->first + s, gradients);
        for (int v = 0; v <= space->dimension; v++)
            for (int axis = 0; axis < space->dimension; axis++)
                samples->vertex_gradients[v][axis][s] = gradients[v][axis];
    }
}

void sampler_fill(const Sampler *sampler, const Field *fields, int first, int count,
                  double *scratch, Samples *samples)
{
    const Space *space = sampler->space;
    const int d = space->dimension;
    samples->first = first;
    samples->count = count;
    samples->point_count = count * sampler->rule.count;
    samples->scratch = scratch;
    samples->input = (ProgramInput){.coordinates = samples->coordinates,
                                    .fields = samples->fields,
                                    .gradients = samples->gradients};
    ElementVectors nodal;
    for (int axis = 0; axis < d && sampler->uses & USES_COORDINATE; axis++)
        samples->coordinates[axis] =
            sample_values(sampler, samples, (Field){space->points + axis, d}, nodal);
    if (sampler->uses & USES_PARTIAL)
        find_vertex_gradients(space, samples);
    for (int i = 0; i < sampler->field_count; i++) {
        samples->fields[i] = sample_values(sampler, samples, fields[i], nodal);
        for (int axis = 0; axis < d && sampler->uses & USES_PARTIAL; axis++)
            samples->gradients[MAX_DIMENSION * i + axis] =
                sample_gradient(sampler, samples, axis, nodal);
    }
}
