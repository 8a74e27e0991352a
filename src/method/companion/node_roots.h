/* The companion step at the nodes: the values that each new node of a parent may take. */
#ifndef CBM_METHOD_COMPANION_NODE_ROOTS_H
#define CBM_METHOD_COMPANION_NODE_ROOTS_H

#include "operator/levels.h"

/* New node k has the choices start[k], ..., start[k + 1] - 1, the nearest to the parent first. */
typedef struct {
    int node_count;
    int *nodes, *start;
    double *values; /* [field_count * choice + field] */
    int degree;     /* the highest of any local polynomial */
} Choices;

/* For each node, is it free and new on this level, or with `all`, free? The caller frees that. */
bool *companion_new_nodes(const Levels *levels, int level, bool all);

Choices companion_choices(const Levels *levels, int level, const double *parent,
                          const bool *is_new);
void choices_free(Choices *choices);

#endif
