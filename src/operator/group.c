#include "operator/group.h"

#include "base/batch.h"
#include "base/memory.h"
#include "base/random.h"
#include "fem/nodes.h"
#include "linalg/vector.h"
#include "operator/assumptions.h"
#include "operator/data.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* Levels that are not nested have the identity alone. This one is long enough for either use. */
static int *identity_after(Hierarchy *hierarchy, int level)
{
    const int count = (int)fmax(edges_point_count(hierarchy_edges(hierarchy, level)),
                                hierarchy->grids[level + 1].mesh->vertex_count);
    int *identity = NEW(int, count);
    for (int v = 0; v < count; v++)
        identity[v] = v;
    return identity;
}

static const int *vertex_permutation(Group *group, int refinement, int motion)
{
    Hierarchy *hierarchy = group->hierarchy;
    int **own = &group->permutations[refinement][motion];
    if (!*own)
        *own = refinement <= hierarchy->coarsenings
                   ? identity_after(hierarchy, refinement - 1)
                   : permutation_refine(vertex_permutation(group, refinement - 1, motion),
                                        hierarchy_edges(hierarchy, refinement - 1));
    return *own;
}

/* The nodes of P1 are the vertices of its level, and those of P2 the vertices of the next. */
const int *group_sources(const Group *group, const Operator *op, int g)
{
    int level = 0;
    for (const Space *space = op->system->space->coarser; space; space = space->coarser)
        level++;
    const int motion = group->symmetries[g].motion;
    Group *cache = (Group *)group;
    pthread_mutex_lock(&cache->lock);
    const int *sources = vertex_permutation(cache, level + (op->element_degree == 2), motion);
    int **of_nodes = &cache->node_permutations[level][motion];
    if (op->element_degree > 2)
        sources = *of_nodes = *of_nodes ? *of_nodes : nodes_permute(op->system->space, sources);
    pthread_mutex_unlock(&cache->lock);
    return sources;
}

/* Adding zero turns -0 into 0. */
static void map_values(const Group *group, const Operator *op, int g, const double *u,
                       double *image)
{
    const int m = op->field_count;
    const int *sources = group_sources(group, op, g);
    for (int i = 0; i < m; i++) {
        const double sign = group_sign(group, g, i);
        PARALLEL_FOR(n, op->node_count, image[n * m + i] = sign * u[sources[n] * m + i] + 0.0);
    }
}

void group_apply(const Group *group, const Operator *op, int g, const double *u, double *image)
{
    map_values(group, op, g, u, image);
    vector_copy(op->input_count, u + op->value_count, image + op->value_count);
}

void group_sum_over_powers(const Group *group, const Operator *op, int g, double *u)
{
    double *first = function_create(op, u), *image = function_create(op, NULL),
           *last = function_create(op, u);
    for (group_apply(group, op, g, last, image); !group_relates(NULL, op, 0, image, first, 0);
         group_apply(group, op, g, last, image)) {
        vector_add(op->value_count, 1, image, u);
        vector_copy(op->value_count, image, last);
    }
    free(first);
    free(image);
    free(last);
}

/* The nodes are first visited with a long stride, so that a difference shows early wherever it is.
 * On a huge level, where solutions are many cells wide, that suffices. */
bool group_relates(const Group *group, const Operator *op, int g, const double *u, const double *v,
                   double radius)
{
    const int m = op->field_count;
    const int *sources = g > 0 ? group_sources(group, op, g) : NULL;
    for (int stride = COMPARISON_STRIDE; stride > 0;
         stride = stride > 1 && op->node_count < FINE_LEVEL)
        for (int i = 0; i < m; i++) {
            const double sign = g > 0 ? group_sign(group, g, i) : 1;
            const double slack = radius * op->scales->unit[i];
            for (int n = 0; n < op->node_count; n += stride)
                if (!(fabs(u[n * m + i] - sign * v[(sources ? sources[n] : n) * m + i]) <= slack))
                    return false;
        }
    return true;
}

Subgroup subgroup_keeping(const Group *group, const Operator *op, const double *u, double radius)
{
    Subgroup subgroup = {.group = group, .count = 1};
    for (int g = 1; g < group->count; g++)
        if (group_relates(group, op, g, u, u, radius))
            subgroup.members[subgroup.count++] = g;
    return subgroup;
}

void subgroup_average(const Subgroup *subgroup, const Operator *op, double *x, double *work)
{
    const int m = op->field_count;
    vector_copy(op->free_count, x, work);
    for (int member = 1; member < subgroup->count; member++) {
        const int g = subgroup->members[member];
        const int *sources = group_sources(subgroup->group, op, g);
        for (int k = 0; k < op->free_count; k++) {
            const int i = op->fields[k];
            x[k] += group_sign(subgroup->group, g, i) *
                    work[op->positions[sources[op->rows[k] / m] * m + i]];
        }
    }
    vector_scale(op->free_count, 1.0 / subgroup->count, x);
}

/* A random function and its residual. A large one tests the nonlinear terms; a small one, the data.
 */
typedef struct {
    double *u, *residual;
} Probe;

typedef struct {
    const Operator *op;
    int probe_count; /* with none, the load stands for the residual */
    Probe probes[2];
    double *image, *residual, *scratch;
} Trial;

/* Turns rows into the shape of a function: each value gets the sum of those that make its equation.
 */
static void fold_rows(const Operator *op, double *rows)
{
    const System *system = op->system;
    if (system->equations) {
        double *sums = function_create(op, NULL);
        for (int row = 0; row < op->value_count; row++)
            if (system->equations[row] >= 0)
                sums[system->equations[row]] += rows[row];
        vector_copy(op->value_count, sums, rows);
        free(sums);
    }
    system_clear_fixed(system, rows);
}

static void free_residual(const Trial *trial, const double *u, double *residual)
{
    system_evaluate(trial->op->system, u, 0, residual, NULL, trial->scratch);
    fold_rows(trial->op, residual);
}

/* Negative values may lie outside a function's domain; then the probe is positive. */
static Probe make_probe(const Trial *trial, double height)
{
    const Operator *op = trial->op;
    const Probe probe = {function_create(op, NULL), function_create(op, NULL)};
    Random random = random_stream(STREAM_PROBES, 0);
    for (int input = 0; input < op->input_count; input++)
        probe.u[op->value_count + input] = random_between(&random, 0, 1);
    for (int lowest = -1; lowest <= 0; lowest++) {
        for (int row = 0; row < op->value_count; row++)
            probe.u[row] = height * op->scales->unit[row % op->field_count] *
                           random_between(&random, lowest, 1);
        function_impose(op, probe.u);
        free_residual(trial, probe.u, probe.residual);
        if (vector_is_finite(op->value_count, probe.residual))
            break;
    }
    return probe;
}

static Trial trial_open(const Operator *op, bool with_probes)
{
    Trial trial = {.op = op,
                   .probe_count = with_probes ? 2 : 0,
                   .image = function_create(op, NULL),
                   .residual = function_create(op, NULL),
                   .scratch = system_scratch(op->system)};
    for (int p = 0; p < trial.probe_count; p++)
        trial.probes[p] = make_probe(&trial, p == 0 ? 1 : SMALL_PROBE * op->scales->smallest);
    if (!with_probes) {
        vector_copy(op->value_count, op->system->load, trial.residual);
        fold_rows(op, trial.residual);
    }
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

/* The sign of a number's equation has nothing to do with the number's own. */
static bool agree(const Operator *op, const double *a, const double *b)
{
    const int m = op->field_count;
    for (int i = 0; i < m; i++) {
        const double slack = AGREEMENT * vector_largest(op->node_count, a + i, m);
        const double sign = op->system->model->roles[i].is_number && a[i] * b[i] < 0 ? -1 : 1;
        for (int k = i; k < op->value_count; k += m)
            if (!(fabs(a[k] - sign * b[k]) <= slack))
                return false;
    }
    return true;
}

/* g keeps the boundary values, and F(g u) = g F(u). */
static bool commutes(const Group *group, int g, Trial *trial)
{
    const Operator *op = trial->op;
    if (trial->probe_count == 0) {
        map_values(group, op, g, trial->residual, trial->image);
        return agree(op, trial->image, trial->residual);
    }
    for (const Probe *probe = trial->probes; probe < trial->probes + trial->probe_count; probe++) {
        group_apply(group, op, g, probe->u, trial->image);
        vector_copy(op->value_count + op->input_count, trial->image, trial->residual);
        function_impose(op, trial->residual);
        if (!agree(op, trial->image, trial->residual) ||
            !assumptions_agree(op, probe->u, trial->image))
            return false;
        free_residual(trial, trial->image, trial->residual);
        map_values(group, op, g, probe->residual, trial->image);
        if (!agree(op, trial->image, trial->residual))
            return false;
    }
    return nonpolynomial_terms_commute(op->system, group_sources(group, op, g),
                                       group->symmetries[g].negated);
}

static bool is_product(const Group *group, Symmetry product, Symmetry first, Symmetry second)
{
    int *const *moved = group->permutations[0];
    bool is = product.negated == (first.negated ^ second.negated);
    for (int v = 0; is && v < group->hierarchy->grids[0].mesh->vertex_count; v++)
        is = moved[product.motion][v] == moved[first.motion][moved[second.motion][v]];
    return is;
}

/* A product of two symmetries is one, and needs no trial. */
static bool follows_from(const Group *group, int g, int known)
{
    const Symmetry *all = group->symmetries;
    for (int k = 0; k < known * known; k++)
        if (is_product(group, all[g], all[k / known], all[k % known]))
            return true;
    return false;
}

static void keep_commuting(Group *group, const Operator *op, bool with_probes)
{
    Trial trial = trial_open(op, with_probes);
    int kept = 1;
    for (int g = 1; g < group->count; g++)
        if (follows_from(group, g, kept) || commutes(group, g, &trial))
            group->symmetries[kept++] = group->symmetries[g];
    group->count = kept;
    trial_close(&trial);
}

static void forget_motion(Group *group, int motion)
{
    for (int r = 0; r < LENGTH(group->permutations); r++) {
        free(group->permutations[r][motion]);
        group->permutations[r][motion] = NULL;
    }
    for (int level = 0; level <= MAX_LEVEL; level++) {
        free(group->node_permutations[level][motion]);
        group->node_permutations[level][motion] = NULL;
    }
}

unsigned group_mirrored_axes(const Group *group, const Mesh *mesh, int motion)
{
    double low[MAX_DIMENSION], high[MAX_DIMENSION];
    mesh_bounds(mesh, low, high);
    const double slack = AGREEMENT * mesh_diameter(mesh);
    unsigned mirrored = 0;
    for (int axis = 0; axis < mesh->dimension; axis++) {
        bool keeps = true, mirrors = true;
        for (int v = 0; v < mesh->vertex_count; v++) {
            const double own = mesh_point(mesh, v)[axis];
            const double other = mesh_point(mesh, group->permutations[0][motion][v])[axis];
            keeps = keeps && fabs(own - other) <= slack;
            mirrors = mirrors && fabs(own + other - low[axis] - high[axis]) <= slack;
        }
        if (!keeps && !mirrors)
            return 0;
        mirrored |= (unsigned)mirrors << axis;
    }
    return mirrored;
}

static bool is_periodic_mirror(const Group *group, const Mesh *mesh, const Operator *op, int motion)
{
    const unsigned periodic = op->system->model->problem.periodic;
    const unsigned mirrored = periodic && op->dimension > 1 && group->permutations[0][motion]
                                  ? group_mirrored_axes(group, mesh, motion)
                                  : 0;
    return mirrored && !(mirrored & ~periodic);
}

/* A function changes sign with its derivatives. If there are many, all functions do so together,
 * all the user's numbers, and all others. Returns the number of ways. */
static int list_changes_of_sign(const Model *model, unsigned *changes)
{
    unsigned sets[MAX_FIELDS] = {0};
    unsigned kinds[MOST_NEGATED_SINGLY] = {0};
    int positions[MAX_FIELDS] = {0};
    int count = 0;
    for (int i = 0; i < model->field_count; i++) {
        const FieldRole *role = &model->roles[i];
        positions[i] = role->unknown == i ? count++ : positions[role->unknown];
        sets[positions[i]] |= 1U << i;
        kinds[!role->is_number                                                             ? 0
              : i < model->typed_count || model->typed_count == model->problem.field_count ? 1
                                                                                           : 2] |=
            1U << i;
    }
    const unsigned *chosen = count > MOST_NEGATED_SINGLY ? kinds : sets;
    count = count > MOST_NEGATED_SINGLY ? 1 + (kinds[1] != 0) + (kinds[2] != 0) : count;
    for (int way = 0; way < 1 << count; way++) {
        changes[way] = 0;
        for (int k = 0; k < count; k++)
            changes[way] |= way >> k & 1 ? chosen[k] : 0;
    }
    return 1 << count;
}

static Group *group_on(Hierarchy *hierarchy)
{
    Group *group = NEW(Group, 1);
    group->hierarchy = hierarchy;
    pthread_mutex_init(&group->lock, NULL);
    return group;
}

Group *group_create(Hierarchy *hierarchy, int level, const Operator *op)
{
    Group *group = group_on(hierarchy);
    group->motion_count = mesh_symmetries(hierarchy->grids[0].mesh, group->permutations[0]);
    while (hierarchy->coarsenings > 0 && group->motion_count > 1)
        forget_motion(group, --group->motion_count);
    group->tried = level;
    unsigned changes[1 << MOST_NEGATED_SINGLY];
    const int count = list_changes_of_sign(op->system->model, changes);
    group->symmetries = NEW(Symmetry, (count * group->motion_count));
    for (int motion = 0; motion < group->motion_count; motion++)
        for (int k = 0; k < count; k++)
            group->symmetries[group->count++] = (Symmetry){motion, changes[k]};
    keep_commuting(group, op, true);
    for (int motion = 0, g = 0; motion < group->motion_count; motion++) {
        while (g < group->count && group->symmetries[g].motion < motion)
            g++;
        /* Adapted meshes keep the mirrors of a periodic box, so that opposite sides match. */
        if ((g == group->count || group->symmetries[g].motion != motion) &&
            !is_periodic_mirror(group, hierarchy->grids[0].mesh, op, motion))
            forget_motion(group, motion);
    }
    return group;
}

Group *group_on_bisection(const Group *coarse, const Bisection *bisection, const Bisected *bisected,
                          Hierarchy *hierarchy)
{
    Group *group = group_on(hierarchy);
    group->motion_count = coarse->motion_count;
    for (int k = 0; k < coarse->motion_count; k++)
        if (coarse->permutations[0][k])
            group->permutations[0][k] =
                bisected_permutation(bisection, bisected, coarse->permutations[0][k]);
    group->symmetries = NEW(Symmetry, coarse->count);
    for (int g = 0; g < coarse->count; g++)
        if (g == 0 || group->permutations[0][coarse->symmetries[g].motion])
            group->symmetries[group->count++] = coarse->symmetries[g];
    return group;
}

/* The permutations of a fine level take as much memory as its solutions, and may not be needed
 * again until its solvers are gone. */
void group_try_on(Group *group, int level, const Operator *op)
{
    const Variation variation = data_variation(op->system->model);
    group->tried = level;
    if (variation != VARY_NONE && group->count > 1)
        keep_commuting(group, op, variation == VARY_OTHERS || op->is_reduced);
    for (int r = 1; r < LENGTH(group->permutations) && op->node_count > FINE_LEVEL; r++)
        for (int motion = 0; motion < group->motion_count; motion++) {
            free(group->permutations[r][motion]);
            group->permutations[r][motion] = NULL;
        }
}

void group_free(Group *group)
{
    if (!group)
        return;
    for (int motion = 0; motion < group->motion_count; motion++)
        forget_motion(group, motion);
    pthread_mutex_destroy(&group->lock);
    free(group->symmetries);
    free(group);
}
