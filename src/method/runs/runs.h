/* Batches of Newton runs on one level, and the merging of what they find. Runs of a batch are
 * independent and are merged in order, so threads and ranks never change an answer. */
#ifndef CBM_METHOD_RUNS_RUNS_H
#define CBM_METHOD_RUNS_RUNS_H

#include "method/newton/newton.h"

/* All that a run tells beside its values. */
typedef struct {
    NewtonResult newton;
    Traits traits;
    Stage stage;
    double cost;
} Outcome;

typedef struct {
    /* A guess on this level, or NULL. The result inherits its past, and is measured against it if
     * it comes from the level below. */
    const Solution *parent;
    Origin origin; /* of a result that is not simply its parent again */
    int far_roots;
    bool continues;       /* it starts at or next to its parent, to follow it */
    bool evenly_spaced;   /* it starts at a pure mode, which puts fronts where they balance */
    bool stays_symmetric; /* although quadrature at a jump may not be */
    bool mirrored;  /* on a round domain, it keeps the mirror in the x axis, and so cannot turn */
    double *values; /* the start, and then the result; NULL to start from the parent */
    const Solution *avoid; /* deflated, so that the run cannot fall back into it; or NULL */
    Outcome outcome;
    Solution *found; /* after merging: the catalogue's solution that it ended at, or NULL */
} Run;

/* Makes a run's start in the solver's x, which is zero, on the thread that will use it. */
typedef void Starter(void *context, int position, Solver *solver, Run *run);

/* The work on one level: a solver for each thread, and what has been found with them. */
typedef struct {
    Levels *levels;
    int level;
    const Operator *op;
    const Progress *progress;
    Solver **solvers;
    int workers;
    struct Lockstep *lockstep; /* made when first needed */
    Catalogue found;
    /* Where failed runs came near to a solution. Their uncertainty is their shortest step. */
    SolutionSet misses;
    NewtonReport report;
    int copies;     /* of other solutions, that were taken out of `found` */
    int below_root; /* of its runs */
    double cost;
    double accuracy;      /* of Newton's method; 0 for the usual */
    double softness;      /* of roots; 0 for the operator's */
    bool watch_stability; /* follow each solution's index and gap until they settle */
    bool is_hasty;        /* it has more solutions than it can follow, and drops the hard ones */
    bool runs_to_the_end; /* even when a run is falling into a known solution */
} LevelWork;

/* The level must have been reached. `by_class` keeps one solution of each symmetry class. */
LevelWork work_open(Levels *levels, int level, bool by_class, const Progress *progress);
/* Frees the solvers and keeps the rest, so that a finished level holds little memory. */
void work_release_solvers(LevelWork *work);
void work_close(LevelWork *work);
Solver *work_solver(LevelWork *work, int worker);
/* Do the runs of a long batch with a Starter go in lockstep? The longer it is, the less each costs.
 */
bool work_has_lockstep(const LevelWork *work);

/* Solves every run; `start` may be NULL. Fails only if stopped, having freed their values. */
bool runs_solve(LevelWork *work, Run *runs, int count, Starter *start, void *context, Error *error);
/* Enters solved runs in the catalogue, in order, and frees their values. */
void runs_merge(LevelWork *work, Run *runs, int count);
/* Does it follow a solution of the level below? */
bool run_refines(const Run *run, int level);
/* Follows each guess, which is on level `from`, to a solution of this level, and merges them. */
bool work_follow(LevelWork *work, const SolutionSet *guesses, int from, Error *error);

/* Sets a stage's changes: those from `parent` to u, whose L2 norm is given. `difference` is working
 * space for a function. */
void measure_change(const Operator *op, const double *u, double norm, const double *parent,
                    double *difference, Stage *stage);
/* Sets the changes of a solved run to those from its parent, whatever level that came from. Returns
 * the relative one, or INFINITY if the run failed. */
double run_measure_from_start(const LevelWork *work, Run *run);
/* The members of `set`, on level `from`, as guesses on level `to`. */
SolutionSet set_move(const Levels *levels, const SolutionSet *set, int from, int to);

#endif
