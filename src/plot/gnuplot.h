/* Figures in files, drawn by gnuplot. */
#ifndef CBM_PLOT_GNUPLOT_H
#define CBM_PLOT_GNUPLOT_H

#include "base/progress.h"
#include "plot/figure.h"

/* How many tiles of a panel go into one file. */
enum { FILE_TILES = 24 };

/* Writes .png, .svg or .pdf by the path's extension, or for .gp the script, which needs no gnuplot.
 * A failure leaves an existing file as it was. */
bool figure_save(const Figure *figure, const char *path, const Progress *progress, Error *error);

#endif
