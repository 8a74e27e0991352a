/* Figures of finite element functions. */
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
    const char *label, *note; /* the second may be NULL */
    bool has_tile;            /* on an interval, of its own; any other is drawn in every tile */
    Style style;
    const double *abscissa;           /* at the nodes, in place of x; or NULL */
    const double *values[MAX_PANELS]; /* at the nodes */
    /* On an interval, NULL; or the same at `per_cell` even steps across each cell, since a formula
     * may jump. */
    const double *in_cells[MAX_PANELS];
    int per_cell;
    Frame frame; /* where it puts an interval's mesh */
} Exhibit;

/* Fills the panels that the figure has: with curves in 1D, and otherwise with tiles. The space, the
 * names of the axes and the values must outlive the figure. */
void figure_show_fields(Figure *figure, const Space *space, const char *const *axes,
                        const Exhibit *exhibits, int count, const Slices *slices);
/* Is there a tile that is not zero, but too small to show on the scale that it shares? */
bool figure_has_faint_tile(const Figure *figure);
/* "z = 0.5" */
const char *describe_cut(Figure *figure, const char *const *axes, const Plane *plane);

#endif
