#include "results/diagram_table.h"

#include <stdlib.h>

DiagramTable gather_diagram_table(const Diagram *diagram)
{
    DiagramTable table = {.diagram = diagram};
    table.event_order = diagram_sorted_events(diagram, &table.event_count);
    table.stretches = diagram_stretches(diagram, &table.stretch_count);
    return table;
}

void diagram_table_free(DiagramTable *table)
{
    free(table->event_order);
    free(table->stretches);
    *table = (DiagramTable){0};
}
