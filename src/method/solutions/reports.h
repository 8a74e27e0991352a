/* What the steps of the method are told, and what they tell. */
#ifndef CBM_METHOD_SOLUTIONS_REPORTS_H
#define CBM_METHOD_SOLUTIONS_REPORTS_H

#include <stdbool.h>

/* Counts of candidates are doubles, and infinite beyond 1e308. */
typedef struct {
    int parents;
    int new_nodes;
    int degree;         /* the highest of any local polynomial */
    double log10_count; /* of all candidates */
} CandidateReport;

/* The paper's three conditions on a candidate v with interpolant w; INFINITY turns one off. */
typedef struct {
    double locality;    /* |F(v)| < C1 |F(w)| */
    double convergence; /* |F(v)| < C2 h^2 */
    double bound;       /* max |v| < C3 */
} Filter;

/* A candidate that breaks several conditions counts for the first of bound, locality and
 * convergence. */
typedef struct {
    double by_bound, by_locality, by_convergence;
    double by_budget; /* never looked at */
    int kept;
} FilterReport;

/* How a Newton run ended. */
typedef enum {
    FATE_NEW,
    FATE_REPEATED,
    FATE_DIVERGED,   /* grew without bound */
    FATE_WANDERED,   /* no convergence within the allowed steps */
    FATE_SINGULAR,   /* met a singular Jacobian */
    FATE_NOT_FINITE, /* overflow, or a step outside a function's domain */
    FATE_EXCLUDED,   /* converged to a solution that an assumption rules out */
    FATE_COUNT
} Fate;

typedef struct {
    int runs;
    int fates[FATE_COUNT];
    int singular;       /* runs that met a singular Jacobian */
    int blocked;        /* failed runs that had met a pole of f, or the edge of its domain */
    bool cut_by_budget; /* there were more candidates than runs */
    int dropped;        /* the roughest solutions of a level that had too many */
} NewtonReport;

typedef struct {
    int runs;
    int quiet_runs; /* since the last news */
    int found;
    double
        gap_at_zero; /* the eigenvalue nearest zero at u = 0, or INFINITY if that is a solution */
    double height;   /* of the largest starts, in the problem's units */
    bool cut_by_budget;
} SearchReport;

/* Eigenvalues of a solution's Jacobian. */
typedef struct {
    bool converged; /* if not, these are the best that could be had */
    int count;
    double *real, *imaginary; /* by rising real part */
    /* One after the other, of height 1. A complex pair has its real and its imaginary part. */
    double *vectors;
    int unsettled; /* how many of the last were seen to change with the mesh */
} Spectrum;

void spectrum_free(Spectrum *spectrum);

/* Until the set is settled and accurate; or merely settled. */
enum { LEVEL_AUTOMATIC = -1, LEVEL_ROUGH = -2 };

typedef struct {
    int level;         /* or LEVEL_AUTOMATIC */
    double bound;      /* on the largest absolute value, or INFINITY */
    double effort;     /* scales the budgets; 1 by default */
    double accuracy;   /* the relative error to adapt the mesh to; 0 for the usual */
    bool keeps_degree; /* of the elements; the levels then stay uniform, unless an accuracy is given
                        */
} SolveOptions;

#endif
