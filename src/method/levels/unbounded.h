/* `solve` on an unbounded interval: the cut moves outward until the solutions stand still. */
#ifndef CBM_METHOD_LEVELS_UNBOUNDED_H
#define CBM_METHOD_LEVELS_UNBOUNDED_H

#include "method/levels/solve.h"

/* As `solve`, which it is on a bounded domain. On a level that was asked for, the cut stays. */
bool solve_whole_domain(Levels *levels, const SolveOptions *options, const Progress *progress,
                        Solved *solved, Error *error);
/* Takes a result of that, on a uniform level, to another cut. */
bool unbounded_follow(Solved *solved, Cut cut, const Progress *progress, Error *error);
/* Moves the cut outward for the solutions that `solve_from` gave on these levels. */
bool unbounded_settle(Solved *solved, Levels *levels, const SolveOptions *options,
                      const Progress *progress, Error *error);

#endif
