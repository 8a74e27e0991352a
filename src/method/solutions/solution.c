#include "method/solutions/solution.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool stage_crossed(const Stage *before, const Stage *after)
{
    if (before->index != INDEX_UNKNOWN && after->index != INDEX_UNKNOWN)
        return before->index != after->index;
    return before->gap * after->gap < 0;
}

Solution *solution_create(double *values, Origin origin, int level)
{
    Solution *solution = NEW(Solution, 1);
    *solution = (Solution){.references = 1,
                           .error = NAN,
                           .origin = origin,
                           .found_level = level,
                           .index = INDEX_UNKNOWN};
    solution->values = values;
    return solution;
}

Solution *solution_descendant(const Solution *parent, double *values)
{
    Solution *solution = solution_create(values, parent->origin, parent->found_level);
    solution->number = parent->number;
    solution->traits = parent->traits;
    solution->stage_count = parent->stage_count;
    solution->stages = COPY(Stage, parent->stages, parent->stage_count);
    return solution;
}

/* It replaces any stage on that level or above. */
void solution_add_stage(Solution *solution, const Stage *stage)
{
    while (solution->stage_count > 0 &&
           solution->stages[solution->stage_count - 1].level >= stage->level)
        solution->stage_count--;
    int capacity = solution->stage_count;
    GROW(Stage, solution->stages, solution->stage_count, capacity);
    solution->stages[solution->stage_count++] = *stage;
}

void solution_forget_before(Solution *solution, int level)
{
    int kept = 0;
    for (int s = 0; s < solution->stage_count; s++)
        if (solution->stages[s].level >= level)
            solution->stages[kept++] = solution->stages[s];
    solution->stage_count = kept;
}

const Stage *solution_stage(const Solution *solution, int level)
{
    for (int i = 0; i < solution->stage_count; i++)
        if (solution->stages[i].level == level)
            return &solution->stages[i];
    return NULL;
}

Solution *solution_share(Solution *solution)
{
    solution->references++;
    return solution;
}

void solution_release(Solution *solution)
{
    if (!solution || --solution->references > 0)
        return;
    free(solution->values);
    free(solution->stages);
    free(solution);
}

void set_add(SolutionSet *set, Solution *solution)
{
    GROW(Solution *, set->items, set->count, set->capacity);
    set->items[set->count++] = solution;
}

void set_remove(SolutionSet *set, int position)
{
    solution_release(set->items[position]);
    set->count--;
    memmove((void *)(set->items + position), (void *)(set->items + position + 1),
            (size_t)(set->count - position) * sizeof(Solution *));
}

void set_append(SolutionSet *set, const SolutionSet *more)
{
    for (int i = 0; i < more->count; i++)
        set_add(set, solution_share(more->items[i]));
}

SolutionSet set_copy(const SolutionSet *set)
{
    SolutionSet copy = {0};
    set_append(&copy, set);
    return copy;
}

void set_number(SolutionSet *set)
{
    for (int i = 0; i < set->count; i++)
        set->items[i]->number = i + 1;
}

void set_truncate(SolutionSet *set, int count)
{
    while (set->count > count)
        solution_release(set->items[--set->count]);
}

void set_clear(SolutionSet *set)
{
    set_truncate(set, 0);
    free((void *)set->items);
    *set = (SolutionSet){0};
}

Solution *set_find(const SolutionSet *set, int number)
{
    for (int i = 0; i < set->count; i++)
        if (set->items[i]->number == number)
            return set->items[i];
    return NULL;
}

typedef struct {
    double rank;
    int position;
    Solution *solution;
} Ranked;

static int compare_ranked(const void *first, const void *second)
{
    const Ranked *a = first;
    const Ranked *b = second;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank)
                              : a->position - b->position;
}

void set_sort(SolutionSet *set, double (*rank)(const Solution *solution))
{
    Ranked *ranked = NEW(Ranked, set->count);
    for (int i = 0; i < set->count; i++)
        ranked[i] = (Ranked){rank(set->items[i]), i, set->items[i]};
    qsort(ranked, (size_t)set->count, sizeof *ranked, compare_ranked);
    for (int i = 0; i < set->count; i++)
        set->items[i] = ranked[i].solution;
    free(ranked);
}

int solution_degree(const Solution *solution)
{
    return solution->traits.rotates ? 0 : solution->index % 2 ? -1 : 1;
}

double solution_norm(const Solution *solution)
{
    return solution->traits.norm;
}

double solution_roughness(const Solution *solution)
{
    return solution->traits.roughness;
}

const char *origin_name(Origin origin)
{
    static const char *const names[] = {[ORIGIN_COMPANION] = "the companion step",
                                        [ORIGIN_GUESS] = "a guess",
                                        [ORIGIN_CONSTANT] = "a constant state",
                                        [ORIGIN_PUSH] = "a push along an eigenvector",
                                        [ORIGIN_SMOOTH] = "a smooth start",
                                        [ORIGIN_SYMMETRY] = "a symmetry",
                                        [ORIGIN_BRANCH] = "a branch of the diagram",
                                        [ORIGIN_NEAR_MISS] = "a coarser near miss",
                                        [ORIGIN_HOMOTOPY] = "a change of the reaction's strength",
                                        [ORIGIN_FLOW] = "the time-dependent problem"};
    return names[origin];
}

const char *status_name(Status status)
{
    static const char *const names[] = {[STATUS_UNCONFIRMED] = "unconfirmed",
                                        [STATUS_CONFIRMED] = "confirmed",
                                        [STATUS_DEGENERATE] = "degenerate",
                                        [STATUS_FAMILY] = "family"};
    return names[status];
}
