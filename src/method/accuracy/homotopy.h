/* Solutions that no uniform level can be searched for: those with a thin layer, or next to a pole.
 *
 * With a factor s on all but the diffusion, -lap u + s f(x, u, grad u) = 0 has wider layers for s <
 * 1, and stays farther from a pole for s > 1. Its solutions there are followed to s = 1, each on a
 * mesh that adapts on the way. One whose branch turns back before that is lost. */
#ifndef CBM_METHOD_ACCURACY_HOMOTOPY_H
#define CBM_METHOD_ACCURACY_HOMOTOPY_H

#include "method/runs/runs.h"

/* A solution with the levels that it is on. It holds a reference to each. */
typedef struct {
    Levels *levels;
    int level;
    Solution *solution;
} Arrival;

/* A zeroed list is empty and ready. */
typedef struct {
    int count, capacity;
    Arrival *items;
    double spent; /* on following them, and those that were lost */
} Arrivals;

/* Follows a solution of the problem with that factor to that of `uniform`, and adds it to the list
 * unless it is in `known` or in the list already. Fails only if it is stopped. */
bool homotopy_follow(Levels *uniform, double factor, const Arrival *start, const Catalogue *known,
                     const Progress *progress, Arrivals *arrivals, Error *error);
void arrivals_clear(Arrivals *arrivals);

#endif
