#include "operator/levels.h"

#include "base/memory.h"
#include "fem/range.h"
#include "linalg/vector.h"
#include "operator/rotation.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* What a Newton run holds at once: its own vectors and a Krylov basis. */
enum { WORKING_VECTORS = 24 };

static void measure_magnitudes(Level *level)
{
    const System *system = level->system;
    const int m = system->field_count;
    for (int i = 0; i < m; i++) {
        double *magnitude = level->magnitude[i];
        magnitude[0] = vector_largest(system->space->node_count, system->load + i, m);
        for (int n = 0; n < system->space->node_count; n++) {
            const int diagonal = pattern_find(&system->pattern, n * m + i, n * m);
            for (int j = 0; j < m; j++)
                if (2 * fabs(system->linear[diagonal + j]) > magnitude[1 + j])
                    magnitude[1 + j] = 2 * fabs(system->linear[diagonal + j]);
        }
    }
}

static bool add_level(Levels *levels, Error *error)
{
    const Grid *grid = &levels->hierarchy->grids[levels->count];
    Level *level = &levels->at[levels->count];
    level->system = system_create(levels->model, grid->space, error);
    if (!level->system)
        return false;
    level->gauge = roughness_gauge_create(level->system);
    measure_magnitudes(level);
    levels->count++;
    return true;
}

static Levels *new_levels(Model *model, Hierarchy *hierarchy, Levels *owner)
{
    Levels *levels = NEW(Levels, 1);
    levels->references = 1;
    levels->model = model;
    levels->hierarchy = hierarchy;
    levels->owner = owner;
    pthread_mutex_init(&levels->lock, NULL);
    return levels;
}

static Levels *with_first_level(Levels *levels, Error *error)
{
    if (!add_level(levels, error)) {
        levels_release(levels);
        return NULL;
    }
    levels->scales = scales_of(levels->model, levels->hierarchy->grids[0].space);
    levels->poles = poles_of(levels->model, levels->hierarchy->grids[0].space, &levels->scales);
    levels->growth = growth_of(levels_system(levels, 0), &levels->scales);
    levels->round =
        problem_is_round(levels->model, levels->hierarchy->grids[0].mesh, &levels->scales);
    return levels;
}

Levels *levels_create(Model *model, Mesh *mesh, int element_degree, Error *error)
{
    return with_first_level(new_levels(model, hierarchy_create(mesh, element_degree), NULL), error);
}

Levels *levels_on_same_meshes(Levels *levels, Model *model, Error *error)
{
    return with_first_level(new_levels(model, levels->hierarchy, levels_share(levels)), error);
}

Levels *levels_borrow(Levels *lender, Model *model, int lowest, int highest)
{
    Levels *levels = new_levels(model, lender->hierarchy, lender);
    levels->borrowed = true;
    levels->scales = lender->scales;
    levels->group = lender->group;
    Error ignored;
    for (levels->count = lowest; levels->count <= highest;) {
        const System *lent = levels_system(lender, levels->count);
        if (!add_level(levels, &ignored) ||
            levels->at[levels->count - 1].system->fixed_count != lent->fixed_count) {
            levels_release(levels);
            return NULL;
        }
        levels->at[levels->count - 1].system->symmetric = lent->symmetric;
    }
    return levels;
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
    for (Level *level = levels->at; level < levels->at + levels->count; level++) {
        analysis_free(level->analysis);
        roughness_gauge_free(level->gauge);
        system_free(level->system);
    }
    if (!levels->borrowed) {
        group_free(levels->group);
        hierarchy_free(levels->owner ? NULL : levels->hierarchy);
        levels_release(levels->owner);
    }
    model_free(levels->model);
    pthread_mutex_destroy(&levels->lock);
    free(levels);
}

static bool space_sees_data(const Space *space, const Model *model)
{
    bool sees = true;
    for (const Equation *e = model->equations; e < model->equations + model->field_count; e++) {
        for (int axis = 0; axis < model->dimension; axis++)
            sees = sees && nodes_see(space, e->diffusion[axis]);
        for (int t = 0; t < e->reaction.count; t++)
            sees = sees && nodes_see(space, e->reaction.terms[t].coefficient);
    }
    return sees;
}

/* The levels are nested, so the first that sees them settles it. */
bool levels_sees_data(Levels *levels, int level)
{
    while (!levels->next_sees && levels->blind_levels <= level) {
        levels->next_sees =
            space_sees_data(levels_system(levels, levels->blind_levels)->space, levels->model);
        levels->blind_levels += !levels->next_sees;
    }
    return level >= levels->blind_levels;
}

double levels_size(const Levels *levels, int level)
{
    return hierarchy_estimate(levels->hierarchy, level).nodes * levels->model->field_count;
}

bool levels_check_fit(const Levels *levels, int level, int solutions, Error *error)
{
    const int m = levels->model->field_count;
    const GridSize top = hierarchy_estimate(levels->hierarchy, level);
    double bytes = top.nodes * m * 8 * solutions;
    for (int l = levels->count; l <= level && l <= MAX_LEVEL; l++) {
        const GridSize size = hierarchy_estimate(levels->hierarchy, l);
        bytes += size.bytes + size.entries * m * m * 24 + size.nodes * m * 8 * WORKING_VECTORS;
    }
    char what[32];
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

const Group *levels_symmetries(Levels *levels, int level)
{
    if (!levels->group) {
        /* A level of some size sees most coefficients. If it cannot be built, that error
         * comes again when the level is needed. */
        Error ignored;
        int trial = 0;
        while (hierarchy_estimate(levels->hierarchy, trial).nodes < SYMMETRY_TRIAL_NODES &&
               levels_reach(levels, trial + 1, NULL, &ignored))
            trial++;
        levels->group =
            group_create(levels->hierarchy, trial, levels_system(levels, trial), &levels->scales);
    }
    group_reach(levels->group, levels->hierarchy, level);
    for (int l = levels->group->tried + 1; l <= level; l++)
        group_try_on(levels->group, l, levels_system(levels, l), &levels->scales);
    return levels->group;
}

const Analysis *levels_analysis(Levels *levels, int level)
{
    if (levels->borrowed)
        return levels_analysis(levels->owner, level);
    Level *own = &levels->at[level];
    pthread_mutex_lock(&levels->lock);
    if (!own->analysis)
        own->analysis =
            analysis_create(&own->system->pattern, own->system->fixed, own->system->symmetric);
    pthread_mutex_unlock(&levels->lock);
    return own->analysis;
}

double *levels_move(const Levels *levels, const double *u, int from, int to)
{
    if (from == to)
        return COPY(double, u, levels_system(levels, to)->size);
    const int m = levels->model->field_count;
    const int next = from < to ? from + 1 : from - 1;
    double *moved = NEW(double, levels_system(levels, next)->size);
    if (from < to)
        transfer_interpolate(levels_transfer(levels, next), m, u, moved);
    else
        transfer_inject(levels_transfer(levels, from), m, u, moved);
    if (next == to)
        return moved;
    double *result = levels_move(levels, moved, next, to);
    free(moved);
    return result;
}

bool levels_residual_is_below(const Levels *levels, int level, const double *residual,
                              double height, double share)
{
    const Level *own = &levels->at[level];
    const int m = levels->model->field_count;
    for (int i = 0; i < m; i++) {
        double magnitude = own->magnitude[i][0];
        for (int j = 0; j < m; j++)
            magnitude += own->magnitude[i][1 + j] * height * levels->scales.unit[j];
        if (!(vector_largest(own->system->size / m, residual + i, m) <= share * magnitude))
            return false;
    }
    return true;
}

double slowest_diffusion_rate(const Levels *levels)
{
    const Model *model = levels->model;
    const ExprPoint middle = {.coordinates = levels->scales.samples[SAMPLE_COUNT / 2]};
    double slowest = INFINITY;
    for (int i = 0; i < model->field_count; i++)
        slowest = fmin(slowest, fabs(expr_evaluate(model->equations[i].diffusion[0], &middle) /
                                     model->inertia[i][i]));
    return slowest * pow(levels->scales.wavenumber, 2);
}
