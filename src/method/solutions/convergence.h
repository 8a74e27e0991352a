/* What a solution's last levels say of it. The paper's theorem has the changes from level to level
 * fall by 2^(p+1) in L2 and 2^p in H1 if the solution is true and isolated, and being isolated
 * shows in the *gap*, the eigenvalue nearest zero. So the rate gives the error, and the gap says
 * whether the error is to be believed. */
#ifndef CBM_METHOD_SOLUTIONS_CONVERGENCE_H
#define CBM_METHOD_SOLUTIONS_CONVERGENCE_H

#include "method/solutions/solution.h"

/* Sets the error, the status and the index from the stages. */
void convergence_judge(Solution *solution);

/* It is near its parent. */
bool convergence_persists(const Solution *solution);
/* And nearer than the parent was to its own. */
bool convergence_contracts(const Solution *solution);
/* It is a spike that grows with every level. */
bool convergence_grows(const Solution *solution);
/* Its gap is small beside the rate of the reaction. */
bool convergence_is_soft(const Solution *solution);
/* Its gap is lost in rounding, or has fallen towards zero on each of the last two levels. */
bool convergence_gap_vanishes(const Solution *solution);
/* Its gap is larger than what is left of the gap's own error. */
bool convergence_gap_settled(const Solution *solution);

#endif
