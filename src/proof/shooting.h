/* Existence on an interval: Krawczyk's test for the states at the times of a grid. */
#ifndef CBM_PROOF_SHOOTING_H
#define CBM_PROOF_SHOOTING_H

#include "base/progress.h"
#include "proof/ode.h"
#include "proof/picture.h"

/* What the test is given, and need not trust. */
typedef struct {
    int steps;
    double *times;  /* steps + 1 of them, from 0 to 1 */
    arb_ptr states; /* [time][state] */
    double *scales; /* a positive size for each of those */
    /* By columns, about the inverse of the Jacobian. Its equations are the conditions on the left,
     * the mismatch after each step, and the conditions on the right. */
    double *inverse;
} Shots;

/* The Jacobian, over some boxes, by blocks of rows. Block b has the columns of the state at time b
 * - 1, or at time 0 if it is the first. That of a step also has -1 in those of the next time. */
typedef struct {
    int count;
    arb_mat_struct *blocks;
    arb_ptr residual; /* at the centres */
    arb_ptr series;   /* [step][field][k], as in a Flow */
} Mismatch;

/* Over boxes of these radii about the states; or at the states themselves if there are none. The
 * caller frees it either way. */
bool mismatch_enclose(Mismatch *mismatch, const Ode *ode, const Shots *shots, mag_srcptr radii,
                      const Progress *progress);
void mismatch_free(Mismatch *mismatch, const Ode *ode);

/* True if there is a solution whose state at time 0 lies in `start`, and whose fields are nowhere
 * farther from the picture's than their `distances`. */
bool shots_prove(const Ode *ode, const Shots *shots, const Picture *picture,
                 const Progress *progress, arb_ptr start, double *distances);

#endif
