/* Everything about a system that does not depend on the solution, computed once for a level. */
#include "fem/system.h"

#include "base/memory.h"
#include "fem/boundary.h"
#include "fem/finite.h"
#include "fem/range.h"
#include "linalg/vector.h"

#include <float.h>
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
    added.term.coefficient =
        expr_placed(&system->arena, expr_multiply(&system->arena, factor, term->coefficient),
                    term->coefficient->place);
    const bool affine = term->degree == 0 || term->degree == 1;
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
        system->has_roots = system->has_roots || expr_has_root(term->factor);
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

static bool is_isotropic(const System *system, int field)
{
    const Expr *const *k = system->model->equations[field].diffusion;
    return k[0] == k[system->space->dimension - 1] && k[0] == k[system->space->dimension / 2];
}

static const Expr *signed_diffusion(System *system, int field, int axis)
{
    const Expr *k = system->model->equations[field].diffusion[axis];
    return system->signs[field] > 0 ? k : expr_negate(&system->arena, k);
}

static double diffusion_sign(const System *system, int field)
{
    const Space *space = system->space;
    static const double off_centre[MAX_VERTICES] = {0.37, 0.29, 0.21, 0.13};
    double point[MAX_DIMENSION] = {0};
    for (int axis = 0; axis < space->dimension; axis++)
        for (int v = 0; v < MAX_VERTICES; v++)
            point[axis] += off_centre[v] *
                           space_point(space, space->cells.nodes[v % (space->dimension + 1)])[axis];
    const Expr *k = system->model->equations[field].diffusion[0];
    return expr_evaluate(k, &(ExprPoint){.coordinates = point}) < 0 ? -1 : 1;
}

/* Level 0 stands for the domain. */
static bool check_elliptic(System *system, const Expr *k, Error *error)
{
    if (system->space->coarser)
        return true;
    const ExprBox box = domain_box(system->space, 0, NULL, 0);
    const Expr *margin = expr_subtract(&system->arena, k, expr_number(&system->arena, DBL_MIN));
    if (!domain_range(margin, system->space, &box).takes_negative)
        return true;
    error_at(error, k->place,
             "the diffusion coefficient vanishes or changes sign inside the domain");
    return error_hint(error, "the equation must be elliptic everywhere; shrink the domain or "
                             "change the coefficient");
}

/* f1 = k grad u. For the Laplacian, the space has its matrix already. */
static bool add_diffusion(System *system, SortedTerms *sorted, int field, Error *error)
{
    Arena *arena = &system->arena;
    system->signs[field] = diffusion_sign(system, field);
    if (is_isotropic(system, field) && expr_is_number(signed_diffusion(system, field, 0), 1)) {
        if (system->linear != system->space->stiffness)
            system_add_block(system, field, field, 1, system->space->stiffness, system->linear);
        return true;
    }
    const Expr *u = expr_field(arena, system->model->problem.fields[field], field);
    for (int axis = 0; axis < system->space->dimension; axis++) {
        const Term term = {signed_diffusion(system, field, axis), expr_partial(arena, u, axis), 1};
        if (!check_elliptic(system, term.coefficient, error))
            return false;
        sort_term(system, sorted, (Component){field, axis}, &term, expr_number(arena, 1));
    }
    return true;
}

static bool add_equations(System *system, Error *error)
{
    SortedTerms diffusion = {0};
    SortedTerms reaction = {0};
    bool elliptic = true;
    for (int i = 0; i < system->field_count && elliptic; i++) {
        elliptic = add_diffusion(system, &diffusion, i, error);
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

/* Integration by parts leaves -k dn(u) v = k b v on the boundary. Where k depends on the direction,
 * each facet takes that of its own axis. */
static bool add_flux(System *system, const Condition *condition, const Condition *const *by_patch,
                     int axis, Error *error)
{
    const Mesh *mesh = system->space->mesh;
    const bool isotropic = is_isotropic(system, condition->field);
    bool *chosen = NEW(bool, mesh->facet_count);
    bool oblique = false;
    for (int f = 0; f < mesh->facet_count; f++)
        if (by_patch[mesh->facet_patch[f] * system->field_count + condition->field] == condition) {
            chosen[f] = isotropic || facet_axis(mesh, f) == axis;
            oblique = oblique || (!isotropic && facet_axis(mesh, f) < 0);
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
    SortedTerms sorted = {0};
    sort_terms(system, &sorted, condition->field, &condition->flux,
               signed_diffusion(system, condition->field, axis));
    const bool added = add_terms(system, facets, &sorted, error);
    free_terms(&sorted);
    return added;
}

static bool add_conditions(System *system, Error *error)
{
    const Model *model = system->model;
    const Condition **by_patch = conditions_by_patch(model, system->space->mesh, error);
    bool added = by_patch && boundary_fix_values(system, by_patch, error);
    for (int c = 0; c < model->condition_count; c++) {
        const Condition *condition = &model->conditions[c];
        const int axes = is_isotropic(system, condition->field) ? 1 : model->dimension;
        for (int axis = 0; added && !condition->value && axis < axes; axis++)
            added = add_flux(system, condition, by_patch, axis, error);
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
    bool bare = model->field_count == 1 && !has_linear_term(&model->equations[0].reaction);
    for (int axis = 0; axis < model->dimension; axis++)
        bare = bare && expr_is_number(model->equations[0].diffusion[axis], 1);
    for (int c = 0; c < model->condition_count; c++)
        bare = bare && !has_linear_term(&model->conditions[c].flux);
    return bare;
}

System *system_create(const Model *model, const Space *space, Error *error)
{
    const int m = model->field_count;
    const int most_parts = 2 + model->condition_count * model->dimension;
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
    system->on_constants = space->degree > 2 ? NEW(double, ((size_t)system->size * m)) : NULL;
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
