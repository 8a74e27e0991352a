/* The companion step at the nodes: the values that each new node of a parent may take. */
#ifndef CBM_METHOD_COMPANION_H
#define CBM_METHOD_COMPANION_H

#include "fem/local.h"
#include "method/ladder.h"

/* New node k has the choices start[k], ..., start[k + 1] - 1, the nearest to the parent first. */
typedef struct {
    int node_count;
    int *nodes, *start;
    double *values; /* [field_count * choice + field] */
    int degree;     /* the highest of any local polynomial */
} Choices;

/* For each node, is it free and new on this level, or with `all`, free? The caller frees that. */
bool *companion_new_nodes(const Ladder *ladder, int level, bool all);

/* A scalar problem has one polynomial at a node. So has a system whose other equations combine to
 * linear ones, which are eliminated. Any other system has one for each field, with the rest held:
 * these are the sweeps. */
int companion_sweeps(const Model *model);
/* The line of each node in one sweep. The caller frees them. */
Line *companion_lines(const System *system, const double *parent, const bool *is_new, int sweep);

Choices companion_choices(const Ladder *ladder, int level, const double *parent,
                          const bool *is_new);
void choices_free(Choices *choices);

#endif
