#include "method/solutions/ghosts.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"

#include <math.h>
#include <stdlib.h>

/* On coarser levels, a gap that is merely small looks like one that vanishes. */
static const double NODES_FOR_DEGENERACY[MAX_DIMENSION] = {4000, 30000, 30000};

bool can_tell_degeneracy(const Catalogue *catalogue)
{
    const Space *space = levels_system(catalogue->levels, catalogue->level)->space;
    return space->node_count >= NODES_FOR_DEGENERACY[space->dimension - 1];
}

bool ghosts_is_decided(const Catalogue *catalogue, const Solution *solution)
{
    if (solution->status == STATUS_DEGENERATE)
        return can_tell_degeneracy(catalogue);
    /* A ghost pinned to the mesh converges like any other, but its gap collapses. */
    return solution->status != STATUS_UNCONFIRMED && convergence_stability_settled(solution);
}

static bool is_ghost(const Catalogue *catalogue, const Solution *solution)
{
    if (solution->status != STATUS_UNCONFIRMED)
        return false;
    if (convergence_grows(solution))
        return true;
    return !convergence_contracts(solution) && catalogue->levels->model->degree != 1 &&
           solution->traits.roughness >
               roughness_limit(levels_system(catalogue->levels, 0)->space) &&
           solution_stage(solution, catalogue->level - 1);
}

static double last_change(const Catalogue *catalogue, const Solution *solution)
{
    const double change = solution_stage(solution, catalogue->level)->l2_change;
    return isnan(change) ? 0 : change;
}

/* The L2 distance between the classes of two solutions. */
static double class_distance(const Catalogue *catalogue, const Solution *a, const Solution *b)
{
    const System *system = levels_system(catalogue->levels, catalogue->level);
    double *difference = NEW(double, system->size);
    double distance = INFINITY;
    for (int g = 0; g < catalogue->group->count; g++) {
        group_apply(catalogue->group, catalogue->level, g, system->size, b->values, difference);
        vector_add(system->size, -1, a->values, difference);
        distance = fmin(distance, space_l2_norm(system->space, system->field_count, difference));
    }
    free(difference);
    return distance;
}

/* Two soft solutions are one if they are bound for the same limit, or if they have the same norm
 * and size as nearly as can be told, as the members of a family have. */
static bool is_near_copy(const Catalogue *catalogue, const Solution *degenerate,
                         const Solution *other)
{
    if (degenerate->status != STATUS_DEGENERATE || !convergence_is_soft(other))
        return false;
    const double reach =
        3 * (last_change(catalogue, degenerate) +
             (convergence_persists(other) || other->traits.norm < 3 * last_change(catalogue, other)
                  ? last_change(catalogue, other)
                  : 0));
    const double difference = fabs(degenerate->traits.norm - other->traits.norm);
    if (!(difference <= reach + 1e-9 * other->traits.norm))
        return false;
    const double alike = 1e-6 + degenerate->error / 3;
    return (!convergence_stability_settled(other) && difference <= alike * other->traits.norm &&
            fabs(degenerate->traits.size - other->traits.size) <=
                30 * alike * other->traits.size) ||
           class_distance(catalogue, degenerate, other) <= reach;
}

/* The more symmetric of two near copies is the better, and then the one that moves less. */
static bool is_better(const Catalogue *catalogue, const Solution *a, const Solution *b)
{
    const int difference = class_size(catalogue, a) - class_size(catalogue, b);
    return a->status >= STATUS_DEGENERATE &&
           (difference != 0 ? difference < 0
                            : last_change(catalogue, a) < last_change(catalogue, b));
}

static void merge_near_copies(Catalogue *catalogue)
{
    SolutionSet *set = &catalogue->set;
    for (int i = 0; i < set->count; i++)
        for (int j = 0; j < set->count; j++) {
            if (j == i || !is_near_copy(catalogue, set->items[i], set->items[j]))
                continue;
            if (is_better(catalogue, set->items[j], set->items[i])) {
                Solution *better = set->items[j];
                set->items[j] = set->items[i];
                set->items[i] = better;
            }
            set_remove(set, j);
            i -= j < i;
            j--;
        }
}

void ghosts_near_copies(Catalogue *catalogue)
{
    if (can_tell_degeneracy(catalogue))
        merge_near_copies(catalogue);
    catalogue_reindex(catalogue);
}

int ghosts_catalogue(Catalogue *catalogue)
{
    SolutionSet *set = &catalogue->set;
    int ghosts = 0;
    merge_near_copies(catalogue);
    for (int i = set->count - 1; i >= 0; i--) {
        Solution *solution = set->items[i];
        if (is_ghost(catalogue, solution)) {
            ghosts += class_size(catalogue, solution);
            set_remove(set, i);
        } else if (solution->status == STATUS_CONFIRMED &&
                   !ghosts_is_decided(catalogue, solution)) {
            solution->status = STATUS_UNCONFIRMED;
        }
    }
    catalogue_reindex(catalogue);
    return ghosts;
}
