#include "method/symmetry.h"

#include "base/batch.h"
#include "base/memory.h"
#include "base/random.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

enum { PROBES = 2 };

static const double AGREEMENT = 1e-10;

void group_reach(Group *group, Hierarchy *hierarchy, int level)
{
    for (; group->refinements < level + group->offset; group->refinements++) {
        const Edges *edges = hierarchy_edges(hierarchy, group->refinements);
        for (int k = 0; k < group->motion_count; k++)
            if (group->permutations[group->refinements][k])
                group->permutations[group->refinements + 1][k] =
                    permutation_refine(group->permutations[group->refinements][k], edges);
    }
}

void group_apply(const Group *group, int level, int g, int size, const double *u, double *image)
{
    const int m = group->field_count;
    const int *sources = group_sources(group, level, g);
    for (int i = 0; i < m; i++) {
        const double sign = group_sign(group, g, i);
        PARALLEL_FOR(n, size / m, image[n * m + i] = sign * u[sources[n] * m + i] + 0.0);
    }
}

void subgroup_average(const Subgroup *subgroup, int level, int size, double *x, double *work)
{
    const int m = subgroup->group->field_count;
    vector_copy(size, x, work);
    for (int k = 1; k < subgroup->count; k++) {
        const int *sources = group_sources(subgroup->group, level, subgroup->members[k]);
        for (int row = 0; row < size; row++)
            x[row] += group_sign(subgroup->group, subgroup->members[k], row % m) *
                      work[sources[row / m] * m + row % m];
    }
    vector_scale(size, 1.0 / subgroup->count, x);
}

/* A random function and its residual. A large one tests the nonlinear terms; a small one, the data.
 */
typedef struct {
    double *u, *residual;
} Probe;

typedef struct {
    const System *system;
    int level;
    Probe probes[PROBES];
    double *image, *residual, *scratch;
} Trial;

/* Negative values may lie outside a function's domain; then the probe is positive. */
static Probe make_probe(const Trial *trial, const Scales *scales, double height)
{
    const System *system = trial->system;
    const Probe probe = {NEW(double, system->size), NEW(double, system->size)};
    Random random = random_stream(2, 0);
    for (int lowest = -1; lowest <= 0; lowest++) {
        for (int k = 0; k < system->size; k++)
            probe.u[k] =
                height * scales->unit[k % system->field_count] * random_between(&random, lowest, 1);
        system_impose(system, probe.u);
        system_residual(system, probe.u, probe.residual, trial->scratch);
        if (vector_is_finite(system->size, probe.residual))
            break;
    }
    return probe;
}

static bool agree(const System *system, const double *a, const double *b)
{
    const int m = system->field_count;
    for (int i = 0; i < m; i++) {
        const double slack = AGREEMENT * vector_largest(system->size / m, a + i, m);
        for (int k = i; k < system->size; k += m)
            if (!(fabs(a[k] - b[k]) <= slack))
                return false;
    }
    return true;
}

/* F(g u) = g F(u), and g u has the boundary values. */
static bool commutes(const Group *group, int g, Trial *trial)
{
    const System *system = trial->system;
    for (const Probe *probe = trial->probes; probe < trial->probes + PROBES; probe++) {
        group_apply(group, trial->level, g, system->size, probe->u, trial->image);
        vector_copy(system->size, trial->image, trial->residual);
        system_impose(system, trial->residual);
        if (!agree(system, trial->image, trial->residual))
            return false;
        system_residual(system, trial->image, trial->residual, trial->scratch);
        group_apply(group, trial->level, g, system->size, probe->residual, trial->image);
        if (!agree(system, trial->image, trial->residual))
            return false;
    }
    return true;
}

static void forget_motion(Group *group, int motion)
{
    for (int r = 0; r <= group->refinements; r++) {
        free(group->permutations[r][motion]);
        group->permutations[r][motion] = NULL;
    }
}

static void select_symmetries(Group *group, Trial *trial)
{
    const unsigned all = (1U << group->field_count) - 1;
    const unsigned stride = group->field_count > MOST_NEGATED_SINGLY ? all : 1;
    group->symmetries = NEW(Symmetry, ((all / stride + 1) * group->motion_count));
    for (int motion = 0; motion < group->motion_count; motion++) {
        const int before = group->count;
        for (unsigned negated = 0; negated <= all; negated += stride) {
            group->symmetries[group->count] = (Symmetry){motion, negated};
            group->count += group->count == 0 || commutes(group, group->count, trial);
        }
        if (group->count == before)
            forget_motion(group, motion);
    }
}

Group *group_create(Hierarchy *hierarchy, int level, const System *system, const Scales *scales)
{
    Group *group = NEW(Group, 1);
    group->field_count = system->field_count;
    group->offset = hierarchy->degree - 1;
    group->motion_count = mesh_symmetries(hierarchy->grids[0].mesh, group->permutations[0]);
    group_reach(group, hierarchy, level);
    Trial trial = {system,
                   level,
                   {{0}},
                   NEW(double, system->size),
                   NEW(double, system->size),
                   system_scratch(system)};
    trial.probes[0] = make_probe(&trial, scales, 1);
    trial.probes[1] = make_probe(&trial, scales, 1e-4 * scales->smallest);
    select_symmetries(group, &trial);
    for (int p = 0; p < PROBES; p++) {
        free(trial.probes[p].u);
        free(trial.probes[p].residual);
    }
    free(trial.image);
    free(trial.residual);
    free(trial.scratch);
    return group;
}

void group_free(Group *group)
{
    if (!group)
        return;
    for (int motion = 0; motion < group->motion_count; motion++)
        forget_motion(group, motion);
    free(group->symmetries);
    free(group);
}
