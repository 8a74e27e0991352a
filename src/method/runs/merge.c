/* What becomes of finished runs: new solutions, repeats of known ones, and near misses. */
#include "method/runs/runs.h"

#include "linalg/vector.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_MISSES = 64 };

/* A failed run whose step was once this short may have met a solution that a finer level holds. */
static const double NEAR_MISS = 0.25, SAME_MISS = 0.1;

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
 * copies of a degenerate solution, zero is the better. */
static bool is_better_copy(const Run *run, const Solution *solution, const Solution *known,
                           int level)
{
    const double change = solution_stage(solution, level)->change;
    const double known_change = solution_stage(known, level)->change;
    return (solution->traits.size == 0 && known->traits.size > 0) ||
           (run->continues &&
            (change < 0.9 * known_change || (isnan(known_change) && change < ASTRAY)));
}

static bool slides(const Solution *solution, int level)
{
    return fabs(solution_stage(solution, level)->gap) < SLIDING * solution->traits.rate;
}

/* A front far from all else solves the discrete equations almost wherever it stands. Such copies
 * share their norm and size, and one is enough, unless the next is more symmetric. */
static Solution *find_slid_copy(const Catalogue *found, const Solution *solution)
{
    const Traits *own = &solution->traits;

    for (int i = 0; found->group && slides(solution, found->level) && i < found->set.count; i++) {
        Solution *known = found->set.items[i];
        if (slides(known, found->level) &&
            fabs(known->traits.norm - own->norm) < 1e-3 * own->norm &&
            fabs(known->traits.size - own->size) < 0.03 * own->size &&
            class_size(found, known) <= class_size(found, solution))
            return known;
    }
    return NULL;
}

static Solution *find_family(const Catalogue *found, const Solution *solution)
{
    for (int i = 0; i < found->set.count; i++) {
        Solution *known = found->set.items[i];
        if (known->traits.rotates &&
            fabs(known->traits.norm - solution->traits.norm) < 0.1 * solution->traits.norm &&
            family_relates(found, solution->values, known->values))
            return known;
    }
    return NULL;
}

static Fate enter_solution(LevelWork *work, Run *run)
{
    Catalogue *found = &work->found;
    Solution *solution = run_solution(run, work->level);
    Solution *known = catalogue_find_solution(found, solution);
    if (!known && solution->traits.rotates)
        known = find_family(found, solution);
    if (!known && !run->continues && !run->evenly_spaced)
        known = find_slid_copy(found, solution);
    if (!known) {
        catalogue_add(found, run->found = solution);
        return FATE_NEW;
    }

    if (known->references == 1 && is_better_copy(run, solution, known, work->level)) {
        const Solution replaced = *known;
        *known = *solution;
        *solution = replaced;
        catalogue_reindex(found);
    }
    solution_release(solution);
    run->found = known;
    return FATE_REPEATED;
}

/* Of misses that look alike, the nearest stays; and when there are too many, the farthest goes. */
static void add_miss(SolutionSet *misses, Solution *miss)
{
    int rival = -1;
    for (int i = 0; i < misses->count; i++) {
        const Traits *other = &misses->items[i]->traits;
        if (fabs(other->key - miss->traits.key) <
                SAME_MISS * miss->traits.key *
                    fmin(1, 4 * (other->uncertainty + miss->traits.uncertainty)) &&
            fabs(other->size - miss->traits.size) < SAME_MISS * miss->traits.size) {
            rival = i;
            break;
        }
        if (misses->count >= MOST_MISSES &&
            (rival < 0 || other->uncertainty > misses->items[rival]->traits.uncertainty))
            rival = i;
    }
    set_add(misses, miss);
    if (rival >= 0)
        set_remove(misses, misses->items[rival]->traits.uncertainty > miss->traits.uncertainty
                               ? rival
                               : misses->count - 1);
}

/* Next to a fold that the mesh has shifted by O(h^2), Newton's steps come down to O(h). They are
 * short beside a known solution too, but that is no news. */
static bool is_near_miss(const LevelWork *work, const double *u, double shortest)
{
    const Levels *levels = work->levels;
    if (!(shortest < NEAR_MISS) ||
        !(shortest < 0.01 + roughness_of(levels->at[work->level].gauge, u).all))
        return false;
    const double height =
        scaled_height(&levels->scales, levels_system(levels, work->level)->size, u);
    return catalogue_find(&work->found, u, catalogue_key(levels, work->level, u),
                          1.5 * shortest * height) < 0;
}

/* A parent with no solution here is kept as it is: a level may be too coarse for a pattern that the
 * next can hold. */
static void remember_miss(LevelWork *work, Run *run)
{
    const Levels *levels = work->levels;
    const int size = levels_system(levels, work->level)->size;
    const double shortest = run->outcome.newton.shortest;
    if (run->continues && run_coarse_parent(run, work->level))
        vector_copy(size, run->parent->values, run->values);
    else if (!is_near_miss(work, run->values, shortest))
        return;
    Solution *miss = solution_create(run->values, ORIGIN_NEAR_MISS, work->level);
    miss->traits = (Traits){.size = vector_largest(size, run->values, 1),
                            .key = catalogue_key(levels, work->level, run->values),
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
        else
            remember_miss(work, run);
        work->report.runs++;
        work->report.fates[*fate]++;
        free(run->values);
        run->values = NULL;
    }
}
