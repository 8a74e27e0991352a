/* Help, written from the tables of commands and of topics. */
#include "lang/handlers.h"

#include "lang/builtins.h"
#include "lang/spelling.h"
#include "lang/topics.h"
#include "lang/vocabulary.h"

#include <string.h>

static const char introduction[] = "State a problem as on a blackboard, then solve it:\n"
                                   "\n"
                                   "    domain [0, 1]\n"
                                   "    -u'' = 1 + u^4\n"
                                   "    u'(0) = u(1) = 0\n"
                                   "    solve\n"
                                   "\n";

static void print_row(Text *text, int indent, const char *name, const char *help)
{
    Text lead = {0};
    text_printf(&lead, "%*s%-11s  ", indent, "", name);
    text_append_wrapped(text, text_string(&lead), help);
    text_free(&lead);
}

static void print_overview(Text *text)
{
    text_append(text, introduction);
    for (const Command *command = commands; command->name; command++)
        print_row(text, 2, command->name, command->help);
    text_append(text, "\n'help solve' says more about one command. There is also help on\n");
    for (const Topic *topic = topics; topic->name; topic++)
        text_printf(text, "%s%s", topic->name, topic[1].name ? ", " : ".\n");
}

static void print_command(Text *text, const Command *command)
{
    Text usage = {0};
    command_print_usage(&usage, command);
    text_append_wrapped(text, "", text_string(&usage));
    text_free(&usage);
    text_append_wrapped(text, "  ", command->help);
    for (const Option *option = command->options; option && option->name; option++)
        print_row(text, 4, option->name, option->help);
    if (command->operand_kind == OPERAND_LIBRARY) {
        Text names = {0};
        vocabulary_print_operands(&names, OPERAND_LIBRARY);
        print_row(text, 4, "NAME", text_string(&names));
        text_free(&names);
    }
    text_append_wrapped(text, "  example: ", command->example);
}

static void print_topic(Text *text, const Topic *topic)
{
    text_printf(text, "%s\nexample:\n", topic->text);
    text_append_wrapped(text, "    ", topic->example);
}

/* A built-in name that no topic claims is among the functions. */
static const Topic *topic_about(const char *word)
{
    for (const Topic *topic = topics; topic->name; topic++) {
        if (strcmp(word, topic->name) == 0)
            return topic;
        for (int i = 0; i < MAX_TOPIC_WORDS && topic->words[i]; i++)
            if (strcmp(word, topic->words[i]) == 0)
                return topic;
    }
    const bool built_in =
        builtin_find(word) || function_find(word) >= 0 || spelling_constant(word, NULL);
    return built_in ? topic_about("functions") : NULL;
}

static bool print_subject(Text *text, const Node *word, Error *error)
{
    const Command *command = command_at(word->place);
    const Topic *topic = word->kind == NODE_NAME ? topic_about(word->text) : NULL;
    if (command) {
        print_command(text, command);
    } else if (topic) {
        print_topic(text, topic);
    } else {
        error_at(error, word->place, "there is no help on '%.*s'", PLACE_TEXT(word->place));
        error_hint(error, "'help' lists the commands and the topics");
        return error_suggest_operand(error, OPERAND_TOPIC);
    }
    return true;
}

bool command_help(Call *call, Error *error)
{
    Text text = {0};
    if (call->operand_count == 0)
        print_overview(&text);
    else if (!print_subject(&text, call->operands[0], error))
        return false;
    console_print(&text);
    text_free(&text);
    return true;
}
