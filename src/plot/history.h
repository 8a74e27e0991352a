/* A function of one coordinate and of time, as a tile. */
#ifndef CBM_PLOT_HISTORY_H
#define CBM_PLOT_HISTORY_H

#include "plot/fields.h"

/* Fills the panels from exhibits on an interval, at evenly spaced values of the second axis. */
void figure_show_history(Figure *figure, const Space *space, const char *const axes[2],
                         const Exhibit *exhibits, int count, Range times);

#endif
