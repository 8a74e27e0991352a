/* What has been traced so far, and whether a point is on it. */
#ifndef CBM_METHOD_CONTINUATION_TRACED_H
#define CBM_METHOD_CONTINUATION_TRACED_H

#include "method/continuation/diagram.h"
#include "method/continuation/tracer.h"

typedef struct {
    int branch, segment; /* the branch is -1 if there is none */
    int symmetry;        /* that maps the branch to the point */
} TracedPlace;

/* The traced branch, or an image of one, that passes through a point of the curve. */
TracedPlace traced_find(const Diagram *diagram, Tracer *tracer, const double *x);
/* Is x a rotation of a point on a known branch of families? */
bool traced_has_family(const Diagram *diagram, const Tracer *tracer, const double *x);
/* The event at that point or at an image of it, or NO_EVENT. */
int traced_find_event(const Diagram *diagram, const Tracer *tracer, const double *x, double radius);

#endif
