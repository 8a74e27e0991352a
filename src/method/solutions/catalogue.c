#include "method/solutions/catalogue.h"

#include "base/memory.h"
#include "operator/families.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

Catalogue catalogue_open(const Levels *levels, int level, const Group *group)
{
    assert(level < levels->count);
    return (Catalogue){
        .levels = levels, .level = level, .op = levels->operators[level], .group = group};
}

void catalogue_clear(Catalogue *catalogue)
{
    set_clear(&catalogue->set);
    free(catalogue->by_key);
    catalogue->by_key = NULL;
    catalogue->capacity = 0;
    catalogue->widest_uncertainty = 0;
}

/* The first place in `by_key`, among `count`, whose key is at least this one. */
static int lower_bound(const Catalogue *catalogue, int count, double key)
{
    int low = 0;
    while (low < count) {
        const int middle = (low + count) / 2;
        if (catalogue->set.items[catalogue->by_key[middle]]->traits.key < key)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static void enter(Catalogue *catalogue, int position)
{
    const Traits *traits = &catalogue->set.items[position]->traits;
    GROW(int, catalogue->by_key, position, catalogue->capacity);
    const int place = lower_bound(catalogue, position, traits->key);
    memmove(catalogue->by_key + place + 1, catalogue->by_key + place,
            (size_t)(position - place) * sizeof(int));
    catalogue->by_key[place] = position;
    catalogue->widest_uncertainty = fmax(catalogue->widest_uncertainty, traits->uncertainty);
}

void catalogue_add(Catalogue *catalogue, Solution *solution)
{
    set_add(&catalogue->set, solution);
    enter(catalogue, catalogue->set.count - 1);
}

void catalogue_reindex(Catalogue *catalogue)
{
    catalogue->widest_uncertainty = 0;
    for (int position = 0; position < catalogue->set.count; position++)
        enter(catalogue, position);
}

double same_within(const Levels *levels, double height)
{
    return SAME_SOLUTION * scaled_reference(&levels->scales, height);
}

int catalogue_find(const Catalogue *catalogue, const double *u, double key, double radius)
{
    const double reach = radius + catalogue->widest_uncertainty;
    const int images = catalogue->group ? catalogue->group->count : 1;
    for (int k = lower_bound(catalogue, catalogue->set.count, key - reach);
         k < catalogue->set.count; k++) {
        const Solution *known = catalogue->set.items[catalogue->by_key[k]];
        if (known->traits.key > key + reach)
            break;
        for (int g = 0; g < images; g++)
            if (group_relates(catalogue->group, catalogue->op, g, u, known->values,
                              radius + known->traits.uncertainty))
                return catalogue->by_key[k];
    }
    return -1;
}

bool catalogue_same_family(const Catalogue *catalogue, const double *u, const double *v,
                           double tolerance)
{
    Orbit *orbit = orbit_create(catalogue->levels, catalogue->level, catalogue->group, u);
    const bool same = orbit_holds(orbit, v, tolerance);
    orbit_free(orbit);
    return same;
}

/* A round mesh pins a family in places whose norms differ; a uniform one hardly does. */
static Solution *find_family(const Catalogue *catalogue, const Solution *solution)
{
    const Traits *own = &solution->traits;
    const double slack = levels_are_round(catalogue->levels) ? HARMONICS_ALIKE : NEAR;
    Orbit *orbit = NULL;
    Solution *found = NULL;
    for (int i = 0; i < catalogue->set.count && !found; i++) {
        Solution *known = catalogue->set.items[i];
        if (!known->traits.rotates || !(fabs(known->traits.norm - own->norm) < slack * own->norm) ||
            !(fabs(known->traits.key - own->key) < 2 * slack * own->key))
            continue;
        orbit = orbit ? orbit
                      : orbit_create(catalogue->levels, catalogue->level, catalogue->group,
                                     solution->values);
        found = orbit_holds(orbit, known->values, INFINITY) ? known : NULL;
    }
    orbit_free(orbit);
    return found;
}

Solution *catalogue_find_solution(const Catalogue *catalogue, const Solution *solution)
{
    const Traits *own = &solution->traits;
    const double height = solution_stage(solution, catalogue->level)->height;
    const int position = catalogue_find(catalogue, solution->values, own->key,
                                        same_within(catalogue->levels, height) + own->uncertainty);
    if (position >= 0)
        return catalogue->set.items[position];
    return own->rotates && !catalogue->keeps_rotations ? find_family(catalogue, solution) : NULL;
}
