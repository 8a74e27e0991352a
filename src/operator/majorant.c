#include "operator/majorant.h"

#include "tuning/tuning.h"

#include <math.h>

static unsigned fields_in(const Expr *expr)
{
    if (!expr || !(expr->uses & USES_FIELD))
        return 0;
    return expr->kind == EXPR_FIELD ? 1U << expr->index
                                    : fields_in(expr->left) | fields_in(expr->right);
}

static bool is_variable(const Expr *expr)
{
    return expr->kind == EXPR_FIELD || expr->kind == EXPR_PARTIAL;
}

static void take_factor(Majorant *majorant, const Expr *expr, const ExprBox *everywhere)
{
    const bool is_power = expr->kind == EXPR_POWER && is_variable(expr->left) &&
                          expr->right->kind == EXPR_NUMBER && expr->right->value > 0 &&
                          expr->right->value <= MAX_DEGREE &&
                          expr->right->value == round(expr->right->value);
    const Expr *base = is_power ? expr->left : expr;
    if (is_variable(base)) {
        *(base->kind == EXPR_FIELD ? &majorant->powers[base->index] : &majorant->partials) +=
            is_power ? (int)expr->right->value : 1;
    } else if (expr->kind == EXPR_MULTIPLY) {
        take_factor(majorant, expr->left, everywhere);
        take_factor(majorant, expr->right, everywhere);
    } else if (expr->kind == EXPR_DIVIDE) {
        take_factor(majorant, expr->left, everywhere);
        majorant->rest = interval_multiply(
            majorant->rest, interval_power(interval_of_expr(expr->right, everywhere), -1));
    } else {
        majorant->rest = interval_multiply(majorant->rest, interval_of_expr(expr, everywhere));
    }
}

Majorant majorant_of(const Term *term, Interval coefficient, const ExprBox *box)
{
    ExprBox everywhere = *box;
    for (int j = 0; j < MAX_FIELDS; j++)
        everywhere.fields[j] = interval_whole_line();
    Majorant majorant = {.rest = coefficient, .fields = fields_in(term->factor)};
    take_factor(&majorant, term->factor, &everywhere);
    return majorant;
}

/* In units, each field's own term is |z_j|^order_j. Young's inequality bounds prod |z_j|^e_j by
 * sum theta_j |z_j|^order_j, where theta_j = e_j / order_j, if those add up to 1. If they add up to
 * less, the term is negligible at infinity. */
bool couplings_are_outweighed(int field_count, const Restoring *own, const double *units, int count,
                              const Majorant *couplings, const int *rows)
{
    double taken[MAX_FIELDS] = {0}; /* the share of each own term that the couplings use up */
    for (int k = 0; k < count; k++) {
        const Majorant *term = &couplings[k];
        const int i = rows[k];
        double theta[MAX_FIELDS];
        double total = 0;
        double size =
            interval_magnitude(term->rest) / (own[i].strength * pow(units[i], own[i].order));
        bool helps = term->rest.low >= 0;
        for (int j = 0; j < field_count; j++) {
            const int power = term->powers[j] + (j == i);
            total += theta[j] = power / own[j].order;
            size *= pow(units[j], power);
            helps = helps && power % 2 == 0;
        }
        if (helps || (total < 1 - AGREEMENT && isfinite(interval_magnitude(term->rest))))
            continue;
        for (int j = 0; j < field_count; j++)
            if (theta[j] > 0 && (total > 1 + AGREEMENT || own[j].strength == 0 ||
                                 !((taken[j] += theta[j] * size) < 1)))
                return false;
    }
    return true;
}
