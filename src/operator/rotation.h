/* On a disk or an annulus, with data that depend on the radius alone, every rotation of a solution
 * is a solution. The mesh keeps only a few of them, and those stand for one family. */
#ifndef CBM_OPERATOR_ROTATION_H
#define CBM_OPERATOR_ROTATION_H

#include "operator/levels.h"

bool problem_is_round(const Model *model, const Mesh *mesh, const Scales *scales);

/* Is u one of a family, rather than a function of the radius? False on a level too coarse to tell.
 */
bool rotation_moves(const Levels *levels, int level, const double *u);
/* Is u a rotation or a mirror image of v, once the fields of v that `negated` has bits for change
 * sign? Their harmonics may differ by `tolerance` times the height, and never by much. */
bool rotation_relates(const Operator *op, const double *u, const double *v, unsigned negated,
                      double tolerance);
/* The mirror in the x axis, and the identity. Within what it keeps, a family is two isolated
 * points. */
Subgroup rotation_mirror(const Levels *levels);

#endif
