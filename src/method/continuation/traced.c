#include "method/continuation/traced.h"

#include "linalg/vector.h"
#include "method/solutions/classes.h"

#include <math.h>
#include <stdlib.h>

/* A branch stays within this share of a step's length from the step's chord. */
static const double BULGE = 0.25;
static const double SAME_POINT = 1e-5;

double *traced_image(const Tracer *tracer, int symmetry, const double *x)
{
    double *image = tracer_new_point(tracer, x);
    group_apply(tracer->matcher.group, tracer->level, symmetry, tracer->size, x, image);
    return image;
}

static double distance(const Tracer *tracer, const double *x, const double *y)
{
    double square = 0;
    for (int k = 0; k <= tracer->size; k++)
        square += tracer->metric[k] * (x[k] - y[k]) * (x[k] - y[k]);
    return sqrt(square);
}

/* If x is beside the chord, the branch is followed to the plane through x, to see whether it is x.
 */
static bool passes_through(Tracer *tracer, const double *start, const double *end, double length,
                           const double *x)
{
    const int n = tracer->size + 1;
    if (distance(tracer, start, x) + distance(tracer, end, x) > (1 + BULGE) * length + SAME_POINT)
        return false;
    double *chord = tracer_new_point(tracer, end);
    double *foot = tracer_new_point(tracer, start);
    vector_add(n, -1, start, chord);
    const double share =
        (tracer_dot(tracer, chord, x) - tracer_dot(tracer, chord, start)) / (length * length);
    vector_add(n, share, chord, foot);
    const bool passes =
        share > -1e-3 && share < 1 + 1e-3 &&
        (distance(tracer, foot, x) < SAME_POINT ||
         (tracer_correct(tracer, foot, chord) && distance(tracer, foot, x) < SAME_POINT));
    free(chord);
    free(foot);
    return passes;
}

/* The symmetry that maps this segment onto x, or -1. Norms and t are the same for all images, and
 * rule out most segments. */
static int image_through(Tracer *tracer, const double *start, const double *end, const double *x,
                         double norm)
{
    const int n = tracer->size;
    if (fabs(x[n] - start[n]) > 0.1)
        return -1;
    const double length = distance(tracer, start, end);
    if (length == 0 || fabs(x[n] - start[n]) > 2 * length ||
        fabs(sqrt(tracer_dot(tracer, start, start)) - norm) > 2 * length)
        return -1;
    for (int g = 0; g < tracer->matcher.group->count; g++) {
        double *images[2] = {traced_image(tracer, g, start), traced_image(tracer, g, end)};
        const bool passes = passes_through(tracer, images[0], images[1], length, x);
        free(images[0]);
        free(images[1]);
        if (passes)
            return g;
    }
    return -1;
}

Sighted traced_find(const Diagram *diagram, Tracer *tracer, const double *x)
{
    const Subgroup kept = tracer->symmetries;
    const double norm = sqrt(tracer_dot(tracer, x, x));
    Sighted sighted = {-1, 0, -1};
    tracer->symmetries.count = 1;
    for (int b = 0; b < diagram->branch_count && sighted.symmetry < 0; b++) {
        const Branch *branch = &diagram->branches[b];

        for (int s = 0; s + 1 < branch->count && sighted.symmetry < 0; s++)
            sighted = (Sighted){
                b, s, image_through(tracer, branch->points[s].x, branch->points[s + 1].x, x, norm)};
    }
    tracer->symmetries = kept;
    return sighted.symmetry < 0 ? (Sighted){-1, 0, -1} : sighted;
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
            if (!(share > -0.05 && share < 1.05))
                continue;
            vector_combine(n, 2, (double[]){1 - share, share}, ends, between);
            known = family_relates(&tracer->matcher, x, between);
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
                        fabs(known[tracer->size] - x[tracer->size]) < radius / 10;
             g++) {
            double *image = traced_image(tracer, g, known);
            const bool same = distance(tracer, image, x) < radius;
            free(image);
            if (same)
                return e;
        }
    }
    return NO_EVENT;
}
