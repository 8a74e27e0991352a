/* One path of the time-dependent problem: its states, and what became of it. */
#ifndef CBM_METHOD_DYNAMICS_EVOLUTION_H
#define CBM_METHOD_DYNAMICS_EVOLUTION_H

#include <stdbool.h>

typedef enum {
    FLOW_GOES_ON, /* when the budget is spent */
    FLOW_SETTLED,
    FLOW_BLEW_UP,
    FLOW_GROWS, /* without bound, but not in a finite time */
    FLOW_PERIODIC,
    FLOW_AT_END, /* of the time that was asked for */
    FLOW_FAILED,
    FLOW_STOPPED
} FlowEnd;

/* Where a path that has settled stands in the list of solutions. */
typedef enum {
    REST_UNKNOWN, /* Newton's method finds no solution there */
    REST_LISTED,
    REST_NEW,
    REST_ON_CONTINUUM, /* for which another member stands */
    REST_EXCLUDED      /* by an assumption */
} Rest;

typedef struct {
    double time, *u;
} Moment;

/* Shared by counting references; it never changes once it is a study's. */
typedef struct Evolution {
    int references;
    struct Levels *levels;
    int level;
    int count, capacity;
    Moment *moments; /* from time 0; every step, unless they would take too much memory */
    int steps;
    FlowEnd end;
    double period;    /* if it is periodic */
    double reference; /* the height against which a distance from its end counts as small */
    double cost;
    double error;      /* of the mesh, relative, if that is more than was asked; otherwise 0 */
    bool is_sensitive; /* errors of the size that is allowed could have turned it aside */
    Rest rest;
    int reached; /* the number of the solution, or 0 */
} Evolution;

Evolution *evolution_share(Evolution *evolution);
void evolution_release(Evolution *evolution);
/* Takes over u. */
void evolution_add(Evolution *evolution, double time, double *u);

static inline const Moment *evolution_last(const Evolution *evolution)
{
    return &evolution->moments[evolution->count - 1];
}

/* The state at any time; after the end, the last. The caller frees it. */
double *evolution_state(const Evolution *evolution, double time);
/* The time by which a picture has shown it all: it has all but settled, or begins to run away. */
double evolution_horizon(const Evolution *evolution);
/* So many times up to that, from 0, between which the state goes equally far. */
void evolution_even_times(const Evolution *evolution, int count, double *times);

#endif
