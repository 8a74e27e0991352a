/* The tables of an evolution, of the connections and of a map. Their parts live as long as the
 * call.
 */
#ifndef CBM_LANG_COMMANDS_EXPORT_DYNAMICS_H
#define CBM_LANG_COMMANDS_EXPORT_DYNAMICS_H

#include "files/export.h"
#include "files/tabular.h"
#include "lang/plotting/subject.h"

/* A row for each time, with the measures; or with each field's extremes and norm, if there are
 * none.
 */
bool table_of_evolution(Call *call, const Study *study, const EvolutionOperands *operands,
                        Tabular *table);
/* A column for each function at each time, with a row for each node. Sets how many times. */
bool export_states(Call *call, const Study *study, const EvolutionOperands *operands,
                   const char *path, int *count);
Tabular table_of_links(Call *call, const Study *study);
/* A row for each point of its curves; or for each cusp and each region. */
Tabular table_of_curves(Call *call, const Map *map);
Tabular table_of_regions(Call *call, const Map *map);

#endif
