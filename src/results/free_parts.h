/* The parts of the boundary on which an unknown has no condition. */
#ifndef CBM_RESULTS_FREE_PARTS_H
#define CBM_RESULTS_FREE_PARTS_H

#include "method/study/study.h"
#include "output/problem.h"

FreeParts gather_free_parts(const Study *study, int field);

#endif
