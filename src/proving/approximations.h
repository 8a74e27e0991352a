/* Approximations for the prover, by Newton's method from a listed solution. A fault here can spoil
 * a proof, but not make a false one. */
#ifndef CBM_PROVING_APPROXIMATIONS_H
#define CBM_PROVING_APPROXIMATIONS_H

#include "fem/space.h"
#include "proof/prover.h"

typedef struct {
    const Space *space;
    const Claim *claims;
    double low[MAX_DIMENSION], high[MAX_DIMENSION]; /* of the mesh */
    const Progress *progress;
} Listed;

/* The two members of an Approximator, whose context is a Listed. */
Finding approximate_shots(void *context, int k, const Ode *ode, Shots *shots);
Finding approximate_series(void *context, int k, const Rectangle *rectangle, int n,
                           double *coefficients);

#endif
