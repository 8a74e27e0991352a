/* The paths that leave one unstable solution. */
#ifndef CBM_METHOD_DYNAMICS_DEPARTURES_H
#define CBM_METHOD_DYNAMICS_DEPARTURES_H

#include "method/dynamics/evolution.h"
#include "method/solutions/solution.h"
#include "operator/levels.h"

typedef struct {
    double *push;    /* a change of the function */
    int held;        /* how many directions are held when it is tried again; 0 if it is not */
    Evolution *path; /* its first and its last state; or NULL */
} Departure;

typedef struct {
    Levels *levels;
    int level;
    Solution *source;
    int index;     /* -1 if its eigenvalues do not converge */
    double height; /* of each push */
    double effort, cost;
    const Progress *progress;
    int count, capacity;
    Departure *items;
} Departures;

/* Both ways along each unstable mode; where several have one eigenvalue, along those of their sums
 * that keep a symmetry, and some at random. Of pushes that are images of each other, one is kept.
 * Each is short beside the distance to any of the others. */
Departures departures_open(Levels *levels, int level, Solution *source, const SolutionSet *others,
                           double effort, const Progress *progress);
/* Replaces the paths: by those of the time-dependent problem, or by saddle dynamics where they may
 * be held. */
void departures_flow(Departures *departures);
void departures_hold(Departures *departures);
void departures_close(Departures *departures);

#endif
