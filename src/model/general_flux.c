/* The flux of an equation whose diffusion depends on the fields, joins them in a way that no
 * constant matrix does, or has mixed derivatives. */
#include "model/normal_form.h"

#include <math.h>

bool diffusion_is_isotropic(Algebra *algebra, const Polynomial *diffusion)
{
    for (int axis = 1; axis < algebra->problem->dimension; axis++) {
        Polynomial difference = {0};
        polynomial_add(algebra, &difference, 1, diffusion[0]);
        polynomial_add(algebra, &difference, -1, diffusion[axis]);
        for (int i = 0; i < difference.count; i++)
            if (difference.monomials[i].number != 0)
                return false;
    }
    return true;
}

/* Any place that is no special one. It only chooses a sign and a size. */
static double value_somewhere(const Expr *expr)
{
    return expr_evaluate(expr, &(ExprPoint){.coordinates = (double[]){0.371, 0.293, 0.217}});
}

/* At rest; or, if it vanishes or is not finite there, where the fields and their slopes are 1. */
static const Expr *typical(Arena *arena, const Expr *conductivity)
{
    const Expr *at_rest =
        expr_at_state(arena, conductivity, expr_number(arena, 0), expr_number(arena, 0));
    const Expr *one = expr_number(arena, 1);
    return isnormal(value_somewhere(at_rest)) ? at_rest
                                              : expr_at_state(arena, conductivity, one, one);
}

static void set_conductivities(Algebra *algebra, const Polynomial *diffusion, double factor,
                               const Expr **conductivities)
{
    const bool isotropic = diffusion_is_isotropic(algebra, diffusion);
    for (int axis = 0; axis < MAX_DIMENSION; axis++)
        if (axis > 0 && (isotropic || axis >= algebra->problem->dimension))
            conductivities[axis] = conductivities[0];
        else if (diffusion[axis].count > 0)
            conductivities[axis] =
                polynomial_expr(algebra, polynomial_scale(algebra, factor, diffusion[axis]));
}

static Sum flux_along(Algebra *algebra, const DivergenceForm *form, int axis, double factor)
{
    Arena *arena = algebra->arena;
    Polynomial flux = polynomial_scale(algebra, factor, form->mixed[axis]);
    for (int j = 0; j < algebra->problem->field_count; j++) {
        const Expr *slope =
            expr_partial(arena, expr_field(arena, algebra->problem->fields[j], j), axis);
        polynomial_add(
            algebra, &flux, factor,
            polynomial_multiply(algebra, form->diffusion[j][axis], expand(algebra, slope)));
    }
    return polynomial_terms(algebra, flux);
}

double general_flux_build(Algebra *algebra, const DivergenceForm *form, int field,
                          Equation *equation)
{
    Arena *arena = algebra->arena;
    const double sign =
        value_somewhere(typical(arena, polynomial_expr(algebra, form->diffusion[field][0]))) < 0
            ? 1
            : -1;
    equation->is_general = true;
    for (int j = 0; j < algebra->problem->field_count; j++)
        set_conductivities(algebra, form->diffusion[j], -sign, equation->conductivities[j]);
    const Expr *const *own = equation->conductivities[field];
    for (int axis = 0; axis < MAX_DIMENSION; axis++) {
        equation->diffusion[axis] =
            axis > 0 && own[axis] == own[0]
                ? equation->diffusion[0]
                : expr_placed(arena, typical(arena, own[axis]), form->term_places[field]);
        if (axis < algebra->problem->dimension)
            equation->flux[axis] = flux_along(algebra, form, axis, -sign);
        equation->is_mixed = equation->is_mixed || form->mixed[axis].count > 0;
    }
    return sign;
}
