/* Splits an equation into its diffusion, in divergence form, and the rest. */
#include "symbolic/normal_form.h"

static bool has_diffusion(Monomial monomial)
{
    return monomial_from(monomial, ATOM_DIFFUSION).count > 0;
}

/* The a(x) of a(x) d(k d u). */
static Monomial outer_factor(Monomial monomial)
{
    return monomial_from(monomial_before(monomial, ATOM_FIELD), ATOM_SPATIAL);
}

/* A factor a(x) that jumps cannot move under the derivative, so the equation is divided by it. */
static Polynomial divide_by_jump(Algebra *algebra, Polynomial equation)
{
    const Collected collected = polynomial_collect(algebra, equation);
    for (int i = 0; i < collected.factors.count; i++) {
        const Polynomial factor = collected.coefficients[i];
        if (has_diffusion(collected.factors.monomials[i]) &&
            polynomial_expr(algebra, factor)->jumps)
            return polynomial_divide(algebra, polynomial_compact(algebra, equation), factor);
    }
    return equation;
}

/* a d(k d u) = d(a k d u) - (d a) k d u */
static void add_diffusion(Algebra *algebra, DivergenceForm *form, Monomial term, const Atom *atom)
{
    Arena *arena = algebra->arena;
    const Polynomial k = expand_factor(algebra, atom->conductivity);
    const Polynomial factor = polynomial_of(algebra, monomial_before(term, ATOM_FIELD));
    polynomial_add(algebra, &form->diffusion[atom->field][atom->axis], 1,
                   polynomial_multiply(algebra, factor, k));
    if (outer_factor(term).count == 0)
        return;
    const Expr *outer = monomial_expr(algebra, outer_factor(term));
    if (outer->jumps)
        refuse_jump(algebra, term.place);
    const Expr *drift =
        expr_multiply(arena, expr_partial(arena, outer, atom->axis), atom->expr->left);
    const Polynomial constant = polynomial_of(algebra, monomial_before(term, ATOM_SPATIAL));
    polynomial_add(algebra, &form->reaction, -1,
                   polynomial_multiply(algebra, constant, expand(algebra, drift)));
}

static void add_term(Algebra *algebra, DivergenceForm *form, Monomial term)
{
    const Atom *atom = monomial_sole_atom(term);
    if (monomial_uses(term) & USES_NORMAL)
        algebra_fail(algebra, term.place,
                     "dn belongs in a boundary condition, such as `dn(u) = 0 on boundary`",
                     "an equation cannot hold a normal derivative");
    else if (!has_diffusion(term))
        polynomial_add_monomial(algebra, &form->reaction, term);
    else if (atom)
        add_diffusion(algebra, form, term, atom);
    else
        refuse_quasilinear(algebra, term.place);
}

static void note_places(DivergenceForm *form, Polynomial equation)
{
    for (int j = 0; j < MAX_FIELDS; j++)
        form->term_places[j] = form->place;
    for (int i = equation.count - 1; i >= 0; i--) {
        const Atom *atom = monomial_sole_atom(equation.monomials[i]);
        if (atom && atom->kind == ATOM_DIFFUSION)
            form->term_places[atom->field] = equation.monomials[i].place;
    }
}

bool divergence_form_build(Algebra *algebra, const Expr *equation, DivergenceForm *form)
{
    const Problem *problem = algebra->problem;
    algebra->place = form->place = equation->place;
    Polynomial terms = expand(algebra, equation);
    note_places(form, terms);
    terms = polynomial_prune(algebra, terms);
    /* In a system, dividing one equation by a(x) would change the time-dependent problem. */
    if (equation->jumps && problem->field_count == 1)
        terms = divide_by_jump(algebra, terms);
    if (!polynomial_require_finite(algebra, terms))
        return false;
    for (int i = 0; i < terms.count; i++)
        add_term(algebra, form, terms.monomials[i]);
    for (int j = 0; j < problem->field_count; j++)
        for (int axis = 0; axis < problem->dimension; axis++)
            form->diffusion[j][axis] = polynomial_prune(algebra, form->diffusion[j][axis]);
    return !algebra->failed;
}
