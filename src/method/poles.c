#include "method/poles.h"

#include <math.h>

enum { OCTAVES = 20, SAMPLE_STRIDE = 8 };
enum { NEGATIVE = 1, POSITIVE = 2, BOTH_SIGNS = NEGATIVE | POSITIVE };

static unsigned sign_at(const Expr *expr, const double *point, const double *fields)
{
    const double value = expr_evaluate(expr, &(ExprPoint){point, fields, NULL});
    return value < 0 ? NEGATIVE : value > 0 ? POSITIVE : 0;
}

static bool changes_sign(const Expr *expr, const Scales *scales)
{
    unsigned signs = 0;
    for (int s = 0; s < SAMPLE_COUNT; s += SAMPLE_STRIDE)
        for (int step = -2 * OCTAVES; step <= 2 * OCTAVES; step++) {
            double fields[MAX_FIELDS];
            for (int i = 0; i < scales->field_count; i++)
                fields[i] = (step % 2 ? -1 : 1) * exp2(step / 2.0) * scales->unit[i];
            signs |= sign_at(expr, scales->samples[s], fields);
        }
    return signs == BOTH_SIGNS;
}

static void add_factors(Poles *poles, const Expr *denominator, const Scales *scales)
{
    if (!(denominator->uses & USES_FIELD))
        return;
    if (denominator->kind == EXPR_POWER || denominator->kind == EXPR_MULTIPLY) {
        add_factors(poles, denominator->left, scales);
        if (denominator->kind == EXPR_MULTIPLY)
            add_factors(poles, denominator->right, scales);
    } else if (poles->count < MOST_POLES && !(denominator->uses & USES_PARTIAL) &&
               changes_sign(denominator, scales)) {
        poles->denominators[poles->count++] = denominator;
    }
}

static void find_poles(Poles *poles, const Expr *expr, const Scales *scales)
{
    if (!expr || !(expr->uses & USES_FIELD))
        return;
    if (expr->kind == EXPR_DIVIDE)
        add_factors(poles, expr->right, scales);
    if (expr->kind == EXPR_POWER && !expr->right->uses && expr_evaluate(expr->right, NULL) < 0)
        add_factors(poles, expr->left, scales);
    find_poles(poles, expr->left, scales);
    find_poles(poles, expr->right, scales);
}

Poles poles_of(const Model *model, const Scales *scales)
{
    Poles poles = {0};
    for (int i = 0; i < model->field_count; i++) {
        const Sum *reaction = &model->equations[i].reaction;
        for (const Term *term = reaction->terms; term < reaction->terms + reaction->count; term++)
            find_poles(&poles, term->factor, scales);
    }
    return poles;
}

bool poles_crossed(const Poles *poles, const Space *space, int field_count, const double *u)
{
    for (int p = 0; p < poles->count; p++) {
        unsigned signs = 0;
        for (int n = 0; n < space->node_count && signs != BOTH_SIGNS; n++)
            signs |= sign_at(poles->denominators[p], space_point(space, n), u + n * field_count);
        if (signs == BOTH_SIGNS)
            return true;
    }
    return false;
}
