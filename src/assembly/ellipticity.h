/* Is the diffusion definite throughout the domain? Where it depends on the fields, this is asked of
 * a typical state only, and Newton's method keeps to where it stays so. */
#ifndef CBM_ASSEMBLY_ELLIPTICITY_H
#define CBM_ASSEMBLY_ELLIPTICITY_H

#include "fem/space.h"
#include "model/model.h"

/* 1 or -1, the factor that makes a field's diffusion positive; or 0 after an error. */
double elliptic_sign(const Model *model, const Space *space, int field, Error *error);

#endif
