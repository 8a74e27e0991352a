/* Follows one branch, step by step, and notes the events on it. */
#ifndef CBM_METHOD_CONTINUATION_BRANCH_H
#define CBM_METHOD_CONTINUATION_BRANCH_H

#include "method/continuation/traced.h"

typedef struct {
    Diagram *diagram;
    Tracer tracer;
    double roughest; /* on a uniform level, a branch ends where its solutions get rougher */
    double budget;   /* left for the whole diagram, in steps times nodal values */
} Tracing;

/* Traces the branch through x both ways, unless it is known. */
void branch_trace_through(Tracing *tracing, const double *x);
/* The same one way only, and whether it is known or not. */
void branch_trace_onward(Tracing *tracing, const double *x, const double *heading);
/* Traces the branch that leaves an event's point through x, unless it is known. */
void branch_trace_from(Tracing *tracing, int event, const double *x);

#endif
