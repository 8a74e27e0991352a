/* Saddle dynamics. Almost every path from a saddle of index k misses those of index k - 1. So time
 * runs forward along one unstable direction and in all stable ones, and backward in the k - 1
 * others, which holds the path on the ridge between them (Yin, Zhang and Zhang). */
#ifndef CBM_METHOD_DYNAMICS_HELD_H
#define CBM_METHOD_DYNAMICS_HELD_H

#include "method/newton/solver.h"

/* Leaves the solver's x, a saddle, by `push`, which it overwrites, with so many directions held.
 * Returns whether it has come to rest, at the solver's x. */
bool held_descent(Solver *solver, const Subgroup *symmetries, int count, double *push);

#endif
