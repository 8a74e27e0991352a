#include "method/runs/runs.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "linalg/vector.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"
#include "method/stability/stability.h"
#include "operator/rotation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Steps that bring no progress: for a run from anywhere, and for one that follows a solution. */
enum { EXPLORING_PATIENCE = 12, FOLLOWING_PATIENCE = 20, PATIENCE_ON_LARGE_LEVELS = 6 };
/* Threads do not pay on tiny levels; on huge ones they share each run rather than hold a solver
 * each. */
enum { TINY_LEVEL = 30, LARGE_LEVEL = 10000, FINE_LEVEL = 100000, HUGE_LEVEL = 1500000 };

/* The gap, as a share of the reaction's rate, that a slowly converging run cannot tell from zero.
 */
static const double FLAT = 1e-7;

LevelWork work_open(Levels *levels, int level, bool by_class, const Progress *progress)
{
    const double size = levels_size(levels, level);
    const LevelWork work = {
        .levels = levels,
        .level = level,
        .progress = progress,
        .solvers = NEW(Solver *, batch_threads()),
        .workers = size < TINY_LEVEL ? 1 : (int)fmax(1, fmin(batch_threads(), HUGE_LEVEL / size)),
        .found = {.levels = levels,
                  .level = level,
                  .group = by_class ? levels_symmetries(levels, level) : NULL}};
    return work;
}

void work_rest(LevelWork *work)
{
    for (int worker = 0; worker < work->workers; worker++) {
        solver_free(work->solvers[worker]);
        work->solvers[worker] = NULL;
    }
}

void work_close(LevelWork *work)
{
    work_rest(work);
    free((void *)work->solvers);
    catalogue_clear(&work->found);
    set_clear(&work->misses);
    *work = (LevelWork){0};
}

Solver *work_solver(LevelWork *work, int worker)
{
    if (!work->solvers[worker])
        work->solvers[worker] = solver_create(work->levels, work->level, work->progress);
    return work->solvers[worker];
}

/* The L2 norm in the problem's units, in which a constant 1 has norm 1. Overwrites x. */
static double scaled_norm(const Solver *solver, double *x, double plain_norm)
{
    const System *system = solver_system(solver);
    const Scales *scales = &solver->levels->scales;
    if (system->field_count == 1)
        return plain_norm / (scales->unit[0] * sqrt(system->space->volume));
    for (int k = 0; k < system->size; k++)
        x[k] /= scales->unit[k % system->field_count];
    return space_l2_norm(system->space, system->field_count, x) / sqrt(system->space->volume);
}

void solution_measure(Solver *solver, const double *u, const double *parent, Traits *traits,
                      Stage *stage)
{
    const System *system = solver_system(solver);
    const Levels *levels = solver->levels;
    const int m = system->field_count;
    const Roughness roughness = solver_roughness(solver, u);
    traits->norm = space_l2_norm(system->space, m, u);
    traits->size = vector_largest(system->size, u, 1);
    traits->key = catalogue_key(levels, solver->level, u);
    traits->roughness = roughness.all;
    traits->degree = system->space->degree;
    traits->rotates = rotation_moves(levels, solver->level, u);
    traits->rate = roughness.rate + slowest_diffusion_rate(levels);
    *stage = (Stage){.level = solver->level,
                     .l2_change = NAN,
                     .h1_change = NAN,
                     .change = NAN,
                     .height = scaled_height(&levels->scales, system->size, u),
                     .gap = NAN,
                     .index = INDEX_UNKNOWN};
    if (!parent)
        return;
    double *copy = solver->work[0];
    double *difference = solver->work[1];
    vector_copy(system->size, u, copy);
    vector_copy(system->size, u, difference);
    vector_add(system->size, -1, parent, difference);
    stage->l2_change = space_l2_norm(system->space, m, difference);
    stage->h1_change = hypot(stage->l2_change, space_h1_seminorm(system->space, m, difference));
    stage->change = scaled_norm(solver, difference, stage->l2_change) /
                    scaled_reference(&levels->scales, scaled_norm(solver, copy, traits->norm));
}

typedef struct {
    LevelWork *work;
    Run *runs;
    Starter *start;
    void *context;
} Batch;

const double *run_coarse_parent(const Run *run, int level)
{
    const Solution *parent = run->parent;
    return parent && parent->stage_count > 0 &&
                   parent->stages[parent->stage_count - 1].level == level - 1
               ? parent->values
               : NULL;
}

static bool follows_flat(const Run *run)
{
    return run->continues && run->parent->stage_count > 0 &&
           run->parent->stages[run->parent->stage_count - 1].flat;
}

static void watch(const LevelWork *work, Solver *solver, Run *run)
{
    Outcome *outcome = &run->outcome;
    if (work->watch_stability || outcome->newton.singular || follows_flat(run))
        stability_watch(solver, run->values, run->continues ? run->parent : NULL, &outcome->stage);
    if (outcome->traits.rotates)
        stability_forget_rotation(&outcome->stage, outcome->traits.rate);
    else if (outcome->newton.singular || follows_flat(run))
        outcome->stage.flat =
            outcome->stage.flat || fabs(outcome->stage.gap) < FLAT * outcome->traits.rate;
    if (outcome->stage.flat)
        outcome->traits.uncertainty =
            WIDEST_UNCERTAINTY * (work->levels->scales.smallest + outcome->stage.height);
}

/* Along a soft direction, rounding errors alone can break a symmetry. A pure mode has its
 * symmetries only roughly, having been computed. */
static bool find_symmetries(const LevelWork *work, const Run *run, Subgroup *subgroup)
{
    const bool soft = run->continues && run_coarse_parent(run, work->level) &&
                      (convergence_is_soft(run->parent) || run->parent->traits.rotates);
    if (run->mirrored) {
        *subgroup = rotation_mirror(work->levels, work->level);
        return true;
    }
    if (!work->found.group || !(soft || run->evenly_spaced))
        return false;
    const double height = scaled_height(
        &work->levels->scales, levels_system(work->levels, work->level)->size, run->values);
    *subgroup = symmetries_keeping(&work->found, run->values,
                                   soft ? catalogue_tolerance(work->levels, height) : 0.2 * height);
    return subgroup->count > 1;
}

static int patience_for(const LevelWork *work, const Run *run)
{
    if (levels_size(work->levels, work->level) > LARGE_LEVEL && work->levels->model->dimension > 1)
        return PATIENCE_ON_LARGE_LEVELS;
    return run->continues ? FOLLOWING_PATIENCE : EXPLORING_PATIENCE;
}

/* The second derivative of the reaction over the gap, for a well-known parent on a very fine level.
 */
static double known_curvature(const LevelWork *work, const Run *run)
{
    if (!run->continues || !run_coarse_parent(run, work->level) ||
        levels_size(work->levels, work->level) < FINE_LEVEL ||
        !convergence_stability_settled(run->parent))
        return 0;
    return run->parent->traits.rate / fabs(2 * solution_stage(run->parent, work->level - 1)->gap);
}

static void solve_and_measure(const LevelWork *work, Solver *solver, Run *run)
{
    Subgroup subgroup;
    const NewtonOptions options = {
        .patience = patience_for(work, run),
        .known = run->continues || work->runs_to_the_end ? NULL : &work->found,
        .avoid = run->avoid ? run->avoid->values : NULL,
        .shift = follows_flat(run) ? SLIDING * run->parent->traits.rate : 0,
        .starts_near = run->continues && run_coarse_parent(run, work->level),
        .curvature = known_curvature(work, run),
        .symmetries = find_symmetries(work, run, &subgroup) ? &subgroup : NULL};
    Outcome *outcome = &run->outcome;
    outcome->newton = newton_run(solver, run->values, &options);
    if (outcome->newton.fate != FATE_NEW)
        return;
    solution_measure(solver, run->values, run_coarse_parent(run, work->level), &outcome->traits,
                     &outcome->stage);
    outcome->traits.uncertainty = outcome->newton.uncertainty;
    Stage *stage = &outcome->stage;
    stage->origin = run->origin;
    stage->parent = run->parent ? run->parent->number : 0;
    stage->far_roots = run->far_roots;
    stage->iterations = outcome->newton.iterations;
    memcpy(stage->steps, outcome->newton.steps, sizeof stage->steps);
}

static void solve_run(void *context, int position, int worker)
{
    const Batch *batch = context;
    LevelWork *work = batch->work;
    Run *run = &batch->runs[position];
    run->outcome.newton.fate = FATE_WANDERED;
    if (progress_stopped(work->progress))
        return;
    Solver *solver = work_solver(work, worker);
    const int size = solver_system(solver)->size;
    solver->cost = 0;
    const bool from_parent = !run->values && !batch->start;
    if (!run->values)
        run->values = from_parent ? COPY(double, run->parent->values, size) : NEW(double, size);
    if (batch->start)
        batch->start(batch->context, position, solver, run);
    solve_and_measure(work, solver, run);
    if (run->continues && !from_parent &&
        (run->outcome.newton.fate != FATE_NEW || run->outcome.stage.change > ASTRAY)) {
        Run again = *run;
        again.values = COPY(double, run->parent->values, size);
        solve_and_measure(work, solver, &again);
        const bool better =
            again.outcome.newton.fate == FATE_NEW &&
            (run->outcome.newton.fate != FATE_NEW || again.outcome.stage.change < ASTRAY);
        free(better ? run->values : again.values);
        *run = better ? again : *run;
    }
    if (run->outcome.newton.fate == FATE_NEW)
        watch(work, solver, run);
    run->outcome.cost = solver->cost;
}

/* A run that repeats a known solution has no values worth sending. */
static void share_run(void *context, int position, int owner)
{
    const Batch *batch = context;
    Run *run = &batch->runs[position];
    const int size = levels_system(batch->work->levels, batch->work->level)->size;
    ranks_copy(owner, &run->outcome, sizeof run->outcome);
    ranks_copy(owner, &run->origin, sizeof run->origin);
    ranks_copy(owner, &run->evenly_spaced, sizeof run->evenly_spaced);
    if (run->outcome.newton.fate == FATE_REPEATED)
        return;
    run->values = run->values ? run->values : NEW(double, size);
    ranks_copy(owner, run->values, (size_t)size * sizeof(double));
}

bool runs_solve(LevelWork *work, Run *runs, int count, Starter *start, void *context, Error *error)
{
    Batch batch = {work, runs, start, context};
    ranks_run(count, work->workers, solve_run, share_run, &batch);
    for (int i = 0; i < count; i++)
        work->cost += runs[i].outcome.cost;
    if (progress_continue(work->progress, error))
        return true;
    for (int i = 0; i < count; i++)
        free(runs[i].values);
    return false;
}

bool work_follow(LevelWork *work, const SolutionSet *guesses, Error *error)
{
    for (int first = 0; first < guesses->count; first += BATCH) {
        Run runs[BATCH];
        int count = 0;
        for (; count < BATCH && first + count < guesses->count; count++) {
            const Solution *guess = guesses->items[first + count];
            runs[count] = (Run){.parent = guess, .origin = guess->origin, .continues = true};
        }
        progress_show(work->progress, "level %d: following %d of %d", work->level, first + 1,
                      guesses->count);
        if (!runs_solve(work, runs, count, NULL, NULL, error))
            return false;
        runs_merge(work, runs, count);
    }
    return true;
}

SolutionSet set_move(const Levels *levels, const SolutionSet *set, int from, int to)
{
    SolutionSet moved = {0};
    for (int i = 0; i < set->count; i++)
        set_add(&moved, solution_descendant(set->items[i],
                                            levels_move(levels, set->items[i]->values, from, to)));
    return moved;
}
