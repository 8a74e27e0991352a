#include "lang/run/call.h"

#include "lang/eval/resolve.h"

#include <math.h>
#include <string.h>

static bool read_option(Evaluator *evaluator, const Option *option, const Node *node, Value *value)
{
    *value = value_number(0);
    if (option->kind == OPTION_FLAG || option->kind == OPTION_FORMULA)
        return true;
    if (option->kind == OPTION_TEXT)
        return evaluate_data(evaluator, node->left, value) &&
               (value->kind == VALUE_STRING ||
                evaluator_refuse(evaluator, node->left, "text in quotes", *value));
    if (!evaluate_number(evaluator, node->left, &value->number))
        return false;
    const double number = value->number;
    if (option->kind == OPTION_NUMBER)
        return true;
    if (option->kind == OPTION_POSITIVE)
        return number > 0 || error_at(evaluator->error, node->left->place,
                                      "%s must be positive, not %.15g", option->name, number);
    return (number >= 0 && number <= option->most && number == floor(number)) ||
           error_at(evaluator->error, node->left->place,
                    "%s must be a whole number from 0 to %d, not %.15g", option->name, option->most,
                    number);
}

/* The word of an option as a name, if the user has one so; otherwise NULL. */
static const Node *as_users_name(Call *call, const Node *option)
{
    Node *name = ARENA_NEW(&call->evaluator.arena, Node, 1);
    *name = (Node){.kind = NODE_NAME, .place = option->place, .text = option->text};
    return is_users_name(&call->evaluator, name) ? name : NULL;
}

static bool read_arguments(Call *call)
{
    const Node *statement = call->statement;
    call->operands = ARENA_NEW(&call->evaluator.arena, const Node *, statement->count);
    for (int i = 0; i < statement->count; i++) {
        const Node *item = statement->items[i];
        if (item->kind != NODE_OPTION) {
            call->operands[call->operand_count++] = item;
            continue;
        }
        const Option *option = command_option_at(call->command, node_word(item));
        const Node *name = option->yields && !item->left ? as_users_name(call, item) : NULL;
        if (name) {
            call->operands[call->operand_count++] = name;
            continue;
        }
        const ptrdiff_t position = option - call->command->options;
        call->options[position] = item;
        if (option->kind == OPTION_FLAG && item->left) /* as in plot mesh "f.png" */
            call->operands[call->operand_count++] = item->left;
        if (!read_option(&call->evaluator, option, item, &call->values[position]))
            return false;
    }
    return true;
}

/* A misspelt option with no literal after it reads as an operand, and fails as a name. */
static void suggest_option(const Call *call, Error *error)
{
    for (int i = 0; i < call->statement->count; i++) {
        const Node *word = call->statement->items[i];
        if (word->kind == NODE_NAME && place_contains(word->place, error->place) &&
            !workspace_find(call->workspace, word->text)) {
            error_suggest_option(error, call->command);
            return;
        }
    }
}

bool run_command(Workspace *workspace, const Node *statement, Error *error)
{
    const Command *command = command_of(workspace->language->commands, statement);
    if (statement->kind == NODE_APPLY && !command_check(command, statement, error))
        return false;
    Call call = {.workspace = workspace,
                 .command = command,
                 .statement = statement,
                 .evaluator = evaluator_start(workspace, error)};
    workspace->changed = workspace->changed || call.command->changes_study;
    workspace->is_aside = workspace->depth == 1 && command->group == GROUP_PROMPT;
    const bool done = read_arguments(&call) && call.command->run(&call, error);
    if (!done)
        suggest_option(&call, error);
    evaluator_finish(&call.evaluator);
    return done;
}

/* The option's position in the table if it was given, or -1. */
static int given_position(const Call *call, const char *name)
{
    for (int i = 0; i < MAX_OPTIONS; i++)
        if (call->options[i] && strcmp(call->command->options[i].name, name) == 0)
            return i;
    return -1;
}

bool option_given(const Call *call, const char *name)
{
    return given_position(call, name) >= 0;
}

double option_number(const Call *call, const char *name, double otherwise)
{
    const int position = given_position(call, name);
    return position < 0 ? otherwise : call->values[position].number;
}

const Node *option_syntax(const Call *call, const char *name)
{
    const int position = given_position(call, name);
    return position < 0 ? NULL : call->options[position]->left;
}

const char *option_text(const Call *call, const char *name)
{
    const int position = given_position(call, name);
    return position < 0 ? NULL : call->values[position].string;
}
