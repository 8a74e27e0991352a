/* An approximate inverse of a level's Jacobian: a V cycle that ends in a sparse factorisation. On a
 * small level there is no cycle above the factorisation, and the inverse is exact. */
#ifndef CBM_METHOD_NEWTON_MULTIGRID_H
#define CBM_METHOD_NEWTON_MULTIGRID_H

#include "operator/evaluation.h"
#include "operator/levels.h"

/* All NULL until it is first used. */
typedef struct {
    Evaluation *at;
    double *inverse_diagonal; /* scaled so that the eigenvalues of its product with J are below 1 */
    double *x, *b, *spare;
    Factors *factors;
} CycleLevel;

typedef struct {
    Levels *levels;
    int level;
    int direct_level; /* where the cycle ends */
    CycleLevel grids[MAX_LEVEL + 1];
    const Analysis *analysis; /* of the direct level, once it has been factored */
    double *cost;             /* to which it adds its work */
} Multigrid;

CycleLevel *multigrid_level(Multigrid *cycle, int level);
void multigrid_free(Multigrid *cycle);

/* For the linearisation that the finest level holds. Fails if the direct level is singular. */
bool multigrid_prepare(Multigrid *cycle, double shift);
/* x ~ J^-1 b, for the free values. x must not be b. */
bool multigrid_apply(Multigrid *cycle, const double *b, double *x);

#endif
