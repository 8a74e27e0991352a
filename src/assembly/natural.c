#include "assembly/natural.h"

#include "assembly/boundary.h"
#include "assembly/plate.h"
#include "assembly/terms.h"
#include "base/memory.h"

#include <stdlib.h>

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
    if (system->space->dimension > 1 || system->model->problem.field_count > 1)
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
        if (by_patch[mesh->facet_patch[f] * system->field_count + condition->slot] == condition) {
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
    sort_terms(system, &sorted, (Component){row, VALUE}, &condition->flux,
               system->signs[row] > 0 ? k : expr_negate(&system->arena, k));
    const bool added = add_terms(system, facets, &sorted, error);
    free_terms(&sorted);
    return added;
}

/* Where a field is free, its flux across the boundary must follow from the conditions there. */
static bool check_flux_is_known(const System *system, const Condition *const *on_patch, int row,
                                Error *error)
{
    const Equation *equation = &system->model->equations[row];
    const FieldRole *roles = system->model->roles;
    const Condition *own = on_patch[roles[row].partner];
    if (own && own->value)
        return true;
    if (equation->is_mixed)
        return refuse_natural(
            own ? own->part_place : equation->diffusion[0]->place,
            "with mixed derivatives, the value must be fixed on all of the boundary", error);
    for (int j = 0; j < system->field_count && own; j++)
        if (equation->conductivities[j][0] && on_patch[roles[j].partner] &&
            on_patch[roles[j].partner]->value)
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

bool add_conditions(System *system, Error *error)
{
    const Model *model = system->model;
    const Mesh *mesh = system->space->mesh;
    const Condition **by_patch = conditions_by_patch(model, mesh, error);
    bool added = by_patch && check_plate(model, system->space, by_patch, error) &&
                 boundary_fix_values(system, by_patch, error);
    for (int row = 0; row < model->field_count; row++) {
        for (long patch = 0; patch < mesh->patch_count && added; patch++)
            added = patch_is_periodic(model, (int)patch) ||
                    check_flux_is_known(system, by_patch + patch * model->field_count, row, error);
        for (int c = 0; c < model->condition_count && added; c++)
            added = add_condition(system, &model->conditions[c], by_patch, row, error);
    }
    free((void *)by_patch);
    return added;
}
