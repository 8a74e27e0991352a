#include "results/free_parts.h"

#include "base/memory.h"

#include <stdlib.h>

static bool part_is_free(const Study *study, int field, const Part *part)
{
    for (int i = 0; i < part->patch_count; i++)
        if (study_has_condition(study, field, part->patches[i]))
            return false;
    return true;
}

static bool has_free_patch(const Study *study, int field, const Mesh *mesh)
{
    for (int facet = 0; facet < mesh->facet_count; facet++)
        if (!study_has_condition(study, field, mesh->facet_patch[facet]))
            return true;
    return false;
}

/* Marks the part's patches. Was any of them new? */
static bool cover_part(const Part *part, bool *covered)
{
    bool is_new = false;
    for (int i = 0; i < part->patch_count; i++) {
        is_new = is_new || !covered[part->patches[i]];
        covered[part->patches[i]] = true;
    }
    return is_new;
}

/* Parts may overlap, and need not cover the boundary. */
FreeParts gather_free_parts(const Study *study, int field)
{
    const Mesh *mesh = study_space(study)->mesh;
    FreeParts parts = {.field = study_model(study)->problem.fields[field]};
    if (!has_free_patch(study, field, mesh))
        return parts;
    bool *covered = NEW(bool, mesh->patch_count);
    for (int i = 0; i < mesh->part_count && parts.count < MOST_PARTS_LISTED; i++)
        if (part_is_free(study, field, &mesh->parts[i]) && cover_part(&mesh->parts[i], covered))
            parts.names[parts.count++] = mesh->parts[i].name;
    for (int patch = 0; patch < mesh->patch_count; patch++)
        if (!covered[patch] && !study_has_condition(study, field, patch))
            parts.has_more = true;
    free(covered);
    return parts;
}
