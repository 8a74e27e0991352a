#include "operator/levels.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/data.h"
#include "operator/evaluation.h"
#include "operator/families.h"
#include "operator/functions.h"
#include "tuning/tuning.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int levels_root(const Levels *levels, int level)
{
    return level < levels->adapted_level ? 0 : levels->adapted_level;
}

static Hierarchy *hierarchy_of(const Levels *levels, int level)
{
    return levels->uniform && level < levels->adapted_level ? levels->uniform->hierarchy
                                                            : levels->hierarchy;
}

static const Grid *grid_of(const Levels *levels, int level)
{
    return &hierarchy_of(levels, level)->grids[level - levels_root(levels, level)];
}

static GridSize estimate(const Levels *levels, int level)
{
    return hierarchy_estimate(hierarchy_of(levels, level), level - levels_root(levels, level));
}

/* Level 0 comes with the facts about the problem, whose scales every operator needs. */
static bool add_level(Levels *levels, Error *error)
{
    const Space *space = levels_space(levels, levels->count);
    System *system = system_create(levels->model, space, error);
    if (!system)
        return false;
    if (levels->count == 0 && !levels->narrow) {
        levels->scales = scales_of(levels->model, space);
        levels->growth = growth_of(system, &levels->scales);
        levels->poles = poles_of(levels->model, space, &levels->scales);
        levels->linear = levels->model->degree == 1;
        levels->motions = continuous_motions(levels->model, space->mesh, &levels->scales);
    }
    levels->operators[levels->count++] = operator_create(system, &levels->scales);
    return true;
}

static Levels *with_first_level(Levels *levels, Error *error)
{
    pthread_mutex_init(&levels->lock, NULL);
    if (add_level(levels, error))
        return levels;
    levels_release(levels);
    return NULL;
}

static Levels *levels_on(Hierarchy *hierarchy, Levels *owner, Model *model, Error *error)
{
    if (!model)
        return NULL;
    Levels *levels = NEW(Levels, 1);
    levels->references = 1;
    levels->model = model;
    levels->hierarchy = hierarchy;
    levels->cut = owner ? owner->cut : (Cut){0};
    levels->owner = owner ? levels_share(owner) : NULL;
    return with_first_level(levels, error);
}

Levels *levels_create(Model *model, Mesh *mesh, int element_degree, Error *error)
{
    if (element_degree > element_highest_degree(mesh->dimension)) {
        error_set(error, "in three dimensions the elements go up to P%d, not P%d",
                  element_highest_degree(mesh->dimension), element_degree);
        error_hint(error, "choose a lower one, as in: element P%d",
                   element_highest_degree(mesh->dimension));
        model_free(model);
        mesh_free(mesh);
        return NULL;
    }
    return levels_on(hierarchy_create(mesh, element_degree), NULL, model, error);
}

Levels *levels_at_value(Levels *levels, const char *parameter, double value, Error *error)
{
    levels = levels_uniform(levels);
    return levels_on(levels->hierarchy, levels,
                     model_with_parameter(levels->model, parameter, value, error), error);
}

Levels *levels_with_input(Levels *levels, const char *parameter, double from, double to, double t,
                          Error *error)
{
    levels = levels_uniform(levels);
    return levels_on(levels->hierarchy, levels,
                     model_with_input(levels->model, parameter, from, to, t, error), error);
}

Levels *levels_scaled(Levels *levels, double factor, Error *error)
{
    levels = levels_uniform(levels);
    return levels_on(levels->hierarchy, levels, model_scaled(levels->model, factor, error), error);
}

Levels *levels_coarsened(Levels *levels, int *count)
{
    const Space *given = levels_space(levels, 0);
    Hierarchy *hierarchy =
        given->dimension > 1 && given->mesh->vertex_count > FINE_MESH &&
                levels->hierarchy->coarsenings == 0
            ? hierarchy_coarsened(given->mesh, given->degree,
                                  FEWEST_NODES * given->dimension * given->dimension)
            : NULL;
    if (!hierarchy)
        return NULL;
    *count = hierarchy->coarsenings;
    Levels *coarsened = NEW(Levels, 1);
    *coarsened = (Levels){.references = 1, .model = levels->model, .hierarchy = hierarchy};
    Error unfit;
    return with_first_level(coarsened, &unfit);
}

/* They borrow its model. */
static Levels with_facts_of(const Levels *other)
{
    return (Levels){.scales = other->scales,
                    .growth = other->growth,
                    .poles = other->poles,
                    .linear = other->linear,
                    .motions = other->motions,
                    .references = 1,
                    .model = other->model};
}

Levels *levels_on_mesh(Levels *narrow, Mesh *mesh, int element_degree, Error *error)
{
    Levels *levels = NEW(Levels, 1);
    *levels = with_facts_of(narrow);
    levels->narrow = levels_share(narrow);
    levels->hierarchy = hierarchy_create(mesh, element_degree);
    return with_first_level(levels, error);
}

Levels *levels_with_degree(Levels *levels, int element_degree, Error *error)
{
    return levels_on_mesh(levels, mesh_copy(levels_space(levels, 0)->mesh), element_degree, error);
}

Levels *levels_adapt(Levels *uniform, int level, const Bisection *bisection, int element_degree,
                     Error *error)
{
    assert(!uniform->uniform && level > 0 && level <= uniform->count && level <= MAX_LEVEL);
    Levels *levels = NEW(Levels, 1);
    *levels = with_facts_of(uniform);
    levels->count = levels->adapted_level = level;
    levels->uniform = levels_share(uniform);
    levels->bisection = bisection_copy(bisection, levels_space(uniform, 0)->mesh);
    for (int l = 0; l < level; l++)
        levels->operators[l] = uniform->operators[l];
    levels->bisected = bisection_mesh(&levels->bisection);
    levels->hierarchy = hierarchy_create(levels->bisected.mesh, element_degree);
    return with_first_level(levels, error);
}

Levels *levels_conserving(Levels *levels, int level)
{
    Model *model = model_conserving(levels->model);
    if (!model)
        return levels_share(levels);
    Levels *uniform = levels_uniform(levels), *twin = NEW(Levels, 1);
    *twin = with_facts_of(uniform);
    twin->model = model;
    twin->hierarchy = uniform->hierarchy;
    twin->owner = levels_share(uniform);
    twin->narrow = levels_share(levels_base(levels));
    Error unfit;
    twin = with_first_level(twin, &unfit);
    const int root = levels_root(levels, level);
    if (twin && root > 0 && levels_reach(twin, root - 1, NULL, &unfit)) {
        Levels *adapted = levels_adapt(twin, root, &levels->bisection,
                                       levels->operators[root]->element_degree, &unfit);
        levels_release(twin);
        twin = adapted;
    }
    if (twin && levels_root(twin, level) == root && levels_reach(twin, level, NULL, &unfit))
        return twin;
    levels_release(twin);
    return levels_share(levels);
}

Levels *levels_uniform(Levels *levels)
{
    return levels->uniform ? levels->uniform : levels;
}

Levels *levels_base(Levels *levels)
{
    levels = levels_uniform(levels);
    return levels->narrow ? levels->narrow : levels;
}

Levels *levels_share(Levels *levels)
{
    levels->references++;
    return levels;
}

void levels_release(Levels *levels)
{
    if (!levels || --levels->references > 0)
        return;
    for (int level = 0; level < levels->count; level++) {
        analysis_free(levels->analyses[level]);
        operator_free(level < levels->adapted_level ? NULL : levels->operators[level]);
    }
    group_free(levels->group);
    const bool borrows_model = levels->uniform || levels->hierarchy->coarsenings > 0 ||
                               (levels->narrow && levels->narrow->model == levels->model);
    model_free(borrows_model ? NULL : levels->model);
    hierarchy_free(levels->owner ? NULL : levels->hierarchy);
    levels_release(levels->owner);
    bisection_free(&levels->bisection);
    bisected_free(&levels->bisected);
    levels_release(levels->uniform);
    levels_release(levels->narrow);
    pthread_mutex_destroy(&levels->lock);
    free(levels);
}

bool levels_are_round(const Levels *levels)
{
    return levels->motions >> ROTATION & 1;
}

bool levels_check_fit(const Levels *levels, int level, int solutions, Error *error)
{
    const int m = levels->model->field_count;
    const GridSize top = estimate(levels, level);
    double bytes = top.nodes * m * sizeof(double) * solutions;
    for (int l = levels->count; l <= level && l <= MAX_LEVEL; l++) {
        const GridSize size = estimate(levels, l);
        bytes +=
            size.bytes + sizeof(double) * m *
                             (size.entries * m * WORKING_MATRICES + size.nodes * WORKING_VECTORS);
    }
    char what[sizeof "level -2147483648"];
    (void)snprintf(what, sizeof what, "level %d", level);
    if (level > MAX_LEVEL)
        error_set(error, "%s is too fine: the limit is level %d", what, MAX_LEVEL);
    else if (top.entries * m * m > MAX_ENTRIES)
        error_set(
            error,
            "%s would have about %.2g nodes and %.2g matrix entries, and the limit is %.2g entries",
            what, top.nodes, top.entries * m * m, (double)MAX_ENTRIES);
    else if (memory_require(bytes, what, error))
        return true;
    return error_hint(error, "choose a lower level: each has %d times the nodes of the one before",
                      1 << levels->model->dimension);
}

bool levels_reach(Levels *levels, int level, const Progress *progress, Error *error)
{
    if (level >= levels->count && !levels_check_fit(levels, level, 1, error))
        return false;
    while (levels->count <= level) {
        progress_show(progress, "building level %d", levels->count);
        while (progress_continue(progress, error) &&
               !hierarchy_advance(levels->hierarchy, levels->count - levels->adapted_level))
            continue;
        if (!progress_continue(progress, error) || !add_level(levels, error))
            return false;
    }
    return true;
}

double levels_size(const Levels *levels, int level)
{
    return estimate(levels, level).nodes * levels->model->field_count;
}

/* Nested dissection ends in a dense separator, of n^((d-1)/d) unknowns. */
double levels_factor_cost(const Levels *levels, int level)
{
    const int d = levels->model->dimension;
    const double separator = pow(levels_size(levels, level), (d - 1.0) / d);
    return separator * separator * separator / (d == MAX_DIMENSION ? SPATIAL_DISCOUNT : 1);
}

const Group *levels_symmetries(Levels *levels, int level)
{
    const int root = levels->adapted_level;
    assert(level >= root && level < levels->count);
    if (!levels->group && levels->uniform)
        levels->group =
            group_on_bisection(levels_symmetries(levels->uniform, root - 1), &levels->bisection,
                               &levels->bisected, levels->hierarchy);
    if (!levels->group) {
        /* A level of some size sees most coefficients. If it cannot be built, that error comes
         * again when the level is needed. */
        Error ignored;
        int trial = 0;
        while (estimate(levels, trial).nodes < SYMMETRY_TRIAL_NODES &&
               levels_reach(levels, trial + 1, NULL, &ignored))
            trial++;
        levels->group = group_create(levels->hierarchy, trial, levels->operators[trial]);
    }
    for (int l = levels->group->tried + 1; root + l <= level; l++)
        group_try_on(levels->group, l, levels->operators[root + l]);
    return levels->group;
}

/* The uniform levels are nested, so the first that sees them settles it. An adapted one is fine
 * wherever the level before it saw a feature. */
bool levels_see_data(Levels *levels, int level)
{
    if (levels->uniform)
        return levels_see_data(levels->uniform, levels->adapted_level - 1) ||
               data_are_seen(levels->operators[level]->system);
    while (!levels->next_sees && levels->blind_levels <= level) {
        levels->next_sees = data_are_seen(levels->operators[levels->blind_levels]->system);
        levels->blind_levels += !levels->next_sees;
    }
    return level >= levels->blind_levels;
}

const Analysis *levels_analysis(Levels *levels, int level)
{
    const Operator *op = levels->operators[level];
    pthread_mutex_lock(&levels->lock);
    if (!levels->analyses[level])
        levels->analyses[level] = analysis_create(&op->pattern, op->symmetric);
    pthread_mutex_unlock(&levels->lock);
    return levels->analyses[level];
}

const Transfer *levels_transfer(const Levels *levels, int level)
{
    return &grid_of(levels, level)->transfer;
}

const Space *levels_space(const Levels *levels, int level)
{
    return grid_of(levels, level)->space;
}

double *levels_move(const Levels *levels, const double *u, int from, int to)
{
    assert(from < levels->count && to < levels->count);
    if (from == to)
        return function_create(levels->operators[to], u);
    if (levels_root(levels, from) != levels_root(levels, to))
        return levels_carry(levels, from, u, levels, to);
    const int next = from < to ? from + 1 : from - 1;
    const Operator *op = levels->operators[next];
    double *moved = function_create(op, NULL);
    if (from < to)
        transfer_interpolate(levels_transfer(levels, next), op->field_count, u, moved);
    else
        transfer_inject(levels_transfer(levels, from), op->field_count, u, moved);
    vector_copy(op->input_count, u + levels->operators[from]->value_count, moved + op->value_count);
    if (next == to)
        return moved;
    double *result = levels_move(levels, moved, next, to);
    free(moved);
    return result;
}

double *levels_carry(const Levels *from, int from_level, const double *u, const Levels *to,
                     int to_level)
{
    Interpolation across =
        interpolation_create(levels_space(from, from_level), levels_space(to, to_level));
    double *carried = interpolation_apply(&across, from->model->field_count, u);
    interpolation_free(&across);
    return carried;
}
