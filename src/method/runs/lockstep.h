/* Most steps of a search are taken far from any solution. So its runs go side by side in the lanes
 * of a pack, and each goes on alone, with exact steps, only if it comes near a new one. */
#ifndef CBM_METHOD_RUNS_LOCKSTEP_H
#define CBM_METHOD_RUNS_LOCKSTEP_H

#include "method/runs/run.h"
#include "operator/pack_steps.h"

typedef struct Lockstep Lockstep;

void lockstep_solve(const Batch *batch, int count);
void lockstep_free(Lockstep *lockstep);

#endif
