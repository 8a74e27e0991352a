#include "method/ladder.h"

#include "base/memory.h"
#include "fem/range.h"
#include "linalg/vector.h"
#include "method/rotation.h"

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

static bool add_level(Ladder *ladder, Error *error)
{
    const Grid *grid = &ladder->hierarchy->grids[ladder->count];
    Level *level = &ladder->levels[ladder->count];
    level->system = system_create(ladder->model, grid->space, error);
    if (!level->system)
        return false;
    level->gauge = roughness_gauge_create(level->system);
    measure_magnitudes(level);
    ladder->count++;
    return true;
}

static Ladder *new_ladder(Model *model, Hierarchy *hierarchy, Ladder *owner)
{
    Ladder *ladder = NEW(Ladder, 1);
    ladder->references = 1;
    ladder->model = model;
    ladder->hierarchy = hierarchy;
    ladder->owner = owner;
    pthread_mutex_init(&ladder->lock, NULL);
    return ladder;
}

static Ladder *with_first_level(Ladder *ladder, Error *error)
{
    if (!add_level(ladder, error)) {
        ladder_release(ladder);
        return NULL;
    }
    ladder->scales = scales_of(ladder->model, ladder->hierarchy->grids[0].space);
    ladder->poles = poles_of(ladder->model, ladder->hierarchy->grids[0].space, &ladder->scales);
    ladder->growth = growth_of(ladder_system(ladder, 0), &ladder->scales);
    ladder->round =
        problem_is_round(ladder->model, ladder->hierarchy->grids[0].mesh, &ladder->scales);
    return ladder;
}

Ladder *ladder_create(Model *model, Mesh *mesh, int element_degree, Error *error)
{
    return with_first_level(new_ladder(model, hierarchy_create(mesh, element_degree), NULL), error);
}

Ladder *ladder_on_same_meshes(Ladder *ladder, Model *model, Error *error)
{
    return with_first_level(new_ladder(model, ladder->hierarchy, ladder_share(ladder)), error);
}

Ladder *ladder_borrow(Ladder *lender, Model *model, int lowest, int highest)
{
    Ladder *ladder = new_ladder(model, lender->hierarchy, lender);
    ladder->borrowed = true;
    ladder->scales = lender->scales;
    ladder->group = lender->group;
    Error ignored;
    for (ladder->count = lowest; ladder->count <= highest;) {
        const System *lent = ladder_system(lender, ladder->count);
        if (!add_level(ladder, &ignored) ||
            ladder->levels[ladder->count - 1].system->fixed_count != lent->fixed_count) {
            ladder_release(ladder);
            return NULL;
        }
        ladder->levels[ladder->count - 1].system->symmetric = lent->symmetric;
    }
    return ladder;
}

Ladder *ladder_share(Ladder *ladder)
{
    ladder->references++;
    return ladder;
}

void ladder_release(Ladder *ladder)
{
    if (!ladder || --ladder->references > 0)
        return;
    for (Level *level = ladder->levels; level < ladder->levels + ladder->count; level++) {
        analysis_free(level->analysis);
        roughness_gauge_free(level->gauge);
        system_free(level->system);
    }
    if (!ladder->borrowed) {
        group_free(ladder->group);
        hierarchy_free(ladder->owner ? NULL : ladder->hierarchy);
        ladder_release(ladder->owner);
    }
    model_free(ladder->model);
    pthread_mutex_destroy(&ladder->lock);
    free(ladder);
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
bool ladder_sees_data(Ladder *ladder, int level)
{
    while (!ladder->next_sees && ladder->blind_levels <= level) {
        ladder->next_sees =
            space_sees_data(ladder_system(ladder, ladder->blind_levels)->space, ladder->model);
        ladder->blind_levels += !ladder->next_sees;
    }
    return level >= ladder->blind_levels;
}

double ladder_size(const Ladder *ladder, int level)
{
    return hierarchy_estimate(ladder->hierarchy, level).nodes * ladder->model->field_count;
}

bool ladder_check_fit(const Ladder *ladder, int level, int solutions, Error *error)
{
    const int m = ladder->model->field_count;
    const GridSize top = hierarchy_estimate(ladder->hierarchy, level);
    double bytes = top.nodes * m * 8 * solutions;
    for (int l = ladder->count; l <= level && l <= MAX_LEVEL; l++) {
        const GridSize size = hierarchy_estimate(ladder->hierarchy, l);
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
                      1 << ladder->model->dimension);
}

bool ladder_reach(Ladder *ladder, int level, const Progress *progress, Error *error)
{
    if (level >= ladder->count && !ladder_check_fit(ladder, level, 1, error))
        return false;
    while (ladder->count <= level) {
        progress_show(progress, "building level %d", ladder->count);
        while (progress_continue(progress, error) &&
               !hierarchy_advance(ladder->hierarchy, ladder->count))
            continue;
        if (!progress_continue(progress, error) || !add_level(ladder, error))
            return false;
    }
    return true;
}

const Group *ladder_symmetries(Ladder *ladder, int level)
{
    if (!ladder->group) {
        /* A level of some size sees most coefficients. If it cannot be built, that error
         * comes again when the level is needed. */
        Error ignored;
        int trial = 0;
        while (hierarchy_estimate(ladder->hierarchy, trial).nodes < SYMMETRY_TRIAL_NODES &&
               ladder_reach(ladder, trial + 1, NULL, &ignored))
            trial++;
        ladder->group =
            group_create(ladder->hierarchy, trial, ladder_system(ladder, trial), &ladder->scales);
    }
    group_reach(ladder->group, ladder->hierarchy, level);
    for (int l = ladder->group->tried + 1; l <= level; l++)
        group_try_on(ladder->group, l, ladder_system(ladder, l), &ladder->scales);
    return ladder->group;
}

const Analysis *ladder_analysis(Ladder *ladder, int level)
{
    if (ladder->borrowed)
        return ladder_analysis(ladder->owner, level);
    Level *own = &ladder->levels[level];
    pthread_mutex_lock(&ladder->lock);
    if (!own->analysis)
        own->analysis =
            analysis_create(&own->system->pattern, own->system->fixed, own->system->symmetric);
    pthread_mutex_unlock(&ladder->lock);
    return own->analysis;
}

double *ladder_move(const Ladder *ladder, const double *u, int from, int to)
{
    if (from == to)
        return COPY(double, u, ladder_system(ladder, to)->size);
    const int m = ladder->model->field_count;
    const int next = from < to ? from + 1 : from - 1;
    double *moved = NEW(double, ladder_system(ladder, next)->size);
    if (from < to)
        transfer_interpolate(ladder_transfer(ladder, next), m, u, moved);
    else
        transfer_inject(ladder_transfer(ladder, from), m, u, moved);
    if (next == to)
        return moved;
    double *result = ladder_move(ladder, moved, next, to);
    free(moved);
    return result;
}

bool ladder_residual_is_below(const Ladder *ladder, int level, const double *residual,
                              double height, double share)
{
    const Level *own = &ladder->levels[level];
    const int m = ladder->model->field_count;
    for (int i = 0; i < m; i++) {
        double magnitude = own->magnitude[i][0];
        for (int j = 0; j < m; j++)
            magnitude += own->magnitude[i][1 + j] * height * ladder->scales.unit[j];
        if (!(vector_largest(own->system->size / m, residual + i, m) <= share * magnitude))
            return false;
    }
    return true;
}

double slowest_diffusion_rate(const Ladder *ladder)
{
    const Model *model = ladder->model;
    const ExprPoint middle = {.coordinates = ladder->scales.samples[SAMPLE_COUNT / 2]};
    double slowest = INFINITY;
    for (int i = 0; i < model->field_count; i++)
        slowest = fmin(slowest, fabs(expr_evaluate(model->equations[i].diffusion[0], &middle) /
                                     model->inertia[i][i]));
    return slowest * pow(ladder->scales.wavenumber, 2);
}
