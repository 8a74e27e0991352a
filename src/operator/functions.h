/* Functions on an operator's level, and their sizes. Heights and distances are in the fields'
 * units; sizes and norms are as the user has them. */
#ifndef CBM_OPERATOR_FUNCTIONS_H
#define CBM_OPERATOR_FUNCTIONS_H

#include "operator/operator.h"

/* A copy of u, or zero if it is NULL. The caller frees it. */
double *function_create(const Operator *op, const double *u);
/* Puts the boundary values into u. */
void function_impose(const Operator *op, double *u);

/* The largest absolute value: of the user's functions and numbers, of all fields, and of the user's
 * functions. */
double function_size(const Operator *op, const double *u);
double function_height(const Operator *op, const double *u);
double function_amplitude(const Operator *op, const double *u);
/* The height of the user's functions and numbers. */
double function_typed_height(const Operator *op, const double *u);
/* The largest share that a change is of the user's functions together, or of one of the numbers. */
double function_relative_size(const Operator *op, const double *change, const double *u);
/* A weighted mean of |u|. Images under a symmetry share it, and it differs between two functions by
 * at most the height of their difference. */
double function_key(const Operator *op, const double *u);
/* Of the user's functions and numbers together; the second leaves out the L2 part. */
double function_l2_norm(const Operator *op, const double *u);
double function_h1_seminorm(const Operator *op, const double *u);
/* The L2 norm in units, in which a constant of height 1 has norm 1; given the plain one. */
double function_mean_height(const Operator *op, const double *u, double l2_norm);
/* The weights w of an inner product sum w u v that approximates that norm, on the free values. The
 * caller frees them. */
double *function_weights(const Operator *op);

/* An expression in the fields, at each node; NULL where it has no value. The caller frees them. */
double *function_values_of(const Operator *op, const Expr *expr, const double *u);
/* The state, in units, at the node where sign times a field is largest. */
void function_peak(const Operator *op, const double *u, int field, double sign, double *state);
/* Orders the images of a function: positive before negative, and then heavy at the left, the bottom
 * and the front first. */
double function_precedence(const Operator *op, const double *u);

/* It cuts the domain in two: by a plane through a node, or between each node and its opposite. */
typedef struct {
    double normal[MAX_DIMENSION];
    int node;
    const int *opposites; /* or NULL */
} Seam;

/* Gives `spliced` the values of u on the side to which the normal points. */
void function_splice(const Operator *op, const Seam *seam, const double *u, double *spliced);

#endif
