#include "method/continuation/switching.h"

#include "base/random.h"
#include "linalg/vector.h"
#include "operator/families.h"

#include <math.h>
#include <stdlib.h>

double *branch_heading(const Tracer *tracer, const Branch *branch, int point)
{
    double *heading = tracer_chord(tracer, branch->points[point - (point > 0)].x,
                                   branch->points[point + (point + 1 < branch->count)].x);
    tracer_normalise(tracer, heading);
    return heading;
}

static const double *event_point(const Tracing *tracing, int event)
{
    const Event *own = &tracing->diagram->events[event];
    return tracing->diagram->branches[own->branch].points[own->point].x;
}

/* Looks for a branch in a plane a little way along `direction`, which the old branch runs beside
 * and so does not cross. A branch that bends far in t is sought nearer. */
static void try_direction(Tracing *tracing, int event, const double *direction)
{
    Tracer *tracer = &tracing->tracer;
    const int n = tracer->size;
    double *x = tracer_new_point(tracer, NULL);
    for (int tries = 0; tries <= FEW; tries++) {
        const double offset = ldexp(FIRST_ARC, -2 * tries);
        const double *origin = event_point(tracing, event);
        vector_copy(n + 1, origin, x);
        vector_add(n + 1, offset, direction, x);
        tracer_keep_symmetries(tracer, x);
        if (tracer_correct(tracer, x, direction) && fabs(x[n] - origin[n]) < LONGEST_STEP_IN_T &&
            x[n] >= 0 && x[n] <= 1) {
            branch_trace_from(tracing, event, x);
            break;
        }
    }
    free(x);
}

static void try_both_ways(Tracing *tracing, int event, const double *heading, double *direction)
{
    Tracer *tracer = &tracing->tracer;
    vector_add(tracer->length, -tracer_dot(tracer, heading, direction), heading, direction);
    tracer_normalise(tracer, direction);
    for (int way = 0; way < 2 && vector_is_finite(tracer->length, direction); way++) {
        try_direction(tracing, event, direction);
        vector_scale(tracer->length, -1, direction);
    }
}

/* Where several eigenvalues vanish together, symmetry is the cause, and the equivariant branching
 * lemma puts the new branches in the directions that keep some of it. Others are tried at random.
 */
static void try_kernel(Tracing *tracing, int event, const double *heading, const Spectrum *spectrum,
                       int first, int dimension)
{
    Tracer *tracer = &tracing->tracer;
    tracer_keep_symmetries(tracer, event_point(tracing, event));
    const Subgroup own = tracer->symmetries;
    const bool turning = levels_are_round(tracer->matcher.levels) &&
                         dimension == 2; /* all directions are one family */
    const int tries =
        dimension == 1 || turning ? 1 : own.count + RANDOM_DIRECTIONS_FOR_EACH * dimension;
    Random random = random_stream(STREAM_KERNEL, 0);
    for (int k = 1; k <= tries; k++) {
        double *direction = spectrum_random_sum(spectrum, tracer->op, first, dimension, &random);
        const double square = tracer_dot(tracer, direction, direction);
        if (turning)
            group_sum_over_powers(own.group, tracer->op,
                                  rotation_mirror(tracer->matcher.levels).members[1], direction);
        else if (dimension > 1 && k < own.count)
            group_sum_over_powers(own.group, tracer->op, own.members[k], direction);
        if (tracer_dot(tracer, direction, direction) > NEAR * NEAR * square)
            try_both_ways(tracing, event, heading, direction);
        free(direction);
    }
}

void switch_branches(Tracing *tracing, int event)
{
    Tracer *tracer = &tracing->tracer;
    const Event own = tracing->diagram->events[event];
    double *heading = branch_heading(tracer, &tracing->diagram->branches[own.branch], own.point);
    const int first = own.indices[0] < own.indices[1] ? own.indices[0] : own.indices[1];
    const int dimension = abs(own.indices[1] - own.indices[0]);
    if (dimension == 0) {
        /* On a pitchfork's tine, the kernel is the branch's own direction, and the handle runs
         * along t. */
        double *direction = tracer_new_point(tracer, NULL);
        direction[tracer->size] = 1;
        try_both_ways(tracing, event, heading, direction);
        free(direction);
    } else {
        Spectrum spectrum =
            tracer_spectrum(tracer, event_point(tracing, event), first, dimension, true);
        if (spectrum.count >= first + dimension)
            try_kernel(tracing, event, heading, &spectrum, first, dimension);
        spectrum_free(&spectrum);
    }
    free(heading);
}
