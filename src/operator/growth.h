/* What the equations' behaviour at large |u| says of all their solutions together. Each fact is
 * drawn from the expressions, over the whole domain; where they do not tell, nothing is claimed. */
#ifndef CBM_OPERATOR_GROWTH_H
#define CBM_OPERATOR_GROWTH_H

#include "assembly/system.h"
#include "operator/scales.h"

typedef struct {
    /* Solutions may be of any size, so a search needs a bound: f drives u outward for both signs,
     * faster than linearly, or it `oscillates` for ever. */
    bool unbounded, oscillates;
    bool may_be_endless; /* nothing is known, and eigenvalues or lengths often are */
    bool endless; /* and they are: so it is for -u'' = u^3, but not beyond the critical power */
    /* The solutions stay bounded as the problem is deformed to one with a single solution, or none.
     * The sum of (-1)^index over all of them is then that problem's: 1, or 0. */
    bool degree_known;
    int degree;
    bool monotone; /* f never falls as u grows, so there is at most one solution */
    bool confined; /* no solution is far above the problem's scale */
    /* Below and above zero, a height beyond that scale at which f still drives u outward; or 0. */
    double far_pushes[2];
    bool singular; /* f may have a pole or a jump, or an edge to its domain */
} Growth;

Growth growth_of(const System *system, const Scales *scales);

#endif
