#include "fem/forms.h"

#include "base/memory.h"
#include "base/simd.h"
#include "fem/sampler.h"

#include <stdlib.h>

typedef struct {
    Sampler sampler;
    Coupling coupling;
    double *stiffness, *mass;
    /* Above P2, for each edge v w: the products of the basis's derivatives along it. */
    double (*along_edges)[MAX_ELEMENT_NODES][MAX_ELEMENT_NODES];
    double *scratch;
} Assembly;

VECTORISED static void stiffness_matrices(const Sampler *sampler, const Samples *samples,
                                          ElementMatrices matrices)
{
    const int n = sampler->simplices->element->node_count;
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
            block_set(count, sampler->rule.points[q].weight, samples_volumes(samples, q), weights);
            for (int a = 0; a < n; a++)
                for (int b = a; b < n; b++)
                    for (int s = 0; s < count; s++)
                        matrices[a][b][s] += weights[s] * gradients[a][s] * gradients[b][s];
        }
}

/* The gradients g of the barycentric coordinates add up to zero, so on a straight cell the
 * Laplacian is the sum over the edges of -g_v . g_w times the second derivative along each. */
VECTORISED static void stiffness_by_edges(const Assembly *assembly, const Samples *samples,
                                          ElementMatrices matrices)
{
    const Element *element = assembly->sampler.simplices->element;
    for (int v = 0, edge = 0; v < element->dimension; v++)
        for (int w = v + 1; w <= element->dimension; w++, edge++) {
            double weights[BLOCK] = {0};
            for (int axis = 0; axis < element->dimension; axis++)
                for (int s = 0; s < samples->count; s++)
                    weights[s] -= samples->volumes[s] * samples->vertex_gradients[v][axis][s] *
                                  samples->vertex_gradients[w][axis][s];
            for (int a = 0; a < element->node_count; a++)
                for (int b = a; b < element->node_count; b++)
                    (edge ? block_add : block_set)(
                        samples->count, assembly->along_edges[edge][a][b], weights, matrices[a][b]);
        }
}

static void integrate_along_edges(Assembly *assembly)
{
    const Sampler *sampler = &assembly->sampler;
    const Element *element = sampler->simplices->element;
    assembly->along_edges = memory_allocate(element->dimension * (element->dimension + 1) / 2,
                                            sizeof *assembly->along_edges);
    for (int v = 0, edge = 0; v < element->dimension; v++)
        for (int w = v + 1; w <= element->dimension; w++, edge++)
            for (int q = 0; q < sampler->rule.count; q++) {
                double slopes[MAX_ELEMENT_NODES];
                for (int a = 0; a < element->node_count; a++)
                    slopes[a] = sampler->basis[q].slopes[a][v] - sampler->basis[q].slopes[a][w];
                for (int a = 0; a < element->node_count; a++)
                    block_add(element->node_count, sampler->rule.points[q].weight * slopes[a],
                              slopes, assembly->along_edges[edge][a]);
            }
}

/* A straight cell has that of the reference cell, times its volume. */
VECTORISED static void mass_matrices(const Sampler *sampler, const Samples *samples,
                                     ElementMatrices matrices)
{
    const int n = sampler->simplices->element->node_count;
    const bool straight = samples->stride == 0;
    for (int a = 0; a < n; a++)
        for (int b = a; b < n; b++) {
            block_set(samples->count, straight ? sampler->space->unit_mass[a * n + b] : 0,
                      samples->volumes, matrices[a][b]);
            for (int q = 0; q < sampler->rule.count && !straight; q++) {
                const double *phi = sampler->basis[q].values;
                block_add(samples->count, sampler->rule.points[q].weight * phi[a] * phi[b],
                          samples_volumes(samples, q), matrices[a][b]);
            }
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
    if (assembly->stiffness) {
        if (assembly->along_edges && samples.stride == 0)
            stiffness_by_edges(assembly, &samples, matrices);
        else
            stiffness_matrices(sampler, &samples, matrices);
        scatter_matrices(cells, first, count, matrices, true, &assembly->coupling,
                         assembly->stiffness);
    }
    if (assembly->mass) {
        mass_matrices(sampler, &samples, matrices);
        scatter_matrices(cells, first, count, matrices, true, &assembly->coupling, assembly->mass);
    }
}

void assemble_mass_and_stiffness(const Space *space, double *mass, double *stiffness)
{
    const Quadrature rule = quadrature_create(
        space->dimension, space->cells.curved ? 2 * space->degree + 2 : 2 * (space->degree - 1),
        space->degree > 2 ? RULE_POSITIVE : RULE_MODERATE);
    Assembly assembly = {
        .sampler = sampler_create(space, &space->cells, rule, 0, stiffness ? USES_PARTIAL : 0),
        .coupling = {&space->neighbours, 1, 0, 0}};
    assembly.mass = mass;
    assembly.stiffness = stiffness;
    assembly.scratch =
        NEW(double, sampler_scratch(&assembly.sampler, NULL) * simplices_workers(&space->cells));
    if (space->degree > 2 && stiffness)
        integrate_along_edges(&assembly);
    simplices_for_each_block(&space->cells, assemble_block, &assembly);
    free(assembly.along_edges);
    free(assembly.scratch);
    sampler_free(&assembly.sampler);
}

double *unit_mass_matrix(const Element *element, int degree)
{
    const int n = element->node_count;
    double *matrix = NEW(double, (n * n));
    Quadrature rule =
        quadrature_create(element->dimension, 2 * degree, degree > 2 ? RULE_POSITIVE : RULE_FEWEST);
    for (const QuadraturePoint *point = rule.points; point < rule.points + rule.count; point++) {
        double basis[MAX_ELEMENT_NODES];
        element_values(element, point->barycentric, basis);
        for (int a = 0; a < n; a++)
            block_add(n, point->weight * basis[a], basis, matrix + a * n);
    }
    quadrature_free(&rule);
    return matrix;
}
