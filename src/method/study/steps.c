/* The method one step at a time: the four steps of the paper's algorithm, and the search. */
#include "method/study/steps.h"

#include "base/memory.h"
#include "method/accuracy/adapt.h"
#include "method/companion/algorithm_1.h"
#include "method/companion/filters.h"
#include "method/search/search.h"
#include "method/solutions/classes.h"
#include "method/solutions/ghosts.h"

#include <math.h>
#include <stdlib.h>

static void replace_candidates(Study *study, Candidates *candidates, Candidates *spent)
{
    candidates_release(study->candidates);
    candidates_release(study->spent);
    study->candidates = candidates;
    study->spent = spent;
}

void study_forget_candidates(Study *study)
{
    replace_candidates(study, NULL, NULL);
}

static SolutionSet solutions_and_guesses(const Study *study)
{
    SolutionSet all = set_copy(&study->solutions);
    set_append(&all, &study->guesses);
    return all;
}

bool study_refine(Study *study, const Progress *progress, Error *error)
{
    const int level = study->level + 1;
    if (!levels_check_fit(study->levels, level, 2 * (study->solutions.count + study->guesses.count),
                          error) ||
        !levels_reach(study->levels, level, progress, error))
        return false;
    LevelWork work = work_open(study->levels, level, false, progress);
    SolutionSet coarse = solutions_and_guesses(study);
    Algorithm1 state = {.fine = &work, .coarse = &coarse};
    algorithm_1(&state, STEP_INTERPOLATE, error);
    set_clear(&coarse);
    work_close(&work);

    set_clear(&study->solutions);
    set_clear(&study->guesses);
    study->guesses = state.parents;
    replace_candidates(study, NULL, NULL);
    study->level = level;
    study->verdict = (Verdict){0};
    return true;
}

/* A step that makes candidates. */
static bool take_step(Study *study, unsigned step, const Filter *filter, const Progress *progress,
                      Error *error)
{
    LevelWork work = work_open(study->levels, study->level, false, progress);
    Algorithm1 state = {.fine = &work,
                        .parents = solutions_and_guesses(study),
                        .candidates = candidates_share(study->candidates),
                        .filter = *filter,
                        .effort = 1};
    const bool done = algorithm_1(&state, step, error);
    if (done)
        replace_candidates(study, candidates_share(state.candidates), NULL);
    algorithm_1_free(&state);
    work_close(&work);
    return done;
}

bool study_candidates(Study *study, const Progress *progress, CandidateReport *report, Error *error)
{
    if (!take_step(study, STEP_ROOTS, &(Filter){0}, progress, error))
        return false;
    *report = candidates_report(study->candidates);
    return true;
}

Filter study_default_filter(const Study *study)
{
    return candidates_default_filter(study->candidates);
}

bool study_filter(Study *study, const Filter *filter, const Progress *progress,
                  FilterReport *report, Error *error)
{
    if (!take_step(study, STEP_FILTER, filter, progress, error))
        return false;
    *report = study->candidates->filtered;
    return true;
}

static double number_or_last(const Solution *solution)
{
    return solution->number > 0 ? solution->number : HUGE_VAL;
}

/* Makes what the work has found the study's solutions. New ones are numbered by their norms. */
static void adopt(Study *study, LevelWork *work)
{
    SolutionSet *found = &work->found.set;
    ghosts_remove_excluded(&work->found);
    if (found->count > 2 * MOST_CLASSES &&
        found->count > study->solutions.count + study->guesses.count) {
        work->report.dropped = found->count - 2 * MOST_CLASSES;
        set_sort(found, solution_roughness);
        set_truncate(found, 2 * MOST_CLASSES);
    }
    set_sort(found, solution_norm);
    set_sort(found, number_or_last);
    for (int i = 0; i < found->count; i++)
        if (found->items[i]->number == 0)
            found->items[i]->number = ++study->last_number;
    set_clear(&study->solutions);
    study->solutions = set_copy(found);
    study->latest = LATEST_SOLUTIONS;
}

LevelWork study_open_work(const Study *study, const Progress *progress)
{
    LevelWork work = work_open(study->levels, study->level, false, progress);
    work.watch_stability = work.op->value_count <= CHEAP_LEVEL;
    set_append(&work.found.set, &study->solutions);
    catalogue_reindex(&work.found);
    return work;
}

/* An adapted mesh was made for other solutions than those which guesses have led to, so it adapts
 * again. Replaces the work, unless that loses one. */
static bool adapt_again(const Study *study, LevelWork *work, Error *error)
{
    const SolutionSet *set = &work->found.set;
    Arrivals arrivals = {.count = set->count, .items = NEW(Arrival, set->count)};
    for (int i = 0; i < set->count; i++)
        arrivals.items[i] = (Arrival){study->levels, study->level, set->items[i]};
    Levels *uniform = levels_uniform(study->levels);
    const Catalogue none = catalogue_open(uniform, study->level - 1, NULL);
    const SolveOptions options = {
        .effort = 1, .accuracy = study->accuracy, .keeps_degree = study->keeps_degree};
    LevelWork result;
    const bool done = adapt(uniform, &none, &arrivals, &options, work->progress, &result, error);
    free(arrivals.items);
    if (result.op) {
        result.report = work->report;
        work_close(work);
        *work = result;
    }
    return done;
}

/* Candidates that no filter has walked get one with no conditions, for the sake of its budget. */
bool study_newton(Study *study, const Progress *progress, NewtonReport *report, Error *error)
{
    LevelWork work = study_open_work(study, progress);
    Algorithm1 state = {.fine = &work,
                        .parents = set_copy(&study->guesses),
                        .candidates = candidates_share(study->candidates),
                        .filter = {INFINITY, INFINITY, INFINITY},
                        .effort = 1,
                        .patience = INFINITY};
    const bool unfiltered = study->candidates && !study->candidates->unfiltered;
    bool solved = algorithm_1(&state, STEP_NEWTON | (unfiltered ? STEP_FILTER : 0), error);
    if (solved && study->level > 0 && study->level == study_adapted_level(study) &&
        !study->candidates && work.found.set.count > study->solutions.count)
        solved = adapt_again(study, &work, error);
    if (solved) {
        if (work.levels != study->levels)
            study_replace_levels(study, work.levels);
        work.report.cut_by_budget = state.candidates && state.candidates->filtered.by_budget > 0;
        adopt(study, &work);
        set_clear(&study->guesses);
        replace_candidates(study, NULL, candidates_share(study->candidates));
        *report = work.report;
    }
    algorithm_1_free(&state);
    work_close(&work);
    return solved;
}

/* Adds the members of the classes that the study lacks. */
static void adopt_classes(Study *study, const Catalogue *classes, double bound,
                          const Progress *progress)
{
    LevelWork all = study_open_work(study, progress);
    for (int i = 0; i < classes->set.count; i++) {
        SolutionSet members = {0};
        if (classes->set.items[i]->traits.size <= bound)
            class_expand(classes, classes->set.items[i], &members);
        for (int k = 0; k < members.count; k++)
            if (!catalogue_find_solution(&all.found, members.items[k]))
                catalogue_add(&all.found, solution_share(members.items[k]));
        set_clear(&members);
    }
    adopt(study, &all);
    work_close(&all);
}

void study_add_images(Study *study, int last_number, const Progress *progress)
{
    Catalogue classes =
        catalogue_open(study->levels, study->level, levels_symmetries(study->levels, study->level));
    for (int i = 0; i < study->solutions.count; i++)
        if (study->solutions.items[i]->number > last_number)
            catalogue_add(&classes, solution_share(study->solutions.items[i]));
    adopt_classes(study, &classes, INFINITY, progress);
    catalogue_clear(&classes);
}

bool study_search(Study *study, const SolveOptions *options, const Progress *progress,
                  SearchReport *report, Error *error)
{
    LevelWork work = work_open(study->levels, study->level, true, progress);
    work.watch_stability = true;
    for (int i = 0; i < study->solutions.count; i++)
        if (!catalogue_find_solution(&work.found, study->solutions.items[i]))
            catalogue_add(&work.found, solution_share(study->solutions.items[i]));
    const SearchOptions search = {.effort = options->effort,
                                  .bound = search_bound(&work, options->bound, &study->solutions),
                                  .reaches_bound = isfinite(options->bound),
                                  .budget = SEARCH_COMMAND_BUDGET * options->effort,
                                  .most_found = work.found.set.count + MOST_CLASSES / 2};
    const bool done = search_level(&work, &search, report, error);
    if (done) {
        const int before = study->solutions.count;
        adopt_classes(study, &work.found, search.bound, progress);
        report->found = study->solutions.count - before;
    }
    work_close(&work);
    return done;
}
