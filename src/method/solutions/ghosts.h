/* Which of a level's discrete solutions stand for solutions of the PDE. */
#ifndef CBM_METHOD_SOLUTIONS_GHOSTS_H
#define CBM_METHOD_SOLUTIONS_GHOSTS_H

#include "method/solutions/catalogue.h"

/* Is the level fine enough to tell a gap that vanishes from one that is small? */
bool can_tell_degeneracy(const Catalogue *catalogue);
/* Would finer levels tell nothing more about whether it is true? */
bool is_decided(const Catalogue *catalogue, const Solution *solution);
/* Removes the ghosts, and returns how many there were, images included. Of the rest, what is not
 * decided is marked unconfirmed. */
int ghosts_remove(Catalogue *catalogue);

/* Where the Jacobian is singular, the mesh splits one solution into several near copies, or leaves
 * it free to slide. These find such copies, which are no distinct solutions. */

/* A known solution that lies in the same flat valley and is at least as symmetric; or NULL. */
Solution *ghosts_find_slid_copy(const Catalogue *catalogue, const Solution *solution);
/* Keeps the best of the near copies of each degenerate solution. */
void ghosts_merge_copies(Catalogue *catalogue);
/* The levels that were searched may be too coarse to show that two are rotations of each other.
 * Returns how many it removes. */
int ghosts_merge_families(Catalogue *catalogue);
/* Removes those that solve the softened equation only. Returns how many, with their images. */
int ghosts_remove_below_roots(Catalogue *catalogue);
/* A known solution that looks like this one, if both are degenerate and one lies on a continuum; or
 * NULL. */
Solution *ghosts_find_continuum(const Catalogue *catalogue, const Solution *solution);
/* Removes those for which an assumption fails by more than their error. */
void ghosts_remove_excluded(Catalogue *catalogue);

#endif
