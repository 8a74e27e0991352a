/* Follows the time-dependent problem from a start, and splits cells wherever the path needs it. */
#ifndef CBM_METHOD_DYNAMICS_EVOLVE_H
#define CBM_METHOD_DYNAMICS_EVOLVE_H

#include "method/dynamics/evolution.h"
#include "operator/levels.h"

/* Sets u to the start on a level, which may be any of the problem's. */
typedef bool StartSampler(const void *context, const Levels *levels, int level, double *u,
                          Error *error);

typedef struct {
    StartSampler *sample;
    const void *context;
    double asymmetry; /* it keeps those symmetries that move it by less than this height */
} Start;

typedef struct {
    double until;    /* or INFINITY */
    double accuracy; /* relative */
    double effort;
    double rest, span;   /* as in FlowOptions */
    bool keeps_moments;  /* other than the first and the last; and then it watches its errors */
    bool shows_progress; /* which only the main thread may */
} EvolveOptions;

/* Uniform levels stay as they are; their symmetries must be known. It fails only for the start. An
 * interrupted path is kept. */
Evolution *evolve(Levels *levels, int level, const Start *start, const EvolveOptions *options,
                  const Progress *progress, Error *error);
/* Adapted levels of that degree that hold the start, and all that `levels` hold if those are
 * adapted. The caller releases them. */
Levels *levels_for_start(Levels *levels, const Start *start, int degree, double accuracy,
                         const Progress *progress, Error *error);

#endif
