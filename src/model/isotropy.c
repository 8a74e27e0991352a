/* A function or a quotient of isotropic expressions is isotropic. What lies between them is a
 * polynomial in the coordinates, the gradients and those isotropic parts, and an identity between
 * polynomials holds everywhere if it holds at a generic point. So each such part is replaced by a
 * generic number: its own value, as that of a narrow bump, could hide the term that it multiplies.
 */
#include "model/isotropy.h"

#include "base/random.h"
#include "symbolic/function.h"

#include <complex.h>
#include <math.h>

static const double ANGLE = 1;        /* no rational multiple of pi, so it stands for all */
static const double ROUNDING = 1e-13; /* of the sum of the terms' sizes */

typedef struct {
    double radius;
    const double *units;
    bool isotropic; /* so far */
} Check;

typedef struct {
    double values[2]; /* at the generic point, and at its rotation */
    double size;      /* the same with no cancellation */
} Pair;

static double generic(uint64_t name)
{
    Random random = random_stream(name, 0);
    return random_between(&random, 1, 1.2);
}

static Pair scalar(double value)
{
    return (Pair){{value, value}, fabs(value)};
}

/* A component of a generic vector of about that length. */
static Pair component(uint64_t name, double length, int axis)
{
    const double complex z = length * generic(name) * cexp(I * 10 * generic(name + 1));
    const double complex turned = z * cexp(I * ANGLE);
    return (Pair){{axis ? cimag(z) : creal(z), axis ? cimag(turned) : creal(turned)}, cabs(z)};
}

static Pair add(Pair a, double sign, Pair b)
{
    return (Pair){{a.values[0] + sign * b.values[0], a.values[1] + sign * b.values[1]},
                  a.size + b.size};
}

static Pair multiply(Pair a, Pair b)
{
    return (Pair){{a.values[0] * b.values[0], a.values[1] * b.values[1]}, a.size * b.size};
}

static Pair power(Pair a, double exponent)
{
    return (Pair){{pow(a.values[0], exponent), pow(a.values[1], exponent)}, pow(a.size, exponent)};
}

static void require_isotropic(Check *check, Pair pair)
{
    check->isotropic =
        check->isotropic && fabs(pair.values[0] - pair.values[1]) <= ROUNDING * pair.size;
}

static Pair pair_of(Check *check, const Expr *expr)
{
    if (!expr || !expr->uses)
        return scalar(expr ? expr_evaluate(expr, NULL) : 0);
    if (expr->kind == EXPR_COORDINATE)
        return component(0, check->radius, expr->index);
    if (expr->kind == EXPR_FIELD)
        return scalar(check->units[expr->index] * generic(expr->hash));
    if (expr->kind == EXPR_PARTIAL)
        return component(expr->left->hash, check->units[expr->left->index] / check->radius,
                         expr->index);
    const Pair a = pair_of(check, expr->left);
    const Pair b = pair_of(check, expr->right);
    const bool whole = expr->right && !expr->right->uses && b.values[0] == round(b.size);
    if (expr->kind == EXPR_NEGATE)
        return add(b, -1, a);
    if (expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT)
        return add(a, expr->kind == EXPR_ADD ? 1 : -1, b);
    if (expr->kind == EXPR_MULTIPLY)
        return multiply(a, b);
    if (expr->kind == EXPR_POWER && whole)
        return power(a, b.size);
    if (expr->kind == EXPR_DIVIDE) {
        require_isotropic(check, b);
        return multiply(a, scalar(1 / b.values[0]));
    }
    if (expr->kind == EXPR_CALL && function_get(expr->index)->binary == hypot) {
        require_isotropic(check, add(power(a, 2), 1, power(b, 2)));
    } else {
        require_isotropic(check, a);
        require_isotropic(check, b);
    }
    return scalar(generic(expr->hash));
}

static Pair pair_of_sum(Check *check, const Sum *sum)
{
    Pair total = scalar(0);
    for (int t = 0; t < sum->count; t++)
        total = add(total, 1,
                    multiply(pair_of(check, sum->terms[t].coefficient),
                             pair_of(check, sum->terms[t].factor)));
    return total;
}

bool model_is_isotropic(const Model *model, double radius, const double *units)
{
    Check check = {radius, units, model->dimension == 2};
    for (int k = 0; k < model->point_count; k++) {
        const PointTerm *point = &model->points[k];
        check.isotropic = check.isotropic && hypot(point->position[0], point->position[1]) == 0 &&
                          !(point->expr->uses & USES_PARTIAL);
    }
    for (int i = 0; i < model->field_count && check.isotropic; i++) {
        const Equation *equation = &model->equations[i];
        check.isotropic = !equation->is_mixed;
        for (int j = 0; j < model->field_count; j++) {
            const Expr *const *k = equation->conductivities[j];
            check.isotropic = check.isotropic && k[0] == k[1];
            require_isotropic(&check, pair_of(&check, k[0]));
        }
        require_isotropic(&check, pair_of_sum(&check, &equation->reaction));
    }
    for (int c = 0; c < model->condition_count && check.isotropic; c++) {
        const Condition *condition = &model->conditions[c];
        require_isotropic(&check, condition->value ? pair_of(&check, condition->value)
                                                   : pair_of_sum(&check, &condition->flux));
    }
    return check.isotropic;
}
