/* A boundary value problem as the user typed it, with names resolved and formulas substituted. */
#ifndef CBM_MODEL_PROBLEM_H
#define CBM_MODEL_PROBLEM_H

#include "symbolic/expr.h"

typedef struct {
    const Expr *expr; /* left side minus right side; u'(0) has become -dn(u) */
    const char *part; /* "left", "boundary", or a name from a mesh file */
    Place part_place;
} TypedCondition;

typedef struct {
    int dimension;
    const char *axes[MAX_DIMENSION];
    int field_count;
    const char *fields[MAX_FIELDS];
    /* Left side minus right side, one for each field, in any order. `lap u` and `div(k*grad u)`
     * are sums over the axes of EXPR_PARTIAL nodes. */
    const Expr *equations[MAX_FIELDS];
    int condition_count;
    const TypedCondition *conditions; /* a later one replaces an earlier one where they overlap */
} Problem;

#endif
