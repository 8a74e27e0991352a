/* The solutions at a few values of the parameter, from which a diagram's branches are traced. */
#ifndef CBM_METHOD_CONTINUATION_SEEDS_H
#define CBM_METHOD_CONTINUATION_SEEDS_H

#include "method/continuation/diagram.h"
#include "method/levels/solve.h"

typedef struct {
    double t;
    Levels *levels; /* of the problem at that value */
    Solved solved;
} SeedSet;

typedef struct {
    int count;
    SeedSet *sets;
} Seeds;

/* Solves at the ends of the diagram's range and between them, and sets its bound and its levels.
 * The seeds must be freed even if this fails. */
bool seeds_find(Seeds *seeds, Levels *levels, Diagram *diagram, const SolveOptions *options,
                const Progress *progress, Error *error);
void seeds_free(Seeds *seeds);

/* The problem with the diagram's t as its input, and its symmetries, up to that level. */
Levels *diagram_levels(Levels *levels, const Diagram *diagram, int level, Error *error);

#endif
