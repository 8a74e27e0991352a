/* Numbers beside curves, where they can be taken for no other. */
#ifndef CBM_PLOT_DIAGRAMS_TAGS_H
#define CBM_PLOT_DIAGRAMS_TAGS_H

#include "plot/figure.h"

/* In each panel, tags the lines of colour c with c + 1, for each c below the count. */
void figure_tag_colours(Figure *figure, int count);

#endif
