/* The values that an expression takes over a whole domain, by interval arithmetic on boxes that are
 * halved until each has one sign. No feature is too narrow for it, as it would be for samples. */
#ifndef CBM_FEM_RANGE_H
#define CBM_FEM_RANGE_H

#include "fem/space.h"
#include "symbolic/interval.h"

typedef struct {
    Interval bounds;                     /* hold every value */
    bool takes_negative, takes_positive; /* certainly, somewhere in the domain */
    bool vanishes;       /* on a whole region, and not only at points or on curves */
    ExprBox negative_on; /* a box on which it is, if it takes negative values */
} DomainRange;

/* A box around the domain, in which each field i lies within reach * units[i] of zero. */
ExprBox domain_box(const Space *space, int field_count, const double *units, double reach);
/* Over the part of the box that lies in the domain. */
DomainRange domain_range(const Expr *expr, const Space *space, const ExprBox *box);
/* Does the space's mesh see a function of position? It does not if the function somewhere goes far
 * beyond its values at the nodes, as a narrow source between them does. `patches` chooses those of
 * the boundary on which it matters; NULL, the whole domain. */
bool nodes_see(const Space *space, const bool *patches, const Expr *expr);

#endif
