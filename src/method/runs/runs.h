/* Batches of Newton runs on one level, and the merging of what they find. */
#ifndef CBM_METHOD_RUNS_RUNS_H
#define CBM_METHOD_RUNS_RUNS_H

#include "method/newton/newton.h"

/* A batch's size is fixed, so that what each run knows of the others never depends on the threads.
 */
enum { BATCH = 32 };
/* A run that ends this far from the parent it should follow is tried again from the parent itself.
 */
static const double ASTRAY = 0.3;
/* The gap, as a share of the reaction's rate, with which the mesh can pin a solution that is free
 * to slide. */
static const double SLIDING = 1e-5;

/* All that a run tells beside its values. */
typedef struct {
    NewtonResult newton;
    Traits traits;
    Stage stage;
    double cost;
} Outcome;

typedef struct {
    /* A guess on this level. The result is measured against it and inherits its past. May be NULL.
     */
    const Solution *parent;
    Origin origin; /* of a result that is not simply its parent again */
    int far_roots;
    bool continues;     /* it starts at or next to its parent, to follow it */
    bool evenly_spaced; /* it starts at a pure mode, which puts fronts where they balance */
    bool mirrored;  /* on a round domain, it keeps the mirror in the x axis, and so cannot turn */
    double *values; /* the start, and then the result; NULL to start from the parent */
    const Solution *avoid; /* deflated, so that the run cannot fall back into it; or NULL */
    Outcome outcome;
    Solution *found; /* after merging: the catalogue's solution that it ended at, or NULL */
} Run;

/* Fills run->values, a zeroed vector, on the thread that will use it. */
typedef void Starter(void *context, int position, Solver *solver, Run *run);

/* A level's solvers, one for each thread, and the solutions found with them. */
typedef struct {
    Levels *levels;
    int level;
    const Progress *progress;
    Solver **solvers;
    int workers;
    Catalogue found;
    SolutionSet misses; /* where failed runs came near to a solution */
    NewtonReport report;
    double cost;
    bool watch_stability; /* follow each solution's index and gap until they settle */
    bool runs_to_the_end; /* even when a run is falling into a known solution */
} LevelWork;

/* The level must have been reached. `by_class` keeps one solution of each symmetry class. */
LevelWork work_open(Levels *levels, int level, bool by_class, const Progress *progress);
/* Frees the solvers and keeps the rest, so that a finished level holds little memory. */
void work_rest(LevelWork *work);
void work_close(LevelWork *work);
Solver *work_solver(LevelWork *work, int worker);

/* Solves every run; `start` may be NULL. Fails only if stopped, having freed their values. */
bool runs_solve(LevelWork *work, Run *runs, int count, Starter *start, void *context, Error *error);
/* The values of the solution on the level below that the run descends from, or NULL. */
const double *run_coarse_parent(const Run *run, int level);
/* Enters solved runs in the catalogue, in order, and frees their values. */
void runs_merge(LevelWork *work, Run *runs, int count);
/* Follows each guess to a solution of this level, and merges them. */
bool work_follow(LevelWork *work, const SolutionSet *guesses, Error *error);

/* Measures a solution; a parent is the one it refines. Uses all the solver's work vectors. */
void solution_measure(Solver *solver, const double *u, const double *parent, Traits *traits,
                      Stage *stage);
/* The members of `set`, on level `from`, as guesses on level `to`. */
SolutionSet set_move(const Levels *levels, const SolutionSet *set, int from, int to);

#endif
