#include "operator/group.h"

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

/* A function and its residual. A large one tests the nonlinear terms; a small one, the data. */
typedef struct {
    double *u, *residual;
} Probe;

typedef struct {
    const System *system;
    int level;
    int probe_count; /* with none, the load stands for the residual */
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

static Trial trial_open(const System *system, int level, int probe_count, const Scales *scales)
{
    Trial trial = {.system = system,
                   .level = level,
                   .probe_count = probe_count,
                   .image = NEW(double, system->size),
                   .residual = NEW(double, system->size),
                   .scratch = system_scratch(system)};
    for (int p = 0; p < probe_count; p++)
        trial.probes[p] = make_probe(&trial, scales, p == 0 ? 1 : 1e-4 * scales->smallest);
    return trial;
}

static void trial_close(Trial *trial)
{
    for (int p = 0; p < trial->probe_count; p++) {
        free(trial->probes[p].u);
        free(trial->probes[p].residual);
    }
    free(trial->image);
    free(trial->residual);
    free(trial->scratch);
}

/* g keeps the boundary values, and F(g u) = g F(u). */
static bool commutes(const Group *group, int g, Trial *trial)
{
    const System *system = trial->system;
    if (trial->probe_count == 0) {
        vector_copy(system->size, system->load, trial->residual);
        system_clear_fixed(system, trial->residual);
        group_apply(group, trial->level, g, system->size, trial->residual, trial->image);
        return agree(system, trial->image, trial->residual);
    }
    for (const Probe *probe = trial->probes; probe < trial->probes + trial->probe_count; probe++) {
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
    group->tried = level;
    Trial trial = trial_open(system, level, PROBES, scales);
    select_symmetries(group, &trial);
    trial_close(&trial);
    return group;
}

/* Which data depend on the position. */
typedef enum { VARY_NONE, VARY_SOURCES, VARY_OTHERS } Variation;

static Variation sum_variation(const Model *model, const Sum *sum)
{
    Variation variation = VARY_NONE;
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++)
        if ((term->coefficient->uses | term->factor->uses) & USES_COORDINATE) {
            /* What is no polynomial has a constant part of its own, which the load lacks. */
            if (term->degree != 0 || model->degree == NOT_POLYNOMIAL)
                return VARY_OTHERS;
            variation = VARY_SOURCES;
        }
    return variation;
}

static Variation model_variation(const Model *model)
{
    unsigned uses = 0;
    Variation most = VARY_NONE;
    for (int k = 0; k < model->field_count + model->condition_count; k++) {
        const Equation *equation = k < model->field_count ? &model->equations[k] : NULL;
        const Condition *condition = equation ? NULL : &model->conditions[k - model->field_count];
        for (int axis = 0; equation && axis < model->dimension; axis++)
            uses |= equation->diffusion[axis]->uses;
        uses |= condition && condition->value ? condition->value->uses : 0;
        const Variation own =
            sum_variation(model, equation ? &equation->reaction : &condition->flux);
        most = own > most ? own : most;
    }
    return uses & USES_COORDINATE ? VARY_OTHERS : most;
}

void group_try_on(Group *group, int level, const System *system, const Scales *scales)
{
    const Variation variation = model_variation(system->model);
    group->tried = level;
    if (variation == VARY_NONE || group->count == 1)
        return;
    Trial trial = trial_open(system, level, variation == VARY_OTHERS ? PROBES : 0, scales);
    int kept = 1;
    for (int g = 1; g < group->count; g++)
        if (commutes(group, g, &trial))
            group->symmetries[kept++] = group->symmetries[g];
    group->count = kept;
    trial_close(&trial);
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
