#include "lang/arguments.h"

#include "lang/vocabulary.h"

#include <limits.h>
#include <math.h>
#include <string.h>

void command_print_usage(Text *text, const Command *command)
{
    static const char *const values[] = {
        [OPTION_FLAG] = "",     [OPTION_WHOLE] = " N",       [OPTION_POSITIVE] = " X",
        [OPTION_NUMBER] = " X", [OPTION_TEXT] = " \"TEXT\"", [OPTION_FORMULA] = " EXPR"};
    text_append(text, command->name);
    if (command->operands)
        text_printf(text, " %s", command->operands);
    for (const Option *option = command->options; option && option->name; option++)
        text_printf(text, "%s%s%s%s", option == command->options ? " [" : ", ", option->name,
                    values[option->kind], option[1].name ? "" : "]");
}

static bool hint_usage(const Command *command, Error *error)
{
    Text usage = {0};
    command_print_usage(&usage, command);
    error_hint(error, "write %s, as in: %s", text_string(&usage), command->example);
    text_free(&usage);
    return error_suggest_option(error, command);
}

static const Command *command_of(const Node *statement)
{
    return command_at(statement->kind == NODE_APPLY ? statement->left->place
                                                    : node_word(statement));
}

static bool check_option(const Command *command, const Node *node, bool *seen, Error *error)
{
    const Option *option = command_option_at(command, node_word(node));
    if (!option)
        return error_at(error, node_word(node), "%s has no option '%s'", command->name, node->text);
    if (seen[option - command->options])
        return error_at(error, node->place, "the option '%s' is given twice", node->text);
    seen[option - command->options] = true;
    if ((option->kind == OPTION_FLAG) == (node->left == NULL) ||
        (node->left && command->most_operands == INT_MAX))
        return true;
    return error_at(error, node->place, "the option '%s' %s", node->text,
                    node->left ? "takes no value" : "needs a value");
}

static bool check_form(const Command *command, const Node *statement, Error *error)
{
    bool seen[MAX_OPTIONS] = {0};
    int operands = 0;
    for (int i = 0; i < statement->count; i++) {
        const Node *item = statement->items[i];
        if (item->kind == NODE_OPTION && !check_option(command, item, seen, error))
            return false;
        operands += item->kind == NODE_OPTION && item->left &&
                    command_option_at(command, node_word(item))->kind == OPTION_FLAG;
        if (item->kind != NODE_OPTION && ++operands > command->most_operands)
            return error_at(error, item->place, "%s does not expect '%.*s' here", command->name,
                            PLACE_TEXT(item->place));
    }
    return operands >= command->least_operands ||
           error_at(error, statement->place, "%s needs an argument", command->name);
}

bool arguments_check(const Node *statement, Error *error)
{
    const Command *command = command_of(statement);
    if (!check_form(command, statement, error))
        return hint_usage(command, error);
    for (int i = 0; i < statement->count && !command->takes_bindings; i++) {
        if (statement->items[i]->kind == NODE_BINDING) {
            error_at(error, statement->items[i]->place, "%s cannot set a name", command->name);
            return command->operand_kind == OPERAND_VALUE
                       ? error_hint(error, "to compare two values, write ==")
                       : hint_usage(command, error);
        }
    }
    return true;
}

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
    if (statement->kind == NODE_APPLY && !arguments_check(statement, error))
        return false;
    Call call = {.workspace = workspace,
                 .command = command_of(statement),
                 .statement = statement,
                 .evaluator = evaluator_start(workspace, error)};
    workspace->changed = workspace->changed || call.command->changes_study;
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
