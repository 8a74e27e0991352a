/* Names whose meaning lies in how they are spelt: coordinates, constants and derivatives. */
#ifndef CBM_LANG_WORKSPACE_COORDINATE_NAMES_H
#define CBM_LANG_WORKSPACE_COORDINATE_NAMES_H

#include "lang/workspace/definitions.h"

/* Bounds on one expression, with its formulas substituted. */
enum { MAX_EVALUATION_DEPTH = 2 * MAX_EXPR_DEPTH, MAX_EVALUATION_STEPS = 10 * MAX_EXPR_SIZE };

/* Partial derivatives, one after the other. A count of 0 means that the name spells none. */
typedef struct {
    int count;
    int axes[MAX_ORDER];
} Partials;

/* "x", "y" or "z". */
const char *axis_name(int axis);
/* The same, unless the domain names its coordinate. */
const char *spelling_coordinate(const Definitions *given, int axis);
/* The axis that would have this name in a domain of three dimensions, or -1. */
int spelling_axis(const Definitions *given, const char *name);
/* Of dx, dxx, dxy, dr and so on. */
Partials spelling_derivative(const Definitions *given, const char *name);
/* Of u_x, u_xx and so on. */
Partials spelling_subscript(const Definitions *given, const Node *name);
/* Is it like u_n, the outward normal derivative? */
bool spelling_normal(const Node *name);
/* 2 for lap; 1 for grad, div and dn; otherwise 0. */
int spelling_operator_order(const char *name);
/* Is it pi, Pi or e? `value` may be NULL. */
bool spelling_constant(const char *name, double *value);
/* Is it inf, Inf or Infinity, which only an end of the domain can be? */
bool spelling_infinity(const char *name);

#endif
