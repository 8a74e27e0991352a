/* The inner products of L2 and H1 on a space. */
#ifndef CBM_FEM_FORMS_H
#define CBM_FEM_FORMS_H

#include "fem/space.h"

/* Adds the integrals of u v and of grad u . grad v, on the pattern of the space's neighbours. */
void assemble_mass_and_stiffness(const Space *space, double *mass, double *stiffness);

#endif
