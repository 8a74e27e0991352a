#include "method/solutions/catalogue.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double SAME = 3e-6;

double catalogue_key(const Levels *levels, int level, const double *u)
{
    const Space *space = levels_system(levels, level)->space;
    const int m = levels->model->field_count;
    double key = 0;
    for (int i = 0; i < m; i++) {
        double sum = 0;
        for (int n = 0; n < space->node_count; n++)
            sum += space->weights[n] * fabs(u[n * m + i]);
        key += sum / (m * levels->scales.unit[i]);
    }
    return key;
}

double catalogue_tolerance(const Levels *levels, double height)
{
    return SAME * scaled_reference(&levels->scales, height);
}

/* The nodes are visited with a long stride, so that a difference shows early wherever it is. On a
 * huge level, where solutions are many cells wide, that sample suffices. */
bool catalogue_matches(const Catalogue *catalogue, const double *u, const double *v, int g,
                       double radius)
{
    enum { STRIDE = 61, SAMPLE_SUFFICES = 200000 };
    const Levels *levels = catalogue->levels;
    const int m = levels->model->field_count;
    const int nodes = levels_system(levels, catalogue->level)->space->node_count;
    const int *sources = g > 0 ? group_sources(catalogue->group, catalogue->level, g) : NULL;
    for (int stride = STRIDE; stride > 0; stride = stride > 1 && nodes < SAMPLE_SUFFICES)
        for (int i = 0; i < m; i++) {
            const double sign = g > 0 ? group_sign(catalogue->group, g, i) : 1;
            const double slack = radius * levels->scales.unit[i];
            for (int n = 0; n < nodes; n += stride)
                if (!(fabs(u[n * m + i] - sign * v[(sources ? sources[n] : n) * m + i]) <= slack))
                    return false;
        }
    return true;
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
            if (catalogue_matches(catalogue, u, known->values, g,
                                  radius + known->traits.uncertainty))
                return catalogue->by_key[k];
    }
    return -1;
}

Solution *catalogue_find_solution(const Catalogue *catalogue, const Solution *solution)
{
    const double height = solution_stage(solution, catalogue->level)->height;
    const int position = catalogue_find(catalogue, solution->values, solution->traits.key,
                                        catalogue_tolerance(catalogue->levels, height) +
                                            solution->traits.uncertainty);
    return position < 0 ? NULL : catalogue->set.items[position];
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

void catalogue_clear(Catalogue *catalogue)
{
    set_clear(&catalogue->set);
    free(catalogue->by_key);
    catalogue->by_key = NULL;
    catalogue->capacity = 0;
    catalogue->widest_uncertainty = 0;
}
