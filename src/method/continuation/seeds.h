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
    bool too_rough; /* some are, for the finest uniform level that is cheap enough to trace on */
} Seeds;

/* Solves at the ends of the diagram's range and between them, and sets its bound and its levels.
 * The seeds must be freed even if this fails. */
bool seeds_find(Seeds *seeds, Levels *levels, Diagram *diagram, const SolveOptions *options,
                const Progress *progress, Error *error);
void seeds_free(Seeds *seeds);

/* Levels with the diagram's tracing level and its symmetries: for the problem with t as its input,
 * and for that of some uniform levels. The caller releases them. */
Levels *diagram_levels(Levels *levels, const Diagram *diagram, Error *error);
Levels *diagram_adapt(Levels *levels, const Diagram *diagram, Error *error);
/* The uniform levels below those, which have the diagram's cut. */
Levels *diagram_uniform(Levels *levels, const Diagram *diagram, Error *error);
/* Nodal values as a point, or a direction, of levels that have the input. The caller frees it. */
double *diagram_carry(const Levels *from, int from_level, const double *u, double t,
                      const Levels *to, int to_level);

#endif
