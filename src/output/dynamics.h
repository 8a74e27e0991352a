/* An evolution, and the connections between solutions, in words. */
#ifndef CBM_OUTPUT_DYNAMICS_H
#define CBM_OUTPUT_DYNAMICS_H

#include "base/text.h"
#include "method/dynamics/connections.h"

typedef struct {
    const Evolution *evolution;
    double time, horizon; /* of its end, and by which a picture has shown it all */
    double size;          /* of its last state */
    int index;            /* of the solution that it has reached, or -1 */
    int joined;           /* solutions that the list has gained */
} EvolutionReport;

void evolution_print(Text *text, const EvolutionReport *report);
/* Why it may be wrong or unfinished; nothing if there is no reason. */
void evolution_print_doubts(Text *text, const EvolutionReport *report);

/* A solution in the graph. */
typedef struct {
    int number, first, copies; /* the first of its class, and the size of that */
    int index;
    double energy; /* or NAN */
} Peak;

/* The lowest way that was found between two stable solutions. */
typedef struct {
    int from, to, over;
    double height;
} Barrier;

typedef struct {
    const Connections *connections;
    int peak_count, class_count, barrier_count;
    Peak *peaks;       /* from the highest index down */
    Barrier *barriers; /* from the first of each class */
    bool has_energy;
} Landscape;

/* "blow-up", and the like: where a path leads that ends in no listed solution. */
const char *flow_end_name(FlowEnd end);
/* NULL if that solution is no longer listed. */
const Peak *landscape_peak(const Landscape *landscape, int number);
void landscape_print(Text *text, const Landscape *landscape);
void landscape_print_doubts(Text *text, const Connections *connections);

#endif
