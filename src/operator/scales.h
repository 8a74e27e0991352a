/* The sizes that a problem sets for itself. Every tolerance and amplitude of the method is a
 * multiple of these, so rescaling a field or the domain changes no decision. */
#ifndef CBM_OPERATOR_SCALES_H
#define CBM_OPERATOR_SCALES_H

#include "fem/space.h"
#include "model/model.h"
#include "tuning/tuning.h"

#include <math.h>

typedef struct {
    int field_count, typed_count;
    double unit[MAX_FIELDS]; /* the largest size of each field at which two terms balance */
    double smallest;         /* the smallest such size, in those units */
    /* In those units, the solutions lie within about the span of the middle. These are 0 and 1,
     * unless the roots of a single polynomial and the boundary values lie to one side. */
    double middle, span;
    double wavenumber;            /* of the domain's longest wave */
    double diffusion[MAX_FIELDS]; /* the mean of each k */
    /* What multiplies the rate in each equation, as if that were of its own field; or 0. */
    double inertia[MAX_FIELDS];
    double slowest_rate; /* at which diffusion alone damps that wave, in the slowest field */
    double samples[SAMPLE_COUNT]
                  [MAX_DIMENSION]; /* spread over the domain: for sizes, never for facts */
} Scales;

Scales scales_of(const Model *model, const Space *space);

/* Among the user's functions and numbers. */
double scales_largest_unit(const Scales *scales);
/* How many times the values exceed their variation. */
static inline double scales_offset(const Scales *scales)
{
    return 1 + fabs(scales->middle) / scales->span;
}

/* A height to measure errors against, which is not zero for u = 0. */
static inline double scaled_reference(const Scales *scales, double height)
{
    return height + ZERO_HEIGHT * scales->smallest;
}

#endif
