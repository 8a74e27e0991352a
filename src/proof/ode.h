/* A problem on the unit interval as u'' = f(t, u, u'), with conditions at both ends; and enclosures
 * of its flow over one step. A *state* is the m values u and then their slopes. */
#ifndef CBM_PROOF_ODE_H
#define CBM_PROOF_ODE_H

#include "proof/jets.h"
#include "proof/statement.h"

enum { MOST_STATES = 2 * MAX_UNKNOWNS, HIGHEST_ORDER = 24 };

/* Some formulas, each followed by its derivatives by the state. */
typedef int WithSlopes[MAX_UNKNOWNS * (1 + MOST_STATES)];

typedef struct {
    Translation typed;
    int m;
    WithSlopes f, conditions[2];
} Ode;

/* Either way the caller frees it. */
bool ode_create(Ode *ode, const Statement *statement, Error *why);
void ode_free(Ode *ode);

static inline int state_variable(const Ode *ode, int i)
{
    return variable_of(i % ode->m, i / ode->m, 0);
}

/* The m conditions of one end, and their m by 2m derivatives, over a box of states. */
bool ode_conditions(const Ode *ode, int end, arb_srcptr box, arb_ptr values, arb_mat_t slopes);

/* One thread's means of taking steps, and what it knows of the last. */
typedef struct {
    const Ode *ode;
    int n, order;
    arb_t length; /* h */
    arb_ptr tube; /* holds every orbit from the box, throughout the step */
    /* [state][k]. The last coefficient is the remainder's, so that at each time of the step the
     * polynomial holds every orbit from the box. */
    arb_ptr series;
    arb_mat_t jacobian; /* of the state at the end by that at the start, all over the box */

    /* The rest is its own. */
    double start;
    Jets plain, with_slopes;
    arb_ptr other, variations[2];
} Flow;

void flow_open(Flow *flow, const Ode *ode);
void flow_close(Flow *flow);

static inline arb_ptr flow_series(const Flow *flow, int state)
{
    return flow->series + (long)state * (HIGHEST_ORDER + 1);
}

/* Sets the series up to that order for the orbits from a box of states. It has no remainder yet. */
bool flow_begin(Flow *flow, double t, arb_srcptr box, int order);
/* Proves that they exist up to that time, and sets the rest. If it fails, the step may be tried
 * again with an earlier end. */
bool flow_enclose(Flow *flow, double end);
/* After that: the state at the end of the step, from one in the box. */
bool flow_carry(Flow *flow, arb_srcptr state, arb_ptr result);

#endif
