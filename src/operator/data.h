/* What a level knows of the problem's data: its coefficients, sources and boundary values. */
#ifndef CBM_OPERATOR_DATA_H
#define CBM_OPERATOR_DATA_H

#include "assembly/system.h"

/* Is there no narrow feature between its nodes? */
bool data_are_seen(const System *system);

/* The values at the nodes of the k-th coefficient that varies in the domain, with 0 for what is not
 * finite; or NULL after the last. They stand in each field's place, with room for the inputs after
 * them. The caller frees them. */
double *coefficient_at_nodes(const System *system, int k);

/* Which of them depend on the position. */
typedef enum { VARY_NONE, VARY_SOURCES, VARY_OTHERS } Variation;

Variation data_variation(const Model *model);

/* Do the terms that are no polynomials keep their form when each node n takes the place of
 * sources[n], and the fields with a bit in `negated` change sign? Trying them on functions would
 * not tell, since such a term may matter for a narrow range of u only. */
bool nonpolynomial_terms_commute(const System *system, const int *sources, unsigned negated);

#endif
