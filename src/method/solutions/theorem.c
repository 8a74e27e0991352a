#include "method/solutions/theorem.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

Theorem *theorem_create(const char *problem)
{
    Theorem *theorem = NEW(Theorem, 1);
    *theorem = (Theorem){.references = 1, .problem = string_copy(problem), .bound = INFINITY};
    return theorem;
}

void theorem_add(Theorem *theorem, Solution *solution, double radius)
{
    GROW(double, theorem->radii, theorem->proved.count, theorem->capacity);
    theorem->radii[theorem->proved.count] = radius;
    set_add(&theorem->proved, solution_share(solution));
}

Theorem *theorem_share(Theorem *theorem)
{
    if (theorem)
        theorem->references++;
    return theorem;
}

void theorem_release(Theorem *theorem)
{
    if (!theorem || --theorem->references > 0)
        return;
    set_clear(&theorem->proved);
    free(theorem->problem);
    free(theorem->radii);
    free(theorem);
}

double theorem_radius(const Theorem *theorem, const Solution *solution)
{
    for (int k = 0; theorem && k < theorem->proved.count; k++)
        if (theorem->proved.items[k] == solution)
            return theorem->radii[k];
    return NAN;
}

bool theorem_completes(const Theorem *theorem, const SolutionSet *set)
{
    bool completes = theorem && theorem->is_complete && set->count == theorem->proved.count;
    for (int k = 0; k < set->count && completes; k++)
        completes = !isnan(theorem_radius(theorem, set->items[k]));
    return completes;
}
