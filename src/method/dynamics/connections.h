/* Which solution flows to which: a graph on the solutions' numbers. */
#ifndef CBM_METHOD_DYNAMICS_CONNECTIONS_H
#define CBM_METHOD_DYNAMICS_CONNECTIONS_H

#include "method/dynamics/evolution.h"

typedef struct {
    int from, to; /* the second is 0 unless it settled in a listed solution */
    FlowEnd end;
    bool is_held; /* it was found by saddle dynamics alone */
} Link;

/* Shared by counting references; it never changes once it is a study's. */
typedef struct Connections {
    int references;
    int count, capacity;
    Link *links;     /* in order of their two numbers */
    int last_number; /* later solutions are not in it */
    int joined;      /* solutions that were met on the way */
    int unexplored;  /* unstable classes from which no path was followed */
    bool is_rough;   /* the mesh was too coarse for some path */
} Connections;

Connections *connections_share(Connections *connections);
void connections_release(Connections *connections);
/* Unless it is there. A true path takes the place of a held one. */
void connections_add(Connections *connections, Link link);

/* Sets below[b] for each b up to the last number that a chain of links leads to from a. */
void connections_mark_below(const Connections *connections, int a, bool *below);
/* Does a longer chain lead the same way as this link? */
bool connections_imply(const Connections *connections, const Link *link);
/* For each solution, the highest on the lowest way to it from a, with links taken in either
 * direction; or 0. Both arrays go by number. */
void connections_find_passes(const Connections *connections, const double *energies, int a,
                             int *passes);

#endif
