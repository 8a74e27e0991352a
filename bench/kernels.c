/* Times the main kernels on one core, against what that core can do with the same instructions. */
#include "../tests/unit/problems.h"

#include "base/batch.h"
#include "linalg/libraries.h"
#include "linalg/vector.h"
#include "method/newton/solver.h"
#include "operator/pack_steps.h"

#include <stdio.h>
#include <time.h>

enum { TRIALS = 15, SUMS = 12, PEAK_TURNS = 2000000, STREAM_LENGTH = 1 << 24 };
static const char *const SCALAR = "-lap u + u^3 = 1";

typedef void Kernel(void *context);

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* In 10^9 a second, at best. */
static double rate_of(Kernel *kernel, void *context, double work)
{
    double best = INFINITY;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double began = now();
        kernel(context);
        best = fmin(best, now() - began);
    }
    return 1e-9 * work / best;
}

FUSED static void multiply_and_add(void *context)
{
    Lanes *values = context;
    Lanes sums[SUMS];
    const Lanes factor = values[SUMS];
    for (int k = 0; k < SUMS; k++)
        sums[k] = values[k];
    for (int turn = 0; turn < PEAK_TURNS; turn++)
        for (int k = 0; k < SUMS; k++)
            sums[k] += factor * sums[k];
    for (int k = 0; k < SUMS; k++)
        values[k] = sums[k];
}

static void stream(void *context)
{
    double *x = context;
    x[0] = vector_dot(STREAM_LENGTH, x, x + STREAM_LENGTH);
}

static void report(const char *name, double rate, double peak, const char *unit)
{
    printf("%-48s%6.1f %s%4.0f%% of the peak\n", name, rate, unit, 100 * rate / peak);
}

static Solver *solver_for(Arena *arena, int degree, int level, const char *equations)
{
    Solver *solver =
        solver_create(make_levels(arena, 2, degree, level, equations, NULL), level, NULL);
    solver_linearise(solver, 0);
    return solver;
}

static void discard(Solver *solver)
{
    Levels *levels = solver->levels;
    solver_free(solver);
    levels_release(levels);
}

/* The counts are of multiplications that are needed; zeros that fill up a tile are not. */

static double factor_work(const Solver *solver)
{
    return analysis_operations(levels_analysis(solver->levels, solver->level)) /
           (solver->op->symmetric ? 2 : 1);
}

static double assembly_work(const Solver *solver)
{
    const Sampler *sampler = &solver->op->system->nonlinear[0]->sampler;
    const double n = sampler->simplices->element->node_count;
    return (2 * n + n * (n + 1) / 2) * sampler->rule.count * sampler->simplices->count;
}

static void factor(void *context)
{
    Solver *solver = context;
    multigrid_prepare(&solver->cycle, 0);
}

static void assemble(void *context)
{
    solver_linearise(context, 0);
}

static void multiply(void *context)
{
    const Solver *solver = context;
    sparse_multiply(&solver->op->pattern, solver->at->jacobian, solver->x, solver->step);
}

typedef struct {
    PackStepper *stepper;
    const double *points[PACK];
    double *steps[PACK];
} Stepping;

static void step_in_lanes(void *context)
{
    const Stepping *job = context;
    pack_steps(job->stepper, job->points, job->steps);
}

static void step_alone(void *context)
{
    Solver *solver = context;
    solver_linearise(solver, 0);
    solver_solve(solver, solver->at->residual, solver->step, 0);
}

static void time_steps(Arena *arena, double peak)
{
    Solver *solver = solver_for(arena, 2, 3, SCALAR);
    PackedOperator *packed = packed_operator_create(solver->op, levels_analysis(solver->levels, 3));
    Stepping job = {.stepper = pack_stepper_create(packed)};
    for (int lane = 0; lane < PACK; lane++) {
        job.points[lane] = solver->x;
        job.steps[lane] = solver->step;
    }
    const double work = factor_work(solver) + assembly_work(solver);
    report("a Newton step alone, P2 on level 3", rate_of(step_alone, solver, work), peak, "G/s ");
    report("the same in lanes", rate_of(step_in_lanes, &job, PACK * work), peak * PACK / LANES,
           "G/s ");
    pack_stepper_free(job.stepper);
    packed_operator_free(packed);
    discard(solver);
}

int main(void)
{
    libraries_use_one_thread();
    batch_set_threads(1);
    Arena arena = {0};
    double *ones = NEW(double, 2 * STREAM_LENGTH);
    for (int k = 0; k < 2 * STREAM_LENGTH; k++)
        ones[k] = 1;
    const double bandwidth = rate_of(stream, ones, 2.0 * sizeof(double) * STREAM_LENGTH);
    const double peak =
        rate_of(multiply_and_add, (double[(SUMS + 1) * LANES]){0}, 1.0 * PEAK_TURNS * SUMS * LANES);
    free(ones);
    printf(
        "one core: %.1f G multiply-adds a second in double precision, and %.1f GB/s from memory\n",
        peak, bandwidth);
    time_steps(&arena, peak);

    Solver *solver = solver_for(&arena, 5, 4, SCALAR);
    report("assembly, P5 on level 4", rate_of(assemble, solver, assembly_work(solver)), peak,
           "G/s ");
    report("L D L', P5 on level 4", rate_of(factor, solver, factor_work(solver)), peak, "G/s ");
    discard(solver);
    solver = solver_for(&arena, 1, 6, "-lap u + u*v^2 = 1; -lap v - u*v^2 = 1");
    report("L U, two fields with P1 on level 6", rate_of(factor, solver, factor_work(solver)), peak,
           "G/s ");
    discard(solver);
    solver = solver_for(&arena, 1, 9, SCALAR);
    const double bytes =
        (sizeof(double) + sizeof(int)) * (double)pattern_entries(&solver->op->pattern) +
        (2 * sizeof(double) + sizeof(int)) * (double)solver->op->free_count;
    report("a sparse product, P1 on level 9", rate_of(multiply, solver, bytes), bandwidth, "GB/s");
    discard(solver);
    arena_free(&arena);
    return 0;
}
