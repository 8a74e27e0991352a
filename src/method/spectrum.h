/* The leftmost eigenvalues of J x = lambda B x. A disturbance x grows like exp(-lambda t). */
#ifndef CBM_METHOD_SPECTRUM_H
#define CBM_METHOD_SPECTRUM_H

#include "method/solver.h"

typedef struct {
    int stable;       /* how many are wanted beside all those with a negative real part */
    double tolerance; /* of the relative residuals */
    bool vectors;
} SpectrumRequest;

typedef struct {
    bool converged; /* if not, these are the best that could be had */
    int count;
    double *real, *imaginary; /* by rising real part */
    /* One after the other, of height 1. A complex pair has its real and its imaginary part. */
    double *vectors;
} Spectrum;

Spectrum spectrum_compute(Solver *solver, const double *u, const SpectrumRequest *request);
void spectrum_free(Spectrum *spectrum);

#endif
