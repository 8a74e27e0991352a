/* Everything about a system that does not depend on the solution, computed once for a level. */
#include "assembly/system.h"

#include "assembly/boundary.h"
#include "assembly/ellipticity.h"
#include "assembly/finite.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <stdlib.h>

/* Poles are looked for on the coarse levels, through which every fine one is reached. */
enum { MOST_NODES_FOR_POLES = 600 };

typedef struct {
    int count, capacity;
    IntegrandTerm *items;
} Terms;

/* The terms over one set of simplices: those that L and the load take, and those of N. */
typedef struct {
    Terms affine, nonlinear;
} SortedTerms;

/* Adds `factor` times a term. One that holds an input is integrated at run time, as N is. */
static void sort_term(System *system, SortedTerms *sorted, Component test, const Term *term,
                      const Expr *factor)
{
    IntegrandTerm added = {.test = test, .term = *term};
    if (factor->uses & USES_FIELD)
        added.term = (Term){term->coefficient, expr_multiply(&system->arena, factor, term->factor),
                            NOT_POLYNOMIAL};
    else
        added.term.coefficient =
            expr_placed(&system->arena, expr_multiply(&system->arena, factor, term->coefficient),
                        term->coefficient->place);
    system->has_roots = system->has_roots || expr_has_root(added.term.factor);
    const bool affine = added.term.degree == 0 || added.term.degree == 1;
    Terms *terms = affine && !added.term.coefficient->varies ? &sorted->affine : &sorted->nonlinear;
    GROW(IntegrandTerm, terms->items, terms->count, terms->capacity);
    terms->items[terms->count++] = added;
}

/* Terms of f0. */
static void sort_terms(System *system, SortedTerms *sorted, int field, const Sum *sum,
                       const Expr *factor)
{
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++) {
        sort_term(system, sorted, (Component){field, VALUE}, term, factor);
        system->symmetric = system->symmetric && !(term->factor->uses & USES_PARTIAL);
    }
}

static void add_to_linear(System *system, const double *matrix)
{
    const Pattern *pattern = &system->pattern;
    const int m = system->field_count;
    for (int row = 0; row < system->size; row++)
        for (int k = pattern->start[row]; k < pattern->start[row + 1]; k++) {
            system->linear[k] += matrix[k];
            system->on_constants[(long)row * m + pattern->columns[k] % m] += matrix[k];
        }
}

/* An affine integrand's value at zero is the load, and its derivative is a part of L. */
static bool add_affine(System *system, const Simplices *simplices, const Terms *terms, Error *error)
{
    Integrand *integrand = integrand_create(system->space, simplices, system->field_count,
                                            terms->items, terms->count, false);
    double *scratch = NEW(double, integrand_scratch(integrand));
    const bool moves_constants =
        system->on_constants && integrand->dependence_count > 0 && terms->items->test.axis == VALUE;
    double *matrix = moves_constants ? NEW(double, pattern_entries(&system->pattern)) : NULL;
    integrand_add(integrand, NULL, NULL, system->load, &system->pattern,
                  matrix ? matrix : system->linear, scratch);
    if (matrix)
        add_to_linear(system, matrix);
    free(matrix);
    const bool finite = vector_is_finite(system->size, system->load) ||
                        check_quadrature_points(system->model, integrand, error);
    free(scratch);
    integrand_free(integrand);
    return finite;
}

static bool add_nonlinear(System *system, const Simplices *simplices, const Terms *terms,
                          Error *error)
{
    Integrand *integrand = integrand_create(system->space, simplices, system->field_count,
                                            terms->items, terms->count, true);
    system->nonlinear[system->nonlinear_count++] = integrand;
    return integrand_tables_finite(integrand) ||
           check_quadrature_points(system->model, integrand, error);
}

static bool add_terms(System *system, const Simplices *simplices, const SortedTerms *sorted,
                      Error *error)
{
    return (sorted->affine.count == 0 || add_affine(system, simplices, &sorted->affine, error)) &&
           (sorted->nonlinear.count == 0 ||
            add_nonlinear(system, simplices, &sorted->nonlinear, error));
}

static void free_terms(SortedTerms *sorted)
{
    free(sorted->affine.items);
    free(sorted->nonlinear.items);
}

static bool is_isotropic(const Expr *const *k)
{
    return k[0] == k[1] && k[0] == k[2];
}

static const Expr *with_sign(System *system, int field, const Expr *k)
{
    return system->signs[field] > 0 ? k : expr_negate(&system->arena, k);
}

/* f1 = the flux. For the Laplacian, the space has its matrix already. */
static void add_diffusion(System *system, SortedTerms *sorted, int field)
{
    Arena *arena = &system->arena;
    const Equation *equation = &system->model->equations[field];
    if (!equation->is_general && is_isotropic(equation->diffusion) &&
        expr_is_number(equation->diffusion[0], system->signs[field])) {
        if (system->linear != system->space->stiffness)
            system_add_block(system, field, field, 1, system->space->stiffness, system->linear);
        return;
    }
    system->symmetric = system->symmetric && !equation->is_general;
    const Expr *u = expr_field(arena, system->model->problem.fields[field], field);
    for (int axis = 0; axis < system->space->dimension; axis++) {
        const Term term = {equation->diffusion[axis], expr_partial(arena, u, axis), 1};
        const Sum flux = equation->is_general ? equation->flux[axis] : (Sum){1, &term};
        for (int t = 0; t < flux.count; t++)
            sort_term(system, sorted, (Component){field, axis}, &flux.terms[t],
                      expr_number(arena, system->signs[field]));
    }
}

static bool add_equations(System *system, Error *error)
{
    SortedTerms diffusion = {0};
    SortedTerms reaction = {0};
    bool elliptic = true;
    for (int i = 0; i < system->field_count && elliptic; i++) {
        system->signs[i] = elliptic_sign(system->model, system->space, i, error);
        elliptic = system->signs[i] != 0;
        add_diffusion(system, &diffusion, i);
        sort_terms(system, &reaction, i, &system->model->equations[i].reaction,
                   expr_number(&system->arena, system->signs[i]));
    }
    /* Apart, so that the reaction's many points need no gradients. */
    const bool added = elliptic && add_terms(system, &system->space->cells, &diffusion, error) &&
                       add_terms(system, &system->space->cells, &reaction, error);
    free_terms(&diffusion);
    free_terms(&reaction);
    return added;
}

static bool refuse_natural(Place place, const char *cause, Error *error)
{
    error_at(error, place, "%s", cause);
    return error_hint(error, "fix the value on this part instead");
}

/* A conductivity that holds the slope gets it from the condition, if that tells all of it. */
static const Expr *conductivity_on(System *system, const Condition *condition, const Expr *k,
                                   int side)
{
    Arena *arena = &system->arena;
    if (!(k->uses & USES_PARTIAL))
        return k;
    if (system->space->dimension > 1 || system->field_count > 1)
        return NULL;
    const Expr *b = sum_expr(arena, &condition->flux);
    return expr_at_state(arena, k, NULL, side % 2 ? expr_negate(arena, b) : b);
}

/* The side of a box that a facet would be on: twice its axis, and on an interval one more for the
 * right end. */
static int facet_side(const Mesh *mesh, int facet)
{
    return mesh->dimension > 1 ? 2 * facet_axis(mesh, facet)
                               : mesh->facets[facet] != mesh->cells[0];
}

/* Integration by parts leaves -k dn(u) v = k b v on the boundary, in the equation of `row`. Where k
 * depends on the direction, each facet takes that of its own axis; otherwise `side` is -1. */
static bool add_flux(System *system, const Condition *condition, const Condition *const *by_patch,
                     int row, int side, Error *error)
{
    const Mesh *mesh = system->space->mesh;
    const Expr *k =
        system->model->equations[row].conductivities[condition->field][side < 0 ? 0 : side / 2];
    bool *chosen = NEW(bool, mesh->facet_count);
    bool oblique = false;
    for (int f = 0; f < mesh->facet_count; f++)
        if (by_patch[mesh->facet_patch[f] * system->field_count + condition->field] == condition) {
            chosen[f] = side < 0 || facet_side(mesh, f) == side;
            oblique = oblique || (side >= 0 && facet_side(mesh, f) < 0);
        }
    Simplices *facets = &system->boundaries[system->boundary_count++];
    *facets = space_facets(system->space, chosen);
    free(chosen);
    if (oblique) {
        error_at(
            error, condition->part_place,
            "with diffusion that depends on direction, dn is taken only on sides along the axes");
        return error_hint(error,
                          "rescale the coordinates so that the diffusion is the same in all");
    }
    if (!k || condition->flux.count == 0)
        return true;
    k = conductivity_on(system, condition, k, side);
    if (!k)
        return refuse_natural(condition->part_place,
                              "with diffusion that depends on the gradient, dn can only be 0 here",
                              error);
    SortedTerms sorted = {0};
    sort_terms(system, &sorted, row, &condition->flux, with_sign(system, row, k));
    const bool added = add_terms(system, facets, &sorted, error);
    free_terms(&sorted);
    return added;
}

/* Where a field is free, its flux across the boundary must follow from the conditions there. */
static bool check_flux_is_known(const System *system, const Condition *const *on_patch, int row,
                                Error *error)
{
    const Equation *equation = &system->model->equations[row];
    const Condition *own = on_patch[row];
    if (own && own->value)
        return true;
    if (equation->is_mixed)
        return refuse_natural(
            own ? own->part_place : equation->diffusion[0]->place,
            "with mixed derivatives, the value must be fixed on all of the boundary", error);
    for (int j = 0; j < system->field_count && own; j++)
        if (equation->conductivities[j][0] && on_patch[j] && on_patch[j]->value)
            return refuse_natural(own->part_place,
                                  "with this cross-diffusion, dn of one unknown cannot be given "
                                  "where another is fixed",
                                  error);
    return true;
}

static bool add_condition(System *system, const Condition *condition,
                          const Condition *const *by_patch, int row, Error *error)
{
    const Expr *const *k = system->model->equations[row].conductivities[condition->field];
    const int d = system->space->dimension;
    if (condition->value || (is_isotropic(k) && !k[0]))
        return true;
    if (is_isotropic(k) && (d > 1 || !(k[0]->uses & USES_PARTIAL)))
        return add_flux(system, condition, by_patch, row, -1, error);
    bool added = true;
    for (int side = 0; side < 2 * d && added; side += d > 1 ? 2 : 1)
        added = add_flux(system, condition, by_patch, row, side, error);
    return added;
}

static bool add_conditions(System *system, Error *error)
{
    const Model *model = system->model;
    const Mesh *mesh = system->space->mesh;
    const Condition **by_patch = conditions_by_patch(model, mesh, error);
    bool added = by_patch && boundary_fix_values(system, by_patch, error);
    for (int row = 0; row < model->field_count; row++) {
        for (long patch = 0; patch < mesh->patch_count && added; patch++)
            added = check_flux_is_known(system, by_patch + patch * model->field_count, row, error);
        for (int c = 0; c < model->condition_count && added; c++)
            added = add_condition(system, &model->conditions[c], by_patch, row, error);
    }
    free((void *)by_patch);
    return added;
}

static bool has_linear_term(const Sum *sum)
{
    for (int t = 0; t < sum->count; t++)
        if (sum->terms[t].degree == 1)
            return true;
    return false;
}

/* Is L the space's own stiffness matrix? */
static bool is_bare_laplacian(const Model *model)
{
    bool bare = model->field_count == 1 && !model->equations[0].is_general &&
                !has_linear_term(&model->equations[0].reaction);
    for (int axis = 0; axis < model->dimension; axis++)
        bare = bare && expr_is_number(model->equations[0].diffusion[axis], 1);
    for (int c = 0; c < model->condition_count; c++)
        bare = bare && !has_linear_term(&model->conditions[c].flux);
    return bare;
}

System *system_create(const Model *model, const Space *space, Error *error)
{
    const int m = model->field_count;
    const int most_parts = 2 + model->condition_count * m * MAX_DIMENSION;
    System *system = NEW(System, 1);
    *system =
        (System){.model = model,
                 .space = space,
                 .field_count = m,
                 .size = space->node_count * m,
                 .pattern = m > 1 ? pattern_with_blocks(&space->neighbours, m) : space->neighbours,
                 .symmetric = m == 1,
                 .nonlinear = NEW(Integrand *, most_parts),
                 .boundaries = NEW(Simplices, most_parts)};
    system->linear = is_bare_laplacian(model) ? space->stiffness
                                              : NEW(double, pattern_entries(&system->pattern));
    system->load = NEW(double, system->size);
    const bool may_be_graded = space->degree > 2 || (space->dimension == 1 && !space->coarser);
    system->on_constants = may_be_graded ? NEW(double, ((size_t)system->size * m)) : NULL;
    if ((space->node_count > MOST_NODES_FOR_POLES || check_poles(model, space, error)) &&
        add_equations(system, error) && add_conditions(system, error))
        return system;
    system_free(system);
    return NULL;
}

void system_free(System *system)
{
    if (!system)
        return;
    for (int i = 0; i < system->nonlinear_count; i++)
        integrand_free(system->nonlinear[i]);
    for (int i = 0; i < system->boundary_count; i++)
        simplices_free(&system->boundaries[i]);
    if (system->field_count > 1)
        pattern_free(&system->pattern);
    arena_free(&system->arena);
    free((void *)system->nonlinear);
    free(system->boundaries);
    free(system->fixed);
    free(system->fixed_rows);
    free(system->fixed_values);
    free((void *)system->fixed_formulas);
    if (system->linear != system->space->stiffness)
        free(system->linear);
    free(system->load);
    free(system->on_constants);
    free(system);
}
