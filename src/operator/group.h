/* The symmetries of a discrete problem: motions of the mesh, with or without a change of sign of
 * some fields, that commute with F. They are found by trying them, so that coefficients, boundary
 * conditions and first-order terms all count; and tried again on every finer level, which may see
 * a feature of the data that the coarser ones passed over. */
#ifndef CBM_OPERATOR_GROUP_H
#define CBM_OPERATOR_GROUP_H

#include "fem/hierarchy.h"
#include "mesh/bisection.h"
#include "mesh/symmetry.h"
#include "operator/operator.h"

#include <pthread.h>

enum { MAX_SYMMETRIES = MAX_MOTIONS << MOST_NEGATED_SINGLY };

typedef struct {
    int motion;       /* 0 is none */
    unsigned negated; /* a bit for each field */
} Symmetry;

typedef struct {
    int count; /* the identity is the first, and those with no motion follow it */
    Symmetry *symmetries;

    /* The rest is for this folder alone. */
    int motion_count;
    Hierarchy *hierarchy;
    /* But for those of level 0, these are made under the lock when they are first needed. */
    int *permutations[MAX_LEVEL + 2][MAX_MOTIONS];      /* of each refinement's vertices */
    int *node_permutations[MAX_LEVEL + 1][MAX_MOTIONS]; /* of each level, above P2 */
    pthread_mutex_t lock;
    int tried; /* the finest level on which they are known to hold */
} Group;

/* Tries the candidates on the operator of that level. */
Group *group_create(Hierarchy *hierarchy, int level, const Operator *op);
/* Those of a group that keep a bisection of its level 0, as a group on the levels of that mesh. */
Group *group_on_bisection(const Group *coarse, const Bisection *bisection, const Bisected *bisected,
                          Hierarchy *hierarchy);
/* Drops those that do not hold on a finer level. */
void group_try_on(Group *group, int level, const Operator *op);
void group_free(Group *group);

/* The axes that a motion of level 0 reverses, as bits; 0 if it exchanges any. */
unsigned group_mirrored_axes(const Group *group, const Mesh *mesh, int motion);
/* The image of u under symmetry g takes its value at node n from this node. */
const int *group_sources(const Group *group, const Operator *op, int g);

static inline double group_sign(const Group *group, int g, int field)
{
    return group->symmetries[g].negated >> field & 1 ? -1 : 1;
}

/* The image of a function. */
void group_apply(const Group *group, const Operator *op, int g, const double *u, double *image);
/* Replaces u by the sum of its images under the powers of g, which g keeps. */
void group_sum_over_powers(const Group *group, const Operator *op, int g, double *u);
/* Is u within that height of the image of v? The group may be NULL if g is 0. */
bool group_relates(const Group *group, const Operator *op, int g, const double *u, const double *v,
                   double radius);

/* The symmetries that leave some function as it is. */
typedef struct {
    const Group *group;
    int count;
    int members[MAX_SYMMETRIES];
} Subgroup;

/* Those that move u by no more than that height. */
Subgroup subgroup_keeping(const Group *group, const Operator *op, const double *u, double radius);
/* Makes x symmetric, by averaging its images. `work` has room for as many values. */
void subgroup_average(const Subgroup *subgroup, const Operator *op, double *x, double *work);

#endif
