#include "fem/forms.h"

#include "base/memory.h"
#include "base/simd.h"
#include "fem/sampler.h"

#include <stdlib.h>

typedef struct {
    Sampler sampler;
    Coupling coupling;
    double *stiffness, *mass;
    double unit_mass[MAX_ELEMENT_NODES][MAX_ELEMENT_NODES];
    double *scratch;
} Assembly;

VECTORISED static void stiffness_matrices(const Sampler *sampler, const Samples *samples,
                                          ElementMatrices matrices)
{
    const int n = sampler->simplices->element.node_count;
    const int count = samples->count;
    for (int a = 0; a < n; a++)
        for (int b = a; b < n; b++)
            for (int s = 0; s < count; s++)
                matrices[a][b][s] = 0;
    for (int q = 0; q < sampler->rule.count; q++)
        for (int axis = 0; axis < sampler->space->dimension; axis++) {
            ElementVectors gradients;
            sampler_basis_gradients(sampler, samples, q, axis, gradients);
            double weights[BLOCK];
            block_set(count, sampler->rule.points[q].weight,
                      sampler->simplices->volumes + samples->first, weights);
            for (int a = 0; a < n; a++)
                for (int b = a; b < n; b++)
                    for (int s = 0; s < count; s++)
                        matrices[a][b][s] += weights[s] * gradients[a][s] * gradients[b][s];
        }
}

static void assemble_block(void *context, int first, int count, int worker)
{
    Assembly *assembly = context;
    const Sampler *sampler = &assembly->sampler;
    const Simplices *cells = sampler->simplices;
    Samples samples;
    sampler_fill(sampler, NULL, first, count,
                 assembly->scratch + worker * sampler_scratch(sampler, NULL), &samples);
    ElementMatrices matrices;
    stiffness_matrices(sampler, &samples, matrices);
    scatter_matrices(cells, first, count, matrices, true, &assembly->coupling, assembly->stiffness);
    for (int a = 0; a < cells->element.node_count; a++)
        for (int b = a; b < cells->element.node_count; b++)
            block_set(count, assembly->unit_mass[a][b], cells->volumes + first, matrices[a][b]);
    scatter_matrices(cells, first, count, matrices, true, &assembly->coupling, assembly->mass);
}

static void assemble(Assembly *assembly, const Space *space)
{
    const Quadrature rule = quadrature_create(space->dimension, 2 * (space->degree - 1), false);
    assembly->sampler = sampler_create(space, &space->cells, rule, 0, USES_PARTIAL);
    assembly->scratch =
        NEW(double, sampler_scratch(&assembly->sampler, NULL) * simplices_workers(&space->cells));
    simplices_for_each_block(&space->cells, assemble_block, assembly);
    free(assembly->scratch);
    sampler_free(&assembly->sampler);
}

void assemble_mass_and_stiffness(const Space *space, double *mass, double *stiffness)
{
    Assembly assembly = {.coupling = {&space->neighbours, 1, 0, 0}};
    assembly.mass = mass;
    assembly.stiffness = stiffness;
    Quadrature rule = quadrature_create(space->dimension, 2 * space->degree, true);
    for (const QuadraturePoint *point = rule.points; point < rule.points + rule.count; point++) {
        double basis[MAX_ELEMENT_NODES];
        element_values(&space->cells.element, point->barycentric, basis);
        for (int a = 0; a < space->cells.element.node_count; a++)
            for (int b = a; b < space->cells.element.node_count; b++)
                assembly.unit_mass[a][b] += point->weight * basis[a] * basis[b];
    }
    quadrature_free(&rule);
    assemble(&assembly, space);
}
