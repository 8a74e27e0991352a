#include "results/solution_details.h"

#include "base/memory.h"
#include "results/measures.h"

#include <assert.h>
#include <stdlib.h>

static bool measure_fields(const Study *study, SolutionDetails *details, Error *error)
{
    for (int field = 0; field < details->field_count; field++)
        for (int measure = 0; measure < MEASURE_COUNT; measure++)
            if (!gather_measure(study, details->solution, field, (Measure)measure,
                                &details->measures[field][measure], error))
                return false;
    return true;
}

static void find_images(const Study *study, SolutionDetails *details)
{
    const SolutionSet *set = &study->solutions;
    int own = 0;
    while (own < set->count && set->items[own] != details->solution)
        own++;
    assert(own < set->count);
    int *classes = study_classes(study);
    details->images = NEW(int, set->count);
    for (int i = 0; i < set->count; i++)
        if (i != own && classes[i] == classes[own])
            details->images[details->image_count++] = set->items[i]->number;
    free(classes);
}

bool gather_details(const Study *study, Solution *solution, const Progress *progress,
                    SolutionDetails *details, Error *error)
{
    const Problem *problem = &study_model(study)->problem;
    *details = (SolutionDetails){.solution = solution,
                                 .level = study->level,
                                 .field_count = problem->field_count,
                                 .number_count = problem->number_count,
                                 .field_names = problem->fields};
    if (!measure_fields(study, details, error) ||
        !study_find_indices(study, &solution, 1, progress, error))
        return false;
    if (study_model(study)->has_dynamics)
        details->spectrum = study_spectrum(study, solution, 0, progress);
    details->energy = study_energy(study, solution);
    find_images(study, details);
    return progress_continue(progress, error);
}

void solution_details_free(SolutionDetails *details)
{
    spectrum_free(&details->spectrum);
    free(details->images);
    *details = (SolutionDetails){0};
}
