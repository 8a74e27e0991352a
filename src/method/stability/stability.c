#include "method/stability/stability.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/ranks.h"
#include "linalg/vector.h"
#include "method/solutions/convergence.h"
#include "method/stability/spectrum.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { INVERSE_ITERATIONS = 12, FEWEST_NODES = 30 };

/* An inherited gap is exact enough for the whole multilevel only if the solution moves little. */
static const double SMALL_CHANGE = 0.05;

/* The eigenvalue nearest zero, roughly, by inverse iteration. */
static double stability_gap(Solver *solver, const double *u)
{
    const System *system = solver_system(solver);
    double *x = solver->work[0];
    double *side = solver->work[1];
    double *next = solver->work[2];
    if (system->fixed_count == system->size)
        return INFINITY;
    if (solver_is_direct(solver))
        solver_linearise(solver, u, 0);
    else
        solver_relinearise(solver, u, 0);
    Random random = random_stream(4, 0);
    for (int k = 0; k < system->size; k++)
        x[k] =
            solver->levels->scales.unit[k % system->field_count] * random_between(&random, -1, 1);
    double gap = INFINITY;
    for (int step = 0; step < INVERSE_ITERATIONS; step++) {
        system_inertia_times(system, x, side);
        if (!solver_solve(solver, side, next, 1e-2))
            return 0;
        const double previous = gap;
        const double length = vector_norm(system->size, next);
        gap = copysign(vector_norm(system->size, x) / length, vector_dot(system->size, x, next));
        vector_copy(system->size, next, x);
        vector_scale(system->size, 1 / length, x);
        if (step > 1 && fabs(gap - previous) < 0.04 * fabs(gap))
            break;
    }
    return gap;
}

/* Rounding moves every eigenvalue by about epsilon times the largest. */
static double gap_noise(const Solver *solver)
{
    const System *system = solver_system(solver);
    const double mass = system->space->volume / system->space->node_count;
    double largest = 0;
    for (int i = 0; i < system->field_count; i++)
        largest = fmax(largest, solver->levels->at[solver->level].magnitude[i][1 + i] /
                                    fabs(system->model->inertia[i][i]) / mass);
    return 4 * DBL_EPSILON * largest;
}

void stability_watch(Solver *solver, const double *u, const Solution *parent, Stage *stage)
{
    const Stage *before = parent ? solution_stage(parent, solver->level - 1) : NULL;
    if (before && stage->change < fmin(SMALL_CHANGE, before->change / 2) + 1e-9 &&
        convergence_stability_settled(parent)) {
        stage->gap = before->gap;
        stage->index = before->index;
        return;
    }
    stage->gap = stability_gap(solver, u);
    stage->flat = fabs(stage->gap) < gap_noise(solver);
    stage->index = solver_negative_count(solver);
    if (stage->index == INDEX_UNKNOWN && solver_system(solver)->symmetric) {
        solver_begin(solver, u, true);
        if (solver_is_direct(solver)) {
            solver_linearise(solver, u, 0);
            solver_solve(solver, solver->work[0], solver->work[1], 0);
            stage->index = solver_negative_count(solver);
        }
    }
    if (stage->index == INDEX_UNKNOWN && before && stage->change < SMALL_CHANGE &&
        before->gap * stage->gap > 0)
        stage->index = before->index;
}

void stability_forget_rotation(Stage *stage, double rate)
{
    stage->index -= stage->index > 0 && stage->gap < 0;
    stage->gap = isnan(stage->gap) ? NAN : 0.1 * rate;
    stage->flat = false;
}

static bool factors_tell_index(const System *system)
{
    return system->symmetric || (system->field_count == 1 && system->space->dimension == 1 &&
                                 system->space->degree == 1);
}

/* The index on one level, and the distance of the nearest eigenvalue from the imaginary axis. */
static int index_on_level(Solver *solver, const double *u, bool rotates, double *margin)
{
    solver_begin(solver, u, true);
    if (!rotates && factors_tell_index(solver_system(solver)) && solver_is_direct(solver)) {
        Stage stage = {0};
        stability_watch(solver, u, NULL, &stage);
        *margin = fabs(stage.gap);
        if (stage.index != INDEX_UNKNOWN && !stage.flat)
            return stage.index;
    }
    Spectrum spectrum =
        spectrum_compute(solver, u, &(SpectrumRequest){.stable = 1 + rotates, .tolerance = 1e-5});
    if (rotates)
        spectrum_drop_nearest_zero(&spectrum, 0);
    int index = spectrum.converged ? 0 : INDEX_UNKNOWN;
    *margin = INFINITY;
    for (int k = 0; spectrum.converged && k < spectrum.count; k++) {
        index += spectrum.real[k] < -gap_noise(solver);
        *margin = fmin(*margin, fabs(spectrum.real[k]));
    }
    spectrum_free(&spectrum);
    return index;
}

static int stability_index(Levels *levels, int level, const Solution *solution,
                           const Progress *progress)
{
    const System *system = levels_system(levels, level);
    const double limit = roughness_limit(system->space);
    int first = level;
    while (first > 0 && ldexp(solution->traits.roughness, level - first + 1) <= limit &&
           levels_system(levels, first - 1)->space->node_count >= FEWEST_NODES &&
           !(factors_tell_index(system) && system->space->dimension == 1))
        first--;
    int index = INDEX_UNKNOWN;
    double margin = NAN;
    for (int l = first; l <= level && !progress_stopped(progress); l++) {
        const int coarser_index = index;
        const double coarser_margin = margin;
        Solver *solver = solver_create(levels, l, progress);
        double *u = levels_move(levels, solution->values, level, l);
        index = index_on_level(solver, u, solution->traits.rotates, &margin);
        free(u);
        solver_free(solver);
        if (index != INDEX_UNKNOWN && index == coarser_index &&
            fabs(margin - coarser_margin) < margin)
            break;
    }
    return progress_stopped(progress) ? INDEX_UNKNOWN : index;
}

typedef struct {
    Levels *levels;
    int level;
    Solution *const *solutions;
    const Progress *progress;
} IndexBatch;

static void find_index(void *context, int position, int worker)
{
    (void)worker;
    const IndexBatch *batch = context;
    Solution *solution = batch->solutions[position];
    if (solution->index == INDEX_UNKNOWN)
        solution->index = stability_index(batch->levels, batch->level, solution, batch->progress);
}

static void share_index(void *context, int position, int owner)
{
    const IndexBatch *batch = context;
    ranks_copy(owner, &batch->solutions[position]->index, sizeof(int));
}

void stability_find_indices(Levels *levels, int level, Solution *const *solutions, int count,
                            const Progress *progress)
{
    enum { AT_ONCE = 16 };
    for (int done = 0; done < count; done += AT_ONCE) {
        progress_show(progress, "finding the index of %d of %d", done + 1, count);
        ranks_run(count - done < AT_ONCE ? count - done : AT_ONCE, batch_threads(), find_index,
                  share_index, &(IndexBatch){levels, level, solutions + done, progress});
    }
}
