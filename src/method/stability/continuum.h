/* Is a solution with a zero eigenvalue one of a whole curve of them? */
#ifndef CBM_METHOD_STABILITY_CONTINUUM_H
#define CBM_METHOD_STABILITY_CONTINUUM_H

#include "method/newton/solver.h"

/* Of the solver's x, right after stability_watch has found that gap. It keeps x. A front that
 * slides keeps its shape, and does not count. */
bool lies_on_continuum(Solver *solver, double gap);

#endif
