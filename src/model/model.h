/* A problem in normal form. Field i has the equation and the boundary conditions
 *
 *     -div q_i(x, u, grad u) + f_i(x, u, grad u) = 0,
 *     u_i = g(x)     or     dn(u_i) + b(x, u) = 0,
 *
 * with f_i and b expanded into sums of terms. In a semilinear equation, component a of the flux q_i
 * is k_ia(x) d_a u_i. A constant diffusion matrix D has been divided out, so that k = 1 unless the
 * diffusion varies in space or with direction.
 *
 * Other problems are reduced to this form, with fields that the user does not see. Three kinds of
 * field have another equation:
 *
 *     first order    -q_i + f_i = 0
 *     algebraic      f_i = 0
 *     a number       the integral of f_i, plus a term at one point, is 0. */
#ifndef CBM_MODEL_MODEL_H
#define CBM_MODEL_MODEL_H

#include "model/problem.h"

enum { NOT_POLYNOMIAL = -1 };

/* coefficient(x) * factor(u, grad u). No two terms of a sum have the same factor. */
typedef struct {
    const Expr *coefficient; /* in parameters and coordinates; its place is the term's */
    const Expr *factor;      /* a product of powers; if not a polynomial it may hold x too */
    int degree;              /* of the factor in u and grad u together, or NOT_POLYNOMIAL */
} Term;

/* Terms whose coefficient is a constant of value zero are left out. */
typedef struct {
    int count;
    const Term *terms;
} Sum;

typedef struct {
    /* k for each axis; the same pointer if isotropic. For a general flux, that of a typical state.
     */
    const Expr *diffusion[MAX_DIMENSION];
    Sum reaction; /* f */
    /* What multiplies d_a u_j in component a of the flux, [j][a]; NULL for nothing. Likewise the
     * same pointer if isotropic. */
    const Expr *conductivities[MAX_FIELDS][MAX_DIMENSION];
    bool is_general; /* the flux is not a semilinear equation's, and is given here: */
    Sum flux[MAX_DIMENSION];
    bool is_mixed; /* some component of it holds a derivative along another axis as a factor */
    const Expr *own_slope; /* of an algebraic equation: the derivative of f by its own field */
} Equation;

/* What a field stands for. */
typedef struct {
    int order; /* of its own equation: 2, 1 or 0 */
    bool is_number;
    bool is_defined; /* a number whose equation reads: it, less something, is 0 */
    int unknown;     /* the typed function that it is a derivative of; otherwise itself */
    int next;        /* the field that is minus its Laplacian, or 0 */
    /* Fixing a value of this field takes away the equation of that one there, as a support does
     * with the balance of shear. So it is its own partner, unless the order is 4 or 6. */
    int partner;
} FieldRole;

/* A term of a field's equation that is taken at one point. */
typedef struct {
    int field;
    int side; /* 1 + the end of an interval; otherwise 0, and the point is `position` */
    double position[MAX_DIMENSION];
    bool is_anywhere; /* it holds numbers alone */
    const Expr *expr;
    Sum sum; /* the same, expanded */
} PointTerm;

typedef struct {
    int field;
    int slot; /* the field of which a part has one condition: for a flux, the partner */
    const char *part;
    Place part_place;
    const Expr *value; /* g of a Dirichlet condition, or NULL */
    Sum flux;          /* b otherwise */
} Condition;

typedef struct {
    Arena arena;     /* owns all of this */
    Problem problem; /* a deep copy */
    Problem reduced; /* of second order at most, on the mesh; `field_count` has its numbers too */
    int dimension, field_count;
    int typed_count; /* of the first fields, which are the user's functions and numbers */
    FieldRole roles[MAX_FIELDS];
    bool conserves, has_kept_fluxes; /* it is from model_conserving; and that made a difference */
    bool is_reduced;                 /* some field is no typed function of second order */
    bool has_dynamics;               /* so an index means something */
    int input_count;                 /* parameters that are given at run time */
    Equation equations[MAX_FIELDS];
    int condition_count;
    const Condition *conditions;
    bool conditions_as_typed; /* one for one */
    int point_count;
    PointTerm points[MAX_FIELDS];
    /* Where the mesh is stretched, x = origin + stretch * (the mesh's x); otherwise NULL. */
    const Expr *origin[MAX_DIMENSION], *stretch[MAX_DIMENSION];
    /* On the whole line, the gain on each typed function with which a pattern is drawn to x = 0;
     * and the number that is the speed of that drift, or 0. */
    double centring[MAX_FIELDS];
    int drift;
    int degree; /* the highest in any q, f or b, at least 1; or NOT_POLYNOMIAL */

    /* The time-dependent problem, in which each equation as typed, signed so that it diffuses, is
     * its unknown's rate, reads: sum_j inertia[i][j] du_j/dt + (equation i above) = 0. So this is
     * the inverse of D; times the coefficients of the rates, if they were typed. */
    double inertia[MAX_FIELDS][MAX_FIELDS];
    const Expr *inertia_formulas[MAX_FIELDS][MAX_FIELDS]; /* to be used where they vary */

    /* Independent combinations sum_i weights[c][i] * (equation i) in which all nonlinear terms
     * cancel. With field_count - 1 of them, a node's equations reduce to one polynomial: that of
     * `nonlinear_equation`, which has a nonlinear term if any equation has. */
    int combination_count;
    double weights[MAX_FIELDS][MAX_FIELDS];
    int nonlinear_equation;
} Model;

/* Expands a problem. What lies outside the normal form is an error that points at the term. */
Model *model_create(const Problem *problem, Error *error);
/* The same, with each nonlinear flux of a closed equation of fourth order kept under its
 * derivative. Otherwise a path keeps its mass only to the mesh's error, and at last drifts to the
 * one that the mesh prefers. The search does better without. NULL if there is no such flux. */
Model *model_conserving(const Model *model);
/* The same problem with another value of one parameter. Threads may share `model`. */
Model *model_with_parameter(const Model *model, const char *name, double value, Error *error);
/* The same problem with that parameter at (1 - t) from + t to, where t is a new input. What the
 * model says of itself, such as its sizes, it says at the t given here. */
Model *model_with_input(const Model *model, const char *name, double from, double to, double t,
                        Error *error);
/* The same problem with every f times a factor. Its `problem` is still the one that was typed. */
Model *model_scaled(const Model *model, double factor, Error *error);
/* The same problem with those gains, or with none if they are NULL. */
Model *model_centred(const Model *model, const double *gains, Error *error);
double model_inertia(const Model *model, int i, int j, const double *inputs);
/* Does some flux depend on the fields other than linearly? */
bool model_is_quasilinear(const Model *model);
bool model_uses_parameter(const Model *model, const char *name);
/* Is the problem the same after any shift along that axis, the boundary aside? */
bool model_ignores_axis(const Model *model, int axis);
/* The one condition inside an interval, if the equations do not depend on x; or NULL. */
const PointTerm *model_phase_condition(const Model *model);
void model_free(Model *model);

int sum_degree(Sum sum);
double sum_evaluate(const Sum *sum, const ExprPoint *point);
const Expr *sum_expr(Arena *arena, const Sum *sum);

/* Appends the equation of typed function i as `-lap u + u^2 - s*sin(pi*x) = 0`; or, for a reduced
 * problem, equation i as it was typed. */
void model_print_equation(Text *text, const Model *model, int i);

#endif
