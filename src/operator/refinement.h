/* Which cells of a bisection of level 0 to split. */
#ifndef CBM_OPERATOR_REFINEMENT_H
#define CBM_OPERATOR_REFINEMENT_H

#include "operator/levels.h"

/* A mesh on which elements of that degree have their nodes about as close as the coefficients need
 * them, as a uniform level shows those. Wider cells could pass over a narrow source. */
Bisection refinement_for_data(const Levels *levels, int level, int degree);
/* The same for a function of that level. */
void refine_for_function(Bisection *bisection, const Levels *levels, int level, int degree,
                         const double *u);
/* Splits the cells of the adapted level whose errors are above `allowed`, as often as elements of
 * its degree need. Its bisection must be a part of this one. Returns whether any were split. */
bool refine_for_errors(Bisection *bisection, const Levels *adapted, const double *errors,
                       double allowed);
/* The largest allowance with which that should multiply the norm of the errors by `gain`. */
double allowance_for_gain(const Levels *adapted, const double *errors, double gain);
/* Levels like these adapted ones, with cells split wherever some function has a local error above
 * `allowed`, or else where the first is too unstable for them. NULL if neither is so, or if they
 * would have more than `most` nodal values. Sets the largest mean error of the functions as they
 * are. */
Levels *levels_split_for(Levels *adapted, const double *const *functions, int count, double allowed,
                         double most, double *error);
void refine_everywhere(Bisection *bisection);
/* Makes the cells fit together, and the mesh as symmetric as the group, if there is one. */
void refinement_close(Bisection *bisection, const Group *group);
/* About the nodes that elements of that degree have on it. */
double refinement_nodes(const Bisection *bisection, int degree);

#endif
