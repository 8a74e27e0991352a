#include "method/study/study.h"

#include "assembly/boundary.h"
#include "base/memory.h"
#include "method/companion/candidates.h"
#include "method/study/steps.h"

#include <stdlib.h>
#include <string.h>

Study *study_create(Model *model, Mesh *mesh, int element_degree, Error *error)
{
    Levels *levels = (model->problem.unbounded ? levels_cut_off
                                               : levels_create)(model, mesh, element_degree, error);
    return levels ? COPY(Study, &(Study){.levels = levels}, 1) : NULL;
}

Study *study_copy(const Study *study)
{
    Study *copy = COPY(Study, study, 1);
    levels_share(copy->levels);
    candidates_share(copy->candidates);
    candidates_share(copy->spent);
    diagram_share(copy->diagram);
    map_share(copy->map);
    evolution_share(copy->evolution);
    connections_share(copy->connections);
    theorem_share(copy->theorem);
    copy->solutions = set_copy(&study->solutions);
    copy->guesses = set_copy(&study->guesses);
    return copy;
}

void study_replace_levels(Study *study, Levels *levels)
{
    levels_release(study->levels);
    study->levels = levels;
}

void study_reset(Study *study)
{
    set_clear(&study->solutions);
    set_clear(&study->guesses);
    candidates_release(study->candidates);
    candidates_release(study->spent);
    evolution_release(study->evolution);
    connections_release(study->connections);
    theorem_release(study->theorem);
    study_replace_levels(study, levels_share(levels_base(study->levels)));
    *study = (Study){.levels = study->levels, .diagram = study->diagram, .map = study->map};
}

void study_free(Study *study)
{
    if (!study)
        return;
    study_reset(study);
    diagram_release(study->diagram);
    map_release(study->map);
    levels_release(study->levels);
    free(study);
}

bool study_has_same_cells(const Study *study, const Study *other)
{
    const Levels *a = levels_base(study->levels), *b = levels_base(other->levels);
    bool same = a->model->field_count == b->model->field_count &&
                a->model->problem.unbounded == b->model->problem.unbounded &&
                mesh_same_cells(levels_space(a, 0)->mesh, levels_space(b, 0)->mesh);
    for (int i = 0; same && i < a->model->field_count; i++)
        same = strcmp(a->model->reduced.fields[i], b->model->reduced.fields[i]) == 0;
    return same;
}

/* A solution keeps its number, but its past says nothing of another problem or mesh. */
void study_carry_as_guesses(const Study *from, const SolutionSet *set, Study *to)
{
    if (set->count == 0)
        return;
    Interpolation across = interpolation_create(study_space(from), study_space(to));
    for (int i = 0; i < set->count; i++) {
        Solution *guess = solution_descendant(
            set->items[i],
            interpolation_apply(&across, study_model(to)->field_count, set->items[i]->values));
        guess->stage_count = 0;
        set_add(&to->guesses, guess);
    }
    interpolation_free(&across);
}

bool study_widen(Study *study, Cut cut, Error *error)
{
    Levels *widened = levels_widened(study->levels, cut, error);
    if (widened)
        study_replace_levels(study, widened);
    return widened != NULL;
}

bool study_is_widened(const Study *study)
{
    return levels_uniform(study->levels)->narrow && levels_are_cut(study->levels);
}

bool study_raise_degree(Study *study, int degree, Error *error)
{
    Levels *raised = levels_with_degree(study->levels, degree, error);
    if (raised)
        study_replace_levels(study, raised);
    return raised != NULL;
}

Cut study_cut(const Study *study)
{
    return levels_uniform(study->levels)->cut;
}

bool study_adapt(Study *study, int level, const Bisection *bisection, int element_degree,
                 Error *error)
{
    Levels *adapted = levels_reach(study->levels, level - 1, NULL, error)
                          ? levels_adapt(study->levels, level, bisection, element_degree, error)
                          : NULL;
    if (adapted)
        study_replace_levels(study, adapted);
    return adapted != NULL;
}

/* An adapted mesh suits its own degree only. With another, the last uniform level takes its place.
 */
bool study_inherit(Study *study, const Study *old, bool keeps_degree, Error *error)
{
    if (!study_has_same_cells(study, old))
        return true;
    if (study_is_widened(old) && !study_widen(study, study_cut(old), error))
        return false;
    if (!keeps_degree && study_uniform_degree(old) != study_element_degree(old) &&
        !study_raise_degree(study, study_uniform_degree(old), error))
        return false;
    const int adapted = study_adapted_level(old);
    const int degree = study_space(old)->degree;
    const bool keeps_mesh = adapted > 0 && (!keeps_degree || degree == study_element_degree(study));
    const int level = adapted > 0 && !keeps_mesh ? adapted - 1 : old->level;
    if ((keeps_mesh && !study_adapt(study, adapted, &old->levels->bisection, degree, error)) ||
        !levels_reach(study->levels, level, NULL, error))
        return false;
    study->level = level;
    study->accuracy = old->accuracy;
    study->keeps_degree = keeps_degree;
    study->last_number = old->last_number;
    study_carry_as_guesses(old, &old->solutions, study);
    study_carry_as_guesses(old, &old->guesses, study);
    for (int i = 0; i < study->guesses.count; i++)
        study->guesses.items[i]->origin = ORIGIN_GUESS;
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

int study_element_degree(const Study *study)
{
    return levels_space(levels_base(study->levels), 0)->degree;
}

int study_uniform_degree(const Study *study)
{
    return levels_space(study->levels, 0)->degree;
}

int study_adapted_level(const Study *study)
{
    return study->levels->adapted_level;
}

int study_unknown_count(const Study *study)
{
    return study->levels->operators[study->level]->free_count;
}

const System *study_system(const Study *study)
{
    return study->levels->operators[study->level]->system;
}

Field study_field(const Study *study, const Solution *solution, int field)
{
    return (Field){solution->values + field, study_model(study)->field_count, field};
}

Frame study_frame(const Study *study, const double *values)
{
    return model_frame(study_model(study), values, values + study_system(study)->size);
}

bool study_has_condition(const Study *study, int field, int patch)
{
    Error impossible; /* the parts were checked when the study was made */
    const Condition **by_patch =
        conditions_by_patch(study_model(study), study_space(study)->mesh, &impossible);
    const Model *model = study_model(study);
    const bool has = by_patch[patch * model->field_count + field] ||
                     model->roles[field].order < 2 || patch_is_periodic(model, patch);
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
