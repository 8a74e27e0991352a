#include "method/growth.h"

#include <math.h>

/* Far enough out that the leading term decides. */
static const double FAR = 1e4;
enum { CROSSING_SAMPLES = 32 };

typedef enum {
    SIDE_RESTORING, /* everywhere, and strictly */
    SIDE_WEAK,      /* restoring, or too weak to matter beside diffusion */
    SIDE_RUNAWAY,   /* everywhere, faster than linearly */
    SIDE_PARTLY_RUNAWAY,
    SIDE_UNKNOWN
} Side;

/* f(x, u) / u over the diffusion of the longest wave. */
static double pull(const Ladder *ladder, const double *point, double u)
{
    static const double flat[MAX_DIMENSION] = {0};
    const Equation *equation = &ladder->model->equations[0];
    const ExprPoint at = {point, &u, flat};
    const double f = sum_evaluate(&equation->reaction, &at);
    return f / (u * expr_evaluate(equation->diffusion[0], &at) * pow(ladder->scales.wavenumber, 2));
}

static Side side_of(const Ladder *ladder, double sign)
{
    const double far = sign * FAR * ladder->scales.unit[0];
    int restoring = 0;
    int weak = 0;
    int runaway = 0;
    for (int s = 0; s < SAMPLE_COUNT; s++) {
        const double near = pull(ladder, ladder->scales.samples[s], far);
        const double farther = pull(ladder, ladder->scales.samples[s], FAR * far);
        restoring += near > 0 && farther > near / 2;
        weak += farther > -1e-3 && near > -0.1;
        runaway += near < 0 && farther <= 1.5 * near;
    }
    if (restoring == SAMPLE_COUNT || weak == SAMPLE_COUNT)
        return restoring == SAMPLE_COUNT ? SIDE_RESTORING : SIDE_WEAK;
    return runaway == SAMPLE_COUNT ? SIDE_RUNAWAY
           : runaway > 0           ? SIDE_PARTLY_RUNAWAY
                                   : SIDE_UNKNOWN;
}

/* Does f keep crossing the pull that would balance diffusion, as sin(u) does with no flux? */
static bool keeps_crossing(const Ladder *ladder, double balance)
{
    int below = 0;
    for (int k = 0; k < CROSSING_SAMPLES; k++)
        below += pull(ladder, ladder->scales.samples[0],
                      FAR * ladder->scales.unit[0] * sqrt(1 + k)) < balance;
    return below > 0 && below < CROSSING_SAMPLES;
}

static bool is_nonlinear(const Term *term)
{
    return term->degree != 0 && term->degree != 1;
}

/* Terms that the classification leaves out: nonlinear fluxes and drifts, and a Robin condition that
 * feeds the solution. */
static bool has_unclassified_terms(const Ladder *ladder, bool *held)
{
    const Model *model = ladder->model;
    const Sum *reaction = &model->equations[0].reaction;
    for (const Term *term = reaction->terms; term < reaction->terms + reaction->count; term++)
        if (is_nonlinear(term) && term->factor->uses & USES_PARTIAL)
            return true;
    *held = ladder_system(ladder, 0)->fixed_count > 0;
    for (const Condition *c = model->conditions; c < model->conditions + model->condition_count;
         c++)
        for (int t = 0; !c->value && t < c->flux.count; t++) {
            const Term *term = &c->flux.terms[t];
            if (term->degree == 0)
                continue;
            if (term->degree != 1 || term->coefficient->uses ||
                expr_evaluate(term->coefficient, NULL) < 0)
                return true;
            *held = true;
        }
    return false;
}

/* A drift such as 2u'/r, or a diffusion such as r^2, may stand for any number of dimensions. */
static bool may_be_radial(const Ladder *ladder)
{
    const Equation *equation = &ladder->model->equations[0];
    const Space *space = ladder_system(ladder, 0)->space;
    bool singular = false;
    for (int n = 0; n < space->node_count; n++) {
        const ExprPoint at = {.coordinates = space_point(space, n)};
        singular = singular || expr_evaluate(equation->diffusion[0], &at) == 0;
        for (int t = 0; t < equation->reaction.count; t++)
            singular =
                singular || !isfinite(expr_evaluate(equation->reaction.terms[t].coefficient, &at));
    }
    return singular;
}

Growth growth_of(const Ladder *ladder)
{
    const Model *model = ladder->model;
    if (model->field_count > 1 || model->degree == 1)
        return (Growth){0};
    const Side sides[2] = {side_of(ladder, -1), side_of(ladder, 1)};
    bool held = false; /* by the boundary conditions, so that diffusion alone restores */
    const bool classified = !has_unclassified_terms(ladder, &held) && ladder->poles.count == 0;
    if (model->degree == NOT_POLYNOMIAL && keeps_crossing(ladder, held ? -1 : 0))
        return (Growth){.unbounded = true, .oscillates = true};
    int tame = 0;
    int runaway = 0;
    int partly = 0;
    for (int i = 0; i < 2; i++) {
        tame += sides[i] == SIDE_RESTORING || (sides[i] == SIDE_WEAK && held);
        runaway += sides[i] == SIDE_RUNAWAY;
        partly += sides[i] == SIDE_PARTLY_RUNAWAY;
    }
    /* In three dimensions solutions can escape unless the growth is slower than u^5. */
    const bool subcritical = !may_be_radial(ladder) &&
                             (model->dimension < 3 || (model->degree > 1 && model->degree < 5));
    return (Growth){.unbounded = runaway + partly == 2,
                    .degree_known =
                        classified && (tame == 2 || (tame == 1 && runaway == 1 && subcritical)),
                    .degree = tame == 2};
}
