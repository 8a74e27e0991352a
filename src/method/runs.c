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
enum {
    TINY_LEVEL = 30,
    LARGE_LEVEL = 10000,
    FINE_LEVEL = 100000,
    HUGE_LEVEL = 1500000,
    MOST_MISSES = 64
};

/* A failed run whose step was once this short may have met a solution that a finer level holds. */
static const double NEAR_MISS = 0.25, SAME_MISS = 0.1;
/* A run that ends this far from the parent it should follow is tried again from the parent itself.
 */
static const double ASTRAY = 0.3;
/* Gaps, as shares of the reaction's rate: one that a slowly converging run cannot tell from zero,
 * and one with which the mesh can pin a solution that is free to slide. */
static const double FLAT = 1e-7, SLIDING = 1e-5;

Workshop workshop_open(Ladder *ladder, int level, bool by_class, const Progress *progress)
{
    const double size = ladder_size(ladder, level);
    const Workshop workshop = {
        .ladder = ladder,
        .level = level,
        .progress = progress,
        .solvers = NEW(Solver *, batch_threads()),
        .workers = size < TINY_LEVEL ? 1 : (int)fmax(1, fmin(batch_threads(), HUGE_LEVEL / size)),
        .found = {ladder, level, by_class ? ladder_symmetries(ladder, level) : NULL}};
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

/* The values of the solution on the level below that the run descends from, or NULL. */
static const double *coarse_parent(const Run *run, int level)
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
    const bool soft = run->continues && coarse_parent(run, workshop->level) &&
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
    if (!run->continues || !coarse_parent(run, workshop->level) ||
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
        .starts_near = run->continues && coarse_parent(run, workshop->level),
        .curvature = known_curvature(workshop, run),
        .symmetries = find_symmetries(workshop, run, &subgroup) ? &subgroup : NULL};
    Outcome *outcome = &run->outcome;
    outcome->newton = newton_run(solver, run->values, &options);
    if (outcome->newton.fate != FATE_NEW)
        return;
    solution_measure(solver, run->values, coarse_parent(run, workshop->level), &outcome->traits,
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

Solution *run_solution(Run *run, int level)
{
    Solution *solution = run->parent ? solution_descendant(run->parent, run->values)
                                     : solution_create(run->values, run->origin, level);
    run->values = NULL;
    if (!run->continues) {
        solution->number = 0;
        solution->origin = run->origin;
        solution->found_level = level;
    }
    solution->traits = run->outcome.traits;
    solution_add_stage(solution, &run->outcome.stage);
    convergence_judge(solution);
    return solution;
}

/* Of two ancestries that lead to one solution, the true one is that which moved least. Of two near
 * copies of a degenerate solution, zero is the better. */
static bool is_better_copy(const Run *run, const Solution *solution, const Solution *known,
                           int level)
{
    const double change = solution_stage(solution, level)->change;
    const double known_change = solution_stage(known, level)->change;
    return (solution->traits.size == 0 && known->traits.size > 0) ||
           (run->continues &&
            (change < 0.9 * known_change || (isnan(known_change) && change < ASTRAY)));
}

static bool slides(const Solution *solution, int level)
{
    return fabs(solution_stage(solution, level)->gap) < SLIDING * solution->traits.rate;
}

/* A front far from all else solves the discrete equations almost wherever it stands. Such copies
 * share their norm and size, and one is enough, unless the next is more symmetric. */
static Solution *find_slid_copy(const Catalogue *found, const Solution *solution)
{
    const Traits *own = &solution->traits;

    for (int i = 0; found->group && slides(solution, found->level) && i < found->set.count; i++) {
        Solution *known = found->set.items[i];
        if (slides(known, found->level) &&
            fabs(known->traits.norm - own->norm) < 1e-3 * own->norm &&
            fabs(known->traits.size - own->size) < 0.03 * own->size &&
            class_size(found, known) <= class_size(found, solution))
            return known;
    }
    return NULL;
}

static Solution *find_family(const Catalogue *found, const Solution *solution)
{
    for (int i = 0; i < found->set.count; i++) {
        Solution *known = found->set.items[i];
        if (known->traits.rotates &&
            fabs(known->traits.norm - solution->traits.norm) < 0.1 * solution->traits.norm &&
            family_relates(found, solution->values, known->values))
            return known;
    }
    return NULL;
}

static Fate enter_solution(Workshop *workshop, Run *run)
{
    Catalogue *found = &workshop->found;
    Solution *solution = run_solution(run, workshop->level);
    Solution *known = catalogue_find_solution(found, solution);
    if (!known && solution->traits.rotates)
        known = find_family(found, solution);
    if (!known && !run->continues && !run->evenly_spaced)
        known = find_slid_copy(found, solution);
    if (!known) {
        catalogue_add(found, run->found = solution);
        return FATE_NEW;
    }

    if (known->references == 1 && is_better_copy(run, solution, known, workshop->level)) {
        const Solution replaced = *known;
        *known = *solution;
        *solution = replaced;
        catalogue_reindex(found);
    }
    solution_release(solution);
    run->found = known;
    return FATE_REPEATED;
}

/* Of misses that look alike, the nearest stays; and when there are too many, the farthest goes. */
static void add_miss(SolutionSet *misses, Solution *miss)
{
    int rival = -1;
    for (int i = 0; i < misses->count; i++) {
        const Traits *other = &misses->items[i]->traits;
        if (fabs(other->key - miss->traits.key) <
                SAME_MISS * miss->traits.key * fmin(1, 4 * (other->blur + miss->traits.blur)) &&
            fabs(other->size - miss->traits.size) < SAME_MISS * miss->traits.size) {
            rival = i;
            break;
        }
        if (misses->count >= MOST_MISSES &&
            (rival < 0 || other->blur > misses->items[rival]->traits.blur))
            rival = i;
    }
    set_add(misses, miss);
    if (rival >= 0)
        set_remove(misses, misses->items[rival]->traits.blur > miss->traits.blur
                               ? rival
                               : misses->count - 1);
}

/* Next to a fold that the mesh has shifted by O(h^2), Newton's steps come down to O(h). They are
 * short beside a known solution too, but that is no news. */
static bool is_near_miss(const Workshop *workshop, const double *u, double shortest)
{
    const Ladder *ladder = workshop->ladder;
    if (!(shortest < NEAR_MISS) ||
        !(shortest < 0.01 + roughness_of(ladder->levels[workshop->level].gauge, u).all))
        return false;
    const double height =
        scaled_height(&ladder->scales, ladder_system(ladder, workshop->level)->size, u);
    return catalogue_find(&workshop->found, u, catalogue_key(ladder, workshop->level, u),
                          1.5 * shortest * height) < 0;
}

/* A parent with no solution here is kept as it is: a level may be too coarse for a pattern that the
 * next can hold. */
static void remember_miss(Workshop *workshop, Run *run)
{
    const Ladder *ladder = workshop->ladder;
    const int size = ladder_system(ladder, workshop->level)->size;
    const double shortest = run->outcome.newton.shortest;
    if (run->continues && coarse_parent(run, workshop->level))
        vector_copy(size, run->parent->values, run->values);
    else if (!is_near_miss(workshop, run->values, shortest))
        return;
    Solution *miss = solution_create(
        run->values, run->continues ? run->parent->origin : run->origin, workshop->level);
    miss->traits = (Traits){.size = vector_largest(size, run->values, 1),
                            .key = catalogue_key(ladder, workshop->level, run->values),
                            .blur = shortest};
    run->values = NULL;
    add_miss(&workshop->misses, miss);
}

void runs_merge(Workshop *workshop, Run *runs, int count)
{
    for (Run *run = runs; run < runs + count; run++) {
        Fate *fate = &run->outcome.newton.fate;
        if (*fate == FATE_NEW)
            *fate = enter_solution(workshop, run);
        else if (*fate == FATE_REPEATED)
            run->found = workshop->found.set.items[run->outcome.newton.repeat];
        else
            remember_miss(workshop, run);
        workshop->report.runs++;
        workshop->report.fates[*fate]++;
        free(run->values);
        run->values = NULL;
    }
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
