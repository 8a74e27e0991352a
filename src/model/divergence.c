/* Splits an equation into its diffusion, in divergence form, and the rest. */
#include "model/normal_form.h"

#include "symbolic/interval.h"

static bool has_diffusion(Monomial monomial)
{
    return monomial_from(monomial, ATOM_DIFFUSION).count > 0;
}

/* All but the last atom. */
static Monomial without_diffusion(Monomial monomial)
{
    return monomial_before(monomial, ATOM_DIFFUSION);
}

/* Anywhere, for any fields and slopes. */
static bool may_vanish(Algebra *algebra, Polynomial factor)
{
    const ExprBox everything = box_of_everything();
    const Polynomial inverse =
        polynomial_divide(algebra, polynomial_of(algebra, (Monomial){.number = 1}), factor);
    return interval_of_expr(polynomial_expr(algebra, inverse), &everything).singular;
}

/* A factor that holds u' cannot move under the derivative. On an interval, one equation is divided
 * by it, which changes its eigenvalues but not their signs. A zero of it could be a solution. */
static Polynomial divide_by_slopes(Algebra *algebra, Polynomial equation)
{
    Polynomial factor = {0}, second = {0}, rest = {0};
    bool holds_slopes = false;
    for (const Monomial *term = equation.monomials; term < equation.monomials + equation.count;
         term++) {
        if (!has_diffusion(*term)) {
            polynomial_add_monomial(algebra, &rest, *term);
            continue;
        }
        Monomial own = monomial_from(*term, ATOM_DIFFUSION);
        own.number = 1;
        polynomial_add_monomial(algebra, &second, own);
        polynomial_add_monomial(algebra, &factor, without_diffusion(*term));
        holds_slopes = holds_slopes || monomial_uses(without_diffusion(*term)) & USES_PARTIAL;
    }
    if (!holds_slopes || second.count != 1 || may_vanish(algebra, factor))
        return equation;
    second.monomials[0].number = 1;
    polynomial_add(algebra, &second, 1, polynomial_divide(algebra, rest, factor));
    return second;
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

/* a d(q) = d(a q) - (d a) q */
static void add_diffusion(Algebra *algebra, DivergenceForm *form, Monomial term, const Atom *atom)
{
    Arena *arena = algebra->arena;
    const Monomial varying = monomial_from(without_diffusion(term), ATOM_SPATIAL);
    if (monomial_uses(varying) & USES_PARTIAL) {
        algebra_fail(
            algebra, term.place,
            "write it as the divergence of a flux, as in div(grad u/sqrt(1 + abs(grad u)^2))",
            "a first derivative multiplies this second one");
        return;
    }
    polynomial_add(
        algebra,
        atom->is_mixed ? &form->mixed[atom->axis] : &form->diffusion[atom->field][atom->axis], 1,
        polynomial_multiply(
            algebra, polynomial_of(algebra, without_diffusion(term)),
            expand_factor(algebra, atom->is_mixed ? atom->expr->left : atom->conductivity)));
    if (varying.count == 0)
        return;
    const Expr *outer = monomial_expr(algebra, varying);
    if (outer->jumps)
        refuse_jump(algebra, term.place);
    const Expr *drift =
        expr_multiply(arena, expr_partial(arena, outer, atom->axis), atom->expr->left);
    const Polynomial constant = polynomial_of(algebra, monomial_before(term, ATOM_SPATIAL));
    polynomial_add(algebra, &form->reaction, -1,
                   polynomial_multiply(algebra, constant, expand(algebra, drift)));
}

static void add_rate(Algebra *algebra, DivergenceForm *form, Monomial term)
{
    const Atom *atom = monomial_sole_atom(term);
    if (atom && atom->kind == ATOM_GRADIENT && !monomial_uses(monomial_before(term, ATOM_FIELD)))
        polynomial_add_monomial(algebra, &form->rates[atom->field],
                                monomial_before(term, ATOM_FIELD));
    else
        algebra_fail(algebra, term.place, "solve the equation for it, as in u_t = lap u + u^2",
                     "a time derivative can be multiplied by constants only");
}

static void add_term(Algebra *algebra, DivergenceForm *form, Monomial term)
{
    const Monomial second = monomial_from(term, ATOM_DIFFUSION);
    if (monomial_uses(term) & USES_NORMAL)
        algebra_fail(algebra, term.place,
                     "dn belongs in a boundary condition, such as `dn(u) = 0 on boundary`",
                     "an equation cannot hold a normal derivative");
    else if (monomial_uses(term) & USES_PARTIAL &&
             expr_has_partial(monomial_expr(algebra, term), TIME_AXIS))
        add_rate(algebra, form, term);
    else if (second.count == 0)
        polynomial_add_monomial(algebra, &form->reaction, term);
    else if (second.count == 1 && second.powers->exponent == 1)
        add_diffusion(algebra, form, term, second.powers->atom);
    else
        refuse_fully_nonlinear(algebra, term.place);
}

/* A term of an equation of first order in that field. */
static void add_first_order_term(Algebra *algebra, DivergenceForm *form, Monomial term, int field)
{
    for (const Power *power = term.powers; power < term.powers + term.count; power++)
        if (power->atom->kind == ATOM_GRADIENT && power->atom->field == field &&
            power->exponent > 0) {
            const Polynomial slope =
                polynomial_of(algebra, monomial_from_atom(algebra, *power->atom, 1));
            polynomial_add(algebra, &form->diffusion[field][0], 1,
                           polynomial_divide(algebra, polynomial_of(algebra, term), slope));
            return;
        }
    add_term(algebra, form, term);
}

static void note_places(DivergenceForm *form, Polynomial equation)
{
    for (int j = 0; j < MAX_FIELDS; j++)
        form->term_places[j] = form->place;
    for (int i = equation.count - 1; i >= 0; i--) {
        const Monomial second = monomial_from(equation.monomials[i], ATOM_DIFFUSION);
        if (second.count > 0)
            form->term_places[second.powers->atom->field] = equation.monomials[i].place;
    }
}

bool divergence_form_build(Algebra *algebra, const Model *model, int position, DivergenceForm *form)
{
    const Problem *problem = algebra->problem;
    const Expr *equation = problem->equations[position];
    const bool is_single = model->problem.field_count == 1;
    algebra->place = form->place = equation->place;
    Polynomial terms = expand(algebra, equation);
    note_places(form, terms);
    terms = polynomial_prune(algebra, terms);
    /* In a system, dividing one equation by a(x) would change the time-dependent problem. */
    if (equation->jumps && is_single)
        terms = divide_by_jump(algebra, terms);
    if (problem->dimension == 1 && is_single && !expr_has_partial(equation, TIME_AXIS))
        terms = divide_by_slopes(algebra, terms);
    if (!polynomial_require_finite(algebra, terms))
        return false;
    for (int i = 0; i < terms.count; i++)
        if (model->roles[position].order == 1)
            add_first_order_term(algebra, form, terms.monomials[i], position);
        else
            add_term(algebra, form, terms.monomials[i]);
    for (int j = 0; j < problem->field_count; j++)
        for (int axis = 0; axis < problem->dimension; axis++)
            form->diffusion[j][axis] = polynomial_prune(algebra, form->diffusion[j][axis]);
    for (int j = 0; j < problem->field_count; j++)
        form->rates[j] = polynomial_prune(algebra, form->rates[j]);
    for (int axis = 0; axis < problem->dimension; axis++)
        form->mixed[axis] = polynomial_prune(algebra, form->mixed[axis]);
    return !algebra->failed;
}
