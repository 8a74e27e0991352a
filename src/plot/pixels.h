/* Images in a script for gnuplot. */
#ifndef CBM_PLOT_PIXELS_H
#define CBM_PLOT_PIXELS_H

#include "plot/page.h"

/* The colours of the images that follow. */
void page_palette(const Page *page, const Scale *scale);
/* It is drawn with the next image, and the ticks are of that scale. */
void page_colour_bar(const Page *page, const Scale *scale, Ticks ticks, Box box);
/* Begins a `plot` with an image of a plane, in a frame that has those ranges. */
void page_plot_pixels(const Page *page, const Scale *scale, const double *pixels, Size size,
                      const Range plane[2], const Range frame[2]);
/* The same for a tile, with as many pixels as the box shows. */
void page_plot_tile(const Page *page, const Space *space, const Scale *scale, const Tile *tile,
                    const Range frame[2], Box box);

#endif
