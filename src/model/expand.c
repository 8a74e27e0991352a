#include "model/expand.h"

#include <math.h>

bool refuse_fully_nonlinear(Algebra *algebra, Place place)
{
    return algebra_fail(algebra, place, "solve the equation for its second derivative",
                        "this term is not linear in the second derivatives");
}

bool refuse_jump(Algebra *algebra, Place place)
{
    return algebra_fail(algebra, place, "a coefficient k that jumps belongs in div(k*grad u)",
                        "this term needs the derivative of a coefficient that jumps");
}

static bool has_fields(const Expr *expr)
{
    return expr->uses & (USES_FIELD | USES_NORMAL);
}

static bool is_sum(const Expr *expr)
{
    return expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT;
}

static bool has_second_derivative(const Expr *expr)
{
    if (!expr || !(expr->uses & USES_PARTIAL))
        return false;
    if (expr->kind == EXPR_PARTIAL)
        return expr->left->kind == EXPR_PARTIAL;
    return has_second_derivative(expr->left) || has_second_derivative(expr->right);
}

/* expr^exponent, left whole. */
static Polynomial whole(Algebra *algebra, const Expr *expr, long exponent)
{
    const Expr *plain = expr_carry_out_partials(algebra->arena, expr);
    if (!expr_too_large(plain) && has_second_derivative(plain))
        refuse_fully_nonlinear(algebra, algebra->place);
    return polynomial_of(algebra, monomial_from_expr(algebra, plain, exponent));
}

static Polynomial one(Algebra *algebra)
{
    return polynomial_of(algebra, (Monomial){.number = 1});
}

static Polynomial expand_by_chain_rule(Algebra *algebra, const Expr *partial)
{
    const Expr *derivative = expr_carry_out_partials(algebra->arena, partial);
    return algebra_admit(algebra, derivative) ? expand(algebra, derivative) : (Polynomial){0};
}

Polynomial expand_factor(Algebra *algebra, const Expr *expr)
{
    if (expr->kind == EXPR_NEGATE)
        return polynomial_scale(algebra, -1, expand_factor(algebra, expr->left));
    if (is_sum(expr) && !has_fields(expr) && !(expr->uses & USES_PARTIAL))
        return whole(algebra, expr, 1);
    return expand(algebra, expr);
}

static bool check_degree(Algebra *algebra, double degree)
{
    return degree <= MAX_DEGREE ||
           algebra_fail(algebra, algebra->place, "use a lower power",
                        "this term has degree %.15g in the unknowns, and the limit is %d", degree,
                        MAX_DEGREE);
}

/* Coefficients are multiplied out, so that they may cancel, while few monomials result. */
static Polynomial multiply(Algebra *algebra, Polynomial a, Polynomial b, int few)
{
    if (a.count > 1 && b.count > 1 && a.count * b.count > few) {
        a = polynomial_compact(algebra, a);
        b = polynomial_compact(algebra, b);
    }
    return polynomial_multiply(algebra, a, b);
}

static Polynomial expand_product(Algebra *algebra, const Expr *expr)
{
    enum { FEW_MONOMIALS = 64 };
    const Polynomial a = expand_factor(algebra, expr->left);
    return multiply(algebra, a, expand_factor(algebra, expr->right), FEW_MONOMIALS);
}

static Polynomial expand_simplified(Algebra *algebra, const Expr *expr)
{
    return polynomial_compact(algebra, polynomial_prune(algebra, expand_factor(algebra, expr)));
}

static Polynomial expand_quotient(Algebra *algebra, const Expr *expr)
{
    const Polynomial a = expand_factor(algebra, expr->left);
    const Polynomial b = expand_simplified(algebra, expr->right);
    if (b.count > 1)
        return polynomial_multiply(algebra, a, whole(algebra, expr->right, -1));
    return polynomial_divide(algebra, a, b);
}

static bool is_small_whole(double number)
{
    return number == floor(number) && fabs(number) <= MAX_DEGREE;
}

/* A power that is not multiplied out. A small whole exponent can still merge with others. */
static Polynomial whole_power(Algebra *algebra, const Expr *expr)
{
    if (expr->kind == EXPR_NUMBER)
        return expand(algebra, expr);
    if (expr->right->kind == EXPR_NUMBER && is_small_whole(expr->right->value))
        return whole(algebra, expr->left, (long)expr->right->value);
    return whole(algebra, expr, 1);
}

static Polynomial expand_power(Algebra *algebra, const Expr *expr)
{
    const bool is_fixed = !expr->right->uses && !expr->right->varies;
    const double n = is_fixed ? expr_evaluate(expr->right, NULL) : NAN;
    if (!isfinite(n) && is_fixed)
        algebra_fail(algebra, expr->right->place, "check the values of its parameters",
                     "this exponent is not finite");
    if (!has_fields(expr->left) || n != floor(n))
        return whole_power(algebra, expr);
    if (n == 0)
        return one(algebra);
    const Polynomial base = expand_simplified(algebra, expr->left);
    const int degree = polynomial_degree(base);
    if (n == 1)
        return base;
    if (degree == 0)
        return whole_power(algebra, expr_rebuild(algebra->arena, expr,
                                                 polynomial_expr(algebra, base), expr->right));
    if (degree == NOT_POLYNOMIAL || (n < 0 && (base.count > 1 || !is_small_whole(n * degree))))
        return whole_power(algebra, expr);
    if (!check_degree(algebra, n * degree))
        return (Polynomial){0};
    Polynomial power = base;
    for (int k = 1; k < (int)fabs(n); k++)
        power = multiply(algebra, power, base, MAX_TERMS);
    return n > 0 ? power : polynomial_divide(algebra, one(algebra), power);
}

static Polynomial from_atom(Algebra *algebra, Atom atom)
{
    return polynomial_of(algebra, monomial_from_atom(algebra, atom, 1));
}

/* A first derivative that is a factor of the monomial: along that axis if there is one. */
static const Atom *gradient_factor(Monomial monomial, int axis)
{
    const Atom *found = NULL;
    for (const Power *power = monomial.powers; power < monomial.powers + monomial.count; power++)
        if (power->atom->kind == ATOM_GRADIENT && power->exponent > 0 &&
            (!found || (found->axis != axis && power->atom->axis == axis)))
            found = power->atom;
    return found;
}

/* d_a of k d_b u, which stays as it is because k may jump. */
static Polynomial differentiate_flux(Algebra *algebra, Monomial flux, int axis)
{
    const Expr *derivative = expr_partial(algebra->arena, monomial_expr(algebra, flux), axis);
    const Atom *gradient = gradient_factor(flux, axis);
    if (monomial_from(flux, ATOM_DIFFUSION).count > 0) {
        algebra_fail(algebra, algebra->place,
                     "write a system, with a new unknown for the second derivative",
                     "this is a third or higher derivative, and equations must be of second order");
        return (Polynomial){0};
    }
    if (!gradient)
        return expand_by_chain_rule(algebra, derivative);
    const Polynomial rest =
        polynomial_divide(algebra, polynomial_of(algebra, flux), from_atom(algebra, *gradient));
    return from_atom(algebra, (Atom){.kind = ATOM_DIFFUSION,
                                     .expr = derivative,
                                     .field = gradient->field,
                                     .axis = axis,
                                     .is_mixed = gradient->axis != axis,
                                     .conductivity = polynomial_expr(algebra, rest)});
}

/* The derivative along an axis of a monomial without constants. */
static Polynomial differentiate(Algebra *algebra, Monomial monomial, int axis)
{
    if (monomial_uses(monomial) & USES_PARTIAL)
        return differentiate_flux(algebra, monomial, axis);
    const Expr *expr = monomial_expr(algebra, monomial);
    if (expr->uses & USES_NORMAL)
        algebra_fail(algebra, algebra->place, "a boundary condition may hold dn(u) itself",
                     "a normal derivative cannot be differentiated");
    if (expr->jumps && has_fields(expr))
        refuse_jump(algebra, algebra->place);
    return expand_by_chain_rule(algebra, expr_partial(algebra->arena, expr, axis));
}

static Polynomial differentiate_outward(Algebra *algebra, Monomial monomial)
{
    const Atom *atom = monomial_sole_atom(monomial);
    if (monomial.count == 1 && atom && atom->kind == ATOM_FIELD)
        return from_atom(algebra, (Atom){.kind = ATOM_NORMAL,
                                         .expr = expr_normal(algebra->arena, atom->expr),
                                         .field = atom->field});
    if (monomial.count > 0)
        algebra_fail(algebra, algebra->place, "move the rest out of the brackets, as in x*dn(u)",
                     "dn applies to an unknown only");
    return (Polynomial){0};
}

/* A partial or normal derivative, monomial by monomial, with the constants taken out. */
static Polynomial expand_derivative(Algebra *algebra, const Expr *expr)
{
    if (expr->kind == EXPR_PARTIAL && expr->left->kind == EXPR_FIELD)
        return from_atom(algebra, (Atom){.kind = ATOM_GRADIENT,
                                         .expr = expr,
                                         .field = expr->left->index,
                                         .axis = expr->index});
    if (!has_fields(expr))
        return expand_by_chain_rule(algebra, expr);
    const Polynomial operand = polynomial_prune(algebra, expand(algebra, expr->left));
    Polynomial sum = {0};
    for (int i = 0; i < operand.count && !algebra->failed; i++) {
        const Monomial varying = monomial_from(operand.monomials[i], ATOM_SPATIAL);
        const Polynomial constant =
            polynomial_of(algebra, monomial_before(operand.monomials[i], ATOM_SPATIAL));
        const Polynomial derivative = expr->kind == EXPR_PARTIAL
                                          ? differentiate(algebra, varying, expr->index)
                                          : differentiate_outward(algebra, varying);
        polynomial_add(algebra, &sum, 1, polynomial_multiply(algebra, constant, derivative));
    }
    return sum;
}

static Polynomial expand_term(Algebra *algebra, const Expr *expr)
{
    switch (expr->kind) {
    case EXPR_NUMBER:
        return polynomial_of(algebra, (Monomial){.number = expr->value});
    case EXPR_FIELD:
        return from_atom(algebra, (Atom){.kind = ATOM_FIELD, .expr = expr, .field = expr->index});
    case EXPR_PARTIAL:
    case EXPR_NORMAL:
        return expand_derivative(algebra, expr);
    case EXPR_NEGATE:
        return expand_factor(algebra, expr);
    case EXPR_MULTIPLY:
        return expand_product(algebra, expr);
    case EXPR_DIVIDE:
        return expand_quotient(algebra, expr);
    case EXPR_POWER:
        return expand_power(algebra, expr);
    default:
        return whole(algebra, expr, 1);
    }
}

/* Expands a term, and blames on it whatever comes of it. */
static Polynomial expand_placed(Algebra *algebra, const Expr *expr)
{
    const Place outer = algebra->place;
    if (expr->place.source)
        algebra->place = expr->place;
    const Polynomial term = expand_term(algebra, expr);
    for (int i = 0; i < term.count; i++) {
        term.monomials[i].place = algebra->place;
        check_degree(algebra, monomial_degree(term.monomials[i]));
    }
    algebra->place = outer;
    return term;
}

static void add_expansion(Algebra *algebra, Polynomial *sum, double sign, const Expr *expr)
{
    if (algebra->failed)
        return;
    if (is_sum(expr)) {
        add_expansion(algebra, sum, sign, expr->left);
        add_expansion(algebra, sum, expr->kind == EXPR_ADD ? sign : -sign, expr->right);
    } else if (expr->kind == EXPR_NEGATE && is_sum(expr->left)) {
        add_expansion(algebra, sum, -sign, expr->left);
    } else {
        polynomial_add(algebra, sum, sign, expand_placed(algebra, expr));
    }
}

Polynomial expand(Algebra *algebra, const Expr *expr)
{
    Polynomial sum = {0};
    add_expansion(algebra, &sum, 1, expr);
    return sum;
}

/* The one factor that is a sum in the coordinates; NULL if there is none, or several. */
static const Expr *sole_spatial_sum(Monomial monomial)
{
    const Expr *found = NULL;
    for (int i = 0; i < monomial.count; i++) {
        const Power power = monomial.powers[i];
        if (power.atom->kind != ATOM_SPATIAL || !is_sum(power.atom->expr))
            continue;
        if (found || power.exponent != 1)
            return NULL;
        found = power.atom->expr;
    }
    return found;
}

Polynomial expand_spatial_sums(Algebra *algebra, Polynomial polynomial)
{
    enum { FEW_MONOMIALS = 64, SHORT_SUM = 64 };
    if (polynomial.count > FEW_MONOMIALS)
        return polynomial;
    Polynomial result = {0};
    for (int i = 0; i < polynomial.count; i++) {
        Polynomial term = polynomial_of(algebra, polynomial.monomials[i]);
        const Expr *sum = sole_spatial_sum(polynomial.monomials[i]);
        if (sum && sum->size <= SHORT_SUM)
            term = polynomial_multiply(algebra,
                                       polynomial_divide(algebra, term, whole(algebra, sum, 1)),
                                       expand_spatial_sums(algebra, expand(algebra, sum)));
        polynomial_add(algebra, &result, 1, term);
    }
    return result;
}

static bool is_finite(Monomial monomial)
{
    for (int i = 0; i < monomial.count; i++)
        if (monomial.powers[i].atom->undefined)
            return false;
    return isfinite(monomial_constant(monomial));
}

bool polynomial_require_finite(Algebra *algebra, Polynomial polynomial)
{
    for (int i = 0; i < polynomial.count; i++)
        if (!is_finite(polynomial.monomials[i]))
            return algebra_fail(algebra, polynomial.monomials[i].place,
                                "look for a division by zero, an overflow, or a function outside "
                                "its domain",
                                "a coefficient in this term is not finite");
    return !algebra->failed;
}

static bool is_zero(Algebra *algebra, Polynomial coefficient)
{
    return coefficient.count > 1 &&
           polynomial_prune(algebra, expand_spatial_sums(algebra, coefficient)).count == 0;
}

Sum polynomial_terms(Algebra *algebra, Polynomial polynomial)
{
    polynomial = polynomial_prune(algebra, polynomial);
    polynomial_require_finite(algebra, polynomial);
    const Collected collected = polynomial_collect(algebra, polynomial);
    Term *terms = ARENA_NEW(algebra->arena, Term, collected.factors.count);
    int count = 0;
    for (int i = 0; i < collected.factors.count; i++) {
        if (is_zero(algebra, collected.coefficients[i]))
            continue;
        const Monomial factor = collected.factors.monomials[i];
        const Expr *coefficient = factor.count
                                      ? coefficient_expr(algebra, collected.coefficients[i])
                                      : polynomial_expr(algebra, collected.coefficients[i]);
        const Term term = {expr_placed(algebra->arena, coefficient, factor.place),
                           monomial_expr(algebra, factor), monomial_degree(factor)};
        if (!algebra_admit(algebra, term.coefficient) || !algebra_admit(algebra, term.factor))
            break;
        int k = count++;
        for (; k > 0 && degree_higher(terms[k - 1].degree, term.degree) != terms[k - 1].degree; k--)
            terms[k] = terms[k - 1];
        terms[k] = term;
    }
    return (Sum){count, terms};
}
