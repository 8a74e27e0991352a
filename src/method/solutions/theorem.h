/* What has been proved of some solutions. It holds on to them, and their values never change; so it
 * says nothing of any that have taken their places. */
#ifndef CBM_METHOD_SOLUTIONS_THEOREM_H
#define CBM_METHOD_SOLUTIONS_THEOREM_H

#include "method/solutions/solution.h"

/* Shared by counting references, and not changed once it is. */
typedef struct {
    int references;
    char *problem; /* in words */
    SolutionSet proved;
    double *radii; /* of each of those */
    int capacity;
    bool is_complete; /* no other solution stays within the bound, which may be infinite */
    double bound;
    bool is_recorded; /* it was read from a file */
} Theorem;

Theorem *theorem_create(const char *problem);
void theorem_add(Theorem *theorem, Solution *solution, double radius);

/* These take NULL too. */

Theorem *theorem_share(Theorem *theorem);
void theorem_release(Theorem *theorem);
/* NAN unless that solution is proved. */
double theorem_radius(const Theorem *theorem, const Solution *solution);
/* Does it show that this set is all there is? */
bool theorem_completes(const Theorem *theorem, const SolutionSet *set);

#endif
