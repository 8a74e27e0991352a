/* The values that a plot draws of each of its items. */
#ifndef CBM_LANG_PLOTTING_EXHIBITS_H
#define CBM_LANG_PLOTTING_EXHIBITS_H

#include "lang/plotting/items.h"

/* Also adds its key to the legend. The abscissa counts in a parametric figure only. */
bool plot_exhibit_item(Plot *plot, const Item *item, const View *abscissa, Exhibit *exhibit,
                       Error *error);
const char *plot_view_label(Plot *plot, const View *view);
/* One for each view. */
void plot_add_panels(Plot *plot);

#endif
