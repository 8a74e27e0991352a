/* The method one step at a time: the paper's algorithm, and the search. */
#include "method/study.h"

#include "method/classes.h"
#include "method/climb.h"
#include "method/filter.h"
#include "method/search.h"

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
    if (!ladder_check_fit(study->ladder, level, 2 * (study->solutions.count + study->guesses.count),
                          error) ||
        !ladder_reach(study->ladder, level, progress, error))
        return false;
    SolutionSet parents = solutions_and_guesses(study);
    set_clear(&study->solutions);
    set_clear(&study->guesses);
    study->guesses = set_move(study->ladder, &parents, study->level, level);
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
        candidates_create(study->ladder, study->level, &parents, progress, error);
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

static bool solve_candidates(Candidates *candidates, Workshop *workshop, Error *error)
{
    Candidates *walked = candidates_walked(candidates, workshop->progress, error);
    const bool solved = walked && candidates_solve(walked, workshop, INT_MAX, error);
    workshop->report.cut_by_budget = walked && walked->filtered.by_budget > 0;
    candidates_release(walked);
    return solved;
}

static double number_or_last(const Solution *solution)
{
    return solution->number > 0 ? solution->number : HUGE_VAL;
}

/* Makes the workshop's solutions the study's. New ones are numbered by their norms. */
static void adopt(Study *study, Workshop *workshop)
{
    SolutionSet *found = &workshop->found.set;
    if (found->count > MOST_SOLUTIONS &&
        found->count > study->solutions.count + study->guesses.count) {
        workshop->report.dropped = found->count - MOST_SOLUTIONS;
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

static Workshop workshop_with_solutions(const Study *study, const Progress *progress)
{
    Workshop workshop = workshop_open(study->ladder, study->level, false, progress);
    workshop.watch_stability = ladder_size(study->ladder, study->level) <= LARGEST_WATCHED;
    set_append(&workshop.found.set, &study->solutions);
    catalogue_reindex(&workshop.found);
    return workshop;
}

bool study_newton(Study *study, const Progress *progress, NewtonReport *report, Error *error)
{
    Workshop workshop = workshop_with_solutions(study, progress);
    const bool solved = study->candidates ? solve_candidates(study->candidates, &workshop, error)
                                          : workshop_follow(&workshop, &study->guesses, error);
    if (solved) {
        adopt(study, &workshop);
        set_clear(&study->guesses);
        Candidates *spent = candidates_share(study->candidates);
        replace_candidates(study, NULL);
        study->spent = spent;
        *report = workshop.report;
    }
    workshop_close(&workshop);
    return solved;
}

/* Adds the members of the classes that the study lacks. */
static void adopt_classes(Study *study, const Catalogue *classes, double bound,
                          const Progress *progress)
{
    Workshop all = workshop_with_solutions(study, progress);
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
    workshop_close(&all);
}

bool study_search(Study *study, const SolveOptions *options, const Progress *progress,
                  SearchReport *report, Error *error)
{
    Workshop workshop = workshop_open(study->ladder, study->level, true, progress);
    workshop.watch_stability = true;
    for (int i = 0; i < study->solutions.count; i++)
        if (!catalogue_find_solution(&workshop.found, study->solutions.items[i]))
            catalogue_add(&workshop.found, solution_share(study->solutions.items[i]));
    const double bound =
        climb_bound(study->ladder, study->level, options->bound, &study->solutions);
    const SearchOptions search = {.effort = options->effort,
                                  .bound = bound,
                                  .height = search_first_height(study->ladder, bound),
                                  .goal = search_goal(study->ladder, study->level, options->bound),
                                  .budget = SEARCH_BUDGET * options->effort,
                                  .most_found = workshop.found.set.count + MOST_SOLUTIONS / 4};
    const bool done = search_level(&workshop, &search, report, error);
    if (done) {
        const int before = study->solutions.count;
        adopt_classes(study, &workshop.found, search.bound, progress);
        report->found = study->solutions.count - before;
    }
    workshop_close(&workshop);
    return done;
}
