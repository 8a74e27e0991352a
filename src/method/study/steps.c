/* The method one step at a time: the paper's algorithm, and the search. */
#include "method/study/study.h"

#include "method/companion/filters.h"
#include "method/levels/multilevel.h"
#include "method/search/search.h"
#include "method/solutions/classes.h"

#include <limits.h>
#include <math.h>

enum { MOST_SOLUTIONS = 1000, LARGEST_WATCHED = 3000 };

static const double SEARCH_BUDGET = 1e7; /* in the solver's units of cost */

static void replace_candidates(Study *study, Candidates *candidates)
{
    candidates_release(study->candidates);
    candidates_release(study->spent);
    study->candidates = candidates;
    study->spent = NULL;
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
    SolutionSet parents = solutions_and_guesses(study);
    set_clear(&study->solutions);
    set_clear(&study->guesses);
    study->guesses = set_move(study->levels, &parents, study->level, level);
    set_clear(&parents);
    replace_candidates(study, NULL);
    study->level = level;
    study->verdict = (Verdict){0};
    return true;
}

bool study_candidates(Study *study, const Progress *progress, CandidateReport *report, Error *error)
{
    SolutionSet parents = solutions_and_guesses(study);
    Candidates *candidates =
        candidates_create(study->levels, study->level, &parents, progress, error);
    set_clear(&parents);
    if (!candidates)
        return false;
    replace_candidates(study, candidates);
    *report = candidates_report(candidates);
    return true;
}

Filter study_default_filter(const Study *study)
{
    return candidates_default_filter(study->candidates);
}

bool study_filter(Study *study, const Filter *filter, const Progress *progress,
                  FilterReport *report, Error *error)
{
    Candidates *filtered = candidates_filter(study->candidates, filter,
                                             candidates_budget(study->candidates), progress, error);
    if (!filtered)
        return false;
    replace_candidates(study, filtered);
    *report = filtered->filtered;
    return true;
}

static bool solve_candidates(Candidates *candidates, LevelWork *work, Error *error)
{
    Candidates *walked = candidates_walked(candidates, work->progress, error);
    const bool solved = walked && candidates_solve(walked, work, INT_MAX, error);
    work->report.cut_by_budget = walked && walked->filtered.by_budget > 0;
    candidates_release(walked);
    return solved;
}

static double number_or_last(const Solution *solution)
{
    return solution->number > 0 ? solution->number : HUGE_VAL;
}

/* Makes the work's solutions the study's. New ones are numbered by their norms. */
static void adopt(Study *study, LevelWork *work)
{
    SolutionSet *found = &work->found.set;
    if (found->count > MOST_SOLUTIONS &&
        found->count > study->solutions.count + study->guesses.count) {
        work->report.dropped = found->count - MOST_SOLUTIONS;
        set_sort(found, solution_roughness);
        set_truncate(found, MOST_SOLUTIONS);
    }
    set_sort(found, solution_norm);
    set_sort(found, number_or_last);
    for (int i = 0; i < found->count; i++)
        if (found->items[i]->number == 0)
            found->items[i]->number = ++study->last_number;
    set_clear(&study->solutions);
    study->solutions = set_copy(found);
    study->diagram_is_latest = false;
}

static LevelWork work_with_solutions(const Study *study, const Progress *progress)
{
    LevelWork work = work_open(study->levels, study->level, false, progress);
    work.watch_stability = levels_size(study->levels, study->level) <= LARGEST_WATCHED;
    set_append(&work.found.set, &study->solutions);
    catalogue_reindex(&work.found);
    return work;
}

bool study_newton(Study *study, const Progress *progress, NewtonReport *report, Error *error)
{
    LevelWork work = work_with_solutions(study, progress);
    const bool solved = study->candidates ? solve_candidates(study->candidates, &work, error)
                                          : work_follow(&work, &study->guesses, error);
    if (solved) {
        adopt(study, &work);
        set_clear(&study->guesses);
        Candidates *spent = candidates_share(study->candidates);
        replace_candidates(study, NULL);
        study->spent = spent;
        *report = work.report;
    }
    work_close(&work);
    return solved;
}

/* Adds the members of the classes that the study lacks. */
static void adopt_classes(Study *study, const Catalogue *classes, double bound,
                          const Progress *progress)
{
    LevelWork all = work_with_solutions(study, progress);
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

bool study_search(Study *study, const SolveOptions *options, const Progress *progress,
                  SearchReport *report, Error *error)
{
    LevelWork work = work_open(study->levels, study->level, true, progress);
    work.watch_stability = true;
    for (int i = 0; i < study->solutions.count; i++)
        if (!catalogue_find_solution(&work.found, study->solutions.items[i]))
            catalogue_add(&work.found, solution_share(study->solutions.items[i]));
    const double bound =
        multilevel_bound(study->levels, study->level, options->bound, &study->solutions);
    const SearchOptions search = {.effort = options->effort,
                                  .bound = bound,
                                  .height = search_first_height(study->levels, bound),
                                  .goal = search_goal(study->levels, study->level, options->bound),
                                  .budget = SEARCH_BUDGET * options->effort,
                                  .most_found = work.found.set.count + MOST_SOLUTIONS / 4};
    const bool done = search_level(&work, &search, report, error);
    if (done) {
        const int before = study->solutions.count;
        adopt_classes(study, &work.found, search.bound, progress);
        report->found = study->solutions.count - before;
    }
    work_close(&work);
    return done;
}
