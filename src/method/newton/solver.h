/* One thread's means of linearising a level and solving with its Jacobian: a factorisation on small
 * levels, and on large ones GMRES around a multigrid cycle that ends in a factorisation. */
#ifndef CBM_METHOD_NEWTON_SOLVER_H
#define CBM_METHOD_NEWTON_SOLVER_H

#include "base/progress.h"
#include "linalg/gmres.h"
#include "operator/levels.h"

/* What one level of the cycle needs; all NULL until it is first used. */
typedef struct {
    double *u, *jacobian, *scratch;
    double *inverse_diagonal; /* scaled so that the eigenvalues of its product with J are below 1 */
    double *x, *b, *spare;
    Factors *factors;
} Rung;

typedef struct {
    Levels *levels;
    const Progress *progress;
    int level;
    int direct_level; /* where the cycle ends: `level` itself for a direct solve */
    double shift;
    double *residual; /* F at the last linearisation */
    bool factored;    /* the cycle is ready */
    bool lagging;     /* it was made for an earlier Jacobian */
    Rung rungs[MAX_LEVEL + 1];
    Gmres gmres;
    double *gauge_scratch;
    double *work[3];          /* vectors for the solver's user */
    const Analysis *analysis; /* of the direct level, once it has been factored */
    double cost;              /* of all that it has done, in units of about a microsecond */
} Solver;

Solver *solver_create(Levels *levels, int level, const Progress *progress);
void solver_free(Solver *solver);

/* Goes on with a levels that has the same patterns. */
void solver_use_levels(Solver *solver, Levels *levels);
/* Is the level small enough to be solved directly when there are many solves? */
bool solver_can_factor(const Levels *levels, int level);

static inline const System *solver_system(const Solver *solver)
{
    return levels_system(solver->levels, solver->level);
}

Roughness solver_roughness(Solver *solver, const double *u);

/* Chooses the direct level for work near u, whatever went before. With `many_solves` for each
 * Jacobian, a factorisation pays on larger levels. */
void solver_begin(Solver *solver, const double *u, bool many_solves);
static inline bool solver_is_direct(const Solver *solver)
{
    return solver->direct_level == solver->level;
}

/* Does a solve end at a tolerance rather than at rounding? */
static inline bool solver_iterates(const Solver *solver)
{
    return !solver_is_direct(solver) || solver->lagging;
}

/* Sets `residual`, and the matrix to F'(u) + shift B. */
void solver_linearise(Solver *solver, const double *u, double shift);
/* The same for a u near the last one. Where that saves work, the old factors and coarse matrices go
 * on serving as the preconditioner. */
void solver_relinearise(Solver *solver, const double *u, double shift);
/* Sets `residual` alone. */
void solver_evaluate(Solver *solver, const double *u);
/* An iterative solve ends at that relative error. x must not be b. Fails if the matrix is singular.
 */
bool solver_solve(Solver *solver, const double *b, double *x, double tolerance);
/* The negative eigenvalues of a matrix that has been solved with directly, if its factors tell; or
 * -1. */
int solver_negative_count(const Solver *solver);

#endif
