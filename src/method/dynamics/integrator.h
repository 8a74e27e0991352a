/* Steps of B dx/dt + F(x) = 0, by the backward differentiation formulas of SUNDIALS's IDA. B may be
 * singular: an equation with no rate holds at every instant. */
#ifndef CBM_METHOD_DYNAMICS_INTEGRATOR_H
#define CBM_METHOD_DYNAMICS_INTEGRATOR_H

#include "method/newton/solver.h"

typedef struct {
    double time, step; /* the last */
    double *x, *velocity;
    double speed; /* the height of the velocity, in the fields that have a rate */

    double *error; /* what integrator_spread_error has made of the errors so far */

    /* The rest is its own. */
    Solver *solver;
    const Subgroup *symmetries;
    double tolerance, rate;
    double origin; /* of IDA's clock, which is set back whenever its steps near rounding */
    double lag;    /* of the error behind the time */
    double way;    /* that the state has gone since the matrix was made */
    bool has_rate[MAX_FIELDS];
    struct Library *library;
} Integrator;

/* Starts from the solver's x, whose fields with no rate it puts right. The symmetries are kept, and
 * must outlive it. NULL if the equations cannot be met there. */
Integrator *integrator_open(Solver *solver, const Subgroup *symmetries, double time,
                            double tolerance);
void integrator_close(Integrator *integrator);
/* One step, which does not pass `until`. */
bool integrator_step(Integrator *integrator, double until);
/* Adds an error for the last step, and lets the linearised problem act on the sum for that long. */
void integrator_spread_error(Integrator *integrator);
/* The state a while ago, within the last step. */
void integrator_recall(const Integrator *integrator, double ago, double *x);

#endif
