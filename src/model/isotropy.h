/* Whether a plane problem's data depend on the radius alone. */
#ifndef CBM_MODEL_ISOTROPY_H
#define CBM_MODEL_ISOTROPY_H

#include "model/model.h"

/* Does every rotation about the origin, of the point and the gradients together, keep the equations
 * and conditions? A yes is certain; a no may miss an identity between functions. `radius` and the
 * `units` of the fields only set the sizes at which terms are compared. */
bool model_is_isotropic(const Model *model, double radius, const double *units);

#endif
