/* The solutions from which a diagram's branches are traced: those of `solve` at several values. */
#ifndef CBM_METHOD_CONTINUATION_SEEDS_H
#define CBM_METHOD_CONTINUATION_SEEDS_H

#include "method/continuation/diagram.h"
#include "method/continuation/tracer.h"

typedef struct {
    double t;
    Study *study;
} Sowing;

typedef struct {
    int count;
    Sowing *sowings;
} Seeds;

/* The same at a value of the diagram's range that is unlikely to be special, with its symmetries.
 */
Levels *levels_for_diagram(Levels *levels, const Diagram *diagram, int level, Error *error);

/* Sets the diagram's bound, levels and seed count. The seeds must be freed even if this fails. */
bool seeds_find(Seeds *seeds, Levels *levels, Diagram *diagram, const SolveOptions *options,
                const Progress *progress, Error *error);
void seeds_free(Seeds *seeds);

#endif
