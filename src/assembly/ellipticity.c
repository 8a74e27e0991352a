#include "assembly/ellipticity.h"

#include "fem/range.h"

#include <float.h>

typedef struct {
    Arena arena;
    const Space *space;
    const Equation *equation;
    int field;
    const Expr *sign;
} Check;

static double sign_somewhere(const Space *space, const Expr *k)
{
    static const double off_centre[MAX_VERTICES] = {0.37, 0.29, 0.21, 0.13};
    double point[MAX_DIMENSION] = {0};
    for (int axis = 0; axis < space->dimension; axis++)
        for (int v = 0; v < MAX_VERTICES; v++)
            point[axis] += off_centre[v] *
                           space_point(space, space->cells.nodes[v % (space->dimension + 1)])[axis];
    return expr_evaluate(k, &(ExprPoint){.coordinates = point}) < 0 ? -1 : 1;
}

static bool is_positive(Check *check, const Expr *expr)
{
    const ExprBox box = domain_box(check->space, 0, NULL, 0);
    const Expr *margin = expr_subtract(&check->arena, expr, expr_number(&check->arena, DBL_MIN));
    return !domain_range(margin, check->space, &box).takes_negative;
}

static bool check_diagonal(Check *check, Error *error)
{
    for (int axis = 0; axis < check->space->dimension; axis++) {
        const Expr *k = check->equation->diffusion[axis];
        if ((axis > 0 && k == check->equation->diffusion[0]) ||
            is_positive(check, expr_multiply(&check->arena, check->sign, k)))
            continue;
        error_at(error, k->place,
                 "the diffusion coefficient vanishes or changes sign inside the domain");
        return error_hint(error, "the equation must be elliptic everywhere; shrink the domain or "
                                 "change the coefficient");
    }
    return true;
}

/* What multiplies the field's derivative along b in component a of the flux, at rest. */
static const Expr *tensor_entry(Check *check, int a, int b)
{
    Arena *arena = &check->arena;
    const Expr *zero = expr_number(arena, 0);
    const Expr *entry =
        expr_derivative(arena, sum_expr(arena, &check->equation->flux[a]), check->field, b);
    return expr_multiply(arena, check->sign, expr_at_state(arena, entry, zero, zero));
}

/* Sylvester's criterion, for the symmetric part. */
static bool check_mixed(Check *check, Error *error)
{
    Arena *arena = &check->arena;
    const int d = check->space->dimension;
    const Expr *s[MAX_DIMENSION][MAX_DIMENSION] = {{0}};
    for (int a = 0; a < MAX_DIMENSION; a++)
        for (int b = 0; b < MAX_DIMENSION; b++)
            s[a][b] = a < d && b < d
                          ? expr_add(arena, tensor_entry(check, a, b), tensor_entry(check, b, a))
                          : expr_number(arena, a == b);
    const Expr *minors[MAX_DIMENSION];
    const Expr *determinant = expr_number(arena, 0);
    for (int a = 0; a < MAX_DIMENSION; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        minors[a] = expr_subtract(arena, expr_multiply(arena, s[0][b], s[1][c]),
                                  expr_multiply(arena, s[0][c], s[1][b]));
        determinant = expr_add(arena, determinant, expr_multiply(arena, s[2][a], minors[a]));
    }
    if (is_positive(check, minors[2]) && is_positive(check, determinant))
        return true;
    error_at(error, check->equation->diffusion[0]->place,
             "the equation is not elliptic: its mixed derivatives outweigh the others");
    return error_hint(error, "a*u_xx + b*u_xy + c*u_yy needs b^2 < 4*a*c everywhere");
}

/* Level 0 stands for the domain. */
double elliptic_sign(const Model *model, const Space *space, int field, Error *error)
{
    Check check = {.space = space, .equation = &model->equations[field], .field = field};
    const double sign = sign_somewhere(space, check.equation->diffusion[0]);
    check.sign = expr_number(&check.arena, sign);
    const bool elliptic =
        space->coarser ||
        (check_diagonal(&check, error) &&
         (!check.equation->is_mixed || model_is_quasilinear(model) || check_mixed(&check, error)));
    arena_free(&check.arena);
    return elliptic ? sign : 0;
}
