/* The time-dependent problem on one level, and the watch for what becomes of it. */
#ifndef CBM_METHOD_DYNAMICS_FLOW_H
#define CBM_METHOD_DYNAMICS_FLOW_H

#include "method/dynamics/evolution.h"
#include "method/dynamics/integrator.h"

typedef struct {
    double until;     /* or INFINITY */
    double tolerance; /* of a step */
    double rest;      /* it has settled within this share of its reference height from a solution */
    double span;      /* a height that counts as reached from the start; or 0 */
    bool watches_errors;
} FlowOptions;

/* A plane across the path, to which an orbit returns. */
typedef struct {
    double *x, *normal;
    double time;
    double side;      /* of the last state */
    double excursion; /* the farthest that it has been from x */
} Section;

typedef struct {
    FlowOptions options;
    double time, *u;        /* the state, as a function */
    double height, tallest; /* now, and so far */
    double gain;            /* the height's derivative by log t */
    double first_height, first_rate;
    double quickening; /* its rate, over the first */
    double period;     /* once it is periodic */
    bool is_sensitive; /* its errors could have grown enough to turn it aside */
    double cost;
    int steps;

    /* The rest is its own. */
    Solver *solver, *watcher;
    Integrator *integrator;
    Subgroup symmetries;
    Section section;
} Flow;

/* Puts a flow, which is zeroed but for its options or else has been on other levels, at that state.
 * It keeps the symmetries. Fails if the equations cannot be met there. */
bool flow_place(Flow *flow, Levels *levels, int level, const Subgroup *symmetries, const double *u,
                double time, const Progress *progress);
FlowEnd flow_step(Flow *flow);
/* Its errors as a function, which the caller frees; and the same put back, on any level. */
double *flow_errors(const Flow *flow);
void flow_set_errors(Flow *flow, const double *errors);
/* The height against which a distance from the state counts as small. */
double flow_reference(const Flow *flow);
void flow_finish(Flow *flow);

#endif
