#include "results/landscape.h"

#include "base/memory.h"
#include "operator/functions.h"
#include "operator/levels.h"

#include <math.h>
#include <stdlib.h>

EvolutionReport gather_evolution(const Study *study, const Progress *progress)
{
    const Evolution *evolution = study->evolution;
    Solution *reached = set_find(&study->solutions, evolution->reached);
    Error ignored;
    if (reached)
        study_find_indices(study, &reached, 1, progress, &ignored);
    return (EvolutionReport){
        .evolution = evolution,
        .time = evolution_last(evolution)->time,
        .horizon = evolution_horizon(evolution),
        .size = function_size(evolution->levels->operators[evolution->level],
                              evolution_last(evolution)->u),
        .index = reached && evolution->rest != REST_ON_CONTINUUM ? reached->index : INDEX_UNKNOWN};
}

static int compare_peaks(const void *first, const void *second)
{
    const Peak *a = first, *b = second;
    if (a->index != b->index)
        return b->index - a->index;
    if (a->first == b->first)
        return a->number - b->number;
    return a->energy > b->energy ? -1 : a->energy < b->energy ? 1 : a->first - b->first;
}

/* A solution that is no longer listed is no way. The caller frees them. */
static int *find_passes(const Landscape *landscape, int from)
{
    const int count = landscape->connections->last_number + 1;
    double *energies = NEW(double, count);
    int *passes = NEW(int, count);
    for (int number = 0; number < count; number++)
        energies[number] = NAN;
    for (const Peak *peak = landscape->peaks; peak < landscape->peaks + landscape->peak_count;
         peak++)
        energies[peak->number] = peak->energy;
    connections_find_passes(landscape->connections, energies, from, passes);
    free(energies);
    return passes;
}

static Barrier barrier_over(const Landscape *landscape, int from, int to, int over)
{
    return (Barrier){from, to, over,
                     over ? landscape_peak(landscape, over)->energy -
                                landscape_peak(landscape, from)->energy
                          : NAN};
}

Barrier landscape_barrier(const Landscape *landscape, int from, int to)
{
    int *passes = find_passes(landscape, from);
    const Barrier barrier = barrier_over(landscape, from, to, passes[to]);
    free(passes);
    return barrier;
}

static void find_barriers(Landscape *landscape)
{
    const Peak *const end = landscape->peaks + landscape->peak_count;
    int capacity = 0;
    for (const Peak *from = landscape->peaks; from < end; from++) {
        if (from->index != 0 || from->number != from->first)
            continue;
        int *passes = find_passes(landscape, from->number);
        for (const Peak *to = landscape->peaks; to < end; to++) {
            if (to == from || to->index != 0 || passes[to->number] == 0)
                continue;
            GROW(Barrier, landscape->barriers, landscape->barrier_count, capacity);
            landscape->barriers[landscape->barrier_count++] =
                barrier_over(landscape, from->number, to->number, passes[to->number]);
        }
        free(passes);
    }
}

bool gather_landscape(const Study *study, const Progress *progress, Landscape *landscape,
                      Error *error)
{
    const SolutionSet *set = &study->solutions;
    int *classes = study_classes(study);
    SolutionSet firsts = study_class_firsts(study, classes);
    const bool done = study_find_indices(study, firsts.items, firsts.count, progress, error);
    *landscape =
        (Landscape){study->connections, .peaks = NEW(Peak, set->count), .has_energy = true};
    for (int i = 0; i < set->count && set->items[i]->number <= study->connections->last_number;
         i++) {
        const Peak *first = landscape_peak(landscape, classes[i]);
        Peak peak = {set->items[i]->number, classes[i], 0, set_find(set, classes[i])->index,
                     first ? first->energy : study_energy(study, set->items[i])};
        for (int k = 0; k < set->count; k++)
            peak.copies += classes[k] == classes[i];
        landscape->peaks[landscape->peak_count++] = peak;
        landscape->class_count += !first;
        landscape->has_energy = landscape->has_energy && isfinite(peak.energy);
    }
    qsort(landscape->peaks, (size_t)landscape->peak_count, sizeof(Peak), compare_peaks);
    if (landscape->has_energy)
        find_barriers(landscape);
    set_clear(&firsts);
    free(classes);
    return done;
}

void landscape_free(Landscape *landscape)
{
    free(landscape->peaks);
    free(landscape->barriers);
}
