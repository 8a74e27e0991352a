/* Moves nodal values between a space and the next finer one, or any other. */
#ifndef CBM_FEM_TRANSFER_H
#define CBM_FEM_TRANSFER_H

#include "fem/space.h"

typedef struct {
    const Space *fine;
    const Edges *halved; /* for nested P1, the coarse edges, whose midpoints are the new nodes */
    Pattern up, down;    /* for any other space, interpolation and its transpose */
    double *up_weights, *down_weights;
    int *fine_node; /* the number that each coarse node has on the fine space, or -1 */
    /* The fine function's values at the coarse nodes; empty if those are all fine nodes. */
    Pattern injection;
    double *injection_weights;
} Transfer;

/* Between `fine` and fine->coarser, whose edges must outlive it if the two are nested. */
Transfer transfer_create(const Space *fine, const Edges *edges);
void transfer_free(Transfer *transfer);

/* Each acts on `field_count` interleaved fields. */

/* The same function, in the fine basis. */
void transfer_interpolate(const Transfer *transfer, int field_count, const double *coarse,
                          double *fine);
/* The transpose of that, which suits residuals. */
void transfer_restrict(const Transfer *transfer, int field_count, const double *fine,
                       double *coarse);
/* The values at the coarse nodes. */
void transfer_inject(const Transfer *transfer, int field_count, const double *fine, double *coarse);

/* The values of one space's functions at the nodes of any other on the same domain. If the two
 * have the same cells, these stand for each other wherever their vertices lie. */
typedef struct {
    Pattern pattern;
    double *weights;
} Interpolation;

Interpolation interpolation_create(const Space *from, const Space *to);
void interpolation_free(Interpolation *interpolation);
/* The caller frees the result. */
double *interpolation_apply(const Interpolation *interpolation, int field_count,
                            const double *values);

#endif
