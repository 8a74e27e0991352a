/* One run of Newton's method. */
#ifndef CBM_METHOD_NEWTON_NEWTON_H
#define CBM_METHOD_NEWTON_NEWTON_H

#include "method/newton/solver.h"
#include "method/solutions/catalogue.h"
#include "method/solutions/reports.h"

/* The farthest, relatively, that a run can have stopped from a degenerate solution. */
static const double WIDEST_UNCERTAINTY = 0.01;

typedef struct {
    int patience;           /* how many steps may be no shorter than the shortest so far */
    const Catalogue *known; /* the run ends once it is falling into one of these; or NULL */
    const double *avoid;    /* a solution to deflate, or NULL */
    double shift;     /* of the Jacobian: it keeps the run from drifting along a flat direction */
    bool starts_near; /* a solution, as an interpolant does */
    const Subgroup *symmetries; /* that the start is given and every step keeps; or NULL */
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
    bool singular;      /* it met a singular Jacobian, or converged as slowly as if it had */
    bool blocked;       /* a step led to a pole of f, or out of its domain */
    int iterations;
    float steps[RECORDED_STEPS];
} NewtonResult;

/* Starts from u and leaves there the solution or, if it fails, the point where it came nearest.
 * It uses the solver's work vectors. */
NewtonResult newton_run(Solver *solver, double *u, const NewtonOptions *options);

#endif
