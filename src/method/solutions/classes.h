/* Symmetry classes: a solution together with its images. */
#ifndef CBM_METHOD_SOLUTIONS_CLASSES_H
#define CBM_METHOD_SOLUTIONS_CLASSES_H

#include "method/solutions/catalogue.h"

/* The symmetries that move u by no more than `radius`; the identity is the first. */
Subgroup symmetries_keeping(const Catalogue *catalogue, const double *u, double radius);
/* Are they rotations of each other, or of each other's images? */
bool family_relates(const Catalogue *catalogue, const double *u, const double *v);
/* How many different images a solution on the catalogue's level has, itself included. */
int class_size(const Catalogue *catalogue, const Solution *solution);
/* Adds them all to `set`, the solution itself too, in an order that depends on the class alone. */
void class_expand(const Catalogue *catalogue, Solution *solution, SolutionSet *set);

#endif
