/* Looks for the solutions that the uniform levels of an interval cannot show, by solving the
 * problem with another factor on its reaction. */
#ifndef CBM_METHOD_LEVELS_UNSEEN_H
#define CBM_METHOD_LEVELS_UNSEEN_H

#include "method/accuracy/homotopy.h"
#include "method/levels/multilevel.h"

/* The width of the layers that functions of the problem's size can form, if the searched level
 * cannot hold them; otherwise 0. */
double unseen_layer(const Levels *levels, const Verdict *verdict, int found);
/* Adds one solution of each class that the loop's last level has not decided. */
bool find_unseen(const Multilevel *loop, Arrivals *arrivals, Error *error);

#endif
