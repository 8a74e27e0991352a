#include "method/levels/look_ahead.h"

#include "method/solutions/classes.h"
#include "method/solutions/ghosts.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

/* The relative distance that a solution has moved since that level; NAN if it was not there. */
static double travel_since(const Solution *solution, int level)
{
    double travel = solution_stage(solution, level) ? 0 : NAN;
    for (int s = 0; s < solution->stage_count; s++)
        travel += solution->stages[s].level > level ? solution->stages[s].change : 0;
    return travel;
}

static void judge_by(Solution *solution, const Solution *limit, double travel)
{
    solution->error = travel + limit->error;
    solution->status = travel < ROUGH_PICTURE ? limit->status : STATUS_UNCONFIRMED;
}

/* A solution of the finest level that has no ancestor on the result's may yet have a counterpart
 * there, new or known. Sets `held` if so. */
static bool find_counterpart(const Multilevel *loop, const Solution *limit, LevelWork *result,
                             bool *held, Error *error)
{
    Solution *guess =
        solution_create(levels_move(loop->levels, limit->values, loop->last.level, result->level),
                        limit->origin, result->level);
    Run run = {.parent = guess, .origin = limit->origin, .continues = true};
    const bool solved = runs_solve(result, &run, 1, NULL, NULL, error);
    Stage moved = {.change = INFINITY};
    if (solved && run.outcome.newton.fate == FATE_NEW)
        measure_change(result->op, run.values, run.outcome.traits.norm, guess->values,
                       work_solver(result, 0)->at->u, &moved);
    if (moved.change < UNRECOGNISABLE)
        runs_merge(result, &run, 1);
    else if (solved)
        free(run.values);
    if (run.found && run.outcome.newton.fate == FATE_NEW) {
        judge_by(run.found, limit, moved.change);
        *held = true;
    } else if (run.found) {
        *held = run.found->status != STATUS_UNCONFIRMED &&
                moved.change < OVERSHOOT * run.found->error + SAME_SOLUTION &&
                class_size(&result->found, run.found) == class_size(&loop->last.found, limit);
    }
    solution_release(guess);
    return solved;
}

/* Keeps those of `undecided` that have led to a true solution of the finest level. */
static bool judge_from_above(Multilevel *loop, const SolutionSet *undecided, LevelWork *result,
                             Error *error)
{
    Catalogue *finest = &loop->last.found;
    Verdict *verdict = &loop->verdict;
    ghosts_remove(finest);
    SolutionSet orphans = {0};
    for (int i = 0; i < undecided->count; i++)
        verdict->artefacts += class_size(&result->found, undecided->items[i]);
    for (int i = 0; i < finest->set.count; i++) {
        Solution *limit = finest->set.items[i];
        Solution *ancestor = set_find(undecided, limit->number);
        const double travel = travel_since(limit, result->level);
        if (ancestor && travel < UNRECOGNISABLE &&
            class_size(&result->found, ancestor) == class_size(finest, limit)) {
            judge_by(ancestor, limit, travel);
            catalogue_add(&result->found, solution_share(ancestor));
            verdict->artefacts -= class_size(&result->found, ancestor);
        } else if (limit->traits.size <= verdict->bound) {
            set_add(&orphans, solution_share(limit));
        }
    }
    bool done = true;
    for (int i = 0; i < orphans.count && done; i++) {
        bool held = false;
        done = find_counterpart(loop, orphans.items[i], result, &held, error);
        if (!held && orphans.items[i]->status != STATUS_UNCONFIRMED)
            verdict->too_fine += class_size(finest, orphans.items[i]);
    }
    set_clear(&orphans);
    return done;
}

static void set_aside_decided(Catalogue *found, Catalogue *result)
{
    for (int i = found->set.count - 1; i >= 0; i--)
        if (is_decided(found, found->set.items[i])) {
            catalogue_add(result, solution_share(found->set.items[i]));
            set_remove(&found->set, i);
        }
}

static bool asking_is_dear(const Multilevel *loop)
{
    return loop->verdict.cut_by_budget && multilevel_has_searched(loop) &&
           loop->last.found.set.count * levels_size(loop->levels, loop->last.level + 1) >
               2 * FINE_LEVEL;
}

/* The finer levels get all the solutions if the search is still to be made or checked, and
 * otherwise only the doubtful ones. A list that is incomplete anyway does without those, if asking
 * is dear. */
bool look_ahead(Multilevel *loop, LevelWork *result, Error *error)
{
    Catalogue *found = &loop->last.found;
    set_number(&found->set);
    loop->only_follow = multilevel_has_searched(loop);
    if (loop->only_follow) {
        set_aside_decided(found, &result->found);
        set_clear(&loop->last.misses);
    }
    if (found->set.count < result->found.set.count && asking_is_dear(loop))
        set_clear(&found->set);
    catalogue_reindex(found);

    SolutionSet undecided = set_copy(&found->set);
    bool done = true;
    while (
        done && !multilevel_is_settled(loop, INFINITY) && multilevel_can_go_on(loop) &&
        !(loop->last.level > result->level && loop->last.op->dimension > 1 && asking_is_dear(loop)))
        done = multilevel_step(loop, error);
    done = done && judge_from_above(loop, &undecided, result, error);
    set_clear(&undecided);
    return done;
}
