#include "method/levels/unbounded.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/accuracy/adapt.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* The solutions with one cut, and what each changed by when that last moved. */
typedef struct {
    Levels *levels;
    int level;
    SolutionSet set;
    double *changes, *largest_changes; /* the second of all moves */
} Standing;

static void standing_free(Standing *standing)
{
    set_clear(&standing->set);
    levels_release(standing->levels);
    free(standing->changes);
    free(standing->largest_changes);
}

/* The position of the earlier solution that is nearest on its own domain, and their relative
 * distance. */
static int find_predecessor(const Standing *before, const Standing *after, const Solution *solution,
                            double *distance)
{
    const Operator *op = before->levels->operators[before->level];
    double *u =
        levels_carry(after->levels, after->level, solution->values, before->levels, before->level);
    const double size = function_size(op, u) + ZERO_HEIGHT * scales_largest_unit(op->scales);
    int nearest = 0;
    *distance = INFINITY;
    for (int i = 0; i < before->set.count; i++) {
        double *difference = function_create(op, u);
        vector_add(op->value_count, -1, before->set.items[i]->values, difference);
        const double own = function_size(op, difference) / size;
        nearest = own < *distance ? i : nearest;
        *distance = fmin(*distance, own);
        free(difference);
    }
    free(u);
    return nearest;
}

/* A solution of the unbounded problem changes less each time, and what is left is the next term of
 * that series. Others are held by the cut, and go. Returns the largest error that the cut makes. */
static double judge(const Standing *before, Standing *after, int moves)
{
    double largest = 0;
    SolutionSet kept = {0};
    after->changes = NEW(double, after->set.count);
    after->largest_changes = NEW(double, after->set.count);
    for (int i = 0; i < after->set.count; i++) {
        Solution *solution = after->set.items[i];
        double change = 0;
        const int predecessor = find_predecessor(before, after, solution, &change);
        const Solution *earlier = before->set.items[predecessor];
        const double fall = moves > 1 ? change / before->changes[predecessor] : 1;
        const bool is_mesh_error = change <= SAFETY * (solution->error + EXACT_CHANGE);
        if (moves > FREE_DOUBLINGS && !is_mesh_error && !(fall < STEADY))
            continue;
        const double left = is_mesh_error ? 0 : change * fmin(1, fall);
        solution->error = fmax(solution->error, left);
        solution->status = left > NEAR                           ? STATUS_UNCONFIRMED
                           : change < SMALL_CHANGE && moves == 1 ? earlier->status
                                                                 : solution->status;
        largest = fmax(largest, left);
        after->changes[kept.count] = change;
        after->largest_changes[kept.count] =
            fmax(change, moves > 1 ? before->largest_changes[predecessor] : 0);
        set_add(&kept, solution_share(solution));
    }
    set_clear(&after->set);
    after->set = kept;
    return largest;
}

static bool follow_outward(const Standing *before, Cut cut, int level, const SolveOptions *options,
                           const Progress *progress, Standing *after, Error *error)
{
    Levels *widened = levels_widened(before->levels, cut, error);
    Solved solved = {.level = -1};
    SolutionSet guesses = {0};
    bool done = widened && levels_reach(widened, level, progress, error);
    for (int i = 0; i < before->set.count && done; i++) {
        const Solution *solution = before->set.items[i];
        set_add(&guesses, solution_create(function_continued(before->levels, before->level,
                                                             solution->values, widened, level),
                                          solution->origin, level));
    }
    done = done && solve_from(widened, &guesses, level, options, progress, &solved, error);
    *after = (Standing){solved.adapted || !widened ? solved.adapted : levels_share(widened),
                        solved.level, solved.solutions, NULL, NULL};
    set_clear(&guesses);
    levels_release(widened);
    return done;
}

/* Drawn to x = 0, a pattern that stands still has no drift. Unless it is constant, it has
 * translates. */
static void judge_translates(Standing *standing, Verdict *verdict)
{
    const Operator *op = standing->levels->operators[standing->level];
    for (int i = standing->set.count - 1; i >= 0; i--) {
        Solution *solution = standing->set.items[i];
        const double drift = function_drift(standing->levels, solution->values);
        const double variation = function_h1_seminorm(op, solution->values) *
                                 sqrt(levels_base(standing->levels)->cut.reach);
        if (fabs(drift) > SAFETY * sqrt(solution->error + NEWTON_ACCURACY)) {
            verdict->travelling++;
            set_remove(&standing->set, i);
        } else if (!isnan(drift) && solution->status == STATUS_CONFIRMED &&
                   variation > HARMONIC_PRESENT * solution->traits.size) {
            solution->status = STATUS_FAMILY;
        }
    }
}

static bool move_cut(Standing *standing, const Verdict *verdict, const SolveOptions *options,
                     const Progress *progress, Error *error)
{
    const int level =
        (int)fmax(COARSEST_WIDENING, fmin(FINEST_WIDENING, verdict->search_level + 1));
    Cut cut = levels_uniform(standing->levels)->cut;
    double left = INFINITY;
    bool done = true;
    for (int moves = 1; done && standing->set.count > 0 && left > adapt_target(options, 1) &&
                        cut.doublings + 2 <= MOST_DOUBLINGS;
         moves++) {
        cut.doublings += moves > FREE_DOUBLINGS + 1 ? 2 : 1;
        Standing wider;
        done = follow_outward(standing, cut, level, options, progress, &wider, error);
        left = done ? judge(standing, &wider, moves) : left;
        standing_free(done ? standing : &wider);
        *standing = done ? wider : *standing;
    }
    return done;
}

/* Then the search had only a distorted picture of it, and may have missed its like. */
static bool has_outgrown_search(const Standing *standing)
{
    return standing->largest_changes &&
           vector_largest(standing->set.count, standing->largest_changes, 1) > JUMP / 2;
}

/* Takes over the levels. */
static bool search_and_move(Levels *levels, const SolveOptions *options, const Progress *progress,
                            Standing *standing, Verdict *verdict, Error *error)
{
    Solved solved;
    const bool moves =
        options->level == LEVEL_AUTOMATIC && (!options->keeps_degree || options->accuracy > 0);
    bool done = solve(levels, options, progress, &solved, error);
    *standing = (Standing){solved.adapted ? solved.adapted : levels_share(levels), solved.level,
                           solved.solutions, NULL, NULL};
    *verdict = solved.verdict;
    verdict->cut = moves ? 0 : levels->cut.reach;
    done = done && (!moves || move_cut(standing, verdict, options, progress, error));
    verdict->unsettled = (int)fmax(0, solved.solutions.count - standing->set.count);
    levels_release(levels);
    return done;
}

bool solve_unbounded(Levels *levels, const SolveOptions *options, const Progress *progress,
                     Solved *solved, Error *error)
{
    Standing standing;
    Verdict verdict;
    bool done =
        search_and_move(levels_share(levels), options, progress, &standing, &verdict, error);
    if (done && !levels->linear && has_outgrown_search(&standing)) {
        SolveOptions again = *options;
        again.bound = isinf(options->bound) && verdict.endless ? verdict.bound : options->bound;
        const Verdict first = verdict;
        Levels *wider = levels_widened(levels, (Cut){2 * levels->cut.reach, 0}, error);
        if (wider)
            standing_free(&standing);
        done = wider && search_and_move(wider, &again, progress, &standing, &verdict, error);
        verdict.bound_is_automatic = verdict.bound_is_automatic || first.bound_is_automatic;
        verdict.endless = verdict.endless || first.endless;
    }
    if (done) {
        judge_translates(&standing, &verdict);
        set_number(&standing.set);
        verdict_count_statuses(&verdict, &standing.set);
        verdict.degree_checked = false;
        verdict.stopped_by_size = verdict.cut > 0
                                      ? verdict.stopped_by_size
                                      : verdict.error > SAFETY * adapt_target(options, 1);
    }
    verdict.given = done;
    *solved = (Solved){standing.level < 0 ? NULL : levels_share(standing.levels), standing.level,
                       set_copy(&standing.set), verdict};
    standing_free(&standing);
    return done;
}
