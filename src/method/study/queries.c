/* What can be asked about the solutions of a study. */
#include "method/study/study.h"

#include "base/memory.h"
#include "method/solutions/catalogue.h"
#include "method/stability/spectrum.h"
#include "method/stability/stability.h"

#include <math.h>
#include <stdlib.h>

static Catalogue open_classes(const Study *study)
{
    return catalogue_open(study->levels, study->level,
                          levels_symmetries(study->levels, study->level));
}

int *study_classes(const Study *study)
{
    Catalogue firsts = open_classes(study);
    int *classes = NEW(int, study->solutions.count);
    for (int i = 0; i < study->solutions.count; i++) {
        Solution *solution = study->solutions.items[i];
        const Solution *first = catalogue_find_solution(&firsts, solution);
        if (!first)
            catalogue_add(&firsts, solution_share(solution));
        classes[i] = (first ? first : solution)->number;
    }
    catalogue_clear(&firsts);
    return classes;
}

SolutionSet study_class_firsts(const Study *study, const int *classes)
{
    SolutionSet firsts = {0};
    for (int i = 0; i < study->solutions.count; i++)
        if (classes[i] == study->solutions.items[i]->number)
            set_add(&firsts, solution_share(study->solutions.items[i]));
    return firsts;
}

static void pass_to_images(const Study *study, Solution *solution)
{
    Catalogue one = open_classes(study);
    catalogue_add(&one, solution_share(solution));
    for (int i = 0; i < study->solutions.count; i++) {
        Solution *other = study->solutions.items[i];
        if (other->index == INDEX_UNKNOWN && catalogue_find_solution(&one, other))
            other->index = solution->index;
    }
    catalogue_clear(&one);
}

bool study_find_indices(const Study *study, Solution *const *solutions, int count,
                        const Progress *progress, Error *error)
{
    stability_find_indices(study->levels, study->level, solutions, count, progress);
    for (int i = 0; i < count; i++)
        pass_to_images(study, solutions[i]);
    return progress_continue(progress, error);
}

double study_ripple(const Study *study)
{
    double error = 0;
    for (int i = 0; i < study->solutions.count && study_adapted_level(study) > 0; i++)
        error = fmax(error, study->solutions.items[i]->error);
    return fmin(SAFETY * error, LARGEST_RIPPLE);
}

double study_energy(const Study *study, const Solution *solution)
{
    return system_energy(study_system(study), solution->values);
}
