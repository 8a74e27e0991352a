/* Pseudo-arclength continuation on one level: the curve F(u, t) = 0, where the parameter runs from
 * one end of its range to the other as the operator's input t runs from 0 to 1.
 *
 * A point, and a direction, is a function: the nodal values followed by t. On a map, the
 * share of a second range follows that. */
#ifndef CBM_METHOD_CONTINUATION_TRACER_H
#define CBM_METHOD_CONTINUATION_TRACER_H

#include "method/solutions/catalogue.h"
#include "method/stability/spectrum.h"

typedef struct {
    const Operator *op;
    int size;            /* a point's t is its entry number `size` */
    int length;          /* of a point */
    double height;       /* of the largest solutions, which is as long as the whole range */
    double accuracy;     /* in t, of an event that it polishes */
    double softness;     /* of roots */
    Catalogue matcher;   /* empty: it serves to compare images */
    Subgroup symmetries; /* that every point keeps */
    Solver *solver;
    double *metric;              /* the weights of the inner product; fixed values have none */
    double *normals[MAX_INPUTS]; /* the solver's */
} Tracer;

/* The levels must have reached this one, and their symmetries too. */
Tracer tracer_open(Levels *levels, int level, double height, const Progress *progress);
/* Raises its accuracy, if that is higher. */
void tracer_aim_at(Tracer *tracer, double accuracy);
void tracer_close(Tracer *tracer);
bool tracer_stopped(const Tracer *tracer);

/* These return a point or a direction, which the caller frees. */

/* A copy, or zero if it is NULL. */
double *tracer_new_point(const Tracer *tracer, const double *copied);
/* end - start */
double *tracer_chord(const Tracer *tracer, const double *start, const double *end);
double *tracer_image(const Tracer *tracer, int symmetry, const double *x);

double tracer_dot(const Tracer *tracer, const double *x, const double *y);
double tracer_distance(const Tracer *tracer, const double *x, const double *y);
/* Returns the length that it had. */
double tracer_normalise(const Tracer *tracer, double *x);
/* From now on, keep the symmetries that this point has. */
void tracer_keep_symmetries(Tracer *tracer, const double *x);

/* Moves x onto the curve, within the plane through x with that normal; or at fixed t if it is NULL.
 * Returns the number of Newton steps, or 0 on failure. */
int tracer_correct(Tracer *tracer, double *x, const double *normal);
/* The same with a normal for each input. */
int tracer_correct_in(Tracer *tracer, double *x, const double *const normals[MAX_INPUTS]);
/* The solver, with the Jacobian at x as its matrix. */
Solver *tracer_linearise(Tracer *tracer, const double *x);
/* The unit tangent at x, on the side of `heading`. */
bool tracer_tangent(Tracer *tracer, const double *x, const double *heading, double *tangent);
/* Is x one of a family of rotations? Its phase is then held, which leaves out that eigenvalue. */
bool tracer_rotates(const Tracer *tracer, const double *x);
/* The index at the point whose tangent was just found, or INDEX_UNKNOWN. */
int tracer_index(Tracer *tracer, const double *x);
/* So many eigenvalues from the rank `first` on, which are near zero; unless the level has fewer or
 * the model fails there. */
Spectrum tracer_spectrum(Tracer *tracer, const double *x, int first, int count, bool vectors);
double tracer_roughness(Tracer *tracer, const double *x);

#endif
