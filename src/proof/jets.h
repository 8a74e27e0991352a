/* The Taylor coefficients of formulas along a curve, from those of the variables. */
#ifndef CBM_PROOF_JETS_H
#define CBM_PROOF_JETS_H

#include "proof/formula.h"

/* One thread's room for some formulas and all that they need. */
typedef struct {
    const Formulas *graph;
    int length;         /* of each series */
    int count, *active; /* nodes, rising */
    int *places;        /* of each node among those, or -1 */
    arb_ptr series, variables, weighted;
} Jets;

enum { MOST_VARIABLES = 64 };

/* For coefficients up to that order. */
Jets jets_create(const Formulas *graph, const int *formulas, int count, int order);
void jets_free(Jets *jets);

/* The caller sets these. They begin as zero. */
static inline arb_ptr jets_variable(const Jets *jets, int variable)
{
    return jets->variables + (long)variable * jets->length;
}

/* Finds coefficient k of each formula, once those before it are there, and the variables' up to it.
 * False if anything is not finite. If coefficients 0 and 1 are, all the formulas are analytic. */
bool jets_advance(const Jets *jets, int k);

static inline arb_ptr jets_of(const Jets *jets, int formula)
{
    return jets->series + (long)jets->places[formula] * jets->length;
}

#endif
