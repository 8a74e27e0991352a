#include "output/problem.h"

#include "base/memory.h"
#include "output/wording.h"

#include <stdlib.h>

enum { MOST_LISTED = 8 };

void problem_print_equations(Text *text, const Model *model)
{
    for (int i = 0; i < model->field_count; i++) {
        text_append(text, "equation: ");
        model_print_equation(text, model, i);
        text_append(text, "\n");
    }
}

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
static void print_free_parts(Text *text, const Study *study, int field, const Mesh *mesh)
{
    bool *covered = NEW(bool, mesh->patch_count);
    const char *names[MOST_LISTED + 1];
    int count = 0;
    for (int i = 0; i < mesh->part_count && count < MOST_LISTED; i++)
        if (part_is_free(study, field, &mesh->parts[i]) && cover_part(&mesh->parts[i], covered))
            names[count++] = mesh->parts[i].name;
    bool more = false;
    for (int patch = 0; patch < mesh->patch_count; patch++)
        more = more || (!covered[patch] && !study_has_condition(study, field, patch));
    if (more) {
        names[count] = count > 0 ? "more of the boundary" : "some of the boundary";
        count++;
    }
    for (int i = 0; i < count; i++)
        text_printf(text, "%s%s", list_separator(i, count), names[i]);
    free(covered);
}

void problem_print_free_parts(Text *text, const Study *study)
{
    const Model *model = study_model(study);
    const Mesh *mesh = study_space(study)->mesh;
    for (int field = 0; field < model->field_count; field++) {
        if (!has_free_patch(study, field, mesh))
            continue;
        text_printf(text, "%s has no condition on ", model->problem.fields[field]);
        print_free_parts(text, study, field, mesh);
        text_append(text, ", so there is no flux there\n");
    }
}
