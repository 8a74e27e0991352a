/* `connections`: the paths from one solution of each class, and their images. */
#include "method/study/dynamics.h"

#include "base/memory.h"
#include "method/dynamics/departures.h"
#include "method/solutions/catalogue.h"
#include "operator/functions.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Study *study;
    Connections *connections;
    SolutionSet explored;
    double effort, budget;
    const Progress *progress;
    bool meets_saddle; /* some path from the present source does */
} Survey;

/* Of the classes that are still to be explored, the first of the lowest index; or NULL. */
static Solution *next_source(Survey *survey, Error *error)
{
    const Study *study = survey->study;
    int *classes = study_classes(study);
    SolutionSet firsts = study_class_firsts(study, classes);
    const bool has_indices =
        study_find_indices(study, firsts.items, firsts.count, survey->progress, error);
    Solution *source = NULL;
    survey->connections->unexplored = 0;
    for (int i = 0; i < firsts.count; i++) {
        Solution *first = firsts.items[i];
        if (first->index == 0 || set_find(&survey->explored, first->number))
            continue;
        survey->connections->unexplored++;
        if (has_indices && first->index > 0 && (!source || first->index < source->index))
            source = first;
    }
    set_clear(&firsts);
    free(classes);
    return source;
}

/* A held path is no path of the flow, so it counts only if it has gone down. */
static bool leads_down(const Survey *survey, const Solution *source, Solution *end, Error *error)
{
    const Study *study = survey->study;
    const Solution *own = set_find(&study->solutions, source->number);
    return study_find_indices(study, &end, 1, survey->progress, error) && end->index >= 0 &&
           end->index < source->index && !(study_energy(study, end) >= study_energy(study, own));
}

/* A direction need not be held if the flow itself has led to the index that was sought. */
static bool link_paths(Survey *survey, Departures *departures, bool are_held, Error *error)
{
    const Solution *source = departures->source;
    for (Departure *departure = departures->items;
         departure < departures->items + departures->count; departure++) {
        Evolution *path = departure->path;
        if (path && path->end == FLOW_SETTLED &&
            !study_receive(survey->study, path, survey->progress, error))
            return false;
        Solution *end =
            path && path->reached ? set_find(&survey->study->solutions, path->reached) : NULL;
        const bool is_lower = end && leads_down(survey, source, end, error);
        if (!progress_continue(survey->progress, error))
            return false;
        if (are_held ? !is_lower : end && end->number == source->number)
            continue;
        connections_add(survey->connections, (Link){source->number, end ? end->number : 0,
                                                    path ? path->end : FLOW_FAILED, are_held});
        survey->connections->is_rough =
            survey->connections->is_rough || (path && path->error > NEAR);
        survey->meets_saddle = survey->meets_saddle || (is_lower && end->index > 0);
        if (is_lower && end->index >= departure->held)
            departure->held = 0;
    }
    return true;
}

/* There may be no saddle of the next lower index, so then fewer directions are held. */
static bool explore(Survey *survey, Solution *source, Error *error)
{
    Study *study = survey->study;
    progress_show(survey->progress, "leaving solution %d, of index %d", source->number,
                  source->index);
    Departures departures = departures_open(study->levels, study->level, source, &study->solutions,
                                            survey->effort, survey->progress);
    set_add(&survey->explored, solution_share(source));
    if (departures.count == 0 && !progress_stopped(survey->progress))
        connections_add(survey->connections, (Link){source->number, 0, FLOW_FAILED, false});
    survey->meets_saddle = false;
    departures_flow(&departures);
    bool done = link_paths(survey, &departures, false, error);
    for (int round = 0; done && (round == 0 || (round < FEW && !survey->meets_saddle)); round++) {
        departures_hold(&departures);
        done = link_paths(survey, &departures, true, error);
        for (int i = 0; i < departures.count; i++)
            departures.items[i].held -= departures.items[i].held > 0;
    }
    survey->budget -= departures.cost;
    departures_close(&departures);
    return done;
}

/* For each number, that of the solution's image; or 0 if that is not listed. */
static void find_images(const Study *study, const Catalogue *all, int g, int *images)
{
    for (int i = 0; i < study->solutions.count; i++) {
        const Solution *solution = study->solutions.items[i];
        Solution *image = solution_descendant(solution, function_create(all->op, NULL));
        group_apply(study->levels->group, all->op, g, solution->values, image->values);
        const Solution *listed = catalogue_find_solution(all, image);
        images[solution->number] = listed ? listed->number : 0;
        solution_release(image);
    }
}

static void add_images(const Study *study, Connections *connections)
{
    const Group *group = levels_symmetries(study->levels, study->level);
    Catalogue all = catalogue_open(study->levels, study->level, NULL);
    set_append(&all.set, &study->solutions);
    catalogue_reindex(&all);
    const int count = connections->count;
    Link *found = COPY(Link, connections->links, count);
    int *images = NEW(int, study->last_number + 1);
    for (int g = 1; g < group->count; g++) {
        find_images(study, &all, g, images);
        for (const Link *link = found; link < found + count; link++)
            if (images[link->from] && (link->to == 0 || images[link->to]) &&
                images[link->from] != images[link->to])
                connections_add(connections, (Link){images[link->from], images[link->to], link->end,
                                                    link->is_held});
    }
    free(images);
    free(found);
    catalogue_clear(&all);
}

bool study_connect(Study *study, double effort, const Progress *progress, Error *error)
{
    Connections *connections = NEW(Connections, 1);
    connections->references = 1;
    Survey survey = {study, connections, {0}, effort, effort * CONNECTING_BUDGET, progress, false};
    const int before = study->solutions.count;
    for (Solution *source; (source = next_source(&survey, error)) && survey.budget > 0;)
        if (!explore(&survey, source, error))
            break;
    set_clear(&survey.explored);
    add_images(study, connections);
    connections->last_number = study->last_number;
    connections->joined = study->solutions.count - before;
    connections_release(study->connections);
    study->connections = connections;
    study->latest = LATEST_CONNECTIONS;
    return progress_continue(progress, error);
}
