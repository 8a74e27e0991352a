#include "lang/plotting/subject.h"

#include "base/memory.h"
#include "lang/eval/dynamics.h"
#include "lang/run/operands.h"

#include <math.h>

static bool has_any(const Call *call, const char *const *options)
{
    while (*options && !option_given(call, *options))
        options++;
    return *options != NULL;
}

Latest call_subject(Call *call, const Study *study)
{
    static const char *const of_solutions[] = {"all",        "classes", "page", "mesh",
                                               "candidates", "table",   NULL};
    static const char *const of_functions[] = {"scaled",   "slice",  "at",      "tiles", "overlay",
                                               "contours", "levels", "surface", "phase", "against",
                                               "zrange",   "zlabel", NULL};
    if (option_given(call, "diagram"))
        return LATEST_DIAGRAM;
    if (option_given(call, "connections"))
        return LATEST_CONNECTIONS;
    if (option_given(call, "evolution") || option_given(call, "times"))
        return LATEST_EVOLUTION;
    for (int i = 0; i < call->operand_count; i++)
        if (!workspace_string(call->workspace, call->operands[i]))
            return LATEST_SOLUTIONS;
    const bool has_only_diagram = study->latest == LATEST_SOLUTIONS &&
                                  study->solutions.count == 0 && (study->diagram || study->map);
    const Latest latest = has_only_diagram ? LATEST_DIAGRAM : study->latest;
    return has_any(call, of_solutions) ||
                   (latest != LATEST_EVOLUTION && has_any(call, of_functions))
               ? LATEST_SOLUTIONS
               : latest;
}

static bool sort_operand(Call *call, const Solution *state, const Node *operand,
                         EvolutionOperands *operands)
{
    Error *error = call->evaluator.error;
    Evaluator evaluator = evaluator_start(call->workspace, error);
    set_subject(&evaluator, state, operand);
    Value value = {0};
    const bool done = evaluate(&evaluator, operand, &value);
    const bool is_of_state = evaluator.subject.used;
    if (done && value.kind == VALUE_STRING && !operands->path)
        operands->path = arena_string(&call->evaluator.arena, value.string);
    evaluator_finish(&evaluator);
    if (!done || value.kind == VALUE_STRING)
        return done;
    if (value.kind != VALUE_FUNCTION &&
        (value.kind != VALUE_NUMBER || (!is_of_state && operand->kind == NODE_NUMBER)))
        return error_at(error, operand->place,
                        "expected a function of the state, or a number that measures it") ||
               error_hint(error, "as in u^2 or max(u); moments are chosen with times [0, 0.1]");
    if (operands->count > 0 && operands->are_measures != (value.kind == VALUE_NUMBER))
        return error_at(error, operand->place, "functions and numbers cannot be shown together");
    operands->are_measures = value.kind == VALUE_NUMBER;
    operands->formulas[operands->count++] = operand;
    return true;
}

bool read_evolution_operands(Call *call, const Evolution *evolution, EvolutionOperands *operands)
{
    *operands = (EvolutionOperands){
        .formulas = ARENA_NEW(&call->evaluator.arena, const Node *, call->operand_count)};
    Replay replay = replay_begin(call->workspace);
    const Solution *state = replay_at(&replay, evolution_horizon(evolution) / 2);
    bool done = true;
    for (int i = 0; i < call->operand_count && done; i++)
        done = sort_operand(call, state, call->operands[i], operands);
    replay_end(&replay);
    return done;
}

static Times times_of_steps(Arena *arena, const Evolution *evolution, int most)
{
    const int stride = 1 + evolution->count / most;
    Times times = {0, ARENA_NEW(arena, double, evolution->count / stride + 2)};
    for (int k = 0; k < evolution->count; k++)
        if (k % stride == 0 || k + 1 == evolution->count)
            times.values[times.count++] = evolution->moments[k].time;
    return times;
}

bool read_times(Call *call, const Evolution *evolution, int usual, int most, Times *times)
{
    Evaluator *evaluator = &call->evaluator;
    const Node *node = option_syntax(call, "times");
    Value given = value_number(evolution->steps > 0 ? usual : 1);
    if (!node && usual == 0) {
        *times = times_of_steps(&evaluator->arena, evolution, most);
        return true;
    }
    if (node && !evaluate_data(evaluator, node, &given))
        return false;
    const double count = given.kind == VALUE_LIST     ? given.count
                         : given.kind == VALUE_NUMBER ? given.number
                                                      : NAN;
    if (node && !(count >= 1 && count <= most && count == floor(count)))
        return error_at(evaluator->error, node->place,
                        "times takes a count up to %d, or a list of as many times", most) ||
               error_hint(evaluator->error, "for one time, write times [0.5]");
    *times = (Times){(int)count, ARENA_NEW(&evaluator->arena, double, count)};
    if (given.kind != VALUE_LIST)
        evolution_even_times(evolution, times->count, times->values);
    for (int k = 0; node && given.kind == VALUE_LIST && k < given.count; k++) {
        if (given.items[k].kind != VALUE_NUMBER)
            return evaluator_refuse(evaluator, node, "a number", given.items[k]);
        times->values[k] = given.items[k].number;
        if (!check_time(evolution, times->values[k], node->place, evaluator->error))
            return false;
    }
    return true;
}
