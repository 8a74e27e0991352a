#include "method/runs.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "linalg/vector.h"
#include "method/classes.h"
#include "method/convergence.h"
#include "method/rotation.h"
#include "method/stability.h"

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

Workshop workshop_open(Ladder *ladder, int level, bool by_class, const Progress *progress)
{
    const double size = ladder_size(ladder, level);
    const Workshop workshop = {
        .ladder = ladder,
        .level = level,
        .progress = progress,
        .solvers = NEW(Solver *, batch_threads()),
        .workers = size < TINY_LEVEL ? 1 : (int)fmax(1, fmin(batch_threads(), HUGE_LEVEL / size)),
        .found = {.ladder = ladder,
                  .level = level,
                  .group = by_class ? ladder_symmetries(ladder, level) : NULL}};
    return workshop;
}

void workshop_rest(Workshop *workshop)
{
    for (int worker = 0; worker < workshop->workers; worker++) {
        solver_free(workshop->solvers[worker]);
        workshop->solvers[worker] = NULL;
    }
}

void workshop_close(Workshop *workshop)
{
    workshop_rest(workshop);
    free((void *)workshop->solvers);
    catalogue_clear(&workshop->found);
    set_clear(&workshop->misses);
    *workshop = (Workshop){0};
}

Solver *workshop_solver(Workshop *workshop, int worker)
{
    if (!workshop->solvers[worker])
        workshop->solvers[worker] =
            solver_create(workshop->ladder, workshop->level, workshop->progress);
    return workshop->solvers[worker];
}

/* The L2 norm in the problem's units, in which a constant 1 has norm 1. Overwrites x. */
static double scaled_norm(const Solver *solver, double *x, double plain_norm)
{
    const System *system = solver_system(solver);
    const Scales *scales = &solver->ladder->scales;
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
    const Ladder *ladder = solver->ladder;
    const int m = system->field_count;
    const Roughness roughness = solver_roughness(solver, u);
    traits->norm = space_l2_norm(system->space, m, u);
    traits->size = vector_largest(system->size, u, 1);
    traits->key = catalogue_key(ladder, solver->level, u);
    traits->roughness = roughness.all;
    traits->degree = system->space->degree;
    traits->rotates = rotation_moves(ladder, solver->level, u);
    traits->rate = roughness.rate + slowest_diffusion_rate(ladder);
    *stage = (Stage){.level = solver->level,
                     .l2_change = NAN,
                     .h1_change = NAN,
                     .change = NAN,
                     .height = scaled_height(&ladder->scales, system->size, u),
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
                    scaled_reference(&ladder->scales, scaled_norm(solver, copy, traits->norm));
}

typedef struct {
    Workshop *workshop;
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

static void watch(const Workshop *workshop, Solver *solver, Run *run)
{
    Outcome *outcome = &run->outcome;
    if (workshop->watch_stability || outcome->newton.singular || follows_flat(run))
        stability_watch(solver, run->values, run->continues ? run->parent : NULL, &outcome->stage);
    if (outcome->traits.rotates)
        stability_forget_rotation(&outcome->stage, outcome->traits.rate);
    else if (outcome->newton.singular || follows_flat(run))
        outcome->stage.flat =
            outcome->stage.flat || fabs(outcome->stage.gap) < FLAT * outcome->traits.rate;
    if (outcome->stage.flat)
        outcome->traits.blur =
            WIDEST_BLUR * (workshop->ladder->scales.smallest + outcome->stage.height);
}

/* Along a soft direction, rounding errors alone can break a symmetry. A pure mode has its
 * symmetries only roughly, having been computed. */
static bool find_symmetries(const Workshop *workshop, const Run *run, Subgroup *subgroup)
{
    const bool soft = run->continues && run_coarse_parent(run, workshop->level) &&
                      (convergence_is_soft(run->parent) || run->parent->traits.rotates);
    if (run->mirrored) {
        *subgroup = rotation_mirror(workshop->ladder, workshop->level);
        return true;
    }
    if (!workshop->found.group || !(soft || run->evenly_spaced))
        return false;
    const double height =
        scaled_height(&workshop->ladder->scales,
                      ladder_system(workshop->ladder, workshop->level)->size, run->values);
    *subgroup =
        symmetries_keeping(&workshop->found, run->values,
                           soft ? catalogue_tolerance(workshop->ladder, height) : 0.2 * height);
    return subgroup->count > 1;
}

static int patience_for(const Workshop *workshop, const Run *run)
{
    if (ladder_size(workshop->ladder, workshop->level) > LARGE_LEVEL &&
        workshop->ladder->model->dimension > 1)
        return PATIENCE_ON_LARGE_LEVELS;
    return run->continues ? FOLLOWING_PATIENCE : EXPLORING_PATIENCE;
}

/* The second derivative of the reaction over the gap, for a well-known parent on a very fine level.
 */
static double known_curvature(const Workshop *workshop, const Run *run)
{
    if (!run->continues || !run_coarse_parent(run, workshop->level) ||
        ladder_size(workshop->ladder, workshop->level) < FINE_LEVEL ||
        !convergence_stability_settled(run->parent))
        return 0;
    return run->parent->traits.rate /
           fabs(2 * solution_stage(run->parent, workshop->level - 1)->gap);
}

static void solve_and_measure(const Workshop *workshop, Solver *solver, Run *run)
{
    Subgroup subgroup;
    const NewtonOptions options = {
        .patience = patience_for(workshop, run),
        .known = run->continues || workshop->runs_to_the_end ? NULL : &workshop->found,
        .avoid = run->avoid ? run->avoid->values : NULL,
        .shift = follows_flat(run) ? SLIDING * run->parent->traits.rate : 0,
        .starts_near = run->continues && run_coarse_parent(run, workshop->level),
        .curvature = known_curvature(workshop, run),
        .symmetries = find_symmetries(workshop, run, &subgroup) ? &subgroup : NULL};
    Outcome *outcome = &run->outcome;
    outcome->newton = newton_run(solver, run->values, &options);
    if (outcome->newton.fate != FATE_NEW)
        return;
    solution_measure(solver, run->values, run_coarse_parent(run, workshop->level), &outcome->traits,
                     &outcome->stage);
    outcome->traits.blur = outcome->newton.blur;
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
    Workshop *workshop = batch->workshop;
    Run *run = &batch->runs[position];
    run->outcome.newton.fate = FATE_WANDERED;
    if (progress_stopped(workshop->progress))
        return;
    Solver *solver = workshop_solver(workshop, worker);
    const int size = solver_system(solver)->size;
    solver->cost = 0;
    const bool from_parent = !run->values && !batch->start;
    if (!run->values)
        run->values = from_parent ? COPY(double, run->parent->values, size) : NEW(double, size);
    if (batch->start)
        batch->start(batch->context, position, solver, run);
    solve_and_measure(workshop, solver, run);
    if (run->continues && !from_parent &&
        (run->outcome.newton.fate != FATE_NEW || run->outcome.stage.change > ASTRAY)) {
        Run again = *run;
        again.values = COPY(double, run->parent->values, size);
        solve_and_measure(workshop, solver, &again);
        const bool better =
            again.outcome.newton.fate == FATE_NEW &&
            (run->outcome.newton.fate != FATE_NEW || again.outcome.stage.change < ASTRAY);
        free(better ? run->values : again.values);
        *run = better ? again : *run;
    }
    if (run->outcome.newton.fate == FATE_NEW)
        watch(workshop, solver, run);
    run->outcome.cost = solver->cost;
}

/* A run that repeats a known solution has no values worth sending. */
static void share_run(void *context, int position, int owner)
{
    const Batch *batch = context;
    Run *run = &batch->runs[position];
    const int size = ladder_system(batch->workshop->ladder, batch->workshop->level)->size;
    ranks_copy(owner, &run->outcome, sizeof run->outcome);
    ranks_copy(owner, &run->origin, sizeof run->origin);
    ranks_copy(owner, &run->evenly_spaced, sizeof run->evenly_spaced);
    if (run->outcome.newton.fate == FATE_REPEATED)
        return;
    run->values = run->values ? run->values : NEW(double, size);
    ranks_copy(owner, run->values, (size_t)size * sizeof(double));
}

bool runs_solve(Workshop *workshop, Run *runs, int count, Starter *start, void *context,
                Error *error)
{
    Batch batch = {workshop, runs, start, context};
    ranks_run(count, workshop->workers, solve_run, share_run, &batch);
    for (int i = 0; i < count; i++)
        workshop->cost += runs[i].outcome.cost;
    if (progress_continue(workshop->progress, error))
        return true;
    for (int i = 0; i < count; i++)
        free(runs[i].values);
    return false;
}

bool workshop_follow(Workshop *workshop, const SolutionSet *guesses, Error *error)
{
    for (int first = 0; first < guesses->count; first += BATCH) {
        Run runs[BATCH];
        int count = 0;
        for (; count < BATCH && first + count < guesses->count; count++) {
            const Solution *guess = guesses->items[first + count];
            runs[count] = (Run){.parent = guess, .origin = guess->origin, .continues = true};
        }
        progress_show(workshop->progress, "level %d: following %d of %d", workshop->level,
                      first + 1, guesses->count);
        if (!runs_solve(workshop, runs, count, NULL, NULL, error))
            return false;
        runs_merge(workshop, runs, count);
    }
    return true;
}

SolutionSet set_move(const Ladder *ladder, const SolutionSet *set, int from, int to)
{
    SolutionSet moved = {0};
    for (int i = 0; i < set->count; i++)
        set_add(&moved, solution_descendant(set->items[i],
                                            ladder_move(ladder, set->items[i]->values, from, to)));
    return moved;
}
