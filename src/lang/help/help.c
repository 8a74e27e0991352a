#include "lang/help/help.h"

#include "lang/eval/builtins.h"
#include "lang/help/operand_words.h"
#include "lang/help/topics.h"
#include "lang/source/library.h"
#include "lang/syntax/dialects.h"
#include "lang/workspace/coordinate_names.h"
#include "output/wording.h"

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

static void print_group(Text *text, const Command *commands, CommandGroup group)
{
    static const char *const titles[GROUP_COUNT] = {
        [GROUP_PROBLEM] = "the problem", [GROUP_SOLVING] = "solving", [GROUP_STEPS] = "by steps",
        [GROUP_RESULTS] = "results",     [GROUP_FILES] = "files",     [GROUP_SCRIPTS] = "scripts",
        [GROUP_PROMPT] = "the prompt"};
    Text names = {0};
    for (const Command *command = commands; command->name; command++)
        if (command->group == group)
            text_printf(&names, "%s%s", names.length > 0 ? ", " : "", command->name);
    print_row(text, 2, titles[group], text_string(&names));
    text_free(&names);
}

/* It fits a terminal of 24 lines, with the prompts before and after it. */
void help_print_overview(Text *text, const Command *commands)
{
    text_append(text, introduction);
    for (int group = 0; group < GROUP_COUNT; group++)
        print_group(text, commands, (CommandGroup)group);
    Text more = {0};
    text_append(&more, "'help solve' explains one command, and 'help carrier' shows a model of the "
                       "library. There is also help on ");
    for (const Topic *topic = topics; topic->name; topic++)
        text_printf(&more, "%s%s", topic->name, topic[1].name ? ", " : ".");
    text_append(text, "\n");
    text_append_wrapped(text, "", text_string(&more));
    text_free(&more);
}

static void print_command(Text *text, const Command *commands, const Command *command)
{
    Text usage = {0};
    command_print_usage(&usage, command);
    text_append_wrapped(text, "", text_string(&usage));
    text_free(&usage);
    text_append_wrapped(text, "  ", command->help);
    for (const Option *option = command->options; option && option->name; option++)
        if (option->help)
            print_row(text, 4, option->name, option->help);
    if (command->operand_kind == OPERAND_LIBRARY) {
        Text names = {0};
        vocabulary_print_operands(&names, commands, OPERAND_LIBRARY);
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

/* A model whole; of a file with procedures, what comes before them. */
static void print_library_file(Text *text, const LibraryFile *file)
{
    text_printf(text, "'use %s' runs this file of the standard library:\n\n", file->name);
    const char *gap = strstr(file->text, "\n\n");
    text_append_bytes(text, file->text, gap ? (size_t)(gap + 1 - file->text) : strlen(file->text));
}

/* A final s makes no difference. */
static bool reads_as(Place word, const char *name)
{
    Place singular = word;
    singular.end--;
    return place_reads(word, name) ||
           (place_start(word)[word.end - word.begin - 1] == 's' && place_reads(singular, name));
}

static const Topic *topic_claiming(Place word)
{
    for (const Topic *topic = topics; topic->name; topic++) {
        if (place_reads(word, topic->name))
            return topic;
        for (int i = 0; i < MAX_TOPIC_WORDS && topic->words[i]; i++)
            if (reads_as(word, topic->words[i]))
                return topic;
    }
    return NULL;
}

/* A built-in name that no topic claims is among the functions. */
static const Topic *topic_about(const Node *word)
{
    const Topic *topic = topic_claiming(word->place);
    if (topic || word->kind != NODE_NAME)
        return topic;
    const bool built_in = builtin_find(word->text) || dialect_function(word->text) ||
                          spelling_constant(word->text, NULL);
    for (topic = topics; built_in && topic->name; topic++)
        if (strcmp(topic->name, "functions") == 0)
            return topic;
    return NULL;
}

/* The first command that has an option of this name, or NULL. */
static const Command *command_with_option(const Command *commands, Place word)
{
    for (const Command *command = commands; command->name; command++)
        if (command_option_at(command, word))
            return command;
    return NULL;
}

bool help_print_subject(Text *text, const Command *commands, const Node *word, Error *error)
{
    const Command *command = command_at(commands, word->place),
                  *owner = command_with_option(commands, word->place);
    const Topic *topic = topic_about(word);
    const LibraryFile *file = library_file_at(word->place);
    if (command) {
        print_command(text, commands, command);
    } else if (topic) {
        print_topic(text, topic);
    } else if (file) {
        print_library_file(text, file);
    } else if (owner) {
        print_command(text, commands, owner);
    } else {
        error_at(error, word->place, "there is no help on '%.*s'", PLACE_TEXT(word->place));
        error_hint(error, "'help' lists the commands and the topics");
        return error_suggest_operand(error, commands, OPERAND_TOPIC);
    }
    return true;
}
