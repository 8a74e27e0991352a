/* What a scalar equation's behaviour at large |u| says of all its solutions together. */
#ifndef CBM_METHOD_GROWTH_H
#define CBM_METHOD_GROWTH_H

#include "method/ladder.h"

typedef struct {
    /* f drives u outward, faster than linearly, for both signs: as for -u'' = u^3, there are then
     * solutions of every size. So there are if f oscillates for ever. */
    bool unbounded, oscillates;
    /* The solutions stay bounded as the problem is deformed to one with a single solution, or none.
     * The sum of (-1)^index over all of them is then that problem's: 1, or 0. */
    bool degree_known;
    int degree;
} Growth;

Growth growth_of(const Ladder *ladder);

#endif
