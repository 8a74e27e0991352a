/* The bilinear forms that do not depend on the solution. */
#ifndef CBM_FEM_FORMS_H
#define CBM_FEM_FORMS_H

#include "fem/space.h"
#include "symbolic/expr.h"

/* Adds the integrals of u v and of grad u . grad v, on the pattern of the space's neighbours. */
void assemble_mass_and_stiffness(const Space *space, double *mass, double *stiffness);
/* Adds the integral of sum_a k[a] d_a u d_a v. Fails where a k is not positive and finite. */
bool assemble_diffusion(const Space *space, const Expr *const *k, const Coupling *coupling,
                        double *values, Error *error);

#endif
