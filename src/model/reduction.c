#include "model/reduction.h"

#include "model/expand.h"
#include "symbolic/rewrite.h"

int reduction_add_field(Reduction *reduction, const char *name, int order)
{
    Problem *reduced = reduction->reduced;
    if (reduced->field_count == MAX_FIELDS) {
        algebra_fail(
            reduction->algebra, reduction->typed->equations[0]->place,
            "each second derivative, integral, value at a point and unknown number takes one",
            "this problem needs more than %d fields", MAX_FIELDS);
        return MAX_FIELDS - 1;
    }
    const int field = reduced->field_count++;
    reduced->fields[field] = name;
    reduced->equations[field] = expr_number(reduction->algebra->arena, 0);
    reduction->model->roles[field] = (FieldRole){
        .order = order < 0 ? 0 : order, .is_number = order < 0, .unknown = field, .partner = field};
    return field;
}

static const Expr *field_of(Arena *arena, const Model *model, int field)
{
    return (model->roles[field].is_number ? expr_unknown_number
                                          : expr_field)(arena, model->reduced.fields[field], field);
}

const Expr *reduction_field(const Reduction *reduction, int field)
{
    return field_of(reduction->algebra->arena, reduction->model, field);
}

/* The fields. */

static Place place_of_order(const Problem *typed, int field, int order)
{
    int e = 0;
    while (e + 1 < typed->field_count && expr_order(typed->equations[e], field) != order)
        e++;
    return typed->equations[e]->place;
}

static bool check_order(Reduction *reduction, int field)
{
    const Problem *typed = reduction->typed;
    const int order = reduction->orders[field];
    const Place place = place_of_order(typed, field, order);
    if (typed->dimension > 1 && order % 2 == 1)
        return algebra_fail(reduction->algebra, place,
                            "beyond an interval, an equation is of second or fourth order",
                            "the equation is not elliptic: it is of order %d in %s", order,
                            typed->fields[field]);
    const int highest = typed->dimension > 1 ? 4 : MAX_ORDER;
    return order <= highest ||
           algebra_fail(reduction->algebra, place,
                        "write a system, with a new unknown for the second derivative",
                        "this is a derivative of order %d, and the limit is %d", order, highest);
}

static const char *name_of_next(Reduction *reduction, int field)
{
    Text name = {0};
    text_printf(&name, reduction->typed->dimension > 1 ? "(-lap %s)" : "(-%s'')",
                reduction->reduced->fields[field]);
    const char *kept = arena_string(reduction->algebra->arena, text_string(&name));
    text_free(&name);
    return kept;
}

static const Expr *second_derivative(Arena *arena, const Expr *expr, int axis)
{
    return expr_partial(arena, expr_partial(arena, expr, axis), axis);
}

/* Returns the last of them, which has the typed equation. */
static int add_derivatives(Reduction *reduction, int unknown)
{
    Arena *arena = reduction->algebra->arena;
    FieldRole *roles = reduction->model->roles;
    const int order = reduction->orders[unknown];
    int field = unknown;
    for (int left = order - 2; left > 0 && !reduction->algebra->failed; left -= 2) {
        const int next =
            reduction_add_field(reduction, name_of_next(reduction, field), left > 1 ? 2 : 1);
        const Expr *sum = reduction_field(reduction, next);
        for (int axis = 0; axis < reduction->typed->dimension; axis++)
            sum = expr_add(arena, sum,
                           second_derivative(arena, reduction_field(reduction, field), axis));
        reduction->reduced->equations[field] =
            expr_placed(arena, sum, place_of_order(reduction->typed, unknown, order));
        roles[field].next = next;
        roles[next].unknown = unknown;
        field = next;
    }
    if (order % 2 == 0) {
        roles[unknown].partner = field;
        roles[field].partner = unknown;
    }
    return field;
}

/* Higher derivatives. */

/* Beyond an interval, a derivative that no Laplacian accounts for is a *remainder*. Those must
 * cancel. All are left out, but for the one with the counts `kept`, which is 1. */
typedef struct {
    const Model *model;
    int kept[MAX_DIMENSION];
    bool has_remainder;
} Lowering;

/* With u_xx = -w - u_yy - u_zz. */
static const Expr *derivative_in_fields(Arena *arena, Lowering *lowering, int field,
                                        const int counts[MAX_DIMENSION])
{
    const Model *model = lowering->model;
    if (counts[0] >= 2 && model->roles[field].next) {
        int less[MAX_DIMENSION] = {counts[0] - 2, counts[1], counts[2]};
        const Expr *sum = derivative_in_fields(arena, lowering, model->roles[field].next, less);
        for (int axis = 1; axis < model->dimension && axis < MAX_DIMENSION; axis++) {
            less[axis] += 2;
            sum = expr_add(arena, sum, derivative_in_fields(arena, lowering, field, less));
            less[axis] -= 2;
        }
        return expr_negate(arena, sum);
    }
    if (model->dimension > 1 && counts[0] + counts[1] + counts[2] > 2) {
        lowering->has_remainder = true;
        return expr_number(arena, counts[0] == lowering->kept[0] &&
                                      counts[1] == lowering->kept[1] &&
                                      counts[2] == lowering->kept[2]);
    }
    const Expr *derivative = field_of(arena, model, field);
    for (int axis = 0; axis < MAX_DIMENSION; axis++)
        for (int k = 0; k < counts[axis]; k++)
            derivative = expr_partial(arena, derivative, axis);
    return derivative;
}

static const Expr *lower_derivative(Arena *arena, const Expr *expr, void *context)
{
    Lowering *lowering = context;
    if (expr_is_nonlocal(expr))
        return expr;
    if (expr->kind != EXPR_PARTIAL)
        return NULL;
    if (expr->index == TIME_AXIS)
        return lowering->model->has_dynamics ? expr : expr_number(arena, 0);
    int counts[MAX_DIMENSION] = {0};
    const Expr *operand = expr;
    for (; operand->kind == EXPR_PARTIAL && operand->index != TIME_AXIS; operand = operand->left)
        counts[operand->index]++;
    if (operand->kind != EXPR_FIELD || !lowering->model->roles[operand->index].next)
        return NULL;
    return expr_placed(arena, derivative_in_fields(arena, lowering, operand->index, counts),
                       expr->place);
}

static void require_remainders_cancel(Reduction *reduction, const Expr *expr, const Expr *lowered)
{
    enum { BASE = 5 }; /* a count goes from 0 to 4 */
    Algebra *algebra = reduction->algebra;
    for (int code = 1; code < BASE * BASE * BASE && !algebra->failed; code++) {
        Lowering one = {
            reduction->model, {code % BASE, code / BASE % BASE, code / (BASE * BASE)}, false};
        const int order = one.kept[0] + one.kept[1] + one.kept[2];
        if (order < 3 || order > 4)
            continue;
        const Expr *with_one = expr_rewrite(algebra->arena, expr, lower_derivative, &one);
        if (expr_equal(with_one, lowered))
            continue;
        const Expr *change = expr_subtract(algebra->arena, with_one, lowered);
        if (polynomial_terms(algebra, expand(algebra, change)).count > 0)
            algebra_fail(algebra, expr->place,
                         "write them as lap lap u, or as first derivatives of lap u",
                         "these third or fourth derivatives are not those of a Laplacian");
    }
}

const Expr *reduction_lower(Reduction *reduction, const Expr *expr)
{
    Algebra *algebra = reduction->algebra;
    bool is_high = false;
    for (int i = 0; i < reduction->typed->field_count; i++)
        is_high = is_high || (reduction->orders[i] > 2 && expr_order(expr, i) > 1);
    if (is_high) {
        const Expr *plain = expr_carry_out_partials(algebra->arena, expr);
        if (expr_differentiates_jump(expr))
            algebra_fail(algebra, expr->place,
                         "write a system of second order, with the jump inside div(k*grad u)",
                         "this term needs the derivative of a coefficient that jumps");
        expr = algebra_admit(algebra, plain) ? plain : expr;
    }
    Lowering lowering = {.model = reduction->model};
    const Expr *lowered = expr_rewrite(algebra->arena, expr, lower_derivative, &lowering);
    if (lowering.has_remainder && !(expr->uses & USES_NONLOCAL))
        require_remainders_cancel(reduction, expr, lowered);
    return expr_placed(algebra->arena, lowered, expr->place);
}

/* The equations. */

/* It must hold the function's highest derivative. One of odd order, or an algebraic one, is not
 * integrated by parts, and so can hold no field's second derivative. */
static bool can_govern(const Reduction *reduction, const Expr *equation, int unknown)
{
    const int *orders = reduction->orders;
    if (expr_order(equation, unknown) != orders[unknown])
        return false;
    for (int i = 0; i < reduction->typed->field_count; i++)
        if ((orders[unknown] % 2 == 1 || orders[unknown] == 0) && orders[i] % 2 == 0 &&
            orders[i] > 0 && expr_order(equation, i) == orders[i])
            return false;
    return true;
}

/* Sets the equation of each function from this one on. */
static bool match_from(const Reduction *reduction, int unknown, unsigned taken, int *equations)
{
    const Problem *typed = reduction->typed;
    for (int e = 0; e < typed->field_count && unknown < typed->field_count; e++) {
        equations[unknown] = e;
        if (!(taken >> e & 1) && can_govern(reduction, typed->equations[e], unknown) &&
            match_from(reduction, unknown + 1, taken | 1U << e, equations))
            return true;
    }
    return unknown == typed->field_count;
}

/* No condition holds a function's value or second derivative, so nothing need flow out. */
static bool may_conserve(const Reduction *reduction, int unknown)
{
    const Problem *typed = reduction->typed;
    bool may = reduction->orders[unknown] == 4;
    for (int c = 0; c < typed->condition_count; c++)
        for (int i = 0; i < typed->field_count; i++)
            may = may && expr_order(typed->conditions[c].expr, i) % 2 != 0;
    return may;
}

/* Moves the derivatives of nonlinear fluxes from a sum, which is multiplied by `factor`, to `kept`.
 */
static const Expr *take_fluxes(Reduction *reduction, const Expr *expr, const Expr *factor,
                               const Expr **kept)
{
    Arena *arena = reduction->algebra->arena;
    const Expr *left = expr->left, *right = expr->right;
    if (expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT) {
        left = take_fluxes(reduction, left, factor, kept);
        right = take_fluxes(reduction, right,
                            expr->kind == EXPR_ADD ? factor : expr_negate(arena, factor), kept);
    } else if (expr->kind == EXPR_NEGATE) {
        left = take_fluxes(reduction, left, expr_negate(arena, factor), kept);
    } else if (expr->kind == EXPR_MULTIPLY && !left->uses) {
        right = take_fluxes(reduction, right, expr_multiply(arena, factor, left), kept);
    } else if (expr->kind == EXPR_PARTIAL && expr->index != TIME_AXIS &&
               left->uses & USES_PARTIAL) {
        const Expr *flux = reduction_lower(reduction, expr_carry_out_partials(arena, left));
        if (polynomial_degree(expand(reduction->algebra, flux)) == 1)
            return expr;
        const Expr *term = expr_multiply(arena, factor, expr_partial(arena, flux, expr->index));
        *kept = expr_add(arena, *kept, expr_placed(arena, term, expr->place));
        return expr_number(arena, 0);
    }
    return left == expr->left && right == expr->right ? expr
                                                      : expr_rebuild(arena, expr, left, right);
}

static const Expr *lower_equation(Reduction *reduction, const Expr *equation, int unknown)
{
    Arena *arena = reduction->algebra->arena;
    const Expr *fluxes = expr_number(arena, 0);
    if (reduction->model->conserves && may_conserve(reduction, unknown) && !equation->jumps)
        equation = take_fluxes(reduction, equation, expr_number(arena, 1), &fluxes);
    const Expr *rest = reduction_lower(reduction, equation);
    reduction->model->has_kept_fluxes |= !expr_is_number(fluxes, 0);
    return expr_is_number(fluxes, 0)
               ? rest
               : expr_placed(arena, expr_add(arena, rest, fluxes), equation->place);
}

static bool add_equations(Reduction *reduction, const int *lasts)
{
    const Problem *typed = reduction->typed;
    int equations[MAX_FIELDS] = {0};
    bool is_second_order = true;
    for (int i = 0; i < typed->field_count; i++) {
        equations[i] = i;
        is_second_order = is_second_order && reduction->orders[i] == 2;
    }
    if (!is_second_order && !match_from(reduction, 0, 0, equations))
        return algebra_fail(reduction->algebra, typed->equations[typed->field_count - 1]->place,
                            "solve each equation for the highest derivative of another unknown",
                            "these equations do not give the highest derivative of every unknown");
    for (int i = 0; i < typed->field_count; i++)
        reduction->reduced->equations[lasts[i]] = lower_equation(
            reduction, nonlocal_replace(reduction, typed->equations[equations[i]]), i);
    return !reduction->algebra->failed;
}

static void add_assumptions(Reduction *reduction)
{
    const Problem *typed = reduction->typed;
    Arena *arena = reduction->algebra->arena;
    Assumption *assumptions = ARENA_NEW(arena, Assumption, typed->assumption_count + 1);
    for (int k = 0; k < typed->assumption_count; k++) {
        const Expr *expr = expr_carry_out_partials(
            arena,
            reduction_lower(reduction, nonlocal_replace(reduction, typed->assumptions[k].expr)));
        assumptions[k] = (Assumption){expr, typed->assumptions[k].is_strict};
        for (int i = 0; i < reduction->reduced->field_count; i++)
            if (expr_order(expr, i) > 1 || expr->uses & USES_NORMAL ||
                expr_has_partial(expr, TIME_AXIS))
                algebra_fail(reduction->algebra, expr->place,
                             "state it of the values or the slopes",
                             "an assumption cannot hold this derivative");
    }
    reduction->reduced->assumptions = assumptions;
}

/* The speed c = -sum of gain * integral(x u'^2), which vanishes where a pattern stands at x = 0. */
static void add_drift(Reduction *reduction)
{
    Arena *arena = reduction->algebra->arena;
    const Expr *moment = expr_number(arena, 0);
    for (int i = 0; i < reduction->typed->field_count; i++) {
        const Expr *slope = expr_partial(arena, reduction_field(reduction, i), 0);
        moment =
            expr_subtract(arena, moment,
                          expr_multiply(arena, expr_number(arena, reduction->model->centring[i]),
                                        expr_multiply(arena, slope, slope)));
    }
    if (expr_is_number(moment, 0))
        return;
    moment = expr_multiply(arena, expr_coordinate(arena, reduction->typed->axes[0], 0), moment);
    reduction->model->drift =
        nonlocal_replace(reduction, expr_nonlocal(arena, EXPR_INTEGRAL, 0, moment, NULL))->index;
}

static bool has_unknown_extent(const Problem *typed)
{
    return typed->extent[0][0] && (typed->extent[0][0]->uses || typed->extent[0][1]->uses);
}

bool reduce(Algebra *algebra, Model *model)
{
    const Problem *typed = &model->problem;
    Reduction reduction = {algebra, model, typed, &model->reduced, {0}, {0}, NULL};
    model->reduced = *typed;
    model->reduced.field_count = model->reduced.number_count = 0;
    model->typed_count = typed->field_count + typed->number_count;
    model->has_dynamics = !has_unknown_extent(typed);
    for (int i = 0; i < model->typed_count; i++) {
        const int order = reduction.orders[i] =
            i < typed->field_count ? problem_order(typed, i) : -1;
        reduction_add_field(&reduction, typed->fields[i], order > 2 ? 2 : order);
        model->has_dynamics = model->has_dynamics && order % 2 != 1;
        model->is_reduced = model->is_reduced || order != 2;
    }
    int lasts[MAX_FIELDS] = {0};
    for (int i = 0; i < typed->field_count && check_order(&reduction, i); i++)
        lasts[i] = add_derivatives(&reduction, i);
    if (algebra->failed || !add_equations(&reduction, lasts) || !place_conditions(&reduction))
        return false;
    add_assumptions(&reduction);
    add_drift(&reduction);
    stretch_to_extent(&reduction);
    model->field_count = model->reduced.field_count;
    model->is_reduced = model->is_reduced || model->field_count > typed->field_count;
    return !algebra->failed;
}
