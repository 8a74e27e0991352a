/* A lane takes the next run as soon as it is free. No lane feels another, so it does not matter
 * which runs meet in a pack. */
#include "method/runs/lockstep.h"

#include "base/memory.h"
#include "base/ranks.h"

#include <stdlib.h>

struct Lockstep {
    PackedOperator *packed;
    int workers;
    PackStepper **steppers;
    double step_cost;
};

bool work_has_lockstep(const LevelWork *work)
{
    Levels *levels = work->levels;
    const Operator *op = work->op;
    return op->dimension > 1 && op->free_count >= LEAST_PACKED &&
           op->value_count <= LARGEST_SEARCH && operator_can_be_packed(op) &&
           newton_can_be_rough(levels) && (!levels->motions || levels_are_round(levels)) &&
           analysis_fill(levels_analysis(levels, work->level)) <= MOST_PACKED_FILL;
}

static Lockstep *lockstep_create(const LevelWork *work)
{
    const Analysis *analysis = levels_analysis(work->levels, work->level);
    Lockstep *lockstep = NEW(Lockstep, 1);
    *lockstep =
        (Lockstep){packed_operator_create(work->op, analysis), work->workers,
                   NEW(PackStepper *, work->workers),
                   COST_IN_PACK * (work->op->cost + COST_OF_BLOCKS * analysis_operations(analysis) +
                                   2 * COST_OF_ENTRY * analysis_fill(analysis))};
    return lockstep;
}

void lockstep_free(Lockstep *lockstep)
{
    if (!lockstep)
        return;
    for (int worker = 0; worker < lockstep->workers; worker++)
        pack_stepper_free(lockstep->steppers[worker]);
    packed_operator_free(lockstep->packed);
    free((void *)lockstep->steppers);
    free(lockstep);
}

/* The runs of one rank: every `stride`th, from the next on. */
typedef struct {
    const Batch *batch;
    int count, stride;
    atomic_int next;
} Queue;

typedef struct {
    Run *runs[PACK];
    RunSettings settings[PACK];
    Newton *newtons[PACK];
    double costs[PACK];
    const double *points[PACK]; /* NULL in a lane that is free */
    double *steps[PACK];
} PackOfRuns;

/* Returns whether any lane is in use. */
static bool fill_lanes(PackOfRuns *pack, Queue *queue, int worker)
{
    const Batch *batch = queue->batch;
    bool is_busy = false;
    for (int lane = 0; lane < PACK; lane++) {
        while (!pack->points[lane] && queue->next < queue->count) {
            const int position = atomic_fetch_add(&queue->next, queue->stride);
            Solver *solver = position < queue->count ? run_start(batch, position, worker) : NULL;
            if (!solver)
                continue;
            pack->runs[lane] = &batch->runs[position];
            run_settle(batch->work, solver, pack->runs[lane], &pack->settings[lane]);
            pack->newtons[lane] = newton_open(solver, &pack->settings[lane].options,
                                              &pack->points[lane], &pack->steps[lane]);
            pack->costs[lane] = solver->cost;
        }
        is_busy = is_busy || pack->points[lane];
    }
    return is_busy;
}

static void run_pack(void *context, int job, int worker)
{
    (void)job;
    Queue *queue = context;
    LevelWork *work = queue->batch->work;
    Lockstep *lockstep = work->lockstep;
    PackOfRuns pack = {0};
    while (fill_lanes(&pack, queue, worker)) {
        if (!lockstep->steppers[worker])
            lockstep->steppers[worker] = pack_stepper_create(lockstep->packed);
        pack_steps(lockstep->steppers[worker], pack.points, pack.steps);
        for (int lane = 0; lane < PACK; lane++) {
            if (!pack.points[lane])
                continue;
            pack.costs[lane] += lockstep->step_cost;
            if (newton_take_rough_step(pack.newtons[lane]) && !progress_stopped(work->progress))
                continue;
            Solver *solver = work_solver(work, worker);
            solver->cost = pack.costs[lane];
            run_conclude(work, solver, pack.runs[lane], newton_close(pack.newtons[lane]));
            pack.points[lane] = NULL;
        }
    }
}

static void solve_part(void *context, int part, int worker)
{
    (void)worker;
    const Queue *all = context;
    const int workers = all->batch->work->workers;
    batch_run(workers, workers, run_pack, &(Queue){all->batch, all->count, all->stride, part});
}

static void share_part(void *context, int part, int owner)
{
    const Queue *all = context;
    Batch batch = *all->batch;
    for (int position = part; position < all->count; position += all->stride)
        run_share(&batch, position, owner);
}

void lockstep_solve(const Batch *batch, int count)
{
    LevelWork *work = batch->work;
    work->lockstep = work->lockstep ? work->lockstep : lockstep_create(work);
    ranks_run(ranks_count(), 1, solve_part, share_part, &(Queue){batch, count, ranks_count(), 0});
}
