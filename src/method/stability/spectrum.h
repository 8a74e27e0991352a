/* The leftmost eigenvalues of J x = lambda B x. A disturbance x grows like exp(-lambda t). */
#ifndef CBM_METHOD_STABILITY_SPECTRUM_H
#define CBM_METHOD_STABILITY_SPECTRUM_H

#include "base/random.h"
#include "method/newton/solver.h"
#include "method/solutions/reports.h"

typedef struct {
    int stable;       /* how many are wanted beside all those with a negative real part */
    double tolerance; /* of the relative residuals */
    bool vectors;     /* each has the solver's size */
    int least;        /* the fewest that are wanted in all */
    /* If not 0, only so many of the last of those are needed, and they are the nearest to zero but
     * for a few. The earlier ones may then be given as -INFINITY, and the stable ones left out. */
    int only_last;
} SpectrumRequest;

/* At the solver's x, with its inputs fixed. If it holds a phase, rotation is left out. */
Spectrum spectrum_compute(Solver *solver, const SpectrumRequest *request);
/* Have the two ranks one real part, as in a complex pair or by a symmetry? */
bool spectrum_is_multiple(const Spectrum *spectrum, int a, int b);
/* A change of a function, in the span of so many of its vectors; or the one itself, for which
 * `random` may be NULL. The caller frees it. */
double *spectrum_random_sum(const Spectrum *spectrum, const Operator *op, int first, int count,
                            Random *random);

#endif
