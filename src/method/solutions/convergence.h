/* What a solution's past says of it. By the theorem, the distance of a true solution from its
 * parent falls by 2^(p + 1) a level in L2 and by 2^p in H1; a mesh artefact jumps about, or grows.
 */
#ifndef CBM_METHOD_SOLUTIONS_CONVERGENCE_H
#define CBM_METHOD_SOLUTIONS_CONVERGENCE_H

#include "method/solutions/solution.h"

/* Sets the status and the error estimate, and the index if the stages have it. */
void convergence_judge(Solution *solution);

/* Is it recognisably its parent again? */
bool convergence_persists(const Solution *solution);
/* Is it nearer to its parent than that was to its own, at whatever rate? */
bool convergence_contracts(const Solution *solution);
/* Does it grow with each level, as a spike one cell wide does? */
bool convergence_grows(const Solution *solution);
/* Is its gap small beside the rate of the reaction? */
bool convergence_is_soft(const Solution *solution);
/* Have the sign of the gap and the index stopped changing? */
bool convergence_stability_settled(const Solution *solution);

#endif
