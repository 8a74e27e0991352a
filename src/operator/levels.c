#include "operator/levels.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "operator/data.h"
#include "operator/functions.h"
#include "operator/rotation.h"
#include "tuning/tuning.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Level 0 comes with the facts about the problem, whose scales every operator needs. */
static bool add_level(Levels *levels, Error *error)
{
    const Space *space = levels->hierarchy->grids[levels->count].space;
    System *system = system_create(levels->model, space, error);
    if (!system)
        return false;
    if (levels->count == 0) {
        levels->scales = scales_of(levels->model, space);
        levels->growth = growth_of(system, &levels->scales);
        levels->poles = poles_of(levels->model, space, &levels->scales);
        levels->linear = levels->model->degree == 1;
        levels->round = problem_is_round(levels->model, space->mesh, &levels->scales);
    }
    levels->operators[levels->count++] = operator_create(system, &levels->scales);
    return true;
}

static Levels *levels_on(Hierarchy *hierarchy, Levels *owner, Model *model, Error *error)
{
    if (!model)
        return NULL;
    Levels *levels = NEW(Levels, 1);
    levels->references = 1;
    levels->model = model;
    levels->hierarchy = hierarchy;
    levels->owner = owner ? levels_share(owner) : NULL;
    pthread_mutex_init(&levels->lock, NULL);
    if (add_level(levels, error))
        return levels;
    levels_release(levels);
    return NULL;
}

Levels *levels_create(Model *model, Mesh *mesh, int element_degree, Error *error)
{
    return levels_on(hierarchy_create(mesh, element_degree), NULL, model, error);
}

Levels *levels_at_value(Levels *levels, const char *parameter, double value, Error *error)
{
    return levels_on(levels->hierarchy, levels,
                     model_with_parameter(levels->model, parameter, value, error), error);
}

Levels *levels_with_input(Levels *levels, const char *parameter, double from, double to, double t,
                          Error *error)
{
    return levels_on(levels->hierarchy, levels,
                     model_with_input(levels->model, parameter, from, to, t, error), error);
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
        operator_free(levels->operators[level]);
    }
    group_free(levels->group);
    hierarchy_free(levels->owner ? NULL : levels->hierarchy);
    levels_release(levels->owner);
    model_free(levels->model);
    pthread_mutex_destroy(&levels->lock);
    free(levels);
}

bool levels_check_fit(const Levels *levels, int level, int solutions, Error *error)
{
    const int m = levels->model->field_count;
    const GridSize top = hierarchy_estimate(levels->hierarchy, level);
    double bytes = top.nodes * m * sizeof(double) * solutions;
    for (int l = levels->count; l <= level && l <= MAX_LEVEL; l++) {
        const GridSize size = hierarchy_estimate(levels->hierarchy, l);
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
               !hierarchy_advance(levels->hierarchy, levels->count))
            continue;
        if (!progress_continue(progress, error) || !add_level(levels, error))
            return false;
    }
    return true;
}

double levels_size(const Levels *levels, int level)
{
    return hierarchy_estimate(levels->hierarchy, level).nodes * levels->model->field_count;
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
    assert(level < levels->count);
    if (!levels->group) {
        /* A level of some size sees most coefficients. If it cannot be built, that error comes
         * again when the level is needed. */
        Error ignored;
        int trial = 0;
        while (hierarchy_estimate(levels->hierarchy, trial).nodes < SYMMETRY_TRIAL_NODES &&
               levels_reach(levels, trial + 1, NULL, &ignored))
            trial++;
        levels->group = group_create(levels->hierarchy, trial, levels->operators[trial]);
    }
    group_reach(levels->group, levels->hierarchy, level);
    for (int l = levels->group->tried + 1; l <= level; l++)
        group_try_on(levels->group, l, levels->operators[l]);
    return levels->group;
}

/* The levels are nested, so the first that sees them settles it. */
bool levels_see_data(Levels *levels, int level)
{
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
    return &levels->hierarchy->grids[level].transfer;
}

const Space *levels_space(const Levels *levels, int level)
{
    return levels->hierarchy->grids[level].space;
}

double *levels_move(const Levels *levels, const double *u, int from, int to)
{
    assert(from < levels->count && to < levels->count);
    if (from == to)
        return function_create(levels->operators[to], u);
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
