#include "assembly/boundary.h"

#include "assembly/finite.h"
#include "base/memory.h"
#include "mesh/shapes.h"

#include <math.h>
#include <stdlib.h>

/* The patches of a box are its sides. */
bool patch_is_periodic(const Model *model, int patch)
{
    return patch < 2 * MAX_DIMENSION && model->problem.periodic >> patch / 2 & 1;
}

static bool select_patches(const Model *model, const Mesh *mesh, const char *part, bool *covered,
                           Error *error)
{
    const int side = box_side(part);
    if (side < 0 || !patch_is_periodic(model, side))
        return mesh_select_part(mesh, part, covered, error);
    error_set(error, "the side %s is periodic, so it takes no condition", part);
    return error_hint(error, "leave this one out, or begin again with reset problem");
}

const Condition **conditions_by_patch(const Model *model, const Mesh *mesh, Error *error)
{
    const Condition **by_patch = NEW(const Condition *, (mesh->patch_count * model->field_count));
    for (int c = 0; c < model->condition_count && by_patch; c++) {
        const Condition *condition = &model->conditions[c];
        bool *covered = NEW(bool, mesh->patch_count);
        if (!select_patches(model, mesh, condition->part, covered, error)) {
            error->place = condition->part_place;
            free((void *)by_patch);
            by_patch = NULL;
        }
        for (int patch = 0; by_patch && patch < mesh->patch_count; patch++)
            if (covered[patch] && !patch_is_periodic(model, patch))
                by_patch[patch * model->field_count + condition->slot] = condition;
        free(covered);
    }
    return by_patch;
}

/* For each row, its Dirichlet condition or NULL. Where two parts meet, the later one holds. */
static const Condition **conditions_by_row(const System *system, const Condition *const *by_patch)
{
    const Space *space = system->space;
    const int m = system->field_count;
    const int n = element_node_count(space->dimension - 1, space->degree);
    const Condition **by_row = NEW(const Condition *, system->size);
    for (int f = 0; f < space->mesh->facet_count; f++)
        for (int i = 0; i < m; i++) {
            const Condition *condition = by_patch[space->mesh->facet_patch[f] * m + i];
            for (int a = 0; condition && condition->value && a < n; a++) {
                const int row = space->facet_nodes[(long)f * n + a] * m + i;
                if (!by_row[row] || by_row[row] < condition)
                    by_row[row] = condition;
            }
        }
    return by_row;
}

bool boundary_fix_values(System *system, const Condition *const *by_patch, Error *error)
{
    const Condition **by_row = conditions_by_row(system, by_patch);
    system->fixed = NEW(bool, system->size);
    for (int row = 0; row < system->size; row++)
        system->fixed_count += system->fixed[row] = by_row[row] != NULL;
    system->fixed_rows = NEW(int, system->fixed_count);
    system->fixed_values = NEW(double, system->fixed_count);
    system->fixed_formulas = NEW(const Expr *, system->fixed_count);
    bool finite = true;
    for (int row = 0, i = 0; row < system->size && finite; row++) {
        if (!by_row[row])
            continue;
        const double *point = space_point(system->space, row / system->field_count);
        system->fixed_rows[i] = row;
        system->fixed_formulas[i] = by_row[row]->value;
        system->fixed_values[i] =
            expr_evaluate(by_row[row]->value, &(ExprPoint){.coordinates = point});
        finite = isfinite(system->fixed_values[i++]) ||
                 blame_point(system->model, by_row[row]->value, "boundary value", point, error);
    }
    free((void *)by_row);
    return finite;
}

int facet_axis(const Mesh *mesh, int facet)
{
    const int d = mesh->dimension;
    const int *vertices = mesh->facets + (long)facet * d;
    const double *corner = mesh_point(mesh, vertices[0]);
    for (int axis = 0; axis < d; axis++) {
        bool flat = true;
        for (int v = 1; v < d; v++) {
            const double *point = mesh_point(mesh, vertices[v]);
            flat =
                flat && fabs(point[axis] - corner[axis]) <= 1e-9 * point_distance(d, point, corner);
        }
        if (flat)
            return axis;
    }
    return -1;
}
