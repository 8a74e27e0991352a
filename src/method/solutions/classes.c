#include "method/solutions/classes.h"

#include "base/memory.h"
#include "operator/families.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

static double own_radius(const Catalogue *catalogue, const Solution *solution)
{
    return same_within(catalogue->levels, solution_stage(solution, catalogue->level)->height) +
           2 * solution->traits.uncertainty;
}

/* NULL unless it is a family. */
static Orbit *orbit_of(const Catalogue *catalogue, const Solution *solution)
{
    return solution->traits.rotates ? orbit_create(catalogue->levels, catalogue->level,
                                                   catalogue->group, solution->values)
                                    : NULL;
}

int class_size(const Catalogue *catalogue, const Solution *solution)
{
    const Group *group = catalogue->group;
    if (solution->traits.on_continuum)
        return 1;
    if (!solution->traits.rotates)
        return group->count / subgroup_keeping(group, catalogue->op, solution->values,
                                               own_radius(catalogue, solution))
                                  .count;
    Orbit *orbit = orbit_of(catalogue, solution);
    int families = 1;
    for (int g = 1; g < group->count; g++)
        families += orbit_image_is_new(orbit, g);
    orbit_free(orbit);
    return families;
}

static bool is_among(const Catalogue *catalogue, const Solution *solution, int g,
                     Solution *const *images, int count)
{
    for (int k = 0; k < count; k++)
        if (group_relates(catalogue->group, catalogue->op, g, images[k]->values, solution->values,
                          own_radius(catalogue, solution)))
            return true;
    return false;
}

static Solution *image_of(const Catalogue *catalogue, const Solution *solution, int g)
{
    Solution *image = solution_descendant(solution, function_create(catalogue->op, NULL));
    group_apply(catalogue->group, catalogue->op, g, solution->values, image->values);
    image->number = 0;
    image->origin = ORIGIN_SYMMETRY;
    image->error = solution->error;
    image->error_at_extremes = solution->error_at_extremes;
    image->status = solution->status;
    image->index = solution->index;
    return image;
}

static void sort_by_precedence(const Operator *op, Solution **images, int count)
{
    double *ranks = NEW(double, count);
    for (int k = 0; k < count && count > 1; k++) {
        Solution *image = images[k];
        const double rank = function_precedence(op, image->values);
        int place = k;
        for (; place > 0 && ranks[place - 1] < rank; place--) {
            ranks[place] = ranks[place - 1];
            images[place] = images[place - 1];
        }
        ranks[place] = rank;
        images[place] = image;
    }
    free(ranks);
}

void class_expand(const Catalogue *catalogue, Solution *solution, SolutionSet *set)
{
    const int first = set->count;
    Orbit *orbit = orbit_of(catalogue, solution);
    set_add(set, solution_share(solution));
    for (int g = 1; g < catalogue->group->count && !solution->traits.on_continuum; g++)
        if ((!orbit || orbit_image_is_new(orbit, g)) &&
            !is_among(catalogue, solution, g, set->items + first, set->count - first))
            set_add(set, image_of(catalogue, solution, g));
    orbit_free(orbit);
    sort_by_precedence(catalogue->op, set->items + first, set->count - first);
}
