#include "output/problem.h"

#include "output/wording.h"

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

static void print_free_parts(Text *text, const Study *study, int field, const Mesh *mesh)
{
    int count = 0;
    for (int i = 0; i < mesh->part_count; i++)
        count += part_is_free(study, field, &mesh->parts[i]);
    for (int i = 0, listed = 0; i < mesh->part_count; i++)
        if (part_is_free(study, field, &mesh->parts[i]))
            text_printf(text, "%s%s", list_separator(listed++, count), mesh->parts[i].name);
    if (count == 0)
        text_append(text, "some of the boundary");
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
