#include "output/problem.h"

void problem_print_equations(Text *text, const Model *model)
{
    for (int i = 0; i < model->problem.field_count; i++) {
        text_append(text, "equation: ");
        model_print_equation(text, model, i);
        text_append(text, "\n");
    }
}

void problem_print_free_parts(Text *text, const FreeParts *parts)
{
    const int count = parts->count + parts->has_more;
    if (count == 0)
        return;
    text_printf(text, "%s has no condition on ", parts->field);
    for (int i = 0; i < parts->count; i++)
        text_printf(text, "%s%s", list_separator(i, count), parts->names[i]);
    if (parts->has_more)
        text_printf(text, "%s%s of the boundary", list_separator(parts->count, count),
                    parts->count > 0 ? "more" : "some");
    text_append(text, ", so there is no flux there\n");
}
