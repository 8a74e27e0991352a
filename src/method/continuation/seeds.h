/* The solutions at a few values of the parameter, from which a diagram's branches are traced. */
#ifndef CBM_METHOD_CONTINUATION_SEEDS_H
#define CBM_METHOD_CONTINUATION_SEEDS_H

#include "method/continuation/diagram.h"
#include "method/levels/solve.h"

/* Turns the nodal values of one level into points, or directions, of levels that have the input. */
typedef struct {
    const Levels *from, *to;
    int from_level, to_level;
    Interpolation across; /* empty if both are uniform */
} Carrier;

Carrier carrier_open(const Levels *from, int from_level, const Levels *to, int to_level);
/* The caller frees the result. */
double *carrier_apply(const Carrier *carrier, const double *u, double t);
void carrier_close(Carrier *carrier);

typedef struct {
    double t;
    Levels *levels; /* of the problem at that value */
    Solved solved;
    Carrier carrier; /* to the tracing level, during a pass */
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

#endif
