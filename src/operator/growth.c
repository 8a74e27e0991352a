#include "operator/growth.h"

#include "assembly/boundary.h"
#include "base/memory.h"
#include "fem/range.h"
#include "operator/majorant.h"
#include "symbolic/asymptote.h"

#include <math.h>
#include <stdlib.h>

/* In three dimensions, solutions can escape unless the growth is slower than u^((d+2)/(d-2)). */
enum { CRITICAL_ORDER = (MAX_DIMENSION + 2) / (MAX_DIMENSION - 2) };
/* The gradient is bounded with u if f grows at most like its square (Bernstein, Nagumo). */
enum { MOST_PARTIALS = 2 };

typedef struct {
    const Term *term;
    DomainRange coefficient; /* of the equation signed so that it diffuses */
    Majorant majorant;
} BoundedTerm;

/* The equation of one field. */
typedef struct {
    int field;
    const ExprBox *box;
    int count;
    BoundedTerm *terms;
} Row;

/* What a field's own terms do as it runs to one side. */
typedef enum {
    SIDE_RESTORING, /* everywhere, and at least linearly */
    SIDE_WEAK,      /* restoring, or too weak to matter beside diffusion */
    SIDE_RUNAWAY,   /* everywhere, faster than linearly */
    SIDE_PARTLY_RUNAWAY,
    SIDE_UNKNOWN
} SideKind;

typedef struct {
    SideKind kind;
    Asymptote lead; /* of sign(u) f, which is positive where f restores */
} Side;

static Row row_create(const System *system, const ExprBox *box, int field)
{
    const Sum *reaction = &system->model->equations[field].reaction;
    const Row row = {field, box, reaction->count, NEW(BoundedTerm, reaction->count)};
    Arena arena = {0};
    for (int t = 0; t < row.count; t++) {
        const Term *term = &reaction->terms[t];
        const DomainRange range = domain_range(
            system->signs[field] > 0 ? term->coefficient : expr_negate(&arena, term->coefficient),
            system->space, box);
        row.terms[t] = (BoundedTerm){term, range, majorant_of(term, range.bounds, box)};
    }
    arena_free(&arena);
    return row;
}

static bool is_drift(const BoundedTerm *t)
{
    return t->term->factor->uses & USES_PARTIAL;
}

static bool is_own(const Row *row, const BoundedTerm *t)
{
    return !is_drift(t) && !(t->majorant.fields & ~(1U << row->field));
}

/* Of sign(u) times the factor alone. */
static Asymptote factor_asymptote(const Row *row, const BoundedTerm *t, double side)
{
    Asymptote asymptote = asymptote_of(t->term->factor, row->box, row->field, side);
    asymptote.limit = interval_scale(side, asymptote.limit);
    return asymptote;
}

/* Does the term push in that direction, or nowhere against it? 1 is inward. */
static bool pushes(const BoundedTerm *t, Asymptote factor, double direction)
{
    return !interval_holds_zero(factor.limit) &&
           interval_scale(direction, interval_multiply(t->coefficient.bounds, factor.limit)).low >=
               0;
}

static bool is_negligible(const BoundedTerm *t, Asymptote factor, double order)
{
    return (factor.order < order ||
            (factor.order == order && isfinite(order) && interval_magnitude(factor.limit) == 0)) &&
           isfinite(interval_magnitude(t->coefficient.bounds));
}

/* Do the leading terms decide the sign everywhere? A coefficient may be zero at points or on
 * curves, where diffusion bridges the gap unless a nonlinear term pushes the other way. */
static bool lead_decides(const Row *row, Asymptote lead, double side, double direction)
{
    const double least = interval_scale(direction, lead.limit).low;
    bool decides = least >= 0;
    bool somewhere = least > 0;
    for (const BoundedTerm *t = row->terms; t < row->terms + row->count; t++) {
        if (!is_own(row, t))
            continue;
        const Asymptote factor = factor_asymptote(row, t, side);
        const bool leads = factor.order == lead.order;
        const bool along = pushes(t, factor, direction);
        somewhere = somewhere || (leads && along && !t->coefficient.vanishes);
        decides = decides &&
                  (along || (leads && least > 0) ||
                   (!leads && is_negligible(t, factor, least > 0 ? lead.order : nextafter(1, 2))));
    }
    return decides && somewhere;
}

static Side side_of(const Row *row, double side)
{
    Asymptote lead = {-INFINITY, {0, 0, false}};
    bool weak = true;
    double outward = 1; /* the highest order at which a term is seen to push outward */
    for (const BoundedTerm *t = row->terms; t < row->terms + row->count; t++) {
        if (!is_own(row, t))
            continue;
        const Asymptote factor = factor_asymptote(row, t, side);
        lead = asymptote_add(
            lead,
            (Asymptote){factor.order, interval_multiply(t->coefficient.bounds, factor.limit)});
        weak = weak && (pushes(t, factor, 1) || is_negligible(t, factor, 1));
        if ((factor.limit.low > 0 && t->coefficient.takes_negative) ||
            (factor.limit.high < 0 && t->coefficient.takes_positive))
            outward = fmax(outward, factor.order);
    }
    if (lead.order >= 1 && lead_decides(row, lead, side, 1))
        return (Side){SIDE_RESTORING, lead};
    if (weak)
        return (Side){SIDE_WEAK, lead};
    if (lead.order > 1 && lead_decides(row, lead, side, -1))
        return (Side){SIDE_RUNAWAY, lead};
    return (Side){outward > 1 && outward == lead.order ? SIDE_PARTLY_RUNAWAY : SIDE_UNKNOWN, lead};
}

/* What a field's boundary conditions do. */
typedef struct {
    bool feed;      /* or may: a flux that is nonlinear, coupled, or grows with u */
    bool hold;      /* so that diffusion alone restores */
    bool have_flux; /* other than zero */
} Conditions;

static Conditions conditions_of(const System *system, const ExprBox *box, int field)
{
    const Mesh *mesh = system->space->mesh;
    Error impossible; /* the parts were checked when the system was made */
    const Condition **by_patch = conditions_by_patch(system->model, mesh, &impossible);
    Conditions conditions = {0};
    for (int patch = 0; patch < mesh->patch_count; patch++) {
        const Condition *c = by_patch[patch * system->field_count + field];
        conditions.hold = conditions.hold || (c && c->value);
        for (int t = 0; c && !c->value && t < c->flux.count; t++) {
            const Term *term = &c->flux.terms[t];
            conditions.have_flux = true;
            if (term->degree == 0)
                continue;
            const Interval slope = domain_range(term->coefficient, system->space, box).bounds;
            conditions.feed = conditions.feed || term->factor->kind != EXPR_FIELD ||
                              term->factor->index != field || slope.low < 0;
            conditions.hold = conditions.hold || slope.low > 0;
        }
    }
    free((void *)by_patch);
    return conditions;
}

static bool is_tame(Side side, Conditions conditions)
{
    return side.kind == SIDE_RESTORING || (side.kind == SIDE_WEAK && conditions.hold);
}

static bool sum_is_singular(const Sum *sum, const Space *space, const ExprBox *box)
{
    for (int t = 0; t < sum->count; t++)
        if (sum->terms[t].degree == NOT_POLYNOMIAL &&
            domain_range(sum->terms[t].factor, space, box).bounds.singular)
            return true;
    return false;
}

/* A drift such as 2u'/r, or a diffusion such as r^2, may stand for any number of dimensions. */
static bool may_be_radial(const System *system, const Row *row)
{
    const Expr *diffusion = system->model->equations[0].diffusion[0];
    bool singular = interval_holds_zero(domain_range(diffusion, system->space, row->box).bounds);
    for (const BoundedTerm *t = row->terms; t < row->terms + row->count; t++)
        singular = singular || isinf(interval_magnitude(t->coefficient.bounds));
    return singular;
}

/* Is f seen to go on crossing the pull that would balance diffusion, as sin(u) does with no flux?
 * This only decides whether to choose a bound. */
static bool keeps_crossing(const System *system, const Scales *scales, double balance)
{
    const Equation *equation = &system->model->equations[0];
    int below = 0;
    for (int k = 0; k < SAMPLE_COUNT; k++) {
        const double u = FAR_HEIGHT * scales->unit[0] * sqrt(1 + k);
        const ExprPoint at = {scales->samples[0], &u, (double[MAX_DIMENSION]){0}, NULL};
        below += sum_evaluate(&equation->reaction, &at) /
                     (u * expr_evaluate(equation->diffusion[0], &at) * pow(scales->wavenumber, 2)) <
                 balance;
    }
    return below > 0 && below < SAMPLE_COUNT;
}

/* A drift that is linear changes nothing. A nonlinear one is zero at a maximum, so the maximum
 * principle still bounds u if the other terms restore and the maximum is not set by a flux. */
static bool drift_is_harmless(const Row *row, const Side *sides, Conditions conditions)
{
    bool has_own_terms = false;
    bool nonlinear = false;
    for (const BoundedTerm *t = row->terms; t < row->terms + row->count; t++) {
        has_own_terms = has_own_terms || !is_drift(t);
        if (!is_drift(t) || t->term->degree == 1)
            continue;
        if (t->term->degree == NOT_POLYNOMIAL || t->majorant.partials > MOST_PARTIALS)
            return false;
        nonlinear = true;
    }
    const bool restores = sides[0].kind == SIDE_RESTORING && sides[1].kind == SIDE_RESTORING;
    return !nonlinear || (!conditions.have_flux && (restores || !has_own_terms));
}

/* The farthest value, to one side, at which f is certain to drive a constant outward somewhere; 0
 * if there is none beyond the problem's unit. */
static double outermost_push(const System *system, const Scales *scales, const Row *row,
                             double side)
{
    Arena arena = {0};
    const Expr *inward = expr_number(&arena, 0);
    for (const BoundedTerm *t = row->terms; t < row->terms + row->count; t++)
        if (is_own(row, t))
            inward = expr_add(&arena, inward,
                              expr_multiply(&arena, t->term->coefficient, t->term->factor));
    inward = expr_multiply(&arena, expr_number(&arena, side * system->signs[0]), inward);
    double value = 0;
    ExprBox box = *row->box;
    for (int octave = ilogb(FAR_HEIGHT); octave > 0 && value == 0 && !expr_too_large(inward);
         octave--) {
        const double far = ldexp(side * scales->unit[0], octave);
        box.fields[0] = interval_between(far / 2, far);
        const DomainRange range = domain_range(inward, system->space, &box);
        if (range.takes_negative)
            value = (range.negative_on.fields[0].low + range.negative_on.fields[0].high) / 2;
    }
    arena_free(&arena);
    return value / scales->unit[0];
}

static Growth scalar_growth(const System *system, const Scales *scales, const Row *row)
{
    const Conditions conditions = conditions_of(system, row->box, 0);
    const Side sides[2] = {side_of(row, -1), side_of(row, 1)};
    int tame = 0;
    int runaway = 0;
    int partly = 0;
    bool subcritical = !may_be_radial(system, row);
    for (int i = 0; i < 2; i++) {
        tame += is_tame(sides[i], conditions);
        runaway += sides[i].kind == SIDE_RUNAWAY;
        partly += sides[i].kind == SIDE_PARTLY_RUNAWAY;
        if (!is_tame(sides[i], conditions) && system->model->dimension == MAX_DIMENSION)
            subcritical = subcritical && sides[i].lead.order < CRITICAL_ORDER;
    }
    if (tame < 2 && system->model->degree == NOT_POLYNOMIAL &&
        keeps_crossing(system, scales, conditions.hold ? -1 : 0))
        return (Growth){.unbounded = true, .oscillates = true};
    const bool classified = !conditions.feed && drift_is_harmless(row, sides, conditions);
    /* The scale is that of all the terms of a polynomial, but any other f may hold a surprise. */
    double pushes[2] = {0};
    for (int i = 0; i < 2; i++)
        if (sides[i].kind == SIDE_RESTORING && system->model->degree == NOT_POLYNOMIAL)
            pushes[i] = outermost_push(system, scales, row, i ? 1 : -1);
    return (Growth){.far_pushes = {pushes[0], pushes[1]},
                    .unbounded = runaway + partly == 2,
                    .endless = runaway + partly == 2 && subcritical && classified,
                    .degree_known =
                        classified && (tame == 2 || (tame == 1 && runaway == 1 && subcritical)),
                    .degree = tame == 2};
}

/* With no restoring term of its own, a field that is held still has Poincare's inequality. */
static bool find_restoring(const System *system, const Row *row, Restoring *own)
{
    const Conditions conditions = conditions_of(system, row->box, row->field);
    const Side sides[2] = {side_of(row, -1), side_of(row, 1)};
    const double strength = fmin(sides[0].lead.limit.low, sides[1].lead.limit.low);
    const bool strict =
        sides[0].kind == SIDE_RESTORING && sides[1].kind == SIDE_RESTORING && strength > 0;
    *own = strict ? (Restoring){1 + fmin(sides[0].lead.order, sides[1].lead.order), strength}
                  : (Restoring){2, 0};
    return !conditions.feed && is_tame(sides[0], conditions) && is_tame(sides[1], conditions);
}

static bool system_restores(const System *system, const Scales *scales, const Row *rows)
{
    const int m = system->field_count;
    Restoring own[MAX_FIELDS];
    int total = 0;
    for (int i = 0; i < m; i++)
        total += rows[i].count;
    Majorant *couplings = NEW(Majorant, total);
    int *fields = NEW(int, total);
    int count = 0;
    bool restores = true;
    for (int i = 0; i < m && restores; i++) {
        restores = find_restoring(system, &rows[i], &own[i]);
        /* Cross-diffusion can change the sign of every determinant, and so the parity of the index.
         */
        for (int j = 0; j < m; j++)
            restores = restores && (i == j || (system->model->inertia[i][j] == 0 &&
                                               !system->model->equations[i].conductivities[j][0]));
        for (const BoundedTerm *t = rows[i].terms; t < rows[i].terms + rows[i].count; t++) {
            restores = restores && !is_drift(t);
            if (!is_own(&rows[i], t)) {
                couplings[count] = t->majorant;
                fields[count++] = i;
            }
        }
    }
    restores = restores && couplings_are_outweighed(m, own, scales->unit, count, couplings, fields);
    free(couplings);
    free(fields);
    return restores;
}

static bool never_falls(const Sum *sum, const Space *space)
{
    const ExprBox box = domain_box(space, 1, (const double[]){1}, INFINITY);
    Arena arena = {0};
    const Expr *expr = sum_expr(&arena, sum);
    const bool rises = !(expr->uses & USES_PARTIAL) &&
                       interval_of_expr(expr_derivative(&arena, expr, 0, VALUE), &box).low >= 0;
    arena_free(&arena);
    return rises;
}

/* Test the difference of two equations with that of their solutions: no term is negative, so the
 * solutions differ by a constant, which a fixed value rules out. */
static bool is_monotone(const System *system)
{
    const Model *model = system->model;
    bool monotone = model->field_count == 1 && !model->is_reduced && !model_is_quasilinear(model) &&
                    !model->equations[0].is_general && !model->problem.unbounded &&
                    system->fixed_count > 0 &&
                    never_falls(&model->equations[0].reaction, system->space);
    for (int c = 0; c < model->condition_count && monotone; c++)
        monotone = never_falls(&model->conditions[c].flux, system->space);
    return monotone;
}

/* On a ring, a first derivative can be a friction that keeps all solutions small. */
static bool may_be_damped(const Model *model)
{
    const Sum *reaction = &model->equations[0].reaction;
    for (int t = 0; t < reaction->count && model->problem.periodic; t++)
        if (reaction->terms[t].factor->uses & USES_PARTIAL)
            return true;
    return false;
}

Growth growth_of(const System *system, const Scales *scales)
{
    const Model *model = system->model;
    if (model->degree == 1)
        return (Growth){0};
    const ExprBox box = domain_box(system->space, model->field_count, scales->unit, FAR_HEIGHT);
    Row rows[MAX_FIELDS] = {0};
    bool singular = false;
    for (int i = 0; i < model->field_count; i++) {
        rows[i] = row_create(system, &box, i);
        singular = singular ||
                   sum_is_singular(&model->equations[i].reaction, system->space, &box) ||
                   sum_is_singular(&model->equations[i].flux[0], system->space, &box);
    }
    for (int c = 0; c < model->condition_count; c++)
        singular = singular || sum_is_singular(&model->conditions[c].flux, system->space, &box);
    Growth growth =
        model->is_reduced             ? (Growth){.may_be_endless = true}
        : model_is_quasilinear(model) ? (Growth){0}
        : model->field_count == 1
            ? scalar_growth(system, scales, rows)
            : (Growth){.degree_known = system_restores(system, scales, rows), .degree = 1};
    growth.singular = singular;
    growth.monotone = !singular && growth.degree_known && growth.degree == 1 && is_monotone(system);
    growth.confined = growth.degree_known && growth.degree == 1 && model->degree != NOT_POLYNOMIAL;
    growth.degree_known = growth.degree_known && !singular && model->reduced.assumption_count == 0;
    growth.endless =
        growth.endless && model->reduced.assumption_count == 0 && !may_be_damped(model);
    for (int i = 0; i < model->field_count; i++)
        free(rows[i].terms);
    return growth;
}
