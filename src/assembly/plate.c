#include "assembly/plate.h"

#include "assembly/boundary.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Times pi. A smaller angle is taken for a mesh's picture of a smooth curve. */
static const double REENTRANT = 1.15;

static const char *name_of_patch(const Mesh *mesh, int patch)
{
    const Part *smallest = NULL;
    for (const Part *part = mesh->parts; part < mesh->parts + mesh->part_count; part++)
        for (int k = 0; k < part->patch_count; k++)
            if (part->patches[k] == patch &&
                (!smallest || part->patch_count < smallest->patch_count))
                smallest = part;
    return smallest ? smallest->name : "the boundary";
}

static bool check_count(const Model *model, const Mesh *mesh, const Condition *const *by_patch,
                        int field, Error *error)
{
    for (long patch = 0; patch < mesh->patch_count; patch++) {
        const Condition *const *slots = by_patch + patch * model->field_count;
        const int count = (slots[field] != NULL) + (slots[model->roles[field].partner] != NULL);
        if (count == 2 || patch_is_periodic(model, (int)patch))
            continue;
        const char *u = model->problem.fields[field];
        error_at(error, model->equations[field].diffusion[0]->place,
                 "too few conditions on %s: %d given, and an equation of order 4 needs 2",
                 name_of_patch(mesh, (int)patch), count);
        return error_hint(error, "give %s or dn(lap %s), and also dn(%s) or lap %s", u, u, u, u);
    }
    return true;
}

/* The angle of a triangle's mesh at each vertex. The caller frees them. */
static double *angles_at_vertices(const Mesh *mesh)
{
    double *angles = NEW(double, mesh->vertex_count);
    for (long k = 0; k < 3L * mesh->cell_count; k++) {
        const int *cell = mesh->cells + k / 3 * 3;
        const double *at = mesh_point(mesh, cell[k % 3]);
        const double *a = mesh_point(mesh, cell[(k + 1) % 3]),
                     *b = mesh_point(mesh, cell[(k + 2) % 3]);
        angles[cell[k % 3]] +=
            atan2(fabs(mesh_determinant(mesh, cell)),
                  (a[0] - at[0]) * (b[0] - at[0]) + (a[1] - at[1]) * (b[1] - at[1]));
    }
    return angles;
}

static bool check_hinges(const Model *model, const Mesh *mesh, const Condition *const *by_patch,
                         int field, Error *error)
{
    double *angles = angles_at_vertices(mesh);
    bool sound = true;
    for (int k = 0; k < 2 * mesh->facet_count && sound; k++) {
        const int patch = mesh->facet_patch[k / 2];
        const Condition *moment =
            by_patch[patch * model->field_count + model->roles[field].partner];
        sound = !moment || !moment->value || mesh->patch_radius[patch] > 0 ||
                mesh->curving.shifts || angles[mesh->facets[k]] < REENTRANT * M_PI;
        if (sound)
            continue;
        mesh_refuse_at(mesh, &mesh->facets[k], 1,
                       "a hinged plate cannot be solved with a re-entrant corner", error);
        error->place = moment->part_place;
        error_hint(error, "clamp the sides that meet there, or round the corner with curved cells");
    }
    free(angles);
    return sound;
}

bool check_plate(const Model *model, const Space *space, const Condition *const *by_patch,
                 Error *error)
{
    bool sound = true;
    for (int i = 0; i < model->problem.field_count && model->dimension > 1 && !space->coarser; i++)
        sound = sound &&
                (!model->roles[i].next ||
                 (check_count(model, space->mesh, by_patch, i, error) &&
                  (model->dimension > 2 || check_hinges(model, space->mesh, by_patch, i, error))));
    return sound;
}
