/* Polynomials whose variables are atoms: the parts of an expression that expansion leaves whole.
 * Like monomials are collected as they arise, and so cancel. */
#ifndef CBM_MODEL_POLYNOMIAL_H
#define CBM_MODEL_POLYNOMIAL_H

#include "base/memo.h"
#include "model/model.h"

/* In the order in which they stand in a monomial. The first two make up its coefficient. */
typedef enum {
    ATOM_CONSTANT, /* p, sqrt(1 + p) */
    ATOM_SPATIAL,  /* x, sin(pi*x), (1 + x) */
    ATOM_FIELD,    /* u */
    ATOM_GRADIENT, /* dx(u) */
    ATOM_OPAQUE,   /* exp(u), or the (1 + u^2) of a denominator */
    ATOM_NORMAL,   /* dn(u) */
    ATOM_DIFFUSION /* dx(k*dx(u)), where k may hold anything but second derivatives */
} AtomKind;

typedef struct {
    AtomKind kind;
    int rank; /* orders the atoms of a kind */
    const Expr *expr;
    double value;    /* of a constant */
    bool undefined;  /* of the others: it holds a constant that is not finite, or divides by 0 */
    int field, axis; /* where the kind has them */
    const Expr *conductivity; /* k */
    bool is_mixed;            /* the inner derivative is along another axis */
} Atom;

typedef struct {
    const Atom *atom;
    long exponent; /* not zero, but it may be negative */
} Power;

typedef struct {
    double number;
    int count;
    const Power *powers;
    Place place;
} Monomial;

/* A zeroed Polynomial is 0. Monomials that have cancelled stay, with the number 0, until pruned. */
typedef struct {
    int count, capacity;
    Monomial *monomials;
    Memo positions;
} Polynomial;

/* What the polynomials of a problem share. After a failure operations do little and return
 * nonsense, so that it is enough to look at `failed` before relying on a result. */
typedef struct {
    const Problem *problem;
    Arena *arena;  /* for expressions */
    Arena scratch; /* for atoms and polynomials */
    Memo atoms;
    long work;
    Place place; /* to blame if a limit is passed */
    bool failed;
    Error *error;
} Algebra;

/* NOT_POLYNOMIAL counts as the highest. */
int degree_higher(int a, int b);

/* Keeps the first failure. Returns false. */
bool algebra_fail(Algebra *algebra, Place place, const char *hint, const char *format, ...)
    PRINTF_LIKE(4);
/* Counts an expression as work, and fails if it is too large. */
bool algebra_admit(Algebra *algebra, const Expr *expr);

/* atom^exponent. Equal expressions become one atom. */
Monomial monomial_from_atom(Algebra *algebra, Atom atom, long exponent);
/* The same for an expression without fields, or an opaque one. */
Monomial monomial_from_expr(Algebra *algebra, const Expr *expr, long exponent);
/* The number and the atoms before `kind`; and the rest, with the number 1. */
Monomial monomial_before(Monomial monomial, AtomKind kind);
Monomial monomial_from(Monomial monomial, AtomKind kind);
/* The atom that is the whole factor of the monomial, to the first power; or NULL. */
const Atom *monomial_sole_atom(Monomial monomial);
/* The USES_ bits of its atoms. */
unsigned monomial_uses(Monomial monomial);
/* The number times the constant atoms. */
double monomial_constant(Monomial monomial);
int monomial_degree(Monomial monomial); /* or NOT_POLYNOMIAL */
const Expr *monomial_expr(Algebra *algebra, Monomial monomial);

Polynomial polynomial_of(Algebra *algebra, Monomial monomial);
/* Where the like monomial stands, entered with the number 0 if there was none. */
int polynomial_position(Algebra *algebra, Polynomial *polynomial, Monomial monomial);
void polynomial_add_monomial(Algebra *algebra, Polynomial *sum, Monomial monomial);
void polynomial_add(Algebra *algebra, Polynomial *sum, double weight, Polynomial terms);
Polynomial polynomial_scale(Algebra *algebra, double weight, Polynomial polynomial);
/* A monomial of a product is blamed where its factor in `a` is. */
Polynomial polynomial_multiply(Algebra *algebra, Polynomial a, Polynomial b);
/* a/b, where a sum b is left whole. */
Polynomial polynomial_divide(Algebra *algebra, Polynomial a, Polynomial b);
/* Without the monomials that vanish, alone or together, for the present parameters. One that
 * holds an input stays, since it may vanish at this value only. */
Polynomial polynomial_prune(Algebra *algebra, Polynomial polynomial);
/* With one monomial for each factor: a coefficient that is a sum becomes an atom. */
Polynomial polynomial_compact(Algebra *algebra, Polynomial polynomial);
int polynomial_degree(Polynomial polynomial); /* or NOT_POLYNOMIAL */
const Expr *polynomial_expr(Algebra *algebra, Polynomial polynomial);

/* The sum of coefficients[i] * factors.monomials[i]. */
typedef struct {
    Polynomial factors;
    Polynomial *coefficients;
} Collected;

Collected polynomial_collect(Algebra *algebra, Polynomial polynomial);
/* Like polynomial_expr, but -(a + b) rather than -a - b: it is to multiply something. */
const Expr *coefficient_expr(Algebra *algebra, Polynomial coefficient);

#endif
