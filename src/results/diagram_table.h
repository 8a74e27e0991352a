/* The events of a diagram in order, and the counts of solutions between them. */
#ifndef CBM_RESULTS_DIAGRAM_TABLE_H
#define CBM_RESULTS_DIAGRAM_TABLE_H

#include "output/branches.h"

DiagramTable gather_diagram_table(const Diagram *diagram);
void diagram_table_free(DiagramTable *table);

#endif
