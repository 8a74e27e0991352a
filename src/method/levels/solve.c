/* `solve`: climbs until the set is settled, judges it, and brings it to the level asked for. */
#include "method/study/study.h"

#include "method/levels/multilevel.h"
#include "method/search/search.h"
#include "method/solutions/classes.h"
#include "method/solutions/convergence.h"
#include "method/solutions/ghosts.h"

#include <math.h>

/* With no level given, by dimension: the relative L2 error to reach, and the largest level. */
static const double ACCURACY[MAX_DIMENSION] = {3e-5, 1e-3, 1e-2};
static const double LARGEST_AUTOMATIC[MAX_DIMENSION] = {70000, 600000, 600000};
/* The nodal values of all solutions together that a level may have which the user did not ask for.
 */
static const double MOST_AUTOMATIC_VALUES = 1.5e7, MOST_VALUES_AHEAD = 1.5e7;
static const double DEAR_VALUES = 2e5;
static const double LARGEST_FOR_MISSES = 3000;
static const double NEAR_FOLD = 2e-3; /* the shortest step of a run that failed */
/* The search counts nothing as news that is this much rougher than its level is meant for. Of the
 * domain's diameter, a layer that is thin. */
static const double UNRESOLVED = 1.6, THIN_LAYER = 0.01;
/* A solution this far from its limit is no picture of it. */
static const double UNRECOGNISABLE = 0.5, ROUGH_PICTURE = 0.15;

static bool next_is_affordable(const Multilevel *multilevel, double most_values)
{
    const LevelWork *last = &multilevel->work;
    const double size = levels_size(multilevel->levels, last->level + 1);
    Error ignored;
    return size <= LARGEST_AUTOMATIC[multilevel->levels->model->dimension - 1] &&
           size * last->found.set.count <= most_values &&
           levels_check_fit(multilevel->levels, last->level + 1, 4 * last->found.set.count,
                            &ignored);
}

static bool is_settled(const Multilevel *multilevel, double accuracy)
{
    const LevelWork *last = &multilevel->work;
    if (!multilevel_has_searched(multilevel) || last->level < 2 ||
        !levels_sees_data(multilevel->levels, last->level - 1))
        return false;
    for (int i = 0; i < last->found.set.count; i++) {
        const Solution *solution = last->found.set.items[i];
        if (!ghosts_is_decided(&last->found, solution) || !(solution->error <= accuracy))
            return false;
    }
    return last->misses.count == 0 || isinf(accuracy) ||
           levels_size(multilevel->levels, last->level) > LARGEST_FOR_MISSES;
}

static bool multilevel_until_settled(Multilevel *multilevel, Error *error)
{
    const double accuracy = multilevel->options.level == LEVEL_ROUGH
                                ? ROUGH_PICTURE
                                : ACCURACY[multilevel->levels->model->dimension - 1];
    do {
        if (!multilevel_step(multilevel, error))
            return false;
    } while (!is_settled(multilevel, accuracy) &&
             next_is_affordable(multilevel, MOST_AUTOMATIC_VALUES));
    multilevel->verdict.stopped_by_size = !is_settled(multilevel, accuracy);
    return true;
}

static void number_in_order(SolutionSet *set)
{
    for (int i = 0; i < set->count; i++)
        set->items[i]->number = i + 1;
}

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

/* A solution of the finest level that has no ancestor on the level asked for may yet have a
 * counterpart there. */
static bool bring_down(const Multilevel *multilevel, const Solution *limit, LevelWork *result,
                       bool *held, Error *error)
{
    Solution *guess =
        solution_descendant(limit, levels_move(multilevel->levels, limit->values,
                                               multilevel->work.level, result->level));
    /* The run measures its result against a parent of the level below, so the guess poses as one.
     */
    solution_add_stage(
        guess, &(Stage){.level = result->level - 1, .l2_change = NAN, .change = NAN, .gap = NAN});
    Run run = {.parent = guess, .origin = limit->origin, .continues = true};
    const bool solved = runs_solve(result, &run, 1, NULL, NULL, error);
    if (solved) {
        const double travel = run.outcome.stage.change;
        if (run.outcome.newton.fate == FATE_NEW && !(travel < UNRECOGNISABLE))
            run.outcome.newton.fate = FATE_WANDERED;
        run.parent = NULL;
        run.continues = false;
        run.outcome.stage.l2_change = run.outcome.stage.h1_change = run.outcome.stage.change = NAN;
        runs_merge(result, &run, 1);
        if (run.outcome.newton.fate == FATE_NEW)
            judge_by(run.found, limit, travel);
        *held =
            run.outcome.newton.fate == FATE_NEW ||
            (run.found && travel < 1.5 * run.found->error + 1e-6 &&
             run.found->status != STATUS_UNCONFIRMED &&
             class_size(&result->found, run.found) == class_size(&multilevel->work.found, limit));
    }
    solution_release(guess);
    return solved;
}

/* Keeps those of `undecided` that have led to a true solution of the finest level. */
static bool judge_from_above(Multilevel *multilevel, const SolutionSet *undecided,
                             LevelWork *result, Error *error)
{
    Catalogue *finest = &multilevel->work.found;
    ghosts_catalogue(finest);
    SolutionSet orphans = {0};
    for (int i = 0; i < undecided->count; i++)
        multilevel->verdict.artefacts += class_size(&result->found, undecided->items[i]);
    for (int i = 0; i < finest->set.count; i++) {
        Solution *limit = finest->set.items[i];
        Solution *ancestor = set_find(undecided, limit->number);
        const double travel = travel_since(limit, result->level);
        if (ancestor && travel < UNRECOGNISABLE &&
            class_size(&result->found, ancestor) == class_size(finest, limit)) {
            judge_by(ancestor, limit, travel);
            catalogue_add(&result->found, solution_share(ancestor));
            multilevel->verdict.artefacts -= class_size(&result->found, ancestor);
        } else if (limit->traits.size <= multilevel->verdict.bound) {
            set_add(&orphans, solution_share(limit));
        }
    }
    bool done = true;
    for (int i = 0; i < orphans.count && done; i++) {
        bool held = false;
        done = bring_down(multilevel, orphans.items[i], result, &held, error);
        if (!held && orphans.items[i]->status != STATUS_UNCONFIRMED)
            multilevel->verdict.too_fine += class_size(finest, orphans.items[i]);
    }
    set_clear(&orphans);
    return done;
}

/* What the level asked for cannot tell, finer ones are asked. They get all its solutions if the
 * search is still to be made or checked, and otherwise only the doubtful ones. */
static bool look_ahead(Multilevel *multilevel, LevelWork *result, Error *error)
{
    Catalogue *found = &multilevel->work.found;
    const bool searched = multilevel_has_searched(multilevel);
    number_in_order(&found->set);
    for (int i = found->set.count - 1; searched && i >= 0; i--)
        if (ghosts_is_decided(found, found->set.items[i])) {
            catalogue_add(&result->found, solution_share(found->set.items[i]));
            set_remove(&found->set, i);
        }
    catalogue_reindex(found);
    if (searched)
        set_clear(&multilevel->work.misses);
    /* A list that is incomplete anyway does without the doubtful few, if asking would be dear. */
    if (multilevel->verdict.cut_by_budget && found->set.count < result->found.set.count &&
        found->set.count * levels_size(multilevel->levels, result->level + 1) > DEAR_VALUES) {
        set_clear(&found->set);
        catalogue_reindex(found);
    }
    multilevel->only_follow = searched;
    SolutionSet undecided = set_copy(&found->set);
    bool done = true;
    while (done && !is_settled(multilevel, INFINITY) &&
           next_is_affordable(multilevel, MOST_VALUES_AHEAD))
        done = multilevel_step(multilevel, error);
    done = done && judge_from_above(multilevel, &undecided, result, error);
    set_clear(&undecided);
    return done;
}

static void weigh_evidence(Verdict *verdict, const Growth *growth, const SolutionSet *set)
{
    verdict->given = true;
    verdict->error = NAN;
    verdict->degree_checked = growth->degree_known && !verdict->beyond && verdict->too_fine == 0;
    for (int i = 0; i < set->count; i++) {
        const Solution *solution = set->items[i];
        verdict->unconfirmed += solution->status == STATUS_UNCONFIRMED;
        verdict->degenerate += solution->status == STATUS_DEGENERATE;
        verdict->families += solution->status == STATUS_FAMILY;
        verdict->error = fmax(verdict->error, solution->error);
        verdict->index_sum += solution_degree(solution);
        verdict->degree_checked = verdict->degree_checked && solution->index != INDEX_UNKNOWN &&
                                  solution->status != STATUS_DEGENERATE;
    }
}

/* Which member of a class was met first is chance, so the first in order takes the credit. */
static void add_class(const Catalogue *classes, Solution *solution, SolutionSet *set)
{
    const int first = set->count;
    const Origin origin = solution->origin;
    class_expand(classes, solution, set);
    solution->origin = ORIGIN_SYMMETRY;
    set->items[first]->origin = origin;
}

/* Makes the classes' members, within the bound, the study's solutions. */
static void publish(Study *study, Catalogue *classes, Verdict *verdict)
{
    study_reset(study);
    study->level = classes->level;
    set_sort(&classes->set, solution_norm);
    for (int i = 0; i < classes->set.count; i++)
        if (classes->set.items[i]->traits.size <= verdict->bound)
            add_class(classes, classes->set.items[i], &study->solutions);
        else
            verdict->beyond = true;
    number_in_order(&study->solutions);
    study->last_number = study->solutions.count;
}

static bool has_near_miss(const LevelWork *work)
{
    for (int i = 0; i < work->misses.count; i++) {
        const Traits *miss = &work->misses.items[i]->traits;
        bool apart = miss->uncertainty < NEAR_FOLD;
        for (int k = 0; k < work->found.set.count; k++)
            apart =
                apart && fabs(work->found.set.items[k]->traits.key - miss->key) > 0.01 * miss->key;
        if (apart)
            return true;
    }
    return false;
}

/* The width of the layers that functions of the problem's size can form, if the searched level
 * cannot hold them. A layer far thinner than the domain also leaves Newton's method a small basin,
 * so then finding nothing is no evidence either. */
static double unseen_layer(const Multilevel *multilevel, int found)
{
    const Levels *levels = multilevel->levels;
    const int level = multilevel->verdict.search_level;
    if (level < 0)
        return 0;
    const Space *space = levels_system(levels, level)->space;
    const Roughness typical =
        roughness_up_to(levels, level, search_first_height(levels, multilevel->verdict.bound));
    const double drift = drift_wavenumber(levels_system(levels, level));
    const double width = 1 / fmax(typical.wavenumber, drift);
    const double roughness = fmax(typical.all, drift * mesh_longest_edge(space->mesh));
    const bool unseen = roughness > UNRESOLVED * roughness_limit(space) ||
                        (found == 0 && width < THIN_LAYER * mesh_diameter(space->mesh));
    return unseen ? width : 0;
}

static bool conclude(Study *study, Multilevel *multilevel, Catalogue *classes, Error *error)
{
    Verdict *verdict = &multilevel->verdict;
    int members = 0;
    for (int i = 0; i < classes->set.count; i++)
        members += class_size(classes, classes->set.items[i]) - 1;
    if (!levels_check_fit(multilevel->levels, classes->level, members, error))
        return false;
    publish(study, classes, verdict);
    if (multilevel->levels->growth.degree_known && !verdict->cut_by_budget &&
        !study_find_indices(study, classes->set.items, classes->set.count, multilevel->progress,
                            error))
        return false;
    verdict->near_fold = !verdict->cut_by_budget && has_near_miss(&multilevel->work);
    verdict->bound_is_automatic = verdict->bound != multilevel->options.bound;
    verdict->endless =
        verdict->bound_is_automatic && (multilevel->levels->growth.endless ||
                                        (multilevel->levels->growth.oscillates && verdict->beyond));
    verdict->unseen_data = !levels_sees_data(multilevel->levels, classes->level);
    verdict->layer = unseen_layer(multilevel, study->solutions.count);
    weigh_evidence(verdict, &multilevel->levels->growth, &study->solutions);
    verdict->singular = multilevel->levels->model->degree == 1 &&
                        (study->solutions.count == 0 || verdict->degenerate > 0);
    study->verdict = *verdict;
    return true;
}

static bool solve_to_level(Study *study, Multilevel *multilevel, Error *error)
{
    do {
        if (!multilevel_step(multilevel, error))
            return false;
    } while (multilevel->work.level < multilevel->options.level);
    LevelWork result =
        work_open(multilevel->levels, multilevel->options.level, true, multilevel->progress);
    LevelWork unjudged =
        work_open(multilevel->levels, multilevel->options.level, true, multilevel->progress);
    set_append(&unjudged.found.set, &multilevel->work.found.set);
    const bool done =
        look_ahead(multilevel, &result, error) && conclude(study, multilevel, &result.found, error);
    work_close(&result);
    work_close(&multilevel->work);
    multilevel->work = unjudged;
    return done;
}

static bool solve_automatically(Study *study, Multilevel *multilevel, Error *error)
{
    if (!multilevel_until_settled(multilevel, error))
        return false;
    multilevel->verdict.artefacts = ghosts_catalogue(&multilevel->work.found);
    return conclude(study, multilevel, &multilevel->work.found, error);
}

bool study_solve(Study *study, const SolveOptions *options, const Progress *progress, Error *error)
{
    const bool automatic = options->level < 0;
    if (!automatic && !levels_check_fit(study->levels, options->level, 2, error))
        return false;
    Multilevel multilevel = multilevel_begin(study->levels, options, progress);
    const bool solved = automatic ? solve_automatically(study, &multilevel, error)
                                  : solve_to_level(study, &multilevel, error);
    const bool again = multilevel.lost_symmetry;
    if (!solved && !again && error->interrupted && multilevel.work.levels)
        publish(study, &multilevel.work.found, &multilevel.verdict);
    multilevel_end(&multilevel);
    return again ? study_solve(study, options, progress, error) : solved;
}

bool study_follow(Study *study, const SolutionSet *guesses, int from, int to,
                  const Progress *progress, Error *error)
{
    if (!levels_reach(study->levels, to, progress, error))
        return false;
    levels_symmetries(study->levels, to);
    SolutionSet parents = set_copy(guesses);
    bool done = true;
    for (int level = from; level <= to && done; level++) {
        LevelWork work = work_open(study->levels, level, true, progress);
        work.watch_stability = true;
        done = work_follow(&work, &parents, error);
        set_clear(&parents);
        if (done && level == to)
            publish(study, &work.found, &(Verdict){.bound = INFINITY});
        else if (done)
            parents = set_move(study->levels, &work.found.set, level, level + 1);
        work_close(&work);
    }
    return done;
}
