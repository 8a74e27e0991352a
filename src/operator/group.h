/* The symmetries of a discrete problem: motions of the mesh, with or without a change of sign of
 * some fields, that commute with F. They are found by trying them, so that coefficients, boundary
 * conditions and first-order terms all count; and tried again on every finer level, which may see
 * a feature of the data that the coarser ones passed over. */
#ifndef CBM_OPERATOR_GROUP_H
#define CBM_OPERATOR_GROUP_H

#include "fem/hierarchy.h"
#include "fem/system.h"
#include "mesh/symmetry.h"
#include "operator/scales.h"

/* With more fields than MOST_NEGATED_SINGLY, they change sign all together or not at all. */
enum { MOST_NEGATED_SINGLY = 3, MAX_SYMMETRIES = MAX_MOTIONS << MOST_NEGATED_SINGLY };
enum { SYMMETRY_TRIAL_NODES = 500 };

typedef struct {
    int motion;
    unsigned negated; /* a bit for each field */
} Symmetry;

typedef struct {
    int field_count;
    int count; /* the identity is the first */
    Symmetry *symmetries;
    int motion_count;
    int refinements;                               /* for which the permutations are known */
    int *permutations[MAX_LEVEL + 2][MAX_MOTIONS]; /* of each refinement's vertices */
    int offset; /* the nodes of level l are those of l + offset */
    int tried;  /* the finest level on which they are known to hold */
} Group;

/* Tries the candidates on `system`, which lives on that level. */
Group *group_create(Hierarchy *hierarchy, int level, const System *system, const Scales *scales);
/* Drops those that do not hold for `system`, on a finer level that the group has reached. */
void group_try_on(Group *group, int level, const System *system, const Scales *scales);
void group_free(Group *group);
void group_reach(Group *group, Hierarchy *hierarchy, int level);

/* The image of u under symmetry g takes its value at node n from this node. */
static inline const int *group_sources(const Group *group, int level, int g)
{
    return group->permutations[level + group->offset][group->symmetries[g].motion];
}

static inline double group_sign(const Group *group, int g, int field)
{
    return group->symmetries[g].negated >> field & 1 ? -1 : 1;
}

/* The symmetries that leave some function as it is. */
typedef struct {
    const Group *group;
    int count;
    int members[MAX_SYMMETRIES];
} Subgroup;

/* Makes x symmetric, by averaging its images. `work` has room for as many values. */
void subgroup_average(const Subgroup *subgroup, int level, int size, double *x, double *work);
void group_apply(const Group *group, int level, int g, int size, const double *u, double *image);

#endif
