/* Proves what it can of a list of solutions. It asks its caller for approximations, and trusts
 * none. */
#ifndef CBM_PROOF_PROVER_H
#define CBM_PROOF_PROVER_H

#include "proof/count.h"
#include "proof/rectangle.h"
#include "proof/shooting.h"

typedef enum {
    FINDING_STOPPED, /* before this one was decided */
    FINDING_PROVED,
    FINDING_NOT_NEAR,   /* no approximation converged, or only to a solution far away */
    FINDING_UNRESOLVED, /* the approximation would need too many terms or steps */
    FINDING_SINGULAR,   /* no step could be taken, at some point of the picture */
    FINDING_DEGENERATE, /* or nearly: the linearisation could not be inverted well enough */
    FINDING_TWIN        /* it may stand for the same solution as another, which is nearer */
} Finding;

typedef struct {
    Picture picture;
    double sizes[MAX_UNKNOWNS]; /* of its fields: a solution is near within a share of those */
    double ends[MOST_AXES][2];  /* of its mesh */
    double error;               /* about the picture's, over its size */
    bool is_image;              /* of an earlier one, perhaps; it then waits for that one's gap */

    Finding finding;
    double radius; /* if it is proved */
    int twin;
} Claim;

/* These return FINDING_PROVED if they have an approximation of claim k. Any thread may call them.
 */
typedef struct {
    /* The prover frees what they allocate, in any case. */
    Finding (*shots)(void *context, int k, const Ode *ode, Shots *shots);
    /* n by n coefficients for centre_open. */
    Finding (*series)(void *context, int k, const Rectangle *rectangle, int n,
                      double *coefficients);
    void *context;
} Approximator;

typedef struct {
    double bound;  /* of the count, or INFINITY */
    double budget; /* of the count */
    const Progress *progress;
} ProofOptions;

typedef struct {
    bool is_counted; /* otherwise `why` has the reason */
    Count count;     /* it is complete only if every claim is proved */
    int datum;       /* as in a Confinement */
    double length;   /* of the interval */
} Tally;

/* Sets each claim's finding. Fails, with the reason, if the problem is outside the class. */
bool prove(const Statement *statement, Claim *claims, int count, const Approximator *approximator,
           const ProofOptions *options, Tally *tally, Error *why);

#endif
