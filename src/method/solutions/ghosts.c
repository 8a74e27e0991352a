#include "method/solutions/ghosts.h"

#include "linalg/vector.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"
#include "operator/assumptions.h"
#include "operator/functions.h"
#include "operator/roughness.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

bool can_tell_degeneracy(const Catalogue *catalogue)
{
    return catalogue->op->node_count >= NODES_FOR_DEGENERACY ||
           catalogue->level >= FINEST_SEARCH_LEVEL;
}

/* A front that the mesh has pinned converges like a true solution, but its gap collapses. */
bool is_decided(const Catalogue *catalogue, const Solution *solution)
{
    if (solution->status == STATUS_DEGENERATE)
        return can_tell_degeneracy(catalogue);
    return solution->status != STATUS_UNCONFIRMED && convergence_gap_settled(solution);
}

/* A linear problem has no ghosts, only rough pictures of its one solution. */
static bool is_ghost(const Catalogue *catalogue, const Solution *solution)
{
    if (solution->status != STATUS_UNCONFIRMED)
        return false;
    const bool jumps_about = solution_stage(solution, catalogue->level - 1) &&
                             !convergence_contracts(solution) && !catalogue->levels->linear;
    return convergence_grows(solution) ||
           (jumps_about && solution->traits.roughness > roughness_limit(catalogue->op));
}

int ghosts_remove(Catalogue *catalogue)
{
    SolutionSet *set = &catalogue->set;
    int ghosts = 0;
    ghosts_merge_copies(catalogue);
    for (int i = set->count - 1; i >= 0; i--) {
        Solution *solution = set->items[i];
        if (is_ghost(catalogue, solution)) {
            ghosts += class_size(catalogue, solution);
            set_remove(set, i);
        } else if (solution->status == STATUS_CONFIRMED && !is_decided(catalogue, solution)) {
            solution->status = STATUS_UNCONFIRMED;
        }
    }
    catalogue_reindex(catalogue);
    return ghosts;
}

/* Distance cannot serve here. A front far from all else, as those of -u'' = 2000 (u - u^3) are,
 * solves the discrete equations almost wherever it stands, and no motion of the mesh maps one place
 * to another. Such copies share their norm and size. */
static bool have_one_shape(const Solution *a, const Solution *b, double tolerance)
{
    return fabs(a->traits.norm - b->traits.norm) <= tolerance * b->traits.norm &&
           fabs(a->traits.size - b->traits.size) <= SIZE_OVER_NORM * tolerance * b->traits.size;
}

static bool slides(const Catalogue *catalogue, const Solution *solution)
{
    return fabs(solution_stage(solution, catalogue->level)->gap) <
           NEGLIGIBLE_RATE * solution->traits.rate;
}

Solution *ghosts_find_slid_copy(const Catalogue *catalogue, const Solution *solution)
{
    if (!catalogue->group || !slides(catalogue, solution))
        return NULL;
    for (int i = 0; i < catalogue->set.count; i++) {
        Solution *known = catalogue->set.items[i];
        if (slides(catalogue, known) && have_one_shape(known, solution, SLID_NORM) &&
            class_size(catalogue, known) <= class_size(catalogue, solution))
            return known;
    }
    return NULL;
}

static double wavenumber_of(const Catalogue *catalogue, const Solution *solution)
{
    const Operator *op = catalogue->op;
    const double own =
        function_h1_seminorm(op, solution->values) / (solution->traits.norm + DBL_MIN);
    return fmax(own, op->scales->wavenumber);
}

/* Which lie on one curve is not known. Those with about as many waves stand for each other. */
Solution *ghosts_find_continuum(const Catalogue *catalogue, const Solution *solution)
{
    for (int i = 0; i < catalogue->set.count && solution_stage(solution, catalogue->level)->flat;
         i++) {
        Solution *known = catalogue->set.items[i];
        if ((known->traits.on_continuum || solution->traits.on_continuum) &&
            solution_stage(known, catalogue->level)->flat &&
            fabs(log2(wavenumber_of(catalogue, known) / wavenumber_of(catalogue, solution))) < 1)
            return known;
    }
    return NULL;
}

static double last_change(const Catalogue *catalogue, const Solution *solution)
{
    const double change = solution_stage(solution, catalogue->level)->l2_change;
    return isnan(change) ? 0 : change;
}

/* In L2, as the changes are. */
static double class_distance(const Catalogue *catalogue, const Solution *a, const Solution *b)
{
    const Operator *op = catalogue->op;
    double *difference = function_create(op, NULL);
    double distance = INFINITY;
    for (int g = 0; g < catalogue->group->count; g++) {
        group_apply(catalogue->group, op, g, b->values, difference);
        vector_add(op->value_count, -1, a->values, difference);
        distance = fmin(distance, function_l2_norm(op, difference));
    }
    free(difference);
    return distance;
}

/* The test of sameness again, but against the discretisation's error: are both bound for one limit?
 * A change counts as an error if the solution persists, or if it is falling into zero. */
static bool is_near_copy(const Catalogue *catalogue, const Solution *degenerate,
                         const Solution *other)
{
    if (degenerate->status != STATUS_DEGENERATE || !convergence_is_soft(other))
        return false;
    const double others_way = REMAINING_WAY * last_change(catalogue, other);
    const bool converges = convergence_persists(other) || other->traits.norm < others_way;
    const double reach =
        REMAINING_WAY * last_change(catalogue, degenerate) + (converges ? others_way : 0);
    if (!(fabs(degenerate->traits.norm - other->traits.norm) <=
          reach + NEWTON_ACCURACY * other->traits.norm))
        return false;
    return (!convergence_gap_settled(other) &&
            have_one_shape(degenerate, other, SAME_SOLUTION + degenerate->error / REMAINING_WAY)) ||
           class_distance(catalogue, degenerate, other) <= reach;
}

/* The more symmetric of two near copies is the better, and then the one that moves less. */
static bool is_better(const Catalogue *catalogue, const Solution *a, const Solution *b)
{
    if (a->status != STATUS_DEGENERATE && a->status != STATUS_FAMILY)
        return false;
    const int difference = class_size(catalogue, a) - class_size(catalogue, b);
    return difference != 0 ? difference < 0 : last_change(catalogue, a) < last_change(catalogue, b);
}

void ghosts_merge_copies(Catalogue *catalogue)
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
    catalogue_reindex(catalogue);
}

static bool are_one_family(const Catalogue *catalogue, const Solution *a, const Solution *b)
{
    const double tolerance = SAME_SOLUTION + 2 * (a->error + b->error);
    return a->traits.rotates && b->traits.rotates &&
           fabs(a->traits.norm - b->traits.norm) <= tolerance * b->traits.norm &&
           catalogue_same_family(catalogue, a->values, b->values, tolerance);
}

void ghosts_remove_excluded(Catalogue *catalogue)
{
    SolutionSet *set = &catalogue->set;
    for (int i = set->count - 1; i >= 0; i--) {
        const Solution *solution = set->items[i];
        const double tolerance = fmin(SMALL_CHANGE, SAFETY * (solution->error + NEWTON_ACCURACY));
        const bool stands_for_others =
            solution->traits.on_continuum ||
            (catalogue->levels->linear && solution->status == STATUS_DEGENERATE);
        if (!assumptions_hold(catalogue->op, solution->values, tolerance, !stands_for_others))
            set_remove(set, i);
    }
    catalogue_reindex(catalogue);
}

int ghosts_merge_families(Catalogue *catalogue)
{
    SolutionSet *set = &catalogue->set;
    const int before = set->count;
    for (int i = 0; i < set->count; i++)
        for (int j = set->count - 1; j > i; j--)
            if (are_one_family(catalogue, set->items[i], set->items[j]))
                set_remove(set, j);
    catalogue_reindex(catalogue);
    return before - set->count;
}

/* A true solution has no negative part, so that of a discrete one is within its error. */
int ghosts_remove_below_roots(Catalogue *catalogue)
{
    SolutionSet *set = &catalogue->set;
    int ghosts = 0;
    for (int i = set->count - 1; i >= 0; i--)
        if (poles_trespass(&catalogue->levels->poles, catalogue->op, set->items[i]->values).mean >
            SAFETY * (set->items[i]->error + NEWTON_ACCURACY)) {
            ghosts += class_size(catalogue, set->items[i]);
            set_remove(set, i);
        }
    catalogue_reindex(catalogue);
    return ghosts;
}
