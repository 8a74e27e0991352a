/* A bifurcation diagram in words: its events, the solutions between them, and how its branches end.
 */
#ifndef CBM_OUTPUT_BRANCHES_H
#define CBM_OUTPUT_BRANCHES_H

#include "base/text.h"
#include "method/continuation/diagram.h"

typedef struct {
    const Diagram *diagram;
    int event_count, stretch_count;
    int *event_order; /* the positions of those in the range, by rising value */
    Stretch *stretches;
} DiagramTable;

const char *event_name(EventKind kind);
const char *ending_name(Ending ending);

void branches_print(Text *text, const DiagramTable *table);
/* The reasons to doubt that it is whole; nothing if there are none. */
void branches_print_doubts(Text *text, const Diagram *diagram);
/* Was it located on the tracing level only? */
bool event_is_rough(const Diagram *diagram, const Event *event);

#endif
