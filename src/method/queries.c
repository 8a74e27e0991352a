/* What can be asked about the solutions of a study. */
#include "method/study.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "method/catalogue.h"
#include "method/spectrum.h"
#include "method/stability.h"

#include <stdlib.h>

int *study_classes(const Study *study)
{
    Catalogue firsts = {.ladder = study->ladder,
                        .level = study->level,
                        .group = ladder_symmetries(study->ladder, study->level)};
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
    Catalogue one = {.ladder = study->ladder,
                     .level = study->level,
                     .group = ladder_symmetries(study->ladder, study->level)};
    catalogue_add(&one, solution_share(solution));
    for (int i = 0; i < study->solutions.count; i++) {
        Solution *other = study->solutions.items[i];
        if (other->index == INDEX_UNKNOWN && catalogue_find_solution(&one, other))
            other->index = solution->index;
    }
    catalogue_clear(&one);
}

typedef struct {
    const Study *study;
    Solution *const *solutions;
    const Progress *progress;
} IndexBatch;

static void find_index(void *context, int position, int worker)
{
    (void)worker;
    const IndexBatch *batch = context;
    Solution *solution = batch->solutions[position];
    if (solution->index == INDEX_UNKNOWN)
        solution->index =
            stability_index(batch->study->ladder, batch->study->level, solution, batch->progress);
}

static void share_found_index(void *context, int position, int owner)
{
    const IndexBatch *batch = context;
    ranks_copy(owner, &batch->solutions[position]->index, sizeof(int));
}

bool study_find_indices(const Study *study, Solution *const *solutions, int count,
                        const Progress *progress, Error *error)
{
    enum { AT_ONCE = 16 };
    for (int done = 0; done < count; done += AT_ONCE) {
        progress_show(progress, "finding the index of %d of %d", done + 1, count);
        ranks_run(count - done < AT_ONCE ? count - done : AT_ONCE, batch_threads(), find_index,
                  share_found_index, &(IndexBatch){study, solutions + done, progress});
    }
    for (int i = 0; i < count; i++)
        pass_to_images(study, solutions[i]);
    return progress_continue(progress, error);
}

Spectrum study_spectrum(const Study *study, const Solution *solution, int stable,
                        const Progress *progress)
{
    Solver *solver = solver_create(study->ladder, study->level, progress);
    const Spectrum spectrum = spectrum_compute(
        solver, solution->values,
        &(SpectrumRequest){stable, solver_system(solver)->symmetric ? 1e-4 : 1e-6, false, 0});
    solver_free(solver);
    return spectrum;
}

double study_energy(const Study *study, const Solution *solution)
{
    return system_energy(ladder_system(study->ladder, study->level), solution->values);
}
