/* Figures of finite element functions, and of the mesh under them. */
#ifndef CBM_PLOT_FIELDS_H
#define CBM_PLOT_FIELDS_H

#include "model/stretching.h"
#include "plot/figure.h"

/* Where to cut a 3D domain. With no positions, each function gets a plane that shows it well. */
typedef struct {
    int normal; /* or ANY_AXIS */
    int count;
    const double *positions;
} Slices;

/* Something to draw in each panel: a solution, say. */
typedef struct {
    const char *label;
    Style style;
    const double *values[MAX_PANELS]; /* at the nodes */
    Frame frame;                      /* where it puts an interval's mesh */
} Exhibit;

/* Fills the panels that the figure has: with curves in 1D, and otherwise with tiles. The space, the
 * names of the axes and the values must outlive the figure. */
void figure_show_fields(Figure *figure, const Space *space, const char *const *axes,
                        const Exhibit *exhibits, int count, const Slices *slices);
/* Is there a tile that is not zero, but too small to show on the scale that it shares? */
bool figure_has_faint_tile(const Figure *figure);
/* Draws the cells in an empty figure; in 3D, their sections by the first slice. */
void figure_show_mesh(Figure *figure, const Space *space, const char *const *axes,
                      const Slices *slices);

#endif
