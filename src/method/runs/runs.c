#include "method/runs/runs.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "method/runs/lockstep.h"

#include <math.h>
#include <stdlib.h>

/* Threads do not pay on tiny levels. On huge ones they share each run rather than hold a solver
 * each, and on fine ones too if multigrid solves them, all of whose loops they can share. */
static int count_workers(const Operator *op)
{
    const double size = op->value_count;
    const bool has_cycles = op->dimension > 1 && op->element_degree <= 2 && !op->is_reduced;
    if (size < FEWEST_NODES || (has_cycles && size > FINE_LEVEL))
        return 1;
    return (int)fmax(1, fmin(batch_threads(), HUGE_LEVEL / size));
}

LevelWork work_open(Levels *levels, int level, bool by_class, const Progress *progress)
{
    const Group *group = by_class ? levels_symmetries(levels, level) : NULL;
    return (LevelWork){.levels = levels,
                       .level = level,
                       .op = levels->operators[level],
                       .progress = progress,
                       .solvers = NEW(Solver *, batch_threads()),
                       .workers = count_workers(levels->operators[level]),
                       .found = catalogue_open(levels, level, group)};
}

/* What one thread has freed is of no use to the others, but giving it back breaks up large pages.
 */
void work_release_solvers(LevelWork *work)
{
    const bool was_large =
        work->workers > 0 && work->solvers[0] &&
        work->op->value_count * work->workers > (work->workers > 1 ? FINE_LEVEL : HUGE_LEVEL / 2);
    for (int worker = 0; worker < work->workers; worker++) {
        solver_free(work->solvers[worker]);
        work->solvers[worker] = NULL;
    }
    lockstep_free(work->lockstep);
    work->lockstep = NULL;
    if (was_large)
        memory_give_back();
}

void work_close(LevelWork *work)
{
    work_release_solvers(work);
    free((void *)work->solvers);
    catalogue_clear(&work->found);
    set_clear(&work->misses);
    *work = (LevelWork){0};
}

Solver *work_solver(LevelWork *work, int worker)
{
    if (!work->solvers[worker])
        work->solvers[worker] = solver_create(work->levels, work->level, work->progress);
    Solver *solver = work->solvers[worker];
    solver->holds_phase = solver->holds_numbers = false;
    solver->cost = 0;
    return solver;
}

bool runs_solve(LevelWork *work, Run *runs, int count, Starter *start, void *context, Error *error)
{
    Batch batch = {work, runs, start, context};
    if (start && count >= 2 * PACK && work_has_lockstep(work))
        lockstep_solve(&batch, count);
    else
        ranks_run(count, work->workers, run_alone, run_share, &batch);
    for (int i = 0; i < count; i++)
        work->cost += runs[i].outcome.cost;
    if (progress_continue(work->progress, error))
        return true;
    for (int i = 0; i < count; i++)
        free(runs[i].values);
    return false;
}

/* Interpolants are made for one batch at a time, which on a huge level has one for each rank.
 * Runs that follow know nothing of each other, so its length changes no result. */
bool work_follow(LevelWork *work, const SolutionSet *guesses, int from, Error *error)
{
    const int most =
        work->op->value_count > HUGE_LEVEL / 2 ? (int)fmin(BATCH, ranks_count()) : BATCH;
    bool solved = true;
    for (int first = 0; first < guesses->count && solved; first += most) {
        const SolutionSet given = {.count = (int)fmin(most, guesses->count - first),
                                   .items = guesses->items + first};
        SolutionSet parents = from == work->level
                                  ? set_copy(&given)
                                  : set_move(work->levels, &given, from, work->level);
        Run runs[BATCH];
        const int count = parents.count;
        for (int i = 0; i < count; i++)
            runs[i] = (Run){
                .parent = parents.items[i], .origin = parents.items[i]->origin, .continues = true};
        progress_show(work->progress, "level %d: following %d of %d", work->level, first + 1,
                      guesses->count);
        solved = runs_solve(work, runs, count, NULL, NULL, error);
        if (solved)
            runs_merge(work, runs, count);
        set_clear(&parents);
    }
    return solved;
}

SolutionSet set_move(const Levels *levels, const SolutionSet *set, int from, int to)
{
    SolutionSet moved = {0};
    for (int i = 0; i < set->count; i++)
        set_add(&moved, solution_descendant(set->items[i],
                                            levels_move(levels, set->items[i]->values, from, to)));
    return moved;
}
