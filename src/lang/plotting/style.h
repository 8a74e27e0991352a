/* The options of `plot` that say how a figure looks. */
#ifndef CBM_LANG_PLOTTING_STYLE_H
#define CBM_LANG_PLOTTING_STYLE_H

#include "lang/run/call.h"
#include "plot/figure.h"

/* Those of the axes and the paper. */
bool plot_read_style(Call *call, Figure *figure);
/* Sets the contours of a figure that has its tiles. */
bool plot_read_levels(Call *call, Figure *figure);
/* Rewords the captions or the legend of a finished figure. */
bool plot_read_labels(Call *call, Figure *figure);
/* Fails on an option that means nothing for such a figure. */
bool plot_check_options(const Call *call, const Figure *figure, Latest subject);

#endif
