/* Symmetry classes: a solution together with its images. */
#ifndef CBM_METHOD_CLASSES_H
#define CBM_METHOD_CLASSES_H

#include "method/catalogue.h"

/* How many different images a solution on the catalogue's level has, itself included. */
int class_size(const Catalogue *catalogue, const Solution *solution);
/* Adds them all to `set`, the solution itself too, in an order that depends on the class alone. */
void class_expand(const Catalogue *catalogue, Solution *solution, SolutionSet *set);

#endif
