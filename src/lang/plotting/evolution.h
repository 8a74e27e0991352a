/* `plot evolution`: over space and time, as snapshots, or as measures over time. */
#ifndef CBM_LANG_PLOTTING_EVOLUTION_H
#define CBM_LANG_PLOTTING_EVOLUTION_H

#include "lang/plotting/items.h"

bool plot_evolution(Plot *plot, Error *error);

#endif
