/* What is told of an evolution, and of the connections between solutions. */
#ifndef CBM_RESULTS_LANDSCAPE_H
#define CBM_RESULTS_LANDSCAPE_H

#include "method/study/study.h"
#include "output/dynamics.h"

/* The study must have an evolution, or connections. A landscape must be freed even if this fails.
 */
EvolutionReport gather_evolution(const Study *study, const Progress *progress);
bool gather_landscape(const Study *study, const Progress *progress, Landscape *landscape,
                      Error *error);
void landscape_free(Landscape *landscape);
/* Its `over` is 0 if no way between them was found. */
Barrier landscape_barrier(const Landscape *landscape, int from, int to);

#endif
