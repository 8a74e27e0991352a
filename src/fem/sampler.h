/* Coordinates, fields and gradients at the quadrature points of a block of simplices, laid out as
 * [point][simplex] so that all arithmetic runs along the simplices. */
#ifndef CBM_FEM_SAMPLER_H
#define CBM_FEM_SAMPLER_H

#include "fem/quadrature.h"
#include "fem/space.h"
#include "symbolic/program.h"

enum { MAX_SAMPLED_FIELDS = 64 };

typedef struct {
    double values[MAX_ELEMENT_NODES];
    double slopes[MAX_ELEMENT_NODES][MAX_VERTICES];
} Basis;

typedef struct {
    const Space *space;
    const Simplices *simplices;
    Quadrature rule;
    Basis *basis;        /* at each point of the rule */
    double *by_function; /* its values again, [function][point] */
    int field_count;
    unsigned uses; /* USES_COORDINATE and USES_PARTIAL say what to compute beside the fields */
    double *kept_volumes; /* [block][point][simplex], of curved blocks; or NULL */
} Sampler;

typedef struct {
    int first, count; /* of the simplices */
    int point_count;  /* in the whole block */
    ProgramInput input;
    double *spare;   /* room for two more values at each point */
    double *scratch; /* what the sampler left of the scratch space */
    const double *coordinates[MAX_DIMENSION];
    const double *fields[MAX_SAMPLED_FIELDS];
    const double *gradients[MAX_SAMPLED_FIELDS * MAX_DIMENSION];
    /* The geometry, [point][simplex]. If all in the block are straight, one row serves every point,
     * and the stride from one point to the next is 0. */
    int stride;
    const double *volumes;
    const double *vertex_gradients[MAX_VERTICES][MAX_DIMENSION];
    double straight_gradients[MAX_VERTICES][MAX_DIMENSION][BLOCK];
} Samples;

/* Takes over the rule. Gradients are for cells only. */
Sampler sampler_create(const Space *space, const Simplices *simplices, Quadrature rule,
                       int field_count, unsigned uses);
/* Adds to what it computes. */
void sampler_use(Sampler *sampler, unsigned uses);
/* For one that is used again and again, and needs no gradients: curved cells are measured only
 * once. It must then be filled block by block. */
void sampler_keep_volumes(Sampler *sampler);
void sampler_free(Sampler *sampler);
/* The doubles that sampler_fill needs, and a program after it if there is one. */
size_t sampler_scratch(const Sampler *sampler, const Program *program);

/* A field whose values are NULL is zero. */
void sampler_fill(const Sampler *sampler, const Field *fields, int first, int count,
                  double *scratch, Samples *samples);
/* The derivative along an axis of each basis function at point q. */
void sampler_basis_gradients(const Sampler *sampler, const Samples *samples, int q, int axis,
                             ElementVectors gradients);

/* The volumes that the weight of point q is a share of. */
static inline const double *samples_volumes(const Samples *samples, int q)
{
    return samples->volumes + (long)q * samples->stride;
}

/* y[s] is the sum over k of weights[k] x[k * stride + s], for a block. */
void block_combine(int count, int terms, const double *weights, const double *x, long stride,
                   double *y);

/* y += a x, over a block. */
static inline void block_add(int count, double a, const double *restrict x, double *restrict y)
{
    for (int s = 0; s < count; s++)
        y[s] += a * x[s];
}

/* y = a x, over a block. */
static inline void block_set(int count, double a, const double *restrict x, double *restrict y)
{
    for (int s = 0; s < count; s++)
        y[s] = a * x[s];
}

#endif
