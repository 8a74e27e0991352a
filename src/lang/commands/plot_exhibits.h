/* The values that a plot draws of each of its items. */
#ifndef CBM_LANG_COMMANDS_PLOT_EXHIBITS_H
#define CBM_LANG_COMMANDS_PLOT_EXHIBITS_H

#include "lang/commands/plot_items.h"

/* Also adds its key to the legend. The abscissa counts in a parametric figure only. */
bool plot_exhibit_item(Plot *plot, const Item *item, const View *abscissa, Exhibit *exhibit,
                       Error *error);

#endif
