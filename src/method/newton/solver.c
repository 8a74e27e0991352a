#include "method/newton/solver.h"

#include "base/batch.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* Sizes of levels, by dimension. Up to the first, a factorisation costs less than the cycle above
 * it; up to the second, less than a whole iterative solve; up to the third, less than many; and
 * beyond the last it costs too much to fall back on. */
static const double TRIVIAL[MAX_DIMENSION] = {INFINITY, 200, 200};
static const double SMALL[MAX_DIMENSION] = {INFINITY, 1500, 800};
static const double MODERATE[MAX_DIMENSION] = {INFINITY, 20000, 1500};
static const double BEARABLE[MAX_DIMENSION] = {INFINITY, 150000, 40000};
/* The k h up to which the direct level holds the modes that smoothing cannot reduce. */
static const double HOLDS_MODES = 2.2;
/* Old factors are kept if new ones would cost this many operations for each of their entries. */
static const double SOLVES_IN_A_FACTORISATION = 30;

Solver *solver_create(Levels *levels, int level, const Progress *progress)
{
    const int size = levels_system(levels, level)->size;
    Solver *solver = NEW(Solver, 1);
    solver->levels = levels;
    solver->progress = progress;
    solver->level = solver->direct_level = level;
    solver->residual = NEW(double, size);
    solver->gmres.size = size;
    for (int i = 0; i < LENGTH(solver->work); i++)
        solver->work[i] = NEW(double, size);
    return solver;
}

void solver_free(Solver *solver)
{
    if (!solver)
        return;
    for (Rung *rung = solver->rungs; rung <= solver->rungs + solver->level; rung++) {
        free(rung->u);
        free(rung->jacobian);
        free(rung->scratch);
        factors_free(rung->factors);
    }
    for (int i = 0; i < LENGTH(solver->work); i++)
        free(solver->work[i]);
    gmres_free(&solver->gmres);
    free(solver->gauge_scratch);
    free(solver->residual);
    free(solver);
}

static Rung *rung_at(Solver *solver, int level)
{
    Rung *rung = &solver->rungs[level];
    if (!rung->u) {
        const System *system = levels_system(solver->levels, level);
        const size_t size = (size_t)system->size;
        rung->u = NEW(double, 5 * size);
        rung->inverse_diagonal = rung->u + size;
        rung->x = rung->u + 2 * size;
        rung->b = rung->u + 3 * size;
        rung->spare = rung->u + 4 * size;
        rung->jacobian = NEW(double, pattern_entries(&system->pattern));
        rung->scratch = system_scratch(system);
    }
    return rung;
}

void solver_use_levels(Solver *solver, Levels *levels)
{
    free(solver->gauge_scratch);
    solver->gauge_scratch = NULL;
    solver->levels = levels;
    solver->factored = solver->lagging = false;
    for (int level = 0; level <= solver->level; level++) {
        Rung *rung = &solver->rungs[level];
        free(rung->scratch);
        rung->scratch = rung->u ? system_scratch(levels_system(levels, level)) : NULL;
    }
}

static bool level_is_within(const Levels *levels, int level, const double *sizes)
{
    return level == 0 || levels_size(levels, level) <= sizes[levels->model->dimension - 1];
}

static bool is_within(const Solver *solver, int level, const double *sizes)
{
    return level_is_within(solver->levels, level, sizes);
}

bool solver_can_factor(const Levels *levels, int level)
{
    return level_is_within(levels, level, MODERATE);
}

Roughness solver_roughness(Solver *solver, const double *u)
{
    const RoughnessGauge *gauge = solver->levels->at[solver->level].gauge;
    if (!solver->gauge_scratch)
        solver->gauge_scratch = roughness_scratch(gauge);
    return roughness_in(gauge, u, solver->gauge_scratch);
}

void solver_begin(Solver *solver, const double *u, bool many_solves)
{
    solver->direct_level = solver->level;
    solver->factored = solver->lagging = false;
    if (is_within(solver, solver->level, many_solves ? MODERATE : SMALL))
        return;
    double roughness = solver_roughness(solver, u).oscillating;
    while (!is_within(solver, solver->direct_level, TRIVIAL) &&
           (2 * roughness <= HOLDS_MODES || !is_within(solver, solver->direct_level, BEARABLE))) {
        solver->direct_level--;
        roughness *= 2;
    }
}

static double assembly_cost(const System *system)
{
    return 1 + 0.005 * pattern_entries(&system->pattern);
}

void solver_linearise(Solver *solver, const double *u, double shift)
{
    const System *system = solver_system(solver);
    Rung *rung = rung_at(solver, solver->level);
    system_linearise(system, u, shift, solver->residual, rung->jacobian, rung->scratch);
    if (!solver_is_direct(solver))
        transfer_inject(levels_transfer(solver->levels, solver->level), system->field_count, u,
                        rung_at(solver, solver->level - 1)->u);
    solver->shift = shift;
    solver->factored = solver->lagging = false;
    solver->cost += assembly_cost(system);
}

void solver_relinearise(Solver *solver, const double *u, double shift)
{
    const Analysis *analysis = solver->factored ? solver->analysis : NULL;
    const bool lag =
        analysis && shift == solver->shift &&
        (!solver_is_direct(solver) ||
         analysis_operations(analysis) > SOLVES_IN_A_FACTORISATION * analysis_fill(analysis));
    solver_linearise(solver, u, shift);
    solver->factored = solver->lagging = lag;
}

void solver_evaluate(Solver *solver, const double *u)
{
    system_residual(solver_system(solver), u, solver->residual,
                    rung_at(solver, solver->level)->scratch);
    solver->cost += assembly_cost(solver_system(solver)) / 2;
}

/* Gershgorin's theorem bounds the eigenvalues of D^-1 J, here within each field. */
static void prepare_smoother(const System *system, Rung *rung)
{
    const Pattern *pattern = &system->pattern;
    const int m = system->field_count;
    PARALLEL_FOR(row, system->size, {
        double sum = 0;
        double diagonal = 0;
        for (int k = pattern->start[row] + row % m; k < pattern->start[row + 1]; k += m) {
            sum += fabs(rung->jacobian[k]);
            diagonal += pattern->columns[k] == row ? rung->jacobian[k] : 0;
        }
        rung->inverse_diagonal[row] = 1 / diagonal;
        rung->spare[row] = sum / diagonal;
    });
    vector_scale(system->size, 1 / vector_largest(system->size, rung->spare, 1),
                 rung->inverse_diagonal);
}

/* The coarse matrices are the Jacobians of the coarse levels at the injected function. */
static bool factor(Solver *solver)
{
    for (int level = solver->level; level >= solver->direct_level; level--) {
        const System *system = levels_system(solver->levels, level);
        Rung *rung = rung_at(solver, level);
        if (level < solver->level - 1)
            transfer_inject(levels_transfer(solver->levels, level + 1), system->field_count,
                            rung[1].u, rung->u);
        if (level < solver->level)
            system_linearise(system, rung->u, solver->shift, rung->spare, rung->jacobian,
                             rung->scratch);
        if (level > solver->direct_level)
            prepare_smoother(system, rung);
    }
    Rung *bottom = &solver->rungs[solver->direct_level];
    const Analysis *analysis = solver->analysis =
        levels_analysis(solver->levels, solver->direct_level);
    if (!bottom->factors)
        bottom->factors = factors_create(analysis);
    solver->cost +=
        (solver_system(solver)->symmetric ? 3e-4 : 9e-4) * analysis_operations(analysis) +
        0.004 * analysis_fill(analysis);
    solver->factored = factors_compute(bottom->factors, bottom->jacobian);
    return solver->factored;
}

/* Jacobi steps whose weights are the reciprocal roots of the Chebyshev polynomial for the upper
 * part of the spectrum. Unlike Gauss-Seidel's, their result does not depend on the order of the
 * rows. */
static int smoothing_steps(const Space *space)
{
    return space->dimension == 3 || space->degree == 2 ? 3 : 2;
}

static double smoothing_weight(int step, int steps)
{
    const double lowest = steps == 2 ? 0.2 : 0.1;
    return 2 / (1 + lowest + (1 - lowest) * cos(M_PI * (step + 0.5) / steps));
}

static void smooth(const System *system, const Rung *rung, double weight, const double *b,
                   const double *from, double *to)
{
    PARALLEL_FOR(
        row, system->size,
        to[row] = from[row] +
                  weight * rung->inverse_diagonal[row] *
                      (b[row] - sparse_row_times(&system->pattern, rung->jacobian, row, from, 1)));
}

/* x ~ J^-1 b by a V cycle. The iterate swaps between x and the spare vector an even number of
 * times. */
static bool cycle(Solver *solver, int level, const double *b, double *x)
{
    const System *system = levels_system(solver->levels, level);
    Rung *rung = &solver->rungs[level];
    if (level == solver->direct_level) {
        solver->cost += 0.003 * analysis_fill(solver->analysis);
        return factors_solve(rung->factors, b, x);
    }
    const Transfer *transfer = levels_transfer(solver->levels, level);
    const int steps = smoothing_steps(system->space);
    double *iterates[2] = {rung->spare, x};
    const double first_weight = smoothing_weight(0, steps);
    PARALLEL_FOR(row, system->size,
                 rung->spare[row] = first_weight * rung->inverse_diagonal[row] * b[row]);
    for (int step = 1; step < 2 * steps; step++) {
        double *from = iterates[(step + 1) % 2];
        double *to = iterates[step % 2];
        if (step == steps) {
            sparse_defect(&system->pattern, rung->jacobian, from, b, to);
            transfer_restrict(transfer, system->field_count, to, rung[-1].b);
            system_clear_fixed(levels_system(solver->levels, level - 1), rung[-1].b);
            if (!cycle(solver, level - 1, rung[-1].b, rung[-1].x))
                return false;
            transfer_interpolate(transfer, system->field_count, rung[-1].x, to);
            vector_add(system->size, 1, to, from);
        }
        smooth(system, rung, smoothing_weight(step % steps, steps), b, from, to);
    }
    solver->cost += 0.0012 * steps * pattern_entries(&system->pattern);
    return true;
}

/* GMRES works in the problem's units, so that it weighs the fields of a system alike. */
static void change_units(const Solver *solver, bool to_units, const double *from, double *to)
{
    const Scales *scales = &solver->levels->scales;
    const int m = scales->field_count;
    for (int i = 0; i < m; i++) {
        const double factor = to_units ? 1 / scales->unit[i] : scales->unit[i];
        PARALLEL_FOR(n, solver->gmres.size / m, to[n * m + i] = factor * from[n * m + i]);
    }
}

/* With the cycle on the left, the residual that GMRES minimises is nearly the error. */
static bool apply_preconditioned(void *context, const double *x, double *y)
{
    Solver *solver = context;
    const System *system = solver_system(solver);
    const Rung *rung = &solver->rungs[solver->level];
    if (system->field_count > 1) {
        change_units(solver, false, x, rung->x);
        x = rung->x;
    }
    sparse_multiply(&system->pattern, rung->jacobian, x, rung->b);
    if (progress_stopped(solver->progress) || !cycle(solver, solver->level, rung->b, y))
        return false;
    if (system->field_count > 1)
        change_units(solver, true, y, y);
    return true;
}

static bool iterate(Solver *solver, double *x, double tolerance)
{
    const bool several = solver->levels->model->field_count > 1;
    if (several)
        change_units(solver, true, x, x);
    if (!gmres_solve(&solver->gmres, apply_preconditioned, solver, x, tolerance))
        return false;
    if (several)
        change_units(solver, false, x, x);
    return true;
}

bool solver_solve(Solver *solver, const double *b, double *x, double tolerance)
{
    for (;;) {
        if ((solver->factored || factor(solver)) && cycle(solver, solver->level, b, x) &&
            (!solver_iterates(solver) || iterate(solver, x, tolerance)))
            return true;
        if (solver->lagging) {
            solver->factored = solver->lagging = false;
            continue;
        }
        if (solver_is_direct(solver) || !is_within(solver, solver->direct_level + 1, BEARABLE) ||
            progress_stopped(solver->progress))
            return false;
        solver->direct_level++;
        solver->factored = false;
    }
}

int solver_negative_count(const Solver *solver)
{
    return solver->factored && !solver_iterates(solver) && solver_system(solver)->field_count == 1
               ? factors_negative_count(solver->rungs[solver->level].factors)
               : -1;
}
