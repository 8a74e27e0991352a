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

/* The eigenvalue nearest zero, roughly, by inverse iteration. */
static double find_gap(Solver *solver)
{
    const int n = solver->op->free_count;
    double *mode = solver->step;
    double *side = solver_spare(solver, 0);
    double *next = solver_spare(solver, 1);
    if (n == 0)
        return INFINITY;
    if (solver_is_direct(solver))
        solver_linearise(solver, 0);
    else
        solver_relinearise(solver, 0);
    Random random = random_stream(STREAM_GAP, 0);
    for (int k = 0; k < n; k++)
        mode[k] = random_between(&random, -1, 1);
    vector_zero(solver->size, side);
    double gap = INFINITY;
    for (int step = 0; step < INVERSE_ITERATIONS; step++) {
        evaluation_mass(solver->at, mode, side);
        if (!solver_solve(solver, side, next, ROUGH_SOLVE))
            return 0;
        const double previous = gap;
        const double length = vector_norm(n, next);
        gap = copysign(vector_norm(n, mode) / length, vector_dot(n, mode, next));
        vector_copy(n, next, mode);
        vector_scale(n, 1 / length, mode);
        /* A number has no inertia, so the next step would lose a kernel that holds nothing else. */
        if (solver->op->typed_count > solver->op->function_count &&
            operator_amplitude(solver->op, mode) < SAME_SOLUTION)
            return 0;
        if (step > 1 && fabs(gap - previous) < SMALL_CHANGE * fabs(gap))
            break;
    }
    return gap;
}

/* Rounding moves every eigenvalue by about epsilon times the largest. */
static double gap_noise(const Operator *op)
{
    return ROUNDINGS * DBL_EPSILON * op->largest_rate;
}

/* A Jacobian with one field has real eigenvalues if it is symmetric or tridiagonal. */
static bool factors_tell_index(const Operator *op)
{
    return op->symmetric ||
           (op->field_count == 1 && op->dimension == 1 && op->element_degree == 1 &&
            pattern_entries(&op->pattern) < 3 * op->free_count);
}

/* A level too large to factor for Newton's method may be worth it for this. */
static int index_by_factors(Solver *solver)
{
    solver_begin(solver, true);
    if (!solver_is_direct(solver))
        return INDEX_UNKNOWN;
    solver_linearise(solver, 0);
    solver_solve(solver, solver->step, solver_spare(solver, 0), 0);
    return solver_negative_count(solver);
}

void stability_watch(Solver *solver, const Solution *parent, Stage *stage)
{
    const Stage *before = parent ? solution_stage(parent, solver->level - 1) : NULL;
    const bool moved_little = before && stage->change < SMALL_CHANGE;
    if (moved_little && stage->change < before->change / 2 + NEWTON_ACCURACY &&
        convergence_gap_settled(parent) &&
        fabs(before->gap) > NEGLIGIBLE_RATE * parent->traits.rate) {
        stage->gap = before->gap;
        stage->index = before->index;
        return;
    }
    stage->gap = find_gap(solver);
    stage->flat = fabs(stage->gap) < gap_noise(solver->op);
    stage->index = solver_negative_count(solver);
    if (stage->index == INDEX_UNKNOWN && solver->op->symmetric)
        stage->index = index_by_factors(solver);
    if (stage->index == INDEX_UNKNOWN && moved_little && before->gap * stage->gap > 0)
        stage->index = before->index;
}

/* The index on one level, and the distance of the nearest eigenvalue from the imaginary axis. */
static int index_on_level(Solver *solver, double *margin)
{
    solver_begin(solver, true);
    if (factors_tell_index(solver->op) && solver_is_direct(solver)) {
        Stage stage = {0};
        stability_watch(solver, NULL, &stage);
        *margin = fabs(stage.gap);
        if (stage.index != INDEX_UNKNOWN && !stage.flat)
            return stage.index;
    }
    Spectrum spectrum = spectrum_compute(
        solver, &(SpectrumRequest){.stable = 1, .tolerance = EIGENVALUE_TOLERANCE});
    int index = spectrum.converged ? 0 : INDEX_UNKNOWN;
    *margin = INFINITY;
    /* A neutral mode does not count. The eigensolver's shift adds rounding of its own. */
    for (int k = 0; spectrum.converged && k < spectrum.count; k++) {
        index += spectrum.real[k] < -SAFETY * gap_noise(solver->op);
        *margin = fmin(*margin, fabs(spectrum.real[k]));
    }
    spectrum_free(&spectrum);
    return index;
}

/* On an interval, the factors of the finest level cost next to nothing, and an adapted one is
 * small.
 */
static int coarsest_level_for_index(const Levels *levels, int level, const Solution *solution)
{
    const Operator *op = levels->operators[level];
    const int root = levels_root(levels, level);
    if (op->dimension == 1 && (root > 0 || factors_tell_index(op)))
        return level;
    int first = root > 0 ? root - 1 : level;
    double *u = root > 0 ? levels_move(levels, solution->values, level, first) : NULL;
    double roughness =
        u ? roughness_of(levels->operators[first], u).all : solution->traits.roughness;
    free(u);
    if (root > 0 && roughness > roughness_limit(op))
        return root;
    for (; first > 0 && 2 * roughness <= roughness_limit(op) &&
           levels->operators[first - 1]->node_count >= FEWEST_NODES;
         first--)
        roughness *= 2;
    return first;
}

/* Goes up until two levels agree, with a margin larger than its own change. */
static int find_index(Levels *levels, int level, const Solution *solution, const Progress *progress)
{
    int index = INDEX_UNKNOWN;
    double margin = NAN;
    for (int l = coarsest_level_for_index(levels, level, solution);
         l <= level && !progress_stopped(progress); l++) {
        const int coarser_index = index;
        const double coarser_margin = margin;
        Solver *solver = solver_create(levels, l, progress);
        double *u = levels_move(levels, solution->values, level, l);
        solver_load(solver, u);
        solver->holds_phase = solution->traits.rotates;
        index = index_on_level(solver, &margin);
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

static void index_job(void *context, int position, int worker)
{
    (void)worker;
    const IndexBatch *batch = context;
    Solution *solution = batch->solutions[position];
    if (solution->index == INDEX_UNKNOWN)
        solution->index = find_index(batch->levels, batch->level, solution, batch->progress);
}

static void share_index(void *context, int position, int owner)
{
    const IndexBatch *batch = context;
    ranks_copy(owner, &batch->solutions[position]->index, sizeof(int));
}

void stability_find_indices(Levels *levels, int level, Solution *const *solutions, int count,
                            const Progress *progress)
{
    for (int done = 0; done < count && levels->operators[level]->has_dynamics; done += BATCH) {
        progress_show(progress, "finding the index of %d of %d", done + 1, count);
        ranks_run(count - done < BATCH ? count - done : BATCH, batch_threads(), index_job,
                  share_index, &(IndexBatch){levels, level, solutions + done, progress});
    }
}
