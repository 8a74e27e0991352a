/* A diagram as a web page, in which pointing at a branch shows the solution there. */
#ifndef CBM_PLOT_EXPLORER_H
#define CBM_PLOT_EXPLORER_H

#include "method/study/study.h"
#include "plot/figure.h"

/* Zeroed, it is empty and ready. */
typedef struct {
    Text curves; /* as JSON */
} Explorer;

/* One image of a branch: the study of its points, and the heights [panel][point]. */
void explorer_add(Explorer *explorer, const Diagram *diagram, int branch, const Study *points,
                  int panel_count, const double *heights);
/* The figure gives the labels and the axes. */
bool explorer_save(const Explorer *explorer, const Figure *figure, const Study *study,
                   const char *path, Error *error);

#endif
