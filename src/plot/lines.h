/* Lines in a plane: the edges of the mesh, the outline of the domain, and contours. */
#ifndef CBM_PLOT_LINES_H
#define CBM_PLOT_LINES_H

#include "plot/fields.h"

/* Draws the cells in an empty figure; in 3D, their sections by the first slice. */
void figure_show_mesh(Figure *figure, const Space *space, const char *const *axes,
                      const Slices *slices);
/* The caller frees the points of these two. */
Curve outline_of(const Space *space, const Plane *plane);
Curve contours_of(const Space *space, const Panel *panel, const Tile *tile);

#endif
