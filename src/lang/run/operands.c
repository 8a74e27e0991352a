#include "lang/run/operands.h"

#include "lang/eval/resolve.h"
#include "lang/eval/results.h"

/* Marks the solutions whose numbers a value holds, by their positions in the set. */
static bool mark_numbered(Evaluator *evaluator, const Node *node, Value value, const Study *study,
                          bool *marked)
{
    if (value.kind == VALUE_LIST) {
        for (int i = 0; i < value.count; i++)
            if (!mark_numbered(evaluator, node, value.items[i], study, marked))
                return false;
        return true;
    }
    if (value.kind != VALUE_NUMBER)
        return evaluator_refuse(evaluator, node, "the number of a solution", value);
    const Solution *solution =
        solution_numbered(study, value.number, node->place, evaluator->error);
    for (int i = 0; i < study->solutions.count; i++)
        marked[i] = marked[i] || study->solutions.items[i] == solution;
    return solution != NULL;
}

/* Marks the solutions that meet a condition, or else those that it gives the numbers of. */
static bool mark_operand(Evaluator *evaluator, const Node *node, const Study *study, bool *marked)
{
    for (int i = 0; i < study->solutions.count; i++) {
        Value value;
        evaluator->subject = (Subject){
            .given = true, .number = study->solutions.items[i]->number, .place = node->place};
        if (!evaluate_data(evaluator, node, &value))
            return false;
        if (!value.is_truth && !evaluator->subject.used)
            return mark_numbered(evaluator, node, value, study, marked);
        if (!value.is_truth)
            return evaluator_refuse(evaluator, node, "a condition, such as min(u) > 0", value);
        marked[i] = marked[i] || value.number != 0;
    }
    return true;
}

const bool *choose_solutions(Call *call, const Study *study)
{
    bool *marked = ARENA_NEW(&call->evaluator.arena, bool, study->solutions.count);
    for (int i = 0; i < call->operand_count; i++) {
        const Node *operand = call->operands[i];
        if (operand->kind == NODE_BINDING)
            continue;
        if (call->operand_count > 1 && node_is_condition(operand)) {
            error_at(call->evaluator.error, operand->place, "a comma cannot join conditions");
            error_hint(call->evaluator.error, "join them with 'and' or 'or'");
            return NULL;
        }
        const bool done = operand->kind == NODE_NUMBER
                              ? mark_numbered(&call->evaluator, operand,
                                              value_number(operand->number), study, marked)
                              : mark_operand(&call->evaluator, operand, study, marked);
        if (!done)
            return NULL;
    }
    return marked;
}

/* The unknown that an operand is for, or -1. */
static int field_of(const Call *call, const Survey *survey, const Node *operand)
{
    Error *error = call->evaluator.error;
    const bool is_named = operand->kind == NODE_BINDING;
    const char *name = is_named ? operand->left->text : NULL;
    const int number = name ? definitions_find_number(&call->workspace->state.given, name) : -1;
    const int field = number >= 0 ? survey->count + number : name ? survey_find(survey, name) : 0;
    if (field >= 0 && (is_named || survey->count == 1))
        return field;
    if (is_named)
        error_at(error, operand->left->place, "'%s' is not an unknown", name);
    else
        error_at(error, operand->place, "a formula for which unknown?");
    error_hint(error, "write %s %s = ...", call->command->name, survey->unknowns[0].name);
    return -1;
}

bool read_field_formula(Call *call, const Node *operand, const Expr **formulas)
{
    Evaluator *evaluator = &call->evaluator;
    const Node *formula = operand->kind == NODE_BINDING ? operand->right : operand;
    const int field = field_of(call, evaluator_survey(evaluator), operand);
    if (field < 0)
        return false;
    if (formulas[field])
        return error_at(evaluator->error, operand->place, "this unknown has a formula already");
    if (!evaluate_function(evaluator, formula, &formulas[field]))
        return error_blame(evaluator->error, formula->place);
    formulas[field] = expr_placed(&evaluator->arena, formulas[field], formula->place);
    return true;
}

bool depends_on_subject(const Evaluator *evaluator, Value function, const Study *study)
{
    return evaluator->subject.used ||
           (evaluator->subject.given && !(function.expr->uses & USES_FIELD) &&
            model_is_stretched(study_model(study)));
}

void set_subject(Evaluator *evaluator, const Solution *solution, const Node *user)
{
    evaluator->subject = (Subject){
        .given = solution != NULL, .number = solution ? solution->number : 0, .place = user->place};
}

bool formula_quantity(Evaluator *evaluator, const Node *formula, const Solution *subject,
                      Quantity *quantity)
{
    const Expr *expr = NULL;
    set_subject(evaluator, subject, formula);
    return evaluate_function(evaluator, formula, &expr) &&
           evaluator_quantity(evaluator, formula, expr, quantity);
}

bool formula_at_nodes(Workspace *workspace, const Node *formula, const Solution *subject,
                      double *values, Error *error)
{
    Evaluator evaluator = evaluator_start(workspace, error);
    Quantity quantity;
    const bool done = formula_quantity(&evaluator, formula, subject, &quantity) &&
                      quantity_at_nodes(&quantity, values, 1, error);
    evaluator_finish(&evaluator);
    return done || error_blame(error, formula->place);
}

const char *operand_text(Arena *arena, const Node *operand)
{
    return arena_substring(arena, place_start(operand->place),
                           (size_t)(operand->place.end - operand->place.begin));
}
