/* Should the search go on? A mesh shifts every bifurcation point by O(h^2), so a solution may be
 * absent from one level and present on the next. Each level therefore lists its doubts, and applies
 * the strongest remedy that they ask for and that its size allows. */
#ifndef CBM_METHOD_LEVELS_DOUBTS_H
#define CBM_METHOD_LEVELS_DOUBTS_H

#include "method/levels/multilevel.h"

/* What a level is worth. */

/* Is it the first that resolves functions of the size that solutions have, or the last that can be
 * searched? */
bool is_worth_a_first_search(const Multilevel *loop, int level);
/* Can it afford runs that may well fail? */
bool is_worth_revisiting(const Multilevel *loop, int level);
int most_classes(const Multilevel *loop);

/* The doubts of the level below: runs that nearly converged there. */
bool doubts_retry_misses(const Multilevel *loop, LevelWork *work, Error *error);
/* Those of this level, once it has all that following can give. */
bool doubts_resolve(Multilevel *loop, LevelWork *work, Error *error);

#endif
