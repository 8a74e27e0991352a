/* `plot diagram`: the user's measures of the solutions along each branch. */
#ifndef CBM_LANG_PLOTTING_DIAGRAM_H
#define CBM_LANG_PLOTTING_DIAGRAM_H

#include "lang/run/call.h"
#include "plot/explorer.h"

/* A panel for each operand that is not the file's name, which goes into `path`. If that names a web
 * page, the explorer gets the solutions. */
bool plot_diagram(Call *call, const Study *study, Figure *figure, Explorer *explorer,
                  const char **path);
/* At point k of those that study_visit_branch gives. A NULL measure is the first field's norm. */
bool measure_on_branch(Workspace *workspace, int branch, const Node *measure, Study *points, int k,
                       double *height, Error *error);

#endif
