/* Help, written from the table of commands. */
#include "lang/handlers.h"

static const char introduction[] = "State a problem as on a blackboard, then solve it:\n"
                                   "\n"
                                   "    domain [0, 1]\n"
                                   "    -u'' = 1 + u^4\n"
                                   "    u'(0) = u(1) = 0\n"
                                   "    solve\n"
                                   "\n";

static void print_overview(Text *text)
{
    text_append(text, introduction);
    for (const Command *command = commands; command->name; command++)
        text_printf(text, "  %-12s%s\n", command->name, command->help);
    text_append(text, "\n'help solve' says more about one command.\n");
}

static void print_command(Text *text, const Command *command)
{
    command_print_usage(text, command);
    text_printf(text, "\n  %s\n", command->help);
    for (const Option *option = command->options; option && option->name; option++)
        text_printf(text, "    %-13s%s\n", option->name, option->help);
    text_printf(text, "  example: %s\n", command->example);
}

bool command_help(Call *call, Error *error)
{
    Text text = {0};
    if (call->operand_count == 0) {
        print_overview(&text);
    } else {
        const Place word = call->operands[0]->place;
        if (!command_at(word))
            return command_refuse_unknown(word, error);
        print_command(&text, command_at(word));
    }
    console_print(&text);
    text_free(&text);
    return true;
}
