/* The making of a diagram, and the taking of solutions from one. */
#ifndef CBM_METHOD_CONTINUATION_TRACE_H
#define CBM_METHOD_CONTINUATION_TRACE_H

#include "method/continuation/diagram.h"
#include "method/levels/solve.h"

/* Seeds, then branches, and last the events on a finer level. NULL if it fails before it has traced
 * anything; if it is interrupted later, it has the branches so far. */
Diagram *diagram_trace(Levels *levels, const char *parameter, double from, double to,
                       const SolveOptions *options, const Progress *progress, Error *error);

/* The solutions at one value, on the diagram's level or to its accuracy. The levels are those of
 * that value. */
bool diagram_take(const Diagram *diagram, Levels *levels, double value, const Progress *progress,
                  Solved *solved, Error *error);

#endif
