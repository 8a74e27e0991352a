#include "operator/poles.h"

#include "fem/range.h"
#include "operator/functions.h"

#include <float.h>
#include <math.h>

enum { NEGATIVE = 1, POSITIVE = 2, BOTH_SIGNS = NEGATIVE | POSITIVE };

static unsigned sign_at(const Expr *expr, const double *point, const double *fields,
                        const double *inputs)
{
    const double value = expr_evaluate(expr, &(ExprPoint){point, fields, NULL, inputs});
    return value < 0 ? NEGATIVE : value > 0 ? POSITIVE : 0;
}

static void add_factors(Poles *poles, const Expr *denominator, const Space *space,
                        const ExprBox *box)
{
    if (!(denominator->uses & USES_FIELD))
        return;
    if (denominator->kind == EXPR_POWER || denominator->kind == EXPR_MULTIPLY) {
        add_factors(poles, denominator->left, space, box);
        if (denominator->kind == EXPR_MULTIPLY)
            add_factors(poles, denominator->right, space, box);
    } else if (poles->count < MAX_POLES && !(denominator->uses & USES_PARTIAL)) {
        const Interval values = domain_range(denominator, space, box).bounds;
        if (values.low < 0 && values.high > 0)
            poles->denominators[poles->count++] = denominator;
    }
}

static void find_poles(Poles *poles, const Expr *expr, const Space *space, const ExprBox *box)
{
    if (!expr || !(expr->uses & USES_FIELD))
        return;
    if (expr->kind == EXPR_DIVIDE)
        add_factors(poles, expr->right, space, box);
    if (expr->kind == EXPR_POWER && !expr->right->uses && expr_evaluate(expr->right, NULL) < 0)
        add_factors(poles, expr->left, space, box);
    find_poles(poles, expr->left, space, box);
    find_poles(poles, expr->right, space, box);
}

static void find_roots(Poles *poles, const Expr *expr)
{
    if (!expr_has_root(expr))
        return;
    if (poles->base_count < MAX_POLES && expr_is_root(expr))
        poles->bases[poles->base_count++] = expr->left;
    find_roots(poles, expr->left);
    find_roots(poles, expr->right);
}

static void add_conductivity(Poles *poles, const Expr *k, const Space *space, const ExprBox *box)
{
    if (k && poles->base_count < MAX_POLES && k->uses & USES_FIELD && !(k->uses & USES_PARTIAL) &&
        domain_range(k, space, box).bounds.low < 0) {
        poles->bases[poles->base_count++] = k;
        poles->may_degenerate = true;
    }
}

Poles poles_of(const Model *model, const Space *space, const Scales *scales)
{
    const ExprBox box = domain_box(space, model->field_count, scales->unit, FAR_HEIGHT);
    Poles poles = {0};
    for (int i = 0; i < model->field_count; i++) {
        const Sum *reaction = &model->equations[i].reaction;
        const Expr *k = model->equations[i].conductivities[i][0];
        find_poles(&poles, k, space, &box);
        find_roots(&poles, k);
        add_conductivity(&poles, k, space, &box);
        /* An algebraic unknown that stays continuous keeps to one branch of its equation. */
        if (model->roles[i].order == 0 && !model->roles[i].is_number && model->degree != 1)
            add_factors(&poles, model->equations[i].own_slope, space, &box);
        for (const Term *term = reaction->terms; term < reaction->terms + reaction->count; term++) {
            find_poles(&poles, term->factor, space, &box);
            find_roots(&poles, term->factor);
        }
    }
    for (int c = 0; c < model->condition_count; c++)
        for (int t = 0; t < model->conditions[c].flux.count; t++)
            find_roots(&poles, model->conditions[c].flux.terms[t].factor);
    return poles;
}

bool poles_crossed(const Poles *poles, const Operator *op, const double *u)
{
    const Space *space = op->system->space;
    for (int p = 0; p < poles->count; p++) {
        unsigned signs = 0;
        for (int n = 0; n < space->node_count && signs != BOTH_SIGNS; n++)
            signs |= sign_at(poles->denominators[p], space_point(space, n), u + n * op->field_count,
                             u + op->value_count);
        if (signs == BOTH_SIGNS)
            return true;
    }
    return false;
}

bool diffusion_vanishes(const Operator *op, const double *u)
{
    const Model *model = op->system->model;
    const int m = op->field_count;
    for (int i = 0; i < op->function_count; i++) {
        const Expr *k = model->equations[i].conductivities[i][0];
        if (!k || k->uses != USES_FIELD)
            continue;
        int peak = 0, least = 0;
        for (int n = 0; n < op->node_count; n++) {
            peak = fabs(u[n * m + i]) > fabs(u[peak * m + i]) ? n : peak;
            least = fabs(u[n * m + i]) < fabs(u[least * m + i]) ? n : least;
        }
        const ExprPoint at_peak = {.fields = u + peak * m, .inputs = u + op->value_count};
        const ExprPoint at_least = {.fields = u + least * m, .inputs = u + op->value_count};
        if (fabs(expr_evaluate(k, &at_peak)) < DBL_EPSILON * fabs(expr_evaluate(k, &at_least)))
            return true;
    }
    return false;
}

double diffusion_at_least(const Operator *op, const double *u, double share)
{
    const int m = op->field_count;
    const double height = share * function_amplitude(op, u);
    double least = INFINITY, largest = DBL_MIN;
    for (int k = 0; k < op->free_count && op->is_quasilinear; k++) {
        const int i = op->fields[k], node = op->rows[k] / m;
        const Expr *conductivity = op->system->model->equations[i].conductivities[i][0];
        if (!conductivity || (conductivity->uses & (USES_FIELD | USES_PARTIAL)) != USES_FIELD)
            continue;
        for (int side = -1; side <= 1; side++) {
            double fields[MAX_FIELDS];
            for (int j = 0; j < m; j++)
                fields[j] = u[node * m + j] + side * height * op->scales->unit[j];
            const ExprPoint at = {.coordinates = space_point(op->system->space, node),
                                  .fields = fields,
                                  .inputs = u + op->value_count};
            const double value = op->system->signs[i] * expr_evaluate(conductivity, &at);
            least = fmin(least, isnan(value) ? 0 : value);
            largest = fmax(largest, fabs(value));
        }
    }
    return fmin(1, least / largest);
}

static bool is_closed(const Operator *op)
{
    const Model *model = op->system->model;
    bool closed =
        op->field_count == 1 && op->system->fixed_count == 0 && !model->equations[0].is_general;
    for (int c = 0; c < model->condition_count; c++)
        closed = closed && model->conditions[c].flux.count == 0;
    return closed;
}

/* With no flux through the boundary, f must change sign or touch zero, by the maximum principle. */
bool reaction_only_fades(const Operator *op, const double *u)
{
    static const double LEVEL[MAX_DIMENSION] = {0};
    const double step = NEAR * op->scales->unit[0];
    bool fades = is_closed(op);
    double first = 0;
    for (int n = 0; n < op->node_count && fades; n++) {
        double f[3];
        for (int k = 0; k < 3; k++)
            f[k] = sum_evaluate(&op->system->model->equations[0].reaction,
                                &(ExprPoint){space_point(op->system->space, n),
                                             &(double){u[0] + (k - 1) * step}, LEVEL,
                                             u + op->value_count});
        first = n == 0 ? f[1] : first;
        fades = fabs(u[n] - u[0]) < NEAR * step && f[0] / first > 0 && f[2] / first > 0 &&
                (f[0] < f[1]) == (f[1] < f[2]);
    }
    return fades;
}

Trespass poles_trespass(const Poles *poles, const Operator *op, const double *u)
{
    const Space *space = op->system->space;
    Trespass worst = {0};
    for (int r = 0; r < poles->base_count; r++) {
        Trespass below = {0};
        Trespass whole = {0};
        for (int n = 0; n < space->node_count; n++) {
            const ExprPoint at = {space_point(space, n), u + n * op->field_count, NULL,
                                  u + op->value_count};
            const double base = expr_evaluate(poles->bases[r], &at);
            whole.largest = fmax(whole.largest, fabs(base));
            whole.mean += space->weights[n] * base * base;
            below.largest = fmax(below.largest, -base);
            below.mean += base < 0 ? space->weights[n] * base * base : 0;
        }
        worst.largest = fmax(worst.largest, below.largest / whole.largest);
        worst.mean = fmax(worst.mean, sqrt(below.mean / whole.mean));
    }
    return worst;
}
