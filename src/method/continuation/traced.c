#include "method/continuation/traced.h"

#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* If x is beside the chord, the branch is followed to the plane through x, to see whether it is x.
 */
static bool passes_through(Tracer *tracer, const double *start, const double *end, double length,
                           const double *x)
{
    const int n = tracer->length;
    if (tracer_distance(tracer, start, x) + tracer_distance(tracer, end, x) >
        (1 + BULGE) * length + SAME_POINT)
        return false;
    double *chord = tracer_chord(tracer, start, end);
    double *foot = tracer_new_point(tracer, start);
    const double share =
        (tracer_dot(tracer, chord, x) - tracer_dot(tracer, chord, start)) / (length * length);
    vector_add(n, share, chord, foot);
    const bool passes =
        share > -SHORT_STEP && share < 1 + SHORT_STEP &&
        (tracer_distance(tracer, foot, x) < SAME_POINT ||
         (tracer_correct(tracer, foot, chord) && tracer_distance(tracer, foot, x) < SAME_POINT));
    free(chord);
    free(foot);
    return passes;
}

/* The symmetry that maps this segment onto x, or -1. Norms and t are the same for all images, and
 * rule out most segments. */
static int image_through(Tracer *tracer, const BranchPoint *start, const double *x, double norm)
{
    const double length = start[1].arc, rise = fabs(x[tracer->size] - start->x[tracer->size]);
    if (length == 0 || rise > fmin(2 * length, SAFETY * LONGEST_STEP_IN_T) ||
        fabs(start->norm - norm) + fabs(start[1].norm - norm) > (1 + BULGE) * length + SAME_POINT)
        return -1;
    for (int g = 0; g < tracer->matcher.group->count; g++) {
        double *images[2] = {tracer_image(tracer, g, start->x),
                             tracer_image(tracer, g, start[1].x)};
        const bool passes = passes_through(tracer, images[0], images[1], length, x);
        free(images[0]);
        free(images[1]);
        if (passes)
            return g;
    }
    return -1;
}

TracedPlace traced_find(const Diagram *diagram, Tracer *tracer, const double *x)
{
    const Subgroup kept = tracer->symmetries;
    const double norm = sqrt(tracer_dot(tracer, x, x));
    TracedPlace place = {-1, 0, -1};
    tracer->symmetries.count = 1;
    for (int b = 0; b < diagram->branch_count && place.symmetry < 0; b++) {
        const Branch *branch = &diagram->branches[b];
        for (int s = 0; s + 1 < branch->count && place.symmetry < 0; s++)
            place = (TracedPlace){b, s, image_through(tracer, &branch->points[s], x, norm)};
    }
    tracer->symmetries = kept;
    return place.symmetry < 0 ? (TracedPlace){-1, 0, -1} : place;
}

bool traced_has_family(const Diagram *diagram, const Tracer *tracer, const double *x)
{
    const int n = tracer->size;
    double *between = tracer_new_point(tracer, NULL);
    bool known = false;
    for (int b = 0; b < diagram->branch_count; b++) {
        const Branch *branch = &diagram->branches[b];
        for (int k = 0; branch->rotates && !known && k + 1 < branch->count; k++) {
            const double *ends[2] = {branch->points[k].x, branch->points[k + 1].x};
            const double share = (x[n] - ends[0][n]) / (ends[1][n] - ends[0][n]);
            if (!(share > -SMALL_CHANGE && share < 1 + SMALL_CHANGE))
                continue;
            vector_combine(n, 2, (double[]){1 - share, share}, ends, between);
            known = catalogue_same_family(&tracer->matcher, x, between, INFINITY);
        }
    }
    free(between);
    return known;
}

int traced_find_event(const Diagram *diagram, const Tracer *tracer, const double *x, double radius)
{
    for (int e = 0; e < diagram->event_count; e++) {
        const double *known =
            diagram->branches[diagram->events[e].branch].points[diagram->events[e].point].x;
        for (int g = 0; g < tracer->matcher.group->count &&
                        fabs(known[tracer->size] - x[tracer->size]) < radius / SAFETY;
             g++) {
            double *image = tracer_image(tracer, g, known);
            const bool same = tracer_distance(tracer, image, x) < radius;
            free(image);
            if (same)
                return e;
        }
    }
    return NO_EVENT;
}
