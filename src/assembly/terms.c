#include "assembly/terms.h"

#include "assembly/finite.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <stdlib.h>

/* One that holds an input is integrated at run time, as N is. */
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

void sort_terms(System *system, SortedTerms *sorted, Component test, const Sum *sum,
                const Expr *factor)
{
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++) {
        sort_term(system, sorted, test, term, factor);
        system->symmetric =
            system->symmetric && (test.axis == VALUE) == !(term->factor->uses & USES_PARTIAL);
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
    bool moves_constants = false;
    for (int k = 0; k < integrand->dependence_count && system->on_constants; k++)
        moves_constants = moves_constants || integrand->dependences[k].trial.axis == VALUE;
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

bool add_terms(System *system, const Simplices *simplices, const SortedTerms *sorted, Error *error)
{
    return (sorted->affine.count == 0 || add_affine(system, simplices, &sorted->affine, error)) &&
           (sorted->nonlinear.count == 0 ||
            add_nonlinear(system, simplices, &sorted->nonlinear, error));
}

void free_terms(SortedTerms *sorted)
{
    free(sorted->affine.items);
    free(sorted->nonlinear.items);
}
