/* The equation of one node, in the value t of one of its fields, and its roots. */
#ifndef CBM_OPERATOR_NODE_POLYNOMIAL_H
#define CBM_OPERATOR_NODE_POLYNOMIAL_H

#include "base/limits.h"

#include <stdbool.h>

typedef struct {
    int equation, field;
    double base[MAX_FIELDS], direction[MAX_FIELDS]; /* the fields are base + t direction */
    /* An equation that is no polynomial is approximated by a Chebyshev series on [low, high]. */
    bool is_series;
    double low, high;
    int degree;
    double coefficients[MAX_DEGREE + 1];
    int root_count; /* of a series, only those that stand for roots of the equation */
    double real[MAX_DEGREE], imaginary[MAX_DEGREE];
} NodePolynomial;

#endif
