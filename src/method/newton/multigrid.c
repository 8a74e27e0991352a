#include "method/newton/multigrid.h"

#include "base/batch.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

CycleLevel *multigrid_level(Multigrid *cycle, int level)
{
    CycleLevel *grid = &cycle->grids[level];
    if (!grid->at) {
        const Operator *op = cycle->levels->operators[level];
        grid->at = evaluation_create(op);
        grid->inverse_diagonal = NEW(double, op->free_count);
        grid->x = level < cycle->level ? NEW(double, op->free_count) : NULL;
        grid->b = level < cycle->level ? NEW(double, op->free_count) : NULL;
        grid->spare = NEW(double, op->free_count);
    }
    return grid;
}

void multigrid_free(Multigrid *cycle)
{
    for (CycleLevel *grid = cycle->grids; grid <= cycle->grids + cycle->level; grid++) {
        evaluation_free(grid->at);
        free(grid->inverse_diagonal);
        free(grid->x);
        free(grid->b);
        free(grid->spare);
        factors_free(grid->factors);
    }
}

/* Gershgorin's theorem bounds the eigenvalues of D^-1 J. */
static void prepare_smoother(CycleLevel *grid)
{
    const Pattern *pattern = &grid->at->op->pattern;
    const double *jacobian = grid->at->jacobian;
    PARALLEL_FOR(row, pattern->size, {
        double sum = 0;
        double diagonal = 0;
        for (int k = pattern->start[row]; k < pattern->start[row + 1]; k++) {
            sum += fabs(jacobian[k]);
            diagonal += pattern->columns[k] == row ? jacobian[k] : 0;
        }
        grid->inverse_diagonal[row] = 1 / diagonal;
        grid->spare[row] = sum / diagonal;
    });
    vector_scale(pattern->size, 1 / vector_largest(pattern->size, grid->spare, 1),
                 grid->inverse_diagonal);
}

/* The coarse matrices are the Jacobians of the coarse levels at the injected function. */
bool multigrid_prepare(Multigrid *cycle, double shift)
{
    for (int level = cycle->level; level > cycle->direct_level; level--) {
        CycleLevel *fine = &cycle->grids[level];
        Evaluation *coarse = multigrid_level(cycle, level - 1)->at;
        prepare_smoother(fine);
        evaluation_inject(levels_transfer(cycle->levels, level), fine->at, coarse);
        evaluation_linearise(coarse, shift);
        *cycle->cost += coarse->op->cost;
    }
    CycleLevel *bottom = &cycle->grids[cycle->direct_level];
    cycle->analysis = levels_analysis(cycle->levels, cycle->direct_level);
    if (!bottom->factors)
        bottom->factors = factors_create(cycle->analysis);
    const double rate = analysis_has_blocks(cycle->analysis) ? COST_OF_BLOCKS
                        : bottom->at->op->symmetric          ? COST_OF_LDL
                                                             : COST_OF_LU;
    *cycle->cost += rate * analysis_operations(cycle->analysis) +
                    COST_OF_ENTRY * analysis_fill(cycle->analysis);
    return factors_compute(bottom->factors, bottom->at->jacobian);
}

/* Jacobi steps whose weights are the reciprocal roots of the Chebyshev polynomial for the upper
 * part of the spectrum. Unlike Gauss-Seidel's, their result does not depend on the order of the
 * rows. Wider stencils need more steps, for a larger part. */
static int smoothing_steps(const Operator *op)
{
    return op->element_degree + (op->dimension == MAX_DIMENSION && op->element_degree == 1 ? 2 : 1);
}

/* One polynomial spans the steps before the correction and those after it, which damps twice as
 * well as the square of a shorter one. The two halves take its roots in turn. */
static double smoothing_weight(int step, int steps)
{
    const double lowest = SMOOTHED_SPECTRUM / (steps - 1);
    const int degree = 2 * steps, root = step < steps ? 2 * step : 2 * (step - steps) + 1;
    return 2 / (1 + lowest + (1 - lowest) * cos(M_PI * (2 * root + 1) / (2 * degree)));
}

static void smooth(const CycleLevel *grid, double weight, const double *b, const double *from,
                   double *to)
{
    const Pattern *pattern = &grid->at->op->pattern;
    const double *jacobian = grid->at->jacobian;
    PARALLEL_FOR(row, pattern->size,
                 to[row] =
                     from[row] + weight * grid->inverse_diagonal[row] *
                                     (b[row] - sparse_row_times(pattern, jacobian, row, from, 1)));
}

static bool apply_on(Multigrid *cycle, int level, const double *b, double *x);

/* `defect` is working space. */
static bool correct_from_below(Multigrid *cycle, int level, const double *b, double *x,
                               double *defect)
{
    CycleLevel *fine = &cycle->grids[level];
    CycleLevel *coarse = fine - 1;
    const Transfer *transfer = levels_transfer(cycle->levels, level);
    sparse_defect(&fine->at->op->pattern, fine->at->jacobian, x, b, defect);
    evaluation_restrict_residual(transfer, fine->at, defect, coarse->at, coarse->b);
    if (!apply_on(cycle, level - 1, coarse->b, coarse->x))
        return false;
    evaluation_add_correction(transfer, coarse->at, coarse->x, fine->at, x);
    return true;
}

/* The iterate swaps between x and the spare vector an even number of times. */
static bool apply_on(Multigrid *cycle, int level, const double *b, double *x)
{
    CycleLevel *grid = &cycle->grids[level];
    const Operator *op = grid->at->op;
    if (level == cycle->direct_level) {
        *cycle->cost += COST_OF_ENTRY * analysis_fill(cycle->analysis);
        return factors_solve(grid->factors, b, x);
    }
    const int steps = smoothing_steps(op);
    double *iterates[2] = {grid->spare, x};
    const double first_weight = smoothing_weight(0, steps);
    PARALLEL_FOR(row, op->free_count,
                 grid->spare[row] = first_weight * grid->inverse_diagonal[row] * b[row]);
    for (int step = 1; step < 2 * steps; step++) {
        double *from = iterates[(step + 1) % 2];
        double *to = iterates[step % 2];
        if (step == steps && !correct_from_below(cycle, level, b, from, to))
            return false;
        smooth(grid, smoothing_weight(step, steps), b, from, to);
    }
    *cycle->cost += COST_OF_PRODUCT * 2 * steps * pattern_entries(&op->pattern);
    return true;
}

bool multigrid_apply(Multigrid *cycle, const double *b, double *x)
{
    return apply_on(cycle, cycle->level, b, x);
}
