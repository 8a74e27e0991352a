/* Simplices to integrate over: the cells of a mesh, or facets of its boundary. */
#ifndef CBM_FEM_SIMPLICES_H
#define CBM_FEM_SIMPLICES_H

#include "fem/element.h"
#include "linalg/sparse.h"

#include <stdbool.h>
#include <stdint.h>

enum { BLOCK = 64, COLOURS = 65 };

typedef struct {
    const Element *element;
    int count;
    const int *nodes; /* element.node_count each, vertices first */
    int *owned_nodes; /* the same, unless they are the mesh's own */
    double *volumes;  /* between the vertices, as if straight */
    bool *curved;     /* for each; NULL if none is */
    /* [(simplex * n + a) * n + b]: where node b stands among the neighbours of node a. The
     * second has the high bytes, and is NULL unless a node has so many. */
    uint8_t *slots, *high_slots;
    /* Runs of simplices, sorted by colour; runs of one colour share no node. NULL if few. */
    int *runs;
    int colour_start[COLOURS + 1];
} Simplices;

static inline const int *simplex_nodes(const Simplices *simplices, int simplex)
{
    return simplices->nodes + (long)simplex * simplices->element->node_count;
}

/* On a large mesh, this sends for the values at a vertex of the simplex one block later. A compiler
 * drops the call unless it is inlined. */
__attribute__((always_inline)) static inline void
simplices_prefetch(const Simplices *simplices, int simplex, const double *values, long stride)
{
    if (simplices->runs && simplex + BLOCK < simplices->count)
        __builtin_prefetch(
            values +
            stride * simplex_nodes(simplices,
                                   simplex + BLOCK)[simplex % 2 * simplices->element->dimension]);
}

/* Completes simplices whose element, count and nodes are set. */
void simplices_prepare(Simplices *simplices, int dimension, const double *points,
                       const Pattern *neighbours);
void simplices_free(Simplices *simplices);

/* Visits every block of at most BLOCK simplices; `first` is a multiple of BLOCK. Blocks that run at
 * once share no node, and the order in which any node is met does not depend on the threads. */
typedef void BlockJob(void *context, int first, int count, int worker);
void simplices_for_each_block(const Simplices *simplices, BlockJob *job, void *context);
/* How many values `worker` can take. */
int simplices_workers(const Simplices *simplices);

/* Element vectors [a][simplex] and matrices [a][b][simplex] of one block, in rows of BLOCK. */
typedef double ElementVectors[MAX_ELEMENT_NODES][BLOCK];
typedef ElementVectors ElementMatrices[MAX_ELEMENT_NODES];

/* Where they go: field `row` against field `column`, of `field_count` that are interleaved. */
typedef struct {
    const Pattern *pattern;
    int field_count, row, column;
} Coupling;

void scatter_vectors(const Simplices *simplices, int first, int count, ElementVectors vectors,
                     const Coupling *coupling, double *values);
/* If `symmetric`, only the part with a <= b is read. */
void scatter_matrices(const Simplices *simplices, int first, int count, ElementMatrices matrices,
                      bool symmetric, const Coupling *coupling, double *values);

#endif
