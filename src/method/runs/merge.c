/* What becomes of finished runs: new solutions, repeats of known ones, and near misses. */
#include "method/runs/runs.h"

#include "linalg/vector.h"
#include "method/solutions/convergence.h"
#include "method/solutions/ghosts.h"
#include "operator/assumptions.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* A converged run as a solution, to which its values pass. */
static Solution *run_solution(Run *run, int level)
{
    Solution *solution = run->parent ? solution_descendant(run->parent, run->values)
                                     : solution_create(run->values, run->origin, level);
    run->values = NULL;
    if (!run->continues) {
        solution->number = 0;
        solution->origin = run->origin;
    }
    if (!run->continues || solution->stage_count == 0)
        solution->found_level = level;
    solution->traits = run->outcome.traits;
    solution_add_stage(solution, &run->outcome.stage);
    convergence_judge(solution);
    return solution;
}

/* Of two ancestries that lead to one solution, the true one is that which moved least. Of two near
 * copies of a degenerate solution, zero is the better; and of a continuum, one that is wanted. */
static bool is_better_copy(const LevelWork *work, const Run *run, const Solution *solution,
                           const Solution *known)
{
    const int level = work->level;
    if (known->traits.on_continuum || solution->traits.on_continuum) {
        const bool is_wanted = assumptions_hold(work->op, solution->values, SAME_SOLUTION, false);
        if (is_wanted != assumptions_hold(work->op, known->values, SAME_SOLUTION, false))
            return is_wanted;
    }
    if (solution->traits.size == 0 && known->traits.size > 0)
        return true;
    const double known_change = solution_stage(known, level)->change;
    return run->continues &&
           run->outcome.stage.change < (isnan(known_change) ? JUMP : PROGRESS * known_change);
}

static Fate enter_solution(LevelWork *work, Run *run)
{
    Catalogue *found = &work->found;
    Solution *solution = run_solution(run, work->level);
    Solution *known = catalogue_find_solution(found, solution);
    if (!known && !run->continues && !run->evenly_spaced)
        known = ghosts_find_slid_copy(found, solution);
    if (!known && solution->origin != ORIGIN_FLOW) /* which member a path reaches matters */
        known = ghosts_find_continuum(found, solution);
    if (!known) {
        catalogue_add(found, run->found = solution);
        return FATE_NEW;
    }
    if (known->references == 1 && is_better_copy(work, run, solution, known)) {
        const Solution replaced = *known;
        *known = *solution;
        *solution = replaced;
        catalogue_reindex(found);
    }
    known->traits.on_continuum = known->traits.on_continuum || solution->traits.on_continuum;
    solution_release(solution);
    run->found = known;
    return FATE_REPEATED;
}

/* A miss is too rough a picture for distances, which would keep every way of missing one solution.
 */
static bool misses_are_alike(const Traits *a, const Traits *b)
{
    return fabs(a->key - b->key) <
               SAME_MISS * b->key * fmin(1, (a->uncertainty + b->uncertainty) / NEAR_MISS) &&
           fabs(a->size - b->size) < SAME_MISS * b->size;
}

/* Of misses that look alike, the nearest stays; and when there are too many, the farthest goes. */
static void add_miss(SolutionSet *misses, Solution *miss)
{
    int rival = -1;
    for (int i = 0; i < misses->count; i++) {
        const Traits *other = &misses->items[i]->traits;
        if (misses_are_alike(other, &miss->traits)) {
            rival = i;
            break;
        }
        if (misses->count >= 2 * BATCH &&
            (rival < 0 || other->uncertainty > misses->items[rival]->traits.uncertainty))
            rival = i;
    }
    set_add(misses, miss);
    if (rival >= 0)
        set_remove(misses, misses->items[rival]->traits.uncertainty > miss->traits.uncertainty
                               ? rival
                               : misses->count - 1);
}

/* Next to a fold that the mesh has shifted by O(h^2p), Newton's steps come down to O(h^p). They are
 * short beside a known solution too, but that is no news. */
static bool is_near_miss(const LevelWork *work, const double *u, double shortest)
{
    if (!(shortest < NEAR_MISS) ||
        !(shortest < NEAR + pow(roughness_of(work->op, u).all,
                                work->op->dimension > 1 ? work->op->element_degree : 1)))
        return false;
    return catalogue_find(&work->found, u, function_key(work->op, u),
                          OVERSHOOT * shortest * function_height(work->op, u)) < 0;
}

/* A parent with no solution here is kept as it is: a level may be too coarse for a pattern that the
 * next can hold. */
static void remember_miss(LevelWork *work, Run *run)
{
    const double shortest = run->outcome.newton.shortest;
    if (run_refines(run, work->level))
        vector_copy(work->op->value_count, run->parent->values, run->values);
    else if (!is_near_miss(work, run->values, shortest))
        return;
    Solution *miss = solution_create(run->values, ORIGIN_NEAR_MISS, work->level);
    miss->traits = (Traits){.size = function_size(work->op, run->values),
                            .key = function_key(work->op, run->values),
                            .uncertainty = shortest};
    run->values = NULL;
    add_miss(&work->misses, miss);
}

void runs_merge(LevelWork *work, Run *runs, int count)
{
    for (Run *run = runs; run < runs + count; run++) {
        Fate *fate = &run->outcome.newton.fate;
        if (*fate == FATE_NEW)
            *fate = enter_solution(work, run);
        else if (*fate == FATE_REPEATED)
            run->found = work->found.set.items[run->outcome.newton.repeat];
        else if (run->outcome.newton.blocked && !run->continues)
            work->report.blocked++;
        else if (*fate != FATE_EXCLUDED)
            remember_miss(work, run);
        work->below_root += run->outcome.newton.below_root;
        work->report.runs++;
        work->report.singular += run->outcome.newton.singular;
        work->report.fates[*fate]++;
        free(run->values);
        run->values = NULL;
    }
}
