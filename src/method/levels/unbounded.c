#include "method/levels/unbounded.h"

#include "base/memory.h"
#include "linalg/vector.h"
#include "method/accuracy/adapt.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* How a solution has answered the moves of the cut. Changes are relative. */
typedef struct {
    double change, largest_change;
    double left;   /* what further moves would add */
    Status status; /* that the search gave it */
} Past;

/* The solutions with one cut. */
typedef struct {
    Levels *levels;
    int level;
    SolutionSet set;
    Past *pasts;
} Standing;

/* Takes over the result of solving on those levels. */
static Standing standing_of(const Solved *solved, Levels *levels)
{
    const Standing standing = {solved->adapted ? solved->adapted : levels_share(levels),
                               solved->level, solved->solutions,
                               NEW(Past, solved->solutions.count)};
    for (int i = 0; i < standing.set.count; i++)
        standing.pasts[i] = (Past){.change = INFINITY, .status = standing.set.items[i]->status};
    return standing;
}

static void standing_free(Standing *standing)
{
    set_clear(&standing->set);
    levels_release(standing->levels);
    free(standing->pasts);
}

static void standing_remove(Standing *standing, int position)
{
    set_remove(&standing->set, position);
    for (int i = position; i < standing->set.count; i++)
        standing->pasts[i] = standing->pasts[i + 1];
}

/* The past of the earlier solution that is nearest on its own domain. Sets their distance. */
static Past find_past(const Standing *before, const Standing *after, const Solution *solution,
                      double *distance)
{
    const Operator *op = before->levels->operators[before->level];
    double *u =
        levels_carry(after->levels, after->level, solution->values, before->levels, before->level);
    double *difference = function_create(op, NULL);
    int nearest = 0;
    *distance = INFINITY;
    for (int i = 0; i < before->set.count; i++) {
        vector_combine(op->value_count, 2, (double[]){1, -1},
                       (const double *[]){u, before->set.items[i]->values}, difference);
        const double own = function_relative_size(op, difference, u);
        nearest = own < *distance ? i : nearest;
        *distance = fmin(*distance, own);
    }
    free(difference);
    free(u);
    return before->pasts[nearest];
}

static void add_guess(SolutionSet *guesses, const Standing *standing, const Solution *solution,
                      double shift, const Levels *to, int level)
{
    set_add(guesses, solution_create(function_continued(standing->levels, standing->level,
                                                        solution->values, shift, to, level),
                                     solution->origin, level));
}

/* Follows the solutions to that cut, from that level to the one of the options. If the cut has
 * moved, their pasts take that in. */
static bool follow(Standing *standing, Cut cut, int level, const SolveOptions *options,
                   const Progress *progress, Error *error)
{
    const bool has_moved = cut.doublings > levels_uniform(standing->levels)->cut.doublings;
    Levels *widened = levels_widened(standing->levels, cut, error);
    Solved solved;
    SolutionSet guesses = {0};
    bool done = widened && levels_reach(widened, level, progress, error);
    for (int i = 0; i < standing->set.count && done; i++)
        add_guess(&guesses, standing, standing->set.items[i], 0, widened, level);
    done = done && solve_from(widened, &guesses, level, options, progress, &solved, error);
    set_clear(&guesses);
    if (done) {
        const Standing after = standing_of(&solved, widened);
        for (int i = 0; i < after.set.count; i++) {
            double change = 0;
            const Past past = find_past(standing, &after, after.set.items[i], &change);
            const double fall = isinf(past.change) ? 1 : fmin(1, change / past.change);
            after.pasts[i] = has_moved ? (Past){change, fmax(change, past.largest_change),
                                                change * fall, past.status}
                                       : past;
        }
        standing_free(standing);
        *standing = after;
    }
    levels_release(widened);
    return done;
}

/* A solution of the unbounded problem changes less each time, and what is left is the next term of
 * that series. Others are held by the cut, and go. Returns the most that is left. */
static double remove_unsettled(Standing *standing, int moves)
{
    double most = 0;
    for (int i = standing->set.count - 1; i >= 0; i--) {
        const Past *past = &standing->pasts[i];
        if (moves > FREE_DOUBLINGS && past->change > EXACT_CHANGE &&
            !(past->left < STEADY * past->change))
            standing_remove(standing, i);
        else
            most = fmax(most, past->left);
    }
    return most;
}

/* A wave that meets its phase condition in several places is a solution for each. They join the
 * set as guesses, with its past. */
static void add_other_places(Standing *standing)
{
    for (int i = 0, count = standing->set.count; i < count; i++) {
        const Solution *solution = standing->set.items[i];
        double shifts[BATCH];
        const int places = function_other_places(standing->levels, standing->level,
                                                 solution->values, BATCH, shifts);
        for (int k = 0; k < places; k++) {
            int capacity = standing->set.count;
            GROW(Past, standing->pasts, standing->set.count, capacity);
            standing->pasts[standing->set.count] = standing->pasts[i];
            add_guess(&standing->set, standing, solution, shifts[k], standing->levels,
                      standing->level);
        }
    }
}

/* The cut moves on one uniform level, whose own error then cancels from the changes. */
static bool move_cut(Standing *standing, int search_level, const SolveOptions *options,
                     const Progress *progress, Error *error)
{
    const int level = (int)fmax(COARSEST_WIDENING, fmin(FINEST_WIDENING, search_level + 1));
    const SolveOptions uniform = {.level = level, .bound = INFINITY, .effort = options->effort};
    const double wanted = fmax(adapt_target(options, 1), BEST_ACCURACY * SAFETY);
    Cut cut = levels_uniform(standing->levels)->cut;
    bool done = follow(standing, cut, level, &uniform, progress, error);
    for (int moves = 0; done && standing->set.count > 0 && cut.doublings + 2 <= MOST_DOUBLINGS &&
                        (moves == 0 || remove_unsettled(standing, moves) > wanted);
         moves++) {
        cut.doublings += moves > FREE_DOUBLINGS ? 2 : 1;
        done = follow(standing, cut, level, &uniform, progress, error);
    }
    const int found = standing->set.count;
    if (done)
        add_other_places(standing);
    if (standing->set.count > found)
        done = follow(standing, cut, level, &uniform, progress, error);
    done = done && (options->level != LEVEL_AUTOMATIC ||
                    follow(standing, cut, level, options, progress, error));
    for (int i = 0; i < standing->set.count && done; i++) {
        Solution *solution = standing->set.items[i];
        solution->error = fmax(solution->error, standing->pasts[i].left);
        if (!(solution->error < NEAR))
            solution->status = STATUS_UNCONFIRMED;
        else if (solution->status != STATUS_FAMILY) /* far cuts close any gap */
            solution->status = standing->pasts[i].status;
    }
    return done;
}

static bool search_and_move(Levels *levels, const SolveOptions *options, const Progress *progress,
                            Standing *standing, Verdict *verdict, Error *error)
{
    Solved solved;
    const bool moves =
        options->level == LEVEL_ROUGH ||
        (options->level == LEVEL_AUTOMATIC && (!options->keeps_degree || options->accuracy > 0));
    bool done = solve(levels, options, progress, &solved, error);
    *standing = standing_of(&solved, levels);
    *verdict = solved.verdict;
    verdict->cut = moves ? 0 : levels->cut.reach;
    done = done && (!moves || standing->set.count == 0 ||
                    move_cut(standing, verdict->search_level, options, progress, error));
    verdict->unsettled = (int)fmax(0, solved.solutions.count - standing->set.count);
    return done;
}

/* The search then had only a distorted picture of one, and may have missed its like. */
static bool has_outgrown_search(const Standing *standing)
{
    for (int i = 0; i < standing->set.count; i++)
        if (standing->pasts[i].largest_change > SMALL_CHANGE)
            return true;
    return false;
}

/* With twice the reach, and the same bound. */
static bool search_again(Levels *levels, const SolveOptions *options, const Progress *progress,
                         Standing *standing, Verdict *verdict, Error *error)
{
    const Verdict first = *verdict;
    SolveOptions again = *options;
    again.bound = first.endless ? first.bound : options->bound;
    Levels *wider = levels_widened(levels, (Cut){2 * levels->cut.reach, 0}, error);
    if (!wider)
        return false;
    standing_free(standing);
    const bool done = search_and_move(wider, &again, progress, standing, verdict, error);
    verdict->bound_is_automatic = verdict->bound_is_automatic || first.bound_is_automatic;
    verdict->endless = verdict->endless || first.endless;
    levels_release(wider);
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
            standing_remove(standing, i);
        } else if (!isnan(drift) && solution->status == STATUS_CONFIRMED &&
                   variation > HARMONIC_PRESENT * solution->traits.size) {
            solution->status = STATUS_FAMILY;
        }
    }
}

/* Frees the standing. */
static Solved solved_of(Standing *standing, Verdict verdict)
{
    set_number(&standing->set);
    const Solved solved = {standing->level < 0 ? NULL : levels_share(standing->levels),
                           standing->level, set_copy(&standing->set), verdict};
    standing_free(standing);
    return solved;
}

bool solve_whole_domain(Levels *levels, const SolveOptions *options, const Progress *progress,
                        Solved *solved, Error *error)
{
    if (!levels_are_cut(levels))
        return solve(levels, options, progress, solved, error);
    Standing standing;
    Verdict verdict;
    const bool done = search_and_move(levels, options, progress, &standing, &verdict, error) &&
                      (levels->linear || !has_outgrown_search(&standing) ||
                       search_again(levels, options, progress, &standing, &verdict, error));
    if (done) {
        judge_translates(&standing, &verdict);
        verdict_count_statuses(&verdict, &standing.set);
        verdict.degree_checked = false;
        verdict.endless = verdict.endless && verdict.unsettled == 0;
        verdict.stopped_by_size = verdict.cut > 0
                                      ? verdict.stopped_by_size
                                      : verdict.error > SAFETY * adapt_target(options, 1);
    }
    verdict.given = done;
    *solved = solved_of(&standing, verdict);
    return done;
}

bool unbounded_follow(Solved *solved, Cut cut, const Progress *progress, Error *error)
{
    Standing standing = standing_of(solved, NULL);
    const SolveOptions uniform = {.level = solved->level, .bound = INFINITY, .effort = 1};
    const bool done = follow(&standing, cut, solved->level, &uniform, progress, error);
    *solved = solved_of(&standing, solved->verdict);
    return done;
}

bool unbounded_settle(Solved *solved, Levels *levels, const SolveOptions *options,
                      const Progress *progress, Error *error)
{
    Standing standing = standing_of(solved, levels);
    const bool done = standing.set.count == 0 || options->level != LEVEL_AUTOMATIC ||
                      move_cut(&standing, FINEST_WIDENING, options, progress, error);
    if (done)
        judge_translates(&standing, &solved->verdict);
    *solved = solved_of(&standing, solved->verdict);
    return done;
}
