/* A bifurcation diagram as a figure of curves. */
#ifndef CBM_PLOT_DIAGRAMS_BIFURCATION_H
#define CBM_PLOT_DIAGRAMS_BIFURCATION_H

#include "method/study/study.h"
#include "plot/figure.h"

/* Draws one image of a branch, whose points have these heights: solid where it is stable, and
 * dashed where not. */
void figure_show_branch(Panel *panel, const Diagram *diagram, int branch, const double *heights);
/* Gives the parameter's axis its label and its whole range, numbers the branches, puts the events'
 * marks on top, and adds the legend. */
void figure_finish_diagram(Figure *figure, const Diagram *diagram);

#endif
