/* The commands that serve someone at the prompt. */
#include "lang/commands/handlers.h"

#include "lang/help/help.h"
#include "lang/help/tutorial.h"
#include "lang/workspace/undo.h"

bool command_help(Call *call, Error *error)
{
    const Command *commands = call->workspace->language->commands;
    Text text = {0};
    if (call->operand_count == 0)
        help_print_overview(&text, commands);
    else if (!help_print_subject(&text, commands, call->operands[0], error))
        return false;
    console_print(&call->workspace->console, &text);
    text_free(&text);
    return true;
}

const Option tutorial_options[] = {{"stop", OPTION_FLAG, 0, .help = "leave the lesson"}, {0}};

bool command_tutorial(Call *call, Error *error)
{
    Workspace *workspace = call->workspace;
    double number = 0;
    if (option_given(call, "stop"))
        workspace->lesson = NULL;
    else if (call->operand_count == 0)
        tutorial_list_lessons(&workspace->console);
    if (call->operand_count == 0)
        return true;
    if (!evaluate_whole(&call->evaluator, call->operands[0], &number))
        return false;
    const LibraryFile *lesson = number >= 1 && number < 100 ? tutorial_lesson((int)number) : NULL;
    if (!lesson) {
        error_at(error, call->operands[0]->place, "there is no lesson %g", number);
        return error_hint(error, "'tutorial' lists them");
    }
    return tutorial_begin(workspace, lesson, error);
}

static void say_undone(const Workspace *workspace, Place entry)
{
    Text text = {0}, expected = {0};
    if (entry.source)
        text_printf(&text, "undo: took back %.*s%s", PLACE_TEXT(entry),
                    place_quoted_length(entry) < entry.end - entry.begin ? " ..." : "");
    else
        text_append(&text, "undo: took back what this entry had changed");
    if (tutorial_expected(workspace, &expected))
        text_printf(&text, "\n\n    type:  %s", text_string(&expected));
    console_say(&workspace->console, &text);
    text_free(&text);
    text_free(&expected);
}

bool command_undo(Call *call, Error *error)
{
    Place entry;
    if (!undo_last_change(call->workspace, &entry, error))
        return false;
    say_undone(call->workspace, entry);
    return true;
}

bool command_quit(Call *call, Error *error)
{
    (void)error;
    call->workspace->flow = FLOW_QUIT;
    return true;
}
