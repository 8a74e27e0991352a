/* One run of a batch, from its start to what is measured of its result. */
#ifndef CBM_METHOD_RUNS_RUN_H
#define CBM_METHOD_RUNS_RUN_H

#include "method/runs/runs.h"

typedef struct {
    LevelWork *work;
    Run *runs;
    Starter *start;
    void *context;
} Batch;

typedef struct {
    NewtonOptions options;
    Subgroup subgroup; /* to which those may point */
} RunSettings;

/* These two are for ranks_run, with a Batch as the context. */
void run_alone(void *context, int position, int worker);
void run_share(void *context, int position, int owner);

/* The parts of run_alone, but for Newton's method. */

/* The worker's solver, with the start in its x; or NULL if the work has been stopped. */
Solver *run_start(const Batch *batch, int position, int worker);
void run_settle(const LevelWork *work, Solver *solver, const Run *run, RunSettings *settings);
/* The solver's x is where Newton's method has ended. */
void run_conclude(const LevelWork *work, Solver *solver, Run *run, NewtonResult result);

#endif
