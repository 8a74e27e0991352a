/* Any bytes as a script: parses it, states its problem and expands that. */
#include "target.h"

#include "lang/commands/handlers.h"
#include "lang/commands/table.h"
#include "lang/problem/assignment.h"
#include "lang/problem/equality.h"
#include "lang/problem/prepare.h"
#include "lang/run/call.h"
#include "lang/run/diagnostic.h"

static bool states_problem(const Command *command)
{
    return command && (command->run == command_domain || command->run == command_element);
}

/* Passes over loops, branches, calls and all other commands. */
static bool state(Workspace *workspace, const Node *statement, Error *error)
{
    switch (statement->kind) {
    case NODE_EQUALITY:
        return run_equality(workspace, statement, error);
    case NODE_FORMULA:
    case NODE_PROCEDURE:
        return define_name(workspace, meaning_of_definition(statement, &workspace->locals),
                           statement->place, error);
    case NODE_COMMAND:
        return !states_problem(command_of(cbm_language.commands, statement)) ||
               run_command(workspace, statement, error);
    default:
        return true;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    const Console console = {.sink.write = write_to_log};
    Workspace *workspace = workspace_create(&cbm_language, console, NULL);
    const Source *source = source_create(&workspace->arena, "input", (const char *)bytes, length);
    Error error = {0};
    const Node *script = workspace_parse(workspace, source, &error);
    /* As at the prompt, work goes on after an error. */
    for (int i = 0; script && i < script->count; i++)
        if (!state(workspace, script->items[i], &error))
            diagnostic_print(&workspace->console, &error);
    if (!script || !workspace_study(workspace, &error))
        diagnostic_print(&workspace->console, &error);
    workspace_free(workspace);
    return 0;
}
