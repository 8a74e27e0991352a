/* The values of a diagram's events, from a finer level than that on which they were traced. */
#ifndef CBM_METHOD_CONTINUATION_LOCATE_H
#define CBM_METHOD_CONTINUATION_LOCATE_H

#include "method/continuation/diagram.h"
#include "method/continuation/tracer.h"
#include "method/solutions/reports.h"

/* To the diagram's accuracy, or else on its level. Those that fail keep their traced values. */
bool locate_events(Diagram *diagram, const Tracer *traced, const SolveOptions *options,
                   Error *error);

#endif
