/* `plot connections`: a small picture of each solution, in rows by energy or index. */
#ifndef CBM_LANG_PLOTTING_CONNECTIONS_H
#define CBM_LANG_PLOTTING_CONNECTIONS_H

#include "lang/plotting/items.h"

/* The plot has its path, and the view of its one panel if that was chosen. */
bool plot_connections(Plot *plot, Error *error);

#endif
