#include "method/newton/solver.h"

#include "base/memory.h"
#include "linalg/dense.h"
#include "linalg/vector.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

Solver *solver_create(Levels *levels, int level, const Progress *progress)
{
    assert(level < levels->count);
    const Operator *op = levels->operators[level];
    const int size = op->size + 1;
    Solver *solver = NEW(Solver, 1);
    *solver = (Solver){
        .levels = levels,
        .progress = progress,
        .level = level,
        .size = size,
        .op = op,
        .x = NEW(double, size),
        .step = NEW(double, size),
        .spare = {NEW(double, size), NEW(double, size)},
        .cycle = {.levels = levels, .level = level, .direct_level = level, .cost = &solver->cost},
        .gmres = {.size = size},
        .product = NEW(double, size)};
    solver->at = multigrid_level(&solver->cycle, level)->at;
    return solver;
}

void solver_free(Solver *solver)
{
    if (!solver)
        return;
    multigrid_free(&solver->cycle);
    gmres_free(&solver->gmres);
    for (int k = 0; k < MAX_BORDERS; k++)
        free(solver->borders[k].eliminated);
    free(solver->x);
    free(solver->step);
    free(solver->spare[0]);
    free(solver->spare[1]);
    free(solver->phase_row);
    free(solver->phase_column);
    free(solver->product);
    free(solver);
}

void solver_load(Solver *solver, const double *u)
{
    operator_restrict(solver->op, u, solver->x);
}

static bool costs_at_most(const Solver *solver, int level, double cost)
{
    return level == levels_root(solver->levels, level) ||
           levels_factor_cost(solver->levels, level) <= cost;
}

/* The cycle goes down while the level below still holds the modes that oscillate, since smoothing
 * cannot reduce those. */
void solver_begin(Solver *solver, bool many_solves)
{
    int *direct = &solver->cycle.direct_level;
    *direct = solver->level;
    solver->prepared = solver->lagging = false;
    /* Jacobi's smoothing is poor above P2, and in the plane such a level has little fill. The
     * slope of a root varies too wildly for a coarser level to stand in. */
    const bool prefers_factors =
        solver->op->dimension == 2 && (solver->op->element_degree > 2 || solver->op->has_roots);
    if (costs_at_most(solver, solver->level,
                      prefers_factors ? FACTOR_BEARABLE
                      : many_solves   ? FACTOR_FOR_MANY_SOLVES
                                      : FACTOR_FOR_ONE_SOLVE))
        return;
    double roughness = solver_roughness(solver).oscillating;
    while (!costs_at_most(solver, *direct, FACTOR_TRIVIAL) &&
           (2 * roughness <= HOLDS_MODES || !costs_at_most(solver, *direct, FACTOR_BEARABLE))) {
        --*direct;
        roughness *= 2;
    }
}

bool solver_is_direct(const Solver *solver)
{
    return solver->cycle.direct_level == solver->level;
}

bool solver_iterates(const Solver *solver)
{
    return !solver_is_direct(solver) || solver->lagging;
}

Roughness solver_roughness(Solver *solver)
{
    evaluation_move(solver->at, solver->x);
    return evaluation_roughness(solver->at);
}

double solver_rate(Solver *solver)
{
    return solver_roughness(solver).rate + solver->levels->scales.slowest_rate;
}

void solver_evaluate(Solver *solver)
{
    evaluation_move(solver->at, solver->x);
    evaluation_residual(solver->at);
    solver->cost += solver->op->cost / 2;
}

static void add_border(Solver *solver, int slot, const double *column, const double *row)
{
    Border *border = &solver->borders[solver->border_count++];
    *border = (Border){slot, column, row,
                       border->eliminated ? border->eliminated : NEW(double, solver->size)};
}

/* A step must be orthogonal to the rotation xi of the point, and the multiplier of B xi takes up
 * what the mesh, which is not quite round, leaves of the residual along it. */
static void set_borders(Solver *solver)
{
    solver->border_count = 0;
    if (solver->normal)
        add_border(solver, solver->op->free_count, solver->at->slopes[0], solver->normal);
    if (!solver->holds_phase)
        return;
    if (!solver->phase_row) {
        solver->phase_row = NEW(double, solver->size);
        solver->phase_column = NEW(double, solver->size);
    }
    evaluation_rotation(solver->at, solver->phase_row, solver->phase_column);
    add_border(solver, solver->op->size, solver->phase_column, solver->phase_row);
}

void solver_linearise(Solver *solver, double shift)
{
    evaluation_move(solver->at, solver->x);
    evaluation_linearise(solver->at, shift);
    set_borders(solver);
    solver->shift = shift;
    solver->prepared = solver->lagging = false;
    solver->cost += solver->op->cost;
}

void solver_relinearise(Solver *solver, double shift)
{
    const Analysis *analysis = solver->cycle.analysis;
    const bool lag =
        solver->prepared && shift == solver->shift && !solver->normal && !solver->holds_phase &&
        solver->border_count == 0 &&
        (!solver_is_direct(solver) ||
         analysis_operations(analysis) > SOLVES_IN_A_FACTORISATION * analysis_fill(analysis));
    solver_linearise(solver, shift);
    solver->prepared = solver->lagging = lag;
}

static bool prepare(Solver *solver)
{
    const int count = solver->border_count;
    solver->prepared = multigrid_prepare(&solver->cycle, solver->shift);
    for (int j = 0; j < count && solver->prepared; j++) {
        const Border *border = &solver->borders[j];
        solver->prepared = multigrid_apply(&solver->cycle, border->column, border->eliminated);
        for (int i = 0; i < count; i++) {
            const double *row = solver->borders[i].row;
            solver->schur[j * count + i] =
                row[border->slot] - vector_dot(solver->op->free_count, row, border->eliminated);
        }
    }
    return solver->prepared;
}

/* Keller's block elimination. An entry that no border frees is zero. */
static bool eliminate(Solver *solver, const double *b, double *x)
{
    const int n = solver->op->free_count;
    const int count = solver->border_count;
    if (!multigrid_apply(&solver->cycle, b, x))
        return false;
    vector_zero(solver->size - n, x + n);
    if (count == 0)
        return true;
    double schur[MAX_BORDERS * MAX_BORDERS];
    double scalars[MAX_BORDERS];
    vector_copy(count * count, solver->schur, schur);
    for (int i = 0; i < count; i++)
        scalars[i] = b[solver->borders[i].slot] - vector_dot(n, solver->borders[i].row, x);
    if (!dense_solve(count, schur, 1, scalars))
        return false;
    for (int j = 0; j < count; j++) {
        vector_add(n, -scalars[j], solver->borders[j].eliminated, x);
        x[solver->borders[j].slot] = scalars[j];
    }
    return true;
}

/* With the cycle on the left, the residual that GMRES minimises is nearly the error. */
static bool apply_preconditioned(void *context, const double *x, double *y)
{
    Solver *solver = context;
    sparse_multiply(&solver->op->pattern, solver->at->jacobian, x, solver->product);
    for (const Border *border = solver->borders; border < solver->borders + solver->border_count;
         border++) {
        vector_add(solver->op->free_count, x[border->slot], border->column, solver->product);
        solver->product[border->slot] = vector_dot(solver->size, border->row, x);
    }
    solver->cost += 2 * COST_OF_PRODUCT * pattern_entries(&solver->op->pattern);
    return !progress_stopped(solver->progress) && eliminate(solver, solver->product, y);
}

/* After a failure it tries fresh factors, and then a finer direct level. */
bool solver_solve(Solver *solver, const double *b, double *x, double tolerance)
{
    for (;;) {
        if ((solver->prepared || prepare(solver)) && eliminate(solver, b, x) &&
            (!solver_iterates(solver) ||
             gmres_solve(&solver->gmres, apply_preconditioned, solver, x, tolerance)))
            return true;
        if (!solver->lagging) {
            if (solver_is_direct(solver) || progress_stopped(solver->progress) ||
                !costs_at_most(solver, solver->cycle.direct_level + 1, FACTOR_BEARABLE))
                return false;
            solver->cycle.direct_level++;
        }
        solver->prepared = solver->lagging = false;
    }
}

/* By Haynsworth's formula, J has one negative eigenvalue more than its part orthogonal to xi if
 * xi . J^-1 xi is negative. */
int solver_negative_count(const Solver *solver)
{
    if (!solver->prepared || solver_iterates(solver) || solver->op->field_count > 1)
        return -1;
    const int count = factors_negative_count(solver->cycle.grids[solver->level].factors);
    if (count < 0 || !solver->holds_phase)
        return count;
    const Border *phase = &solver->borders[solver->border_count - 1];
    return count - (vector_dot(solver->op->free_count, phase->column, phase->eliminated) < 0);
}
