#include "lang/problem/overridden_conditions.h"

#include "assembly/boundary.h"
#include "base/memory.h"

#include <stdlib.h>

/* Of the conditions that hold where condition c would, the last; or -1 if c holds anywhere. */
static int successor_of(const Model *model, const Mesh *mesh, const Condition *const *by_patch,
                        int c)
{
    const Condition *condition = &model->conditions[c];
    bool *covered = NEW(bool, mesh->patch_count);
    Error impossible; /* the parts were checked when the study was made */
    mesh_select_part(mesh, condition->part, covered, &impossible);
    int last = -1;
    bool holds = false;
    for (int patch = 0; patch < mesh->patch_count; patch++) {
        if (!covered[patch])
            continue;
        const int holder =
            (int)(by_patch[patch * model->field_count + condition->field] - model->conditions);
        holds = holds || holder == c;
        last = holder > last ? holder : last;
    }
    free(covered);
    return holds ? -1 : last;
}

static void warn(Workspace *workspace, const Clause *condition, const Clause *successor)
{
    Text warning = {0};
    text_append(&warning, "the condition ");
    clause_print(&warning, condition);
    text_append(&warning, " has no effect, since ");
    clause_print(&warning, successor);
    text_append(&warning, " comes later and replaces it. An unknown has one condition in each "
                          "place, so state the general one first and the exceptions after it");
    workspace_warn(workspace, place_union(clause_place(condition), condition->part_place),
                   &warning);
    text_free(&warning);
}

/* A model of the library is there to be changed. */
static bool is_meant_to_hold(const Clause *condition)
{
    return !condition->used && !condition->left->place.source->is_library;
}

void warn_of_overridden(Workspace *workspace, const int *clauses)
{
    const Model *model = study_model(workspace->state.study);
    const Mesh *mesh = study_space(workspace->state.study)->mesh;
    const Clause *stated = workspace->state.given.conditions.items;
    if (!model->conditions_as_typed || model->problem.periodic)
        return;
    Error impossible;
    const Condition **by_patch = conditions_by_patch(model, mesh, &impossible);
    for (int c = 0; c < model->condition_count;) {
        const int clause = clauses[c];
        bool is_lost = is_meant_to_hold(&stated[clause]);
        int successor = -1;
        for (; c < model->condition_count && clauses[c] == clause; c++) {
            successor = is_lost ? successor_of(model, mesh, by_patch, c) : -1;
            is_lost = successor >= 0;
        }
        if (is_lost)
            warn(workspace, &stated[clause], &stated[clauses[successor]]);
    }
    free((void *)by_patch);
}
