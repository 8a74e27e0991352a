#include "lang/eval/dynamics.h"

#include "base/memory.h"
#include "lang/eval/results.h"
#include "method/study/dynamics.h"
#include "results/landscape.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Replay replay_begin(Workspace *workspace)
{
    Study *own = workspace->state.study;
    const Problem *problem = &study_model(own)->problem;
    bool is_taken = workspace_find(workspace, "t") || strcmp(problem->axes[0], "t") == 0;
    for (int i = 0; i < problem->field_count + problem->number_count; i++)
        is_taken = is_taken || strcmp(problem->fields[i], "t") == 0;
    workspace->state.study = study_of_moments(own);
    return (Replay){workspace, own, workspace->state.study, !is_taken};
}

const Solution *replay_at(Replay *replay, double time)
{
    if (replay->binds_time)
        names_set(&replay->workspace->counters, meaning_of_value("t", value_number(time)));
    return study_set_moment(replay->moments, time);
}

bool replay_measure(Replay *replay, const Names *locals, const Node *measure, double time,
                    Arena *arena, Value *value, Error *error)
{
    const int number = replay_at(replay, time)->number;
    Evaluator evaluator = evaluator_start(replay->workspace, error);
    evaluator.locals = locals;
    evaluator.subject = (Subject){.given = true, .number = number, .place = measure->place};
    const bool done = evaluate_data(&evaluator, measure, value);
    if (done)
        *value = value_copy(arena, *value);
    evaluator_finish(&evaluator);
    return done;
}

void replay_end(Replay *replay)
{
    if (replay->binds_time)
        names_remove(&replay->workspace->counters, "t");
    replay->workspace->state.study = replay->own;
    study_free(replay->moments);
}

/* What has settled stays. */
bool check_time(const Evolution *evolution, double time, Place place, Error *error)
{
    const double end = evolution_last(evolution)->time;
    return (time >= 0 && (time <= end || evolution->end == FLOW_SETTLED)) ||
           error_at(error, place, "the evolution runs from t = 0 to %.15g, not to %.15g", end,
                    time);
}

static const Evolution *evolution_for(Evaluator *evaluator, const Node *user)
{
    const Study *study = evaluator_study(evaluator, user);
    const Evolution *evolution = study ? require_evolution(study, evaluator->error) : NULL;
    if (!evolution)
        error_blame(evaluator->error, user->place);
    return evolution;
}

bool evolved_of(Evaluator *evaluator, const Node *call, Value *value)
{
    const Evolution *evolution = evolution_for(evaluator, call);
    if (!evolution)
        return false;
    if (evaluator->workspace->state.study->holds_moment)
        return error_at(evaluator->error, call->place,
                        "this is a formula of the evolution already");
    double time = evolution_last(evolution)->time;
    if (call->count > 1 && !(evaluate_number(evaluator, call->items[1], &time) &&
                             check_time(evolution, time, call->items[1]->place, evaluator->error)))
        return false;
    Replay replay = replay_begin(evaluator->workspace);
    const bool done = replay_measure(&replay, evaluator->locals, call->items[0], time,
                                     &evaluator->arena, value, evaluator->error);
    replay_end(&replay);
    return done;
}

bool end_of_evolution(Evaluator *evaluator, const Node *name, Value *value)
{
    const Evolution *evolution = evolution_for(evaluator, name);
    if (evolution)
        *value =
            value_number(strcmp(name->text, "reached") == 0  ? evolution->reached
                         : strcmp(name->text, "period") == 0 ? evolution->period
                                                             : evolution_last(evolution)->time);
    return evolution != NULL;
}

/* NULL on failure. */
static const Study *read_pair(Evaluator *evaluator, const Node *call, int numbers[2])
{
    Error *error = evaluator->error;
    const Study *study = evaluator_study(evaluator, call);
    if (!study || !require_connections(study, error)) {
        error_blame(error, call->place);
        return NULL;
    }
    for (int k = 0; k < 2; k++) {
        double number = 0;
        if (!evaluate_number(evaluator, call->items[k], &number) ||
            !solution_numbered(study, number, call->items[k]->place, error))
            return NULL;
        numbers[k] = (int)number;
        if (numbers[k] > study->connections->last_number) {
            error_at(error, call->items[k]->place, "solution %d is newer than the connections",
                     numbers[k]);
            error_hint(error, "run connections again");
            return NULL;
        }
    }
    return study;
}

bool connected_of(Evaluator *evaluator, const Node *call, Value *value)
{
    int numbers[2];
    const Study *study = read_pair(evaluator, call, numbers);
    if (!study)
        return false;
    bool *below = NEW(bool, study->connections->last_number + 1);
    connections_mark_below(study->connections, numbers[0], below);
    *value = value_truth(below[numbers[1]]);
    free(below);
    return true;
}

bool barrier_of(Evaluator *evaluator, const Node *call, Value *value)
{
    int numbers[2];
    const Study *study = read_pair(evaluator, call, numbers);
    if (!study)
        return false;
    Landscape landscape;
    const bool done =
        gather_landscape(study, &evaluator->workspace->progress, &landscape, evaluator->error) &&
        (landscape.has_energy ||
         error_at(evaluator->error, call->place, "this problem has no energy, and so no barriers"));
    *value = value_number(done ? landscape_barrier(&landscape, numbers[0], numbers[1]).height : 0);
    landscape_free(&landscape);
    return done &&
           (isfinite(value->number) ||
            error_at(evaluator->error, call->place, "no way between solutions %d and %d was found",
                     numbers[0], numbers[1]));
}

bool places_on_map(Evaluator *evaluator, const Node *name, Value *value)
{
    const Study *study = evaluator_study(evaluator, name);
    const Map *map = study ? require_map(study, evaluator->error) : NULL;
    if (!map)
        return error_blame(evaluator->error, name->place);
    const bool of_cusps = strcmp(name->text, "cusps") == 0;
    const int count = of_cusps ? map->cusp_count : map->region_count;
    Value *rows = ARENA_NEW(&evaluator->arena, Value, count);
    for (int k = 0; k < count; k++) {
        Value *items = ARENA_NEW(&evaluator->arena, Value, 4);
        for (int axis = 0; axis < 2; axis++)
            items[axis] = value_number(
                map_value(map, axis, (of_cusps ? map->cusps[k].at : map->regions[k].at)[axis]));
        if (!of_cusps) {
            items[2] = value_number(map->regions[k].solutions);
            items[3] = value_number(map->regions[k].stable);
        }
        rows[k] = value_list(items, of_cusps ? 2 : 4 - map->lacks_dynamics);
    }
    *value = value_list(rows, count);
    return true;
}
