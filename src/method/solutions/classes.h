/* The class of a solution: its distinct images under the catalogue's group. */
#ifndef CBM_METHOD_SOLUTIONS_CLASSES_H
#define CBM_METHOD_SOLUTIONS_CLASSES_H

#include "method/solutions/catalogue.h"

int class_size(const Catalogue *catalogue, const Solution *solution);
/* Adds the solution and its images to a set, in an order that does not depend on which was given.
 */
void class_expand(const Catalogue *catalogue, Solution *solution, SolutionSet *set);

#endif
