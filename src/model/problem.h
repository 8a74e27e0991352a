/* A boundary value problem as the user typed it, with names resolved and formulas substituted. */
#ifndef CBM_MODEL_PROBLEM_H
#define CBM_MODEL_PROBLEM_H

#include "symbolic/expr.h"

typedef struct {
    const Expr *expr; /* left side minus right side */
    /* "left", "boundary", or a name from a mesh file. NULL for a condition on numbers: on unknown
     * ones, on integrals, or on values at several points. */
    const char *part;
    Place part_place;
    int side;  /* 1 + the side of a box that the part is; otherwise 0 */
    int batch; /* is the same for conditions that were stated together */
} TypedCondition;

/* Only solutions are wanted for which this is not negative; and if strict, not zero throughout. */
typedef struct {
    const Expr *expr;
    bool is_strict;
} Assumption;

typedef struct {
    int dimension;
    const char *axes[MAX_DIMENSION];
    int field_count, number_count;  /* unknown functions, and unknown numbers */
    const char *fields[MAX_FIELDS]; /* the names of both, in that order */
    /* Left side minus right side, one for each function, in any order. `lap u` and `div(k*grad u)`
     * are sums over the axes of EXPR_PARTIAL nodes. */
    const Expr *equations[MAX_FIELDS];
    int condition_count;
    const TypedCondition *conditions; /* a later one replaces an earlier one where they overlap */
    int assumption_count;
    const Assumption *assumptions;

    unsigned periodic;  /* a bit for each axis */
    unsigned unbounded; /* a bit for each end of an interval that is infinite */
    bool is_box;
    /* The least and greatest value of each coordinate, in parameters and unknown numbers; or NULL.
     * Where they differ from those of the mesh, that is stretched to fit. */
    const Expr *extent[MAX_DIMENSION][2];
    double meshed[MAX_DIMENSION][2];
} Problem;

/* The highest derivative of a function in the equations. */
int problem_order(const Problem *problem, int field);
/* The same trees with the same values, places and `meshed` aside. */
bool problem_equal(const Problem *a, const Problem *b);
/* On a side of a box, the derivative of a field across it is dn(u) or -dn(u). Sets `tangential` to
 * a derivative along the side, if there is one. */
const Expr *expr_turn_outward(Arena *arena, const Expr *expr, int side, const Expr **tangential);

#endif
