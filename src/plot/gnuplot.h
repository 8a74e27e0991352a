/* Figures in files, drawn by gnuplot. */
#ifndef CBM_PLOT_GNUPLOT_H
#define CBM_PLOT_GNUPLOT_H

#include "base/progress.h"
#include "plot/script.h"

/* How many tiles of a panel go into one file. */
enum { FILE_TILES = 24, FILE_TILES_OF_CURVES = 60 };

bool figure_render(const Figure *figure, Format format, const Progress *progress, Text *picture,
                   Error *error);

/* Writes .png, .svg or .pdf by the path's extension, or for .gp the script, which needs no gnuplot.
 * A failure leaves an existing file as it was. */
bool figure_save(const Figure *figure, const char *path, const Progress *progress, Error *error);

#endif
