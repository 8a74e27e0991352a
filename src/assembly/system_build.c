/* Everything about a system that does not depend on the solution, computed once for a level. */
#include "assembly/system.h"

#include "assembly/ellipticity.h"
#include "assembly/finite.h"
#include "assembly/natural.h"
#include "assembly/points.h"
#include "assembly/sharing.h"
#include "assembly/terms.h"
#include "base/memory.h"

#include <stdlib.h>

/* Poles are looked for on the coarse levels, through which every fine one is reached. */
enum { MOST_NODES_FOR_POLES = 600 };

/* f1 = the flux. For the Laplacian, the space has its matrix already. */
static void add_diffusion(System *system, SortedTerms *sorted, int field)
{
    Arena *arena = &system->arena;
    const Equation *equation = &system->model->equations[field];
    if (system->model->roles[field].order == 0)
        return;
    if (!equation->is_general && is_isotropic(equation->diffusion) &&
        expr_is_number(equation->diffusion[0], system->signs[field])) {
        if (system->linear != system->space->stiffness)
            system_add_block(system, field, field, 1, system->space->stiffness, system->linear);
        return;
    }
    system->symmetric = system->symmetric && !equation->is_general;
    const Expr *u = expr_field(arena, system->model->reduced.fields[field], field);
    for (int axis = 0; axis < system->space->dimension; axis++) {
        const Term term = {equation->diffusion[axis], expr_partial(arena, u, axis), 1};
        const Sum flux = equation->is_general ? equation->flux[axis] : (Sum){1, &term};
        sort_terms(system, sorted, (Component){field, axis}, &flux,
                   expr_number(arena, system->signs[field]));
    }
}

/* An equation of first order is tested with derivatives, as if all of it were a flux. Those are
 * polynomials of one degree less that may jump, which makes it Gauss's collocation. */
static void add_reaction(System *system, SortedTerms *sorted, int field)
{
    const bool is_flux = system->model->roles[field].order == 1;
    sort_terms(system, sorted, (Component){field, is_flux ? 0 : VALUE},
               &system->model->equations[field].reaction,
               expr_number(&system->arena, is_flux ? -system->signs[field] : system->signs[field]));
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
        add_reaction(system, &reaction, i);
    }
    /* Apart, so that the reaction's many points need no gradients. */
    const bool added = elliptic && add_terms(system, &system->space->cells, &diffusion, error) &&
                       add_terms(system, &system->space->cells, &reaction, error);
    free_terms(&diffusion);
    free_terms(&reaction);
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
    bool bare = model->field_count == 1 && !model->is_reduced && !model->equations[0].is_general &&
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
                 .symmetric = m == 1 && !model->is_reduced,
                 .nonlinear = NEW(Integrand *, most_parts),
                 .boundaries = NEW(Simplices, most_parts)};
    system->linear = is_bare_laplacian(model) ? space->stiffness
                                              : NEW(double, pattern_entries(&system->pattern));
    system->load = NEW(double, system->size);
    const bool may_be_graded = space->degree > 2 || (space->dimension == 1 && !space->coarser);
    system->on_constants = may_be_graded ? NEW(double, ((size_t)system->size * m)) : NULL;
    if ((space->node_count > MOST_NODES_FOR_POLES || check_poles(model, space, error)) &&
        add_equations(system, error) && add_conditions(system, error) &&
        share_values(system, error) && locate_points(system, error))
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
    free(system->sources);
    free(system->equations);
    free(system->points);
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
