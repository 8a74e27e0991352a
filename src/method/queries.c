/* What can be asked about the solutions of a study. */
#include "method/study.h"

#include "base/batch.h"
#include "base/memory.h"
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
        const int position = catalogue_find_solution(&firsts, solution);
        if (position < 0)
            catalogue_add(&firsts, solution_share(solution));
        classes[i] = position < 0 ? solution->number : firsts.set.items[position]->number;
    }
    catalogue_clear(&firsts);
    return classes;
}

int study_symmetry_count(const Study *study)
{
    return ladder_symmetries(study->ladder, study->level)->count;
}

static void share_index(const Study *study, Solution *solution)
{
    Catalogue one = {.ladder = study->ladder,
                     .level = study->level,
                     .group = ladder_symmetries(study->ladder, study->level)};
    catalogue_add(&one, solution_share(solution));
    for (int i = 0; i < study->solutions.count; i++) {
        Solution *other = study->solutions.items[i];
        if (other->index == INDEX_UNKNOWN && catalogue_find_solution(&one, other) == 0)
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

void study_find_indices(const Study *study, Solution *const *solutions, int count,
                        const Progress *progress)
{
    batch_run(count, batch_threads(), find_index, &(IndexBatch){study, solutions, progress});
    for (int i = 0; i < count; i++)
        share_index(study, solutions[i]);
}

int study_index(const Study *study, Solution *solution, const Progress *progress)
{
    if (solution->index == INDEX_UNKNOWN)
        study_find_indices(study, &solution, 1, progress);
    return solution->index;
}

Spectrum study_spectrum(const Study *study, const Solution *solution, int stable,
                        const Progress *progress)
{
    Solver *solver = solver_create(study->ladder, study->level, progress);
    const Spectrum spectrum = spectrum_compute(
        solver, solution->values,
        &(SpectrumRequest){stable, solver_system(solver)->symmetric ? 1e-4 : 1e-6, false});
    solver_free(solver);
    return spectrum;
}

double study_energy(const Study *study, const Solution *solution)
{
    return system_energy(ladder_system(study->ladder, study->level), solution->values);
}
