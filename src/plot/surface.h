/* A field in the plane as a lit surface over its axes. */
#ifndef CBM_PLOT_SURFACE_H
#define CBM_PLOT_SURFACE_H

#include "plot/page.h"

static const double SURFACE_ASPECT = 0.85; /* of its box */

/* Ends in a `plot`. */
void surface_draw(const Page *page, const Figure *figure, const Panel *panel, const Tile *tile,
                  Box box);

#endif
