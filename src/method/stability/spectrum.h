/* The leftmost eigenvalues of J x = lambda B x. A disturbance x grows like exp(-lambda t). */
#ifndef CBM_METHOD_STABILITY_SPECTRUM_H
#define CBM_METHOD_STABILITY_SPECTRUM_H

#include "method/newton/solver.h"
#include "method/solutions/reports.h"

typedef struct {
    int stable;       /* how many are wanted beside all those with a negative real part */
    double tolerance; /* of the relative residuals */
    bool vectors;
    int least; /* the fewest that are wanted in all */
} SpectrumRequest;

Spectrum spectrum_compute(Solver *solver, const double *u, const SpectrumRequest *request);

/* With its vector of that size, if there are vectors. */
void spectrum_drop_nearest_zero(Spectrum *spectrum, int size);

#endif
