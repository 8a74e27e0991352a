/* Dashed lines that run together fill each other's gaps, and would pass for a solid one. */
#ifndef CBM_PLOT_DIAGRAMS_DASHES_H
#define CBM_PLOT_DIAGRAMS_DASHES_H

#include "plot/figure.h"

/* Lifts the pen wherever a dashed curve runs along an earlier one, or back along itself. */
void figure_drop_repeated_dashes(Figure *figure);

#endif
