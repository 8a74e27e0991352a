/* One thread's values of an operator and its derivatives, at one point after another. */
#ifndef CBM_OPERATOR_EVALUATION_H
#define CBM_OPERATOR_EVALUATION_H

#include "fem/transfer.h"
#include "operator/operator.h"
#include "operator/roughness.h"

/* The continuous motions: the translation along each axis, and the rotation about the origin. */
enum { ROTATION = MAX_DIMENSION, MOTION_KINDS, MAX_PHASES = MAX_DIMENSION };

typedef struct {
    const Operator *op;
    double *u;                  /* the point, as a function */
    double softness;            /* of roots, relative to the fields */
    double *residual;           /* F, followed by zeros for the inputs and the phases */
    double *jacobian;           /* on the operator's pattern */
    double *slopes[MAX_INPUTS]; /* the derivatives of F by the inputs */

    double *nodal[2], *scratch, *gauge_scratch;
    double *nodal_matrix;                     /* the Jacobian itself, unless values are shared */
    struct MotionForm *motions[MOTION_KINDS]; /* made when first needed */
    double *own_mass;                         /* likewise, if the space keeps none */
} Evaluation;

Evaluation *evaluation_create(const Operator *op);
void evaluation_free(Evaluation *at);

/* Sets the point, and computes nothing there. */
void evaluation_move(Evaluation *at, const double *x);
void evaluation_residual(Evaluation *at);
/* Sets the residual, the slopes and the matrix F' + shift B. */
void evaluation_linearise(Evaluation *at, double shift);
Roughness evaluation_roughness(Evaluation *at);
/* Is the residual below this share of the terms that make it up, for a function of that height? */
bool evaluation_residual_is_below(const Evaluation *at, double height, double share);
/* Sets to zero each field of x that is smaller than `small`, if that solves its equation exactly.
 * Returns whether there was one. It moves the point. */
bool evaluation_round_to_zero(Evaluation *at, double small, double *x);

/* y = B x, where B dx/dt + F(x) = 0 is the time-dependent problem. */
void evaluation_mass(Evaluation *at, const double *x, double *y);
/* y = W x, where x . W x is the square of the L2 norm. */
void evaluation_gram(Evaluation *at, const double *x, double *y);
/* Chooses among some motions, given as bits, those that change the point in independent ways. Sets
 * W and B times each of those changes, and returns their number. */
int evaluation_motions(Evaluation *at, unsigned motions, double *const *grams,
                       double *const *masses);
/* Replaces the matrix's rows for numbers by those of the identity. */
void evaluation_hold_numbers(Evaluation *at);
/* Gives each number of x that stands for an integral, or a value at a point, that value. It moves
 * the point. */
void evaluation_settle_numbers(Evaluation *at, double *x);

/* Between a level and the one below it. */

/* Sets the coarse point to the fine one's values at its nodes. */
void evaluation_inject(const Transfer *transfer, const Evaluation *fine, Evaluation *coarse);
void evaluation_restrict_residual(const Transfer *transfer, Evaluation *fine,
                                  const double *residual, Evaluation *coarse, double *restricted);
/* Adds the interpolant of a coarse correction to x. */
void evaluation_add_correction(const Transfer *transfer, Evaluation *coarse,
                               const double *correction, Evaluation *fine, double *x);

#endif
