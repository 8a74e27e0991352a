/* Pseudo-arclength continuation on one level: the curve F(u, t) = 0, where the parameter runs from
 * one end of its range to the other as t runs from 0 to 1.
 *
 * A point, and a direction, is the vector u followed by t. The model is expanded again for each t,
 * so the parameter may stand anywhere in it. */
#ifndef CBM_METHOD_CONTINUATION_TRACER_H
#define CBM_METHOD_CONTINUATION_TRACER_H

#include "method/newton/solver.h"
#include "method/solutions/catalogue.h"
#include "method/stability/spectrum.h"

typedef struct {
    Levels *base; /* at a value with no symmetry of its own */
    const char *parameter;
    double from, to;
    double height; /* of the largest solutions, which is as long as the whole range */
    const Progress *progress;
} Family;

static inline double family_value(const Family *family, double t)
{
    return (1 - t) * family->from + t * family->to;
}

typedef struct {
    const Family *family;
    int level, size;     /* a point's t is its entry number `size` */
    Catalogue matcher;   /* empty: it serves to compare images */
    Subgroup symmetries; /* that every point keeps */
    Solver *solver;
    Levels *current; /* the model at the last t, which the solver uses */
    double *metric;
    double *slope, *along, *step;
} Tracer;

/* The base must have reached the level, and its symmetries too. */
Tracer tracer_open(const Family *family, int level);
void tracer_close(Tracer *tracer);
double *tracer_new_point(const Tracer *tracer, const double *copied);

double tracer_dot(const Tracer *tracer, const double *x, const double *y);
void tracer_normalise(const Tracer *tracer, double *x);
/* From now on, keep the symmetries that this point has. */
void tracer_keep_symmetries(Tracer *tracer, const double *x);

/* Moves x onto the curve, within the plane through x with that normal; or at fixed t if it is NULL.
 * Returns the number of Newton steps, or 0 on failure. */
int tracer_correct(Tracer *tracer, double *x, const double *normal);
/* The unit tangent at x, on the side of `heading`; or toward rising t if that is NULL. */
bool tracer_tangent(Tracer *tracer, const double *x, const double *heading, double *tangent);
/* Is x one of a family of rotations? The eigenvalue of rotation is then left out below. */
bool tracer_rotates(const Tracer *tracer, const double *x);
/* The index at the point whose tangent was just found, or INDEX_UNKNOWN. */
int tracer_index(Tracer *tracer, const double *x);
/* At least `count` eigenvalues, unless the level has fewer or the model fails there. */
Spectrum tracer_spectrum(Tracer *tracer, const double *x, int count, bool vectors);
double tracer_roughness(Tracer *tracer, const double *x);

#endif
