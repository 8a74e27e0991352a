/* A solution's derivative across the boundary, as accurate as its values. The elements' own is an
 * order worse. A natural condition gives it outright. Where the value is fixed, the residual of
 * that node's equation is the flux weighted by its basis function. */
#ifndef CBM_ASSEMBLY_FLUX_H
#define CBM_ASSEMBLY_FLUX_H

#include "assembly/system.h"

/* If the point of that cell is on the boundary, corrects the normal part of a field's gradient
 * there. It does nothing for a general flux, at a corner, nor beyond one dimension for a high
 * degree, whose own is as good. Beyond one dimension, calls for one u may share a `kept_residual`,
 * which begins as NULL and is theirs to free. */
void flux_correct_gradient(const System *system, const double *u, int field, int cell,
                           const double *barycentric, double **kept_residual, double *gradient);
/* Is that done in this cell? */
bool flux_is_corrected(const Space *space, int cell);

#endif
