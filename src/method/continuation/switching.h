/* The branches that leave a branch point. */
#ifndef CBM_METHOD_CONTINUATION_SWITCHING_H
#define CBM_METHOD_CONTINUATION_SWITCHING_H

#include "method/continuation/branch.h"

/* Traces those of them that are not known. */
void switch_branches(Tracing *tracing, int event);
/* The direction of a branch at one of its points, from the points around. The caller frees it. */
double *branch_heading(const Tracer *tracer, const Branch *branch, int point);

#endif
