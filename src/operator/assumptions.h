/* What `assume` asks of the solutions. It is judged at the nodes. */
#ifndef CBM_OPERATOR_ASSUMPTIONS_H
#define CBM_OPERATOR_ASSUMPTIONS_H

#include "operator/operator.h"

/* Could they hold of a function within that relative distance of u? Unless `strictly`, u > 0 counts
 * as u >= 0. */
bool assumptions_hold(const Operator *op, const double *u, double tolerance, bool strictly);
/* Could they come to hold on finer levels? */
bool assumptions_may_hold(const Operator *op, const double *u, double tolerance);
/* Is a strict one on numbers an equality to within that share of their units, as when an unknown
 * domain has all but vanished? */
bool assumptions_hold_narrowly(const Operator *op, const double *u, double share);
/* The largest size up to which they ask for an unknown number; or 0. */
double assumptions_limit_on_numbers(const Operator *op);
/* Do they take the same values for two functions, wherever that may be? */
bool assumptions_agree(const Operator *op, const double *u, const double *v);
/* Reflects x into the bounds that they set on single fields. A number stays clear of its bounds. */
void assumptions_confine(const Operator *op, double *x);

#endif
