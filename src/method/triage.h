/* Which of a level's discrete solutions stand for solutions of the PDE. */
#ifndef CBM_METHOD_TRIAGE_H
#define CBM_METHOD_TRIAGE_H

#include "method/catalogue.h"

/* Is the level fine enough to tell a gap that vanishes from one that is small? */
bool can_tell_degeneracy(const Catalogue *catalogue);
/* Would finer levels tell nothing more about whether it is true? */
bool triage_is_decided(const Catalogue *catalogue, const Solution *solution);
/* Merges the near copies of degenerate solutions, if the level is fine enough to tell. */
void triage_near_copies(Catalogue *catalogue);
/* Removes the ghosts, and all but one of the near copies that a degenerate solution splits into.
 * Returns how many ghosts there were, images included. */
int triage_catalogue(Catalogue *catalogue);

#endif
