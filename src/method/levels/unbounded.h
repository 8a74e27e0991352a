/* `solve` on an unbounded interval: the cut moves outward until the solutions stand still. */
#ifndef CBM_METHOD_LEVELS_UNBOUNDED_H
#define CBM_METHOD_LEVELS_UNBOUNDED_H

#include "method/levels/solve.h"

/* As `solve`. On a uniform level, the cut stays where it is. */
bool solve_unbounded(Levels *levels, const SolveOptions *options, const Progress *progress,
                     Solved *solved, Error *error);

#endif
