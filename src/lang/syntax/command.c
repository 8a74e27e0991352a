#include "lang/syntax/command.h"

#include <limits.h>

const Command *command_at(const Command *commands, Place word)
{
    for (const Command *command = commands; command->name; command++)
        if (place_reads(word, command->name))
            return command;
    return NULL;
}

const Option *command_option_at(const Command *command, Place word)
{
    for (const Option *option = command->options; option && option->name; option++)
        if (place_reads(word, option->name))
            return option;
    return NULL;
}

const Command *command_of(const Command *commands, const Node *statement)
{
    return command_at(commands, statement->kind == NODE_APPLY ? statement->left->place
                                                              : node_word(statement));
}

void vocabulary_add_commands(Vocabulary *vocabulary, const Command *commands)
{
    for (const Command *command = commands; command->name; command++)
        vocabulary_add(vocabulary, command->name);
}

void vocabulary_add_options(Vocabulary *vocabulary, const Command *command)
{
    for (const Option *option = command->options; option && option->name; option++)
        vocabulary_add(vocabulary, option->name);
}

bool error_suggest_option(Error *error, const Command *command)
{
    Vocabulary vocabulary = {0};
    vocabulary_add_options(&vocabulary, command);
    return error_suggest(error, &vocabulary);
}

void command_print_usage(Text *text, const Command *command)
{
    static const char *const values[] = {
        [OPTION_FLAG] = "",     [OPTION_WHOLE] = " N",       [OPTION_POSITIVE] = " X",
        [OPTION_NUMBER] = " X", [OPTION_TEXT] = " \"TEXT\"", [OPTION_FORMULA] = " EXPR"};
    text_append(text, command->name);
    if (command->operands)
        text_printf(text, " %s", command->operands);
    for (const Option *option = command->options; option && option->name; option++)
        if (option->help)
            text_printf(text, "%s%s%s", option == command->options ? " [" : ", ", option->name,
                        values[option->kind]);
    text_append(text, command->options ? "]" : "");
}

static bool hint_usage(const Command *command, Error *error)
{
    Text usage = {0};
    command_print_usage(&usage, command);
    error_hint(error, "write %s, as in: %s", text_string(&usage), command->example);
    text_free(&usage);
    return error_suggest_option(error, command);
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
        for (int k = 0; item->kind != NODE_OPTION && operands > 0 && command->options &&
                        command->options[k].name;
             k++)
            seen[k] = seen[k] && !command->options[k].repeats;
        if (item->kind != NODE_OPTION && ++operands > command->most_operands)
            return error_at(error, item->place, "%s does not expect '%.*s' here", command->name,
                            PLACE_TEXT(item->place));
    }
    return operands >= command->least_operands ||
           error_at(error, statement->place, "%s needs an argument", command->name);
}

bool command_check(const Command *command, const Node *statement, Error *error)
{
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
