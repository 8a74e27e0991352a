#include "method/solutions/classes.h"

#include "base/memory.h"
#include "operator/rotation.h"

#include <stdlib.h>

static double own_radius(const Catalogue *catalogue, const Solution *solution)
{
    return catalogue_tolerance(catalogue->levels,
                               solution_stage(solution, catalogue->level)->height) +
           2 * solution->traits.uncertainty;
}

Subgroup symmetries_keeping(const Catalogue *catalogue, const double *u, double radius)
{
    Subgroup subgroup = {.group = catalogue->group, .count = 1};
    for (int g = 1; g < catalogue->group->count; g++)
        if (catalogue_matches(catalogue, u, u, g, radius))
            subgroup.members[subgroup.count++] = g;
    return subgroup;
}

bool family_relates(const Catalogue *catalogue, const double *u, const double *v)
{
    const Group *group = catalogue->group;
    for (int g = 0; g == 0 || (group && g < group->count && group->symmetries[g].motion == 0); g++)
        if (rotation_relates(catalogue->levels, catalogue->level, u, v,
                             g ? group->symmetries[g].negated : 0))
            return true;
    return false;
}

/* A family has its own rotations and mirror images, so only a change of sign can give another. */
static bool gives_another_family(const Catalogue *catalogue, const Solution *solution, int g)
{
    const Symmetry *symmetry = &catalogue->group->symmetries[g];
    return symmetry->motion == 0 &&
           !rotation_relates(catalogue->levels, catalogue->level, solution->values,
                             solution->values, symmetry->negated);
}

int class_size(const Catalogue *catalogue, const Solution *solution)
{
    int families = 1;
    for (int g = 1; solution->traits.rotates && g < catalogue->group->count; g++)
        families += gives_another_family(catalogue, solution, g);
    if (solution->traits.rotates)
        return families;
    return catalogue->group->count /
           symmetries_keeping(catalogue, solution->values, own_radius(catalogue, solution)).count;
}

/* Positive before negative, and then heavy at the left, the bottom and the front first. */
static double precedence(const Catalogue *catalogue, const double *u)
{
    static const double tilts[MAX_DIMENSION] = {1, 0.61, 0.37};
    const Space *space = levels_system(catalogue->levels, catalogue->level)->space;
    const double rate = catalogue->levels->scales.wavenumber / 12;
    const double *origin = space_point(space, 0);
    double sum = 0;
    for (int n = 0; n < space->node_count; n++) {
        double weight = 1;
        for (int axis = 0; axis < space->dimension; axis++)
            weight /= 1 + rate * tilts[axis] * (space_point(space, n)[axis] - origin[axis]);
        sum += space->weights[n] * weight * u[n * catalogue->levels->model->field_count];
    }
    return sum;
}

static bool is_among(const Catalogue *catalogue, const Solution *solution, int g,
                     Solution *const *images, int count)
{
    for (int k = 0; k < count; k++)
        if (catalogue_matches(catalogue, images[k]->values, solution->values, g,
                              own_radius(catalogue, solution)))
            return true;
    return false;
}

static Solution *image_of(const Catalogue *catalogue, const Solution *solution, int g)
{
    const int size = levels_system(catalogue->levels, catalogue->level)->size;
    Solution *image = solution_descendant(solution, NEW(double, size));
    group_apply(catalogue->group, catalogue->level, g, size, solution->values, image->values);
    image->number = 0;
    image->origin = ORIGIN_SYMMETRY;
    image->error = solution->error;
    image->status = solution->status;
    image->index = solution->index;
    return image;
}

void class_expand(const Catalogue *catalogue, Solution *solution, SolutionSet *set)
{
    const int first = set->count;
    set_add(set, solution_share(solution));
    for (int g = 1; g < catalogue->group->count; g++)
        if ((!solution->traits.rotates || gives_another_family(catalogue, solution, g)) &&
            !is_among(catalogue, solution, g, set->items + first, set->count - first))
            set_add(set, image_of(catalogue, solution, g));
    Solution **images = set->items + first;
    const int count = set->count - first;
    double *ranks = NEW(double, count);
    for (int k = 0; k < count && count > 1; k++) {
        Solution *image = images[k];
        const double rank = precedence(catalogue, image->values);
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
