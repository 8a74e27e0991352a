#include "operator/data.h"

#include "assembly/boundary.h"
#include "base/memory.h"
#include "fem/range.h"
#include "tuning/tuning.h"

#include <math.h>
#include <stdlib.h>

static bool sum_is_seen(const Space *space, const bool *patches, const Sum *sum)
{
    for (int t = 0; t < sum->count; t++)
        if (!nodes_see(space, patches, sum->terms[t].coefficient))
            return false;
    return true;
}

static bool conditions_are_seen(const System *system)
{
    const Model *model = system->model;
    const Mesh *mesh = system->space->mesh;
    Error impossible; /* the parts were checked when the system was made */
    const Condition **by_patch = conditions_by_patch(model, mesh, &impossible);
    bool *patches = NEW(bool, mesh->patch_count);
    bool seen = true;
    for (int k = 0; k < model->condition_count && seen; k++) {
        const Condition *c = &model->conditions[k];
        for (int patch = 0; patch < mesh->patch_count; patch++)
            patches[patch] = by_patch[patch * model->field_count + c->slot] == c;
        seen = c->value ? nodes_see(system->space, patches, c->value)
                        : sum_is_seen(system->space, patches, &c->flux);
    }
    free(patches);
    free((void *)by_patch);
    return seen;
}

bool data_are_seen(const System *system)
{
    const Model *model = system->model;
    for (const Equation *e = model->equations; e < model->equations + model->field_count; e++) {
        for (int axis = 0; axis < model->dimension; axis++)
            if (!nodes_see(system->space, NULL, e->diffusion[axis]) ||
                !sum_is_seen(system->space, NULL, &e->flux[axis]))
                return false;
        if (!sum_is_seen(system->space, NULL, &e->reaction))
            return false;
    }
    return model->dimension == 1 || conditions_are_seen(system);
}

static const Expr *varying_coefficient(const Model *model, int k)
{
    for (const Equation *e = model->equations; e < model->equations + model->field_count; e++)
        for (int t = -model->dimension; t < e->reaction.count; t++) {
            const Expr *coefficient =
                t < 0 ? e->diffusion[-t - 1] : e->reaction.terms[t].coefficient;
            if (coefficient->uses & USES_COORDINATE && k-- == 0)
                return coefficient;
        }
    return NULL;
}

double *coefficient_at_nodes(const System *system, int k)
{
    const Expr *coefficient = varying_coefficient(system->model, k);
    double *values = coefficient ? NEW(double, (system->size + system->model->input_count)) : NULL;
    for (int n = 0; values && n < system->space->node_count; n++) {
        const double value =
            expr_evaluate(coefficient, &(ExprPoint){.coordinates = space_point(system->space, n)});
        for (int i = 0; i < system->field_count; i++)
            values[(long)n * system->field_count + i] = isfinite(value) ? value : 0;
    }
    return values;
}

static int sum_count(const Model *model)
{
    return model->field_count * (1 + model->dimension) + model->condition_count;
}

/* The sums of a model: each field's reaction and flux, and then each condition's flux. */
static const Sum *sum_at(const Model *model, int position, int *field)
{
    const int m = model->field_count;
    const int condition = position - m * (1 + model->dimension);
    *field = condition < 0 ? position % m : model->conditions[condition].field;
    return condition >= 0 ? &model->conditions[condition].flux
           : position < m ? &model->equations[*field].reaction
                          : &model->equations[*field].flux[position / m - 1];
}

Variation data_variation(const Model *model)
{
    unsigned sources = 0;
    unsigned others = 0;
    for (int k = 0, field = 0; k < sum_count(model); k++) {
        const Sum *sum = sum_at(model, k, &field);
        /* What is no polynomial has a constant part of its own, which the load lacks. */
        for (int t = 0; t < sum->count; t++)
            *(sum->terms[t].degree == 0 && model->degree != NOT_POLYNOMIAL ? &sources : &others) |=
                sum->terms[t].coefficient->uses | sum->terms[t].factor->uses;
    }
    for (int i = 0; i < model->field_count; i++)
        for (int axis = 0; axis < model->dimension; axis++)
            others |= model->equations[i].diffusion[axis]->uses;
    for (int c = 0; c < model->condition_count; c++)
        others |= model->conditions[c].value ? model->conditions[c].value->uses : 0;
    return others & USES_COORDINATE    ? VARY_OTHERS
           : sources & USES_COORDINATE ? VARY_SOURCES
                                       : VARY_NONE;
}

/* Is a function of position its own image, times `sign`? A node at a pole says nothing. */
static bool has_symmetry(const Space *space, const Expr *expr, const int *sources, int sign)
{
    if (!(expr->uses & USES_COORDINATE))
        return sign > 0;
    double *values = NEW(double, space->node_count);
    double largest = 0;
    for (int n = 0; n < space->node_count; n++) {
        values[n] = expr_evaluate(expr, &(ExprPoint){.coordinates = space_point(space, n)});
        largest = isfinite(values[n]) ? fmax(largest, fabs(values[n])) : largest;
    }
    bool has = true;
    for (int n = 0; n < space->node_count && has; n++)
        has = !(fabs(values[n] - sign * values[sources[n]]) > AGREEMENT * largest);
    free(values);
    return has;
}

/* The functions of position inside a factor. */
static bool parts_are_invariant(const Space *space, const Expr *expr, const int *sources)
{
    if (!expr || !(expr->uses & USES_COORDINATE))
        return true;
    if (!(expr->uses & USES_FIELD))
        return has_symmetry(space, expr, sources, 1);
    return parts_are_invariant(space, expr->left, sources) &&
           parts_are_invariant(space, expr->right, sources);
}

/* A motion changes a gradient too, and that is left to the trial on functions. */
bool nonpolynomial_terms_commute(const System *system, const int *sources, unsigned negated)
{
    const Model *model = system->model;
    for (int k = 0, field = 0; k < sum_count(model); k++) {
        const Sum *sum = sum_at(model, k, &field);
        for (int t = 0; t < sum->count; t++) {
            const Term *term = &sum->terms[t];
            if (term->degree != NOT_POLYNOMIAL || term->factor->uses & USES_PARTIAL)
                continue;
            const int sign = expr_parity(term->factor, negated) * (negated >> field & 1 ? -1 : 1);
            if (sign == 0 || !has_symmetry(system->space, term->coefficient, sources, sign) ||
                !parts_are_invariant(system->space, term->factor, sources))
                return false;
        }
    }
    return true;
}
