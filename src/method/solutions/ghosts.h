/* Which of a level's discrete solutions stand for solutions of the PDE. */
#ifndef CBM_METHOD_SOLUTIONS_GHOSTS_H
#define CBM_METHOD_SOLUTIONS_GHOSTS_H

#include "method/solutions/catalogue.h"

/* Is the level fine enough to tell a gap that vanishes from one that is small? */
bool can_tell_degeneracy(const Catalogue *catalogue);
/* Would finer levels tell nothing more about whether it is true? */
bool ghosts_is_decided(const Catalogue *catalogue, const Solution *solution);
/* Merges the near copies of degenerate solutions, if the level is fine enough to tell. */
void ghosts_near_copies(Catalogue *catalogue);
/* Removes the ghosts, and all but one of the near copies that a degenerate solution splits into.
 * Returns how many ghosts there were, images included. */
int ghosts_catalogue(Catalogue *catalogue);

#endif
