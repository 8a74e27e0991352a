/* Solves each boundary condition for a normal derivative or, if it has none, for an unknown. */
#include "model/normal_form.h"

/* A condition as factor * subject + rest = 0. */
typedef struct {
    const Atom *subject;
    Polynomial factor, rest;
} Split;

static void refuse_term(Algebra *algebra, Monomial term, const Atom *subject, bool is_flux)
{
    const Atom *atom = monomial_sole_atom(term);
    const bool second_subject = subject && atom && atom->kind == subject->kind;
    if (monomial_uses(term) & USES_PARTIAL)
        algebra_fail(algebra, term.place,
                     "use the outward normal derivative, as in `dn(u) = 0 on right`",
                     "a boundary condition can hold no derivative but dn");
    else if (second_subject)
        algebra_fail(algebra, term.place, "give each unknown a condition of its own",
                     "this condition ties the %s of %s and %s together",
                     is_flux ? "normal derivatives" : "values",
                     algebra->problem->fields[subject->field],
                     algebra->problem->fields[atom->field]);
    else if (is_flux)
        algebra_fail(algebra, term.place, "solve it for dn, as in `dn(u) = 1 - u^4 on right`",
                     "a boundary condition must be linear in dn");
    else
        algebra_fail(algebra, term.place, "solve it for the unknown, as in `u = 1 on right`",
                     "a boundary condition without dn must be linear in one unknown");
}

static Split split_condition(Algebra *algebra, const Model *model, Polynomial terms)
{
    bool is_flux = false;
    for (int i = 0; i < terms.count; i++)
        is_flux = is_flux || (monomial_uses(terms.monomials[i]) & USES_NORMAL);
    Split split = {0};
    for (int i = 0; i < terms.count; i++) {
        const Monomial term = terms.monomials[i];
        const Monomial normal = monomial_from(term, ATOM_NORMAL);
        const Monomial before = monomial_before(term, is_flux ? ATOM_NORMAL : ATOM_FIELD);
        const bool is_plain = !(monomial_uses(before) & (USES_PARTIAL | USES_NORMAL));
        const Atom *atom = is_plain ? monomial_sole_atom(is_flux ? normal : term) : NULL;
        if (!(monomial_uses(term) & (USES_PARTIAL | (is_flux ? USES_NORMAL : USES_FIELD)))) {
            polynomial_add_monomial(algebra, &split.rest, term);
        } else if (atom && atom->kind == (is_flux ? ATOM_NORMAL : ATOM_FIELD) &&
                   !model->roles[atom->field].is_number &&
                   (!split.subject || split.subject == atom)) {
            split.subject = atom;
            polynomial_add_monomial(algebra, &split.factor, before);
        } else {
            refuse_term(algebra, term, split.subject, is_flux);
        }
    }
    return split;
}

static bool refuse_empty(Algebra *algebra)
{
    return algebra_fail(algebra, algebra->place,
                        "prescribe a value or a flux, as in `u = 0` or `dn(u) = 0`",
                        "this boundary condition says nothing about an unknown");
}

bool condition_solve(Algebra *algebra, const Model *model, const TypedCondition *typed,
                     Condition *condition)
{
    algebra->place = typed->expr->place;
    const Polynomial terms = polynomial_prune(algebra, expand(algebra, typed->expr));
    polynomial_require_finite(algebra, terms);
    const Split split = split_condition(algebra, model, terms);
    if (!split.subject)
        return refuse_empty(algebra);
    const int field = split.subject->field;
    *condition = (Condition){
        .field = field,
        .slot = split.subject->kind == ATOM_NORMAL ? model->roles[field].partner : field,
        .part = typed->part,
        .part_place = typed->part_place};
    const Polynomial quotient = polynomial_divide(algebra, split.rest, split.factor);
    if (split.subject->kind == ATOM_NORMAL) {
        condition->flux = polynomial_terms(algebra, quotient);
        return !algebra->failed;
    }
    const Polynomial value = polynomial_scale(algebra, -1, quotient);
    condition->value = expr_placed(algebra->arena, polynomial_expr(algebra, value),
                                   value.count == 1 ? value.monomials[0].place : algebra->place);
    return polynomial_require_finite(algebra, value);
}

static bool require_condition(Algebra *algebra, const Model *model, int field)
{
    for (int c = 0; c < model->condition_count; c++)
        if (model->conditions[c].field == field)
            return true;
    const char *name = model->problem.fields[field];
    algebra_fail(algebra, model->equations[field].diffusion[0]->place, "",
                 "%s has no boundary condition", name);
    return error_hint(algebra->error,
                      "add one, such as `%s = 0 on boundary` or `dn(%s) = 0 on boundary`", name,
                      name);
}

bool conditions_build(Algebra *algebra, Model *model)
{
    const Problem *problem = &model->reduced;
    Condition *conditions = ARENA_NEW(algebra->arena, Condition, problem->condition_count);
    model->conditions = conditions;
    model->condition_count = problem->condition_count;
    for (int c = 0; c < problem->condition_count; c++)
        if (!condition_solve(algebra, model, &problem->conditions[c], &conditions[c]))
            return false;
    for (PointTerm *point = model->points; point < model->points + model->point_count; point++) {
        algebra->place = point->expr->place;
        point->sum = polynomial_terms(algebra, expand(algebra, point->expr));
        if (sum_degree(point->sum) == 0 && model->equations[point->field].reaction.count == 0)
            return refuse_empty(algebra);
    }
    for (int field = 0; field < model->problem.field_count; field++)
        if (!problem->periodic && problem_order(&model->problem, field) == 2 &&
            !require_condition(algebra, model, field))
            return false;
    return !algebra->failed;
}
