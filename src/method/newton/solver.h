/* One thread's means of solving with a level's Jacobian J, bordered by a few columns and rows:
 *
 *     | J  C | | x |   | b |
 *     | R  D | | s | = | c |
 *
 * Each of the first borders frees an input and holds the point in a plane, as arclength
 * continuation does. Others are the phase conditions of a family. Block elimination with the
 * factors of J solves this on small levels; on large ones it does so with a multigrid cycle, inside
 * GMRES.
 *
 * A vector has `size` entries: the operator's x, and then the multipliers of the phase conditions.
 */
#ifndef CBM_METHOD_NEWTON_SOLVER_H
#define CBM_METHOD_NEWTON_SOLVER_H

#include "base/progress.h"
#include "linalg/gmres.h"
#include "method/newton/multigrid.h"

enum { MAX_BORDERS = MAX_INPUTS + MAX_PHASES };

typedef struct {
    int slot;             /* of its unknown and its equation, in a vector */
    const double *column; /* over the free values */
    const double *row;    /* over a whole vector */
    double *eliminated;   /* J^-1 column */
} Border;

typedef struct {
    Levels *levels;
    const Progress *progress;
    int level, size;
    const Operator *op;
    Evaluation *at;
    double *x, *step; /* vectors for the solver's user */
    double cost;      /* of all that it has done, in units of about a microsecond */

    const double *normals[MAX_INPUTS]; /* of the planes in which the inputs are free; or NULL */
    bool holds_phase;
    bool holds_numbers; /* so that a solve changes none of them */

    /* The rest is its own. */
    double *spare[2];
    Multigrid cycle;
    Gmres gmres;
    double shift;
    bool prepared; /* the cycle is ready */
    bool lagging;  /* it was made for an earlier Jacobian */
    int border_count;
    Border borders[MAX_BORDERS];
    double schur[MAX_BORDERS * MAX_BORDERS]; /* D - R J^-1 C, by columns */
    int phase_count;                         /* the last borders */
    double *phase_rows[MAX_PHASES], *phase_columns[MAX_PHASES], *product, *correction;
} Solver;

/* The level must have been reached. */
Solver *solver_create(Levels *levels, int level, const Progress *progress);
void solver_free(Solver *solver);

/* Two more vectors for its user, which a run on a fine level seldom needs. */
double *solver_spare(Solver *solver, int which);
/* Sets `x` to the free values of a function. */
void solver_load(Solver *solver, const double *u);
/* Chooses the direct level for work near `x`, whatever went before. With `many_solves` for each
 * Jacobian, a factorisation pays on larger levels. */
void solver_begin(Solver *solver, bool many_solves);
bool solver_is_direct(const Solver *solver);
/* Does a solve end at a tolerance rather than at rounding? */
bool solver_iterates(const Solver *solver);

/* Each of these moves `at` to `x`. */

/* Does a continuous motion that keeps the problem change the point? */
bool solver_is_on_family(Solver *solver);
Roughness solver_roughness(Solver *solver);
/* The rate against which an eigenvalue is small: that of the reaction, and of the longest wave. */
double solver_rate(Solver *solver);
/* Is the term of a phase condition's multiplier more than that share of the equation's own? */
bool solver_drifts(Solver *solver, double drift, double share);
/* Sets the residual alone. */
void solver_evaluate(Solver *solver);
/* Sets the residual, and the matrix to F'(x) + shift B. */
void solver_linearise(Solver *solver, double shift);
/* The same for an x near the last one. Where that saves work, the old factors and coarse matrices
 * go on serving as the preconditioner. */
void solver_relinearise(Solver *solver, double shift);

/* An iterative solve ends at that relative error. x must not be b. Fails if the matrix is singular.
 */
bool solver_solve(Solver *solver, const double *b, double *x, double tolerance);
/* The negative eigenvalues of the matrix that has just been solved with, leaving out those of
 * phases which are held; or -1 if its factors do not tell. */
int solver_negative_count(const Solver *solver);

#endif
