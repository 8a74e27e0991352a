#include "method/study/study.h"

#include "base/memory.h"
#include "fem/boundary.h"
#include "method/companion/candidates.h"

#include <stdlib.h>
#include <string.h>

Study *study_create(Model *model, Mesh *mesh, int element_degree, Error *error)
{
    Levels *levels = levels_create(model, mesh, element_degree, error);
    return levels ? COPY(Study, &(Study){.levels = levels}, 1) : NULL;
}

Study *study_copy(const Study *study)
{
    Study *copy = COPY(Study, study, 1);
    levels_share(copy->levels);
    candidates_share(copy->candidates);
    candidates_share(copy->spent);
    diagram_share(copy->diagram);
    copy->solutions = set_copy(&study->solutions);
    copy->guesses = set_copy(&study->guesses);
    return copy;
}

void study_reset(Study *study)
{
    set_clear(&study->solutions);
    set_clear(&study->guesses);
    candidates_release(study->candidates);
    candidates_release(study->spent);
    *study = (Study){.levels = study->levels, .diagram = study->diagram};
}

void study_free(Study *study)
{
    if (!study)
        return;
    study_reset(study);
    diagram_release(study->diagram);
    levels_release(study->levels);
    free(study);
}

static bool has_same_fields_and_cells(const Levels *a, const Levels *b)
{
    bool same = a->model->field_count == b->model->field_count &&

                mesh_same_cells(a->hierarchy->grids[0].mesh, b->hierarchy->grids[0].mesh);
    for (int i = 0; same && i < a->model->field_count; i++)
        same = strcmp(a->model->problem.fields[i], b->model->problem.fields[i]) == 0;
    return same;
}

/* A solution of another problem keeps its number, but its past says nothing of this one. The nodes
 * of P2 are those of P1 on the next level, so moving along the P1 levels changes the element. */
static void inherit_guesses(Study *study, const Study *old, const SolutionSet *set)
{
    const int rise = study->levels->hierarchy->degree - old->levels->hierarchy->degree;
    const Levels *linear = rise > 0 ? old->levels : study->levels;
    for (int i = 0; i < set->count; i++) {
        Solution *guess = solution_descendant(
            set->items[i], levels_move(linear, set->items[i]->values, study->level + (rise < 0),
                                       study->level + (rise > 0)));
        guess->stage_count = 0;
        guess->origin = ORIGIN_GUESS;
        set_add(&study->guesses, guess);
    }
}

bool study_inherit(Study *study, const Study *old, Error *error)
{
    if (!has_same_fields_and_cells(study->levels, old->levels))
        return true;
    const int rise = study->levels->hierarchy->degree - old->levels->hierarchy->degree;
    if (!levels_reach(study->levels, old->level + (rise < 0), NULL, error) ||
        !levels_reach(old->levels, old->level + (rise > 0), NULL, error))
        return false;
    study->level = old->level;
    study->last_number = old->last_number;
    inherit_guesses(study, old, &old->solutions);
    inherit_guesses(study, old, &old->guesses);
    return true;
}

const Model *study_model(const Study *study)
{
    return study->levels->model;
}

const Space *study_space(const Study *study)
{
    return levels_space(study->levels, study->level);
}

int study_unknown_count(const Study *study)
{
    return study->levels->operators[study->level]->free_count;
}

Field study_field(const Study *study, const Solution *solution, int field)
{
    return (Field){solution->values + field, study_model(study)->field_count};
}

bool study_has_condition(const Study *study, int field, int patch)
{
    Error impossible; /* the parts were checked when the study was made */
    const Condition **by_patch =
        conditions_by_patch(study_model(study), study_space(study)->mesh, &impossible);
    const bool has = by_patch[patch * study_model(study)->field_count + field] != NULL;
    free((void *)by_patch);
    return has;
}

void study_add_guess(Study *study, double *values)
{
    set_add(&study->guesses, solution_create(values, ORIGIN_GUESS, study->level));
}

void study_drop(Study *study, int number)
{
    for (int i = 0; i < study->solutions.count; i++)
        if (study->solutions.items[i]->number == number)
            set_remove(&study->solutions, i);
}
