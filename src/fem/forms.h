/* The inner products of L2 and H1 on a space. */
#ifndef CBM_FEM_FORMS_H
#define CBM_FEM_FORMS_H

#include "fem/space.h"

/* Adds the integrals of u v and of grad u . grad v, on the pattern of the space's neighbours.
 * Either may be NULL. */
void assemble_mass_and_stiffness(const Space *space, double *mass, double *stiffness);
/* The first, by rows, for a straight cell of volume 1. The caller frees it. */
double *unit_mass_matrix(const Element *element, int degree);

#endif
