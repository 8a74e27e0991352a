/* What the level that the user asked for cannot tell, finer ones are asked. */
#ifndef CBM_METHOD_LEVELS_LOOK_AHEAD_H
#define CBM_METHOD_LEVELS_LOOK_AHEAD_H

#include "method/levels/multilevel.h"

/* Fills `result`, on the loop's last level, with the solutions there that stand for true ones. The
 * loop may go on to finer levels. */
bool look_ahead(Multilevel *loop, LevelWork *result, Error *error);

#endif
