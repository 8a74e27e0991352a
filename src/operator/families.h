/* If the data do not depend on the angle of a disk or an annulus, or on a periodic coordinate, then
 * every rotation or translation of a solution is a solution. One of them stands for the *family*.
 */
#ifndef CBM_OPERATOR_FAMILIES_H
#define CBM_OPERATOR_FAMILIES_H

#include "operator/levels.h"

/* Those that keep the problem, as bits of the motions of evaluation.h. */
unsigned continuous_motions(const Model *model, const Mesh *mesh, const Scales *scales);

/* On a round domain: is u no function of the radius alone? False on a level too coarse to tell. */
bool rotation_moves(const Levels *levels, int level, const double *u);
/* The mirror in the x axis, and the identity. Within what it keeps, a family of rotations is two
 * isolated points. */
Subgroup rotation_mirror(const Levels *levels);

/* The families of a function's images under a group, which may be NULL. On a round domain, a family
 * holds its mirror images too. */
typedef struct Orbit Orbit;

/* u must outlive it. */
Orbit *orbit_create(const Levels *levels, int level, const Group *group, const double *u);
void orbit_free(Orbit *orbit);
/* Is v in one of them? Its harmonics may differ by `tolerance` times the height, and never by much.
 */
bool orbit_holds(Orbit *orbit, const double *v, double tolerance);
/* Is the family of image g other than those of all the images before it? */
bool orbit_image_is_new(Orbit *orbit, int g);

#endif
