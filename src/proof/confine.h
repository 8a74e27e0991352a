/* For one equation on an interval: where the values of its solutions, and their initial data, can
 * lie. */
#ifndef CBM_PROOF_CONFINE_H
#define CBM_PROOF_CONFINE_H

#include "proof/ode.h"
#include "proof/range.h"

typedef struct {
    Range values;
    int datum;  /* the part of the state at time 0 that is free: 0 for the value, 1 for the slope */
    Range data; /* of that */
    int start[2], tangent[2]; /* the state, and its derivative by the datum, as formulas in that */
} Confinement;

/* Of all solutions that are nowhere larger than the bound, which may be infinite. It adds formulas
 * to the graph. */
bool confine(Ode *ode, double bound, Confinement *confinement, Error *why);

#endif
