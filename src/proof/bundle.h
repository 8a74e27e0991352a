/* The orbits of one equation from an interval of initial data, followed by Lohner's method. */
#ifndef CBM_PROOF_BUNDLE_H
#define CBM_PROOF_BUNDLE_H

#include "proof/confine.h"

typedef enum {
    COURSE_LOST,   /* nothing is known */
    COURSE_LEAVES, /* every orbit leaves the range of values, or has left it before it ends */
    COURSE_ARRIVES
} Course;

typedef struct {
    Course course;
    double cost;       /* in about 30 ns */
    bool stays_inside; /* the range, all the way */
    /* If it arrives, the far condition: from the middle datum, from all, and its derivative. */
    arb_t at_centre, over_all, slope;
} Landing;

/* Each step may err by that share of the length of the bundle. With `closely`, it takes short
 * steps. The caller clears the landing. */
void bundle_follow(const Ode *ode, const Confinement *confinement, const arb_t data,
                   double truncation, bool closely, Landing *landing);
void landing_clear(Landing *landing);

#endif
