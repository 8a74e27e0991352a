/* A diagram over two parameters as a figure of curves. */
#ifndef CBM_PLOT_DIAGRAMS_MAP_H
#define CBM_PLOT_DIAGRAMS_MAP_H

#include "method/maps/map.h"
#include "plot/figure.h"

/* Draws it in an empty figure. Each region is labelled, and shaded by its number of solutions. */
void figure_show_map(Figure *figure, const Map *map);

#endif
