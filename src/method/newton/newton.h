/* Newton's method: one run of it, for a search, for following a solution to a finer level, or as
 * the corrector of a branch. The solver's borders say which. */
#ifndef CBM_METHOD_NEWTON_NEWTON_H
#define CBM_METHOD_NEWTON_NEWTON_H

#include "method/newton/solver.h"
#include "method/solutions/catalogue.h"
#include "method/solutions/reports.h"

typedef struct {
    int patience;        /* how many steps may be no shorter than the shortest so far */
    int most_steps;      /* 0 for as many as a singular solution needs */
    bool explores;       /* so its steps are measured against the span of the solutions */
    bool shuns_valleys;  /* in which each step costs several */
    bool many_solves;    /* will follow near the result, so that factors pay */
    double least_height; /* steps are measured against this, if the function is lower */

    double accuracy;    /* the relative error that may be left; 0 for the usual */
    double softness[2]; /* of roots, at the start and at the end; 0 for the operator's */

    const Catalogue *known;     /* the run ends once it is falling into one of these; or NULL */
    const double *avoid;        /* a solution to deflate, or NULL */
    const Subgroup *symmetries; /* that the start is given and every step keeps; or NULL */
    double shift;     /* of the Jacobian: it keeps the run from drifting along a flat direction */
    bool starts_near; /* a solution, as an interpolant does */
    /* Newton's step leaves about this times its square; 0 if that is not known. Where it is, one
     * step may do on a fine level, since the error need only be small beside the discretisation's.
     */
    double curvature;
} NewtonOptions;

typedef struct {
    Fate fate;          /* FATE_NEW means converged, to a solution that may yet prove a repeat */
    int repeat;         /* the position of the known solution, if repeated */
    double uncertainty; /* how far from a solution a converged run may have stopped */
    double shortest;    /* the shortest relative step */
    double drift;       /* the largest multiplier of a phase condition: an angular velocity */
    bool singular;      /* it met a singular Jacobian, or converged as slowly as if it had */
    bool blocked;       /* a step led to a pole of f, or out of its domain */
    bool below_root;    /* or far below the zero of a root, which a solution may touch */
    int iterations;
    float steps[RECORDED_STEPS];
} NewtonResult;

/* Starts from the solver's x and leaves there the solution or, if it fails from afar, the point
 * where it came nearest. It uses the solver's other vectors. */
NewtonResult newton_run(Solver *solver, const NewtonOptions *options);

/* The same run in parts, so that several can share a solver and have their first steps found
 * together. Those need only be roughly right. */
typedef struct Newton Newton;

bool newton_can_be_rough(const Levels *levels);
/* Starts from the solver's x. Sets where the run keeps its point, and where it expects the step
 * from there. The options must outlive it. */
Newton *newton_open(Solver *solver, const NewtonOptions *options, const double **x, double **step);
/* False if the run has ended, or needs exact steps from now on. */
bool newton_take_rough_step(Newton *run);
/* Takes any steps that remain, and ends as newton_run does. */
NewtonResult newton_close(Newton *run);

#endif
