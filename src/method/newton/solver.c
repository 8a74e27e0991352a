#include "method/newton/solver.h"

#include "base/memory.h"
#include "linalg/dense.h"
#include "linalg/vector.h"
#include "operator/families.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

Solver *solver_create(Levels *levels, int level, const Progress *progress)
{
    assert(level < levels->count);
    const Operator *op = levels->operators[level];
    const int size = op->size + MAX_PHASES;
    Solver *solver = NEW(Solver, 1);
    *solver = (Solver){
        .levels = levels,
        .progress = progress,
        .level = level,
        .size = size,
        .op = op,
        .x = NEW(double, size),
        .step = NEW(double, size),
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
    for (int k = 0; k < MAX_PHASES; k++) {
        free(solver->phase_rows[k]);
        free(solver->phase_columns[k]);
    }
    free(solver->correction);
    free(solver->product);
    free(solver);
}

double *solver_spare(Solver *solver, int which)
{
    if (!solver->spare[which])
        solver->spare[which] = NEW(double, solver->size);
    return solver->spare[which];
}

void solver_load(Solver *solver, const double *u)
{
    operator_restrict(solver->op, u, solver->x);
}

/* Jacobi's smoothing needs every equation to be of second order. */
static bool costs_at_most(const Solver *solver, int level, double cost)
{
    return level == levels_root(solver->levels, level) || solver->op->is_reduced ||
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
        solver->op->dimension == 2 && (solver->op->element_degree > 2 || solver->op->softness > 0);
    if (costs_at_most(solver, solver->level,
                      prefers_factors ? FACTOR_BEARABLE
                      : many_solves   ? FACTOR_FOR_MANY_SOLVES
                                      : FACTOR_FOR_ONE_SOLVE))
        return;
    double roughness = solver_roughness(solver).oscillating;
    const double trivial = fmax(FACTOR_TRIVIAL, FACTOR_FOR_EACH_UNKNOWN * solver->op->free_count);
    while (!costs_at_most(solver, *direct, trivial) &&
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

/* The multiplier's term is a first derivative over the longest wave's wavenumber. So in an equation
 * of first order it changes the period, by its ratio to that wavenumber. */
bool solver_drifts(Solver *solver, double drift, double share)
{
    return drift != 0 &&
           fabs(drift) > share * (solver->op->has_first_order ? solver->levels->scales.wavenumber
                                                              : solver_rate(solver));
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

static int find_motions(Solver *solver)
{
    for (int k = 0; k < solver->op->dimension && !solver->phase_rows[k]; k++) {
        solver->phase_rows[k] = NEW(double, solver->size);
        solver->phase_columns[k] = NEW(double, solver->size);
    }
    return evaluation_motions(solver->at, solver->levels->motions, solver->phase_rows,
                              solver->phase_columns);
}

bool solver_is_on_family(Solver *solver)
{
    if (!solver->levels->motions)
        return false;
    evaluation_move(solver->at, solver->x);
    return levels_are_round(solver->levels)
               ? rotation_moves(solver->levels, solver->level, solver->at->u)
               : find_motions(solver) > 0;
}

/* A step must be orthogonal to the change xi that a motion makes of the point, and the multiplier
 * of B xi takes up what the mesh, which the motion does not keep, leaves of the residual along it.
 */
static void set_borders(Solver *solver)
{
    solver->border_count = 0;
    for (int k = 0; k < MAX_INPUTS && solver->normals[k]; k++)
        add_border(solver, solver->op->free_count + k, solver->at->slopes[k], solver->normals[k]);
    solver->phase_count = solver->holds_phase ? find_motions(solver) : 0;
    for (int k = 0; k < solver->phase_count; k++)
        add_border(solver, solver->op->size + k, solver->phase_columns[k], solver->phase_rows[k]);
}

void solver_linearise(Solver *solver, double shift)
{
    evaluation_move(solver->at, solver->x);
    evaluation_linearise(solver->at, shift);
    if (solver->holds_numbers)
        evaluation_hold_numbers(solver->at);
    set_borders(solver);
    solver->shift = shift;
    solver->prepared = solver->lagging = false;
    solver->cost += solver->op->cost;
}

void solver_relinearise(Solver *solver, double shift)
{
    const Analysis *analysis = solver->cycle.analysis;
    const bool lag =
        solver->prepared && shift == solver->shift && !solver->normals[0] && !solver->holds_phase &&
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

static void multiply(Solver *solver, const double *x, double *y)
{
    sparse_multiply(&solver->op->pattern, solver->at->jacobian, x, y);
    for (const Border *border = solver->borders; border < solver->borders + solver->border_count;
         border++) {
        vector_add(solver->op->free_count, x[border->slot], border->column, y);
        y[border->slot] = vector_dot(solver->size, border->row, x);
    }
    solver->cost += 2 * COST_OF_PRODUCT * pattern_entries(&solver->op->pattern);
}

/* With the cycle on the left, the residual that GMRES minimises is nearly the error. */
static bool apply_preconditioned(void *context, const double *x, double *y)
{
    Solver *solver = context;
    multiply(solver, x, solver->product);
    return !progress_stopped(solver->progress) && eliminate(solver, solver->product, y);
}

/* A mesh hardly pins a translate, so J is singular but for rounding. One step of refinement makes
 * block elimination stable even then (Govaerts and Pryce). */
static bool refine(Solver *solver, const double *b, double *x)
{
    if (solver->phase_count == 0 || levels_are_round(solver->levels))
        return true;
    solver->correction = solver->correction ? solver->correction : NEW(double, solver->size);
    multiply(solver, x, solver->product);
    vector_add(solver->size, -1, b, solver->product);
    const bool solved = eliminate(solver, solver->product, solver->correction);
    vector_add(solver->size, -1, solver->correction, x);
    return solved;
}

/* After a failure it tries fresh factors, and then a finer direct level. */
bool solver_solve(Solver *solver, const double *b, double *x, double tolerance)
{
    for (;;) {
        if ((solver->prepared || prepare(solver)) && eliminate(solver, b, x) &&
            (solver_iterates(solver)
                 ? gmres_solve(&solver->gmres, apply_preconditioned, solver, x, tolerance)
                 : refine(solver, b, x)))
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

/* By Haynsworth's formula, J has as many more negative eigenvalues than its part orthogonal to the
 * changes xi as the matrix xi . J^-1 xi has. */
int solver_negative_count(const Solver *solver)
{
    if (!solver->prepared || solver_iterates(solver) || solver->op->field_count > 1 ||
        solver->op->is_reduced)
        return -1;
    int count = factors_negative_count(solver->cycle.grids[solver->level].factors);
    const int n = solver->phase_count;
    const Border *phases = solver->borders + solver->border_count - n;
    double matrix[MAX_PHASES * MAX_PHASES], eigenvalues[MAX_PHASES];
    for (int k = 0; k < n * n; k++)
        matrix[k] =
            vector_dot(solver->op->free_count, phases[k / n].column, phases[k % n].eliminated);
    if (count < 0 || (n > 0 && !dense_symmetric_eigenvalues(n, matrix, eigenvalues)))
        return -1;
    for (int k = 0; k < n; k++)
        count -= eigenvalues[k] < 0;
    return count;
}
