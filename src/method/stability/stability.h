/* The Morse index, and how near a solution is to losing or gaining an unstable direction. */
#ifndef CBM_METHOD_STABILITY_STABILITY_H
#define CBM_METHOD_STABILITY_STABILITY_H

#include "method/newton/solver.h"
#include "method/solutions/solution.h"

/* Sets the gap of the solver's x in a stage, and its index if that comes free with the factors.
 * They are inherited from a parent for which they have settled, so that fine levels pay nothing.
 * The solver must have been begun near x. */
void stability_watch(Solver *solver, const Solution *parent, Stage *stage);

/* Gives each solution that lacks it its index, the number of eigenvalues with a negative real part,
 * from the coarsest level that settles it. It stays INDEX_UNKNOWN if they do not converge. */
void stability_find_indices(Levels *levels, int level, Solution *const *solutions, int count,
                            const Progress *progress);

#endif
