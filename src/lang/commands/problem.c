/* The commands that state a problem, or forget it. */
#include "lang/commands/handlers.h"

#include "lang/help/operand_words.h"
#include "lang/problem/declarations.h"
#include "lang/problem/domain_statement.h"

#include <stdlib.h>

bool command_domain(Call *call, Error *error)
{
    return domain_state(call->workspace, call->operands[0], error);
}

bool command_element(Call *call, Error *error)
{
    const Place word = call->operands[0]->place;
    for (int degree = 1; degree <= MAX_ELEMENT_DEGREE; degree++)
        if (place_reads(word, (char[]){'P', (char)('0' + degree), 0})) {
            workspace_edit(call->workspace)->element_degree = degree;
            workspace_edit(call->workspace)->element_is_chosen = true;
            return true;
        }
    error_at(error, word, "unknown element '%.*s'", PLACE_TEXT(word));
    error_hint(error, "the elements are P1, which is linear, to P%d; in three dimensions, to P%d",
               MAX_ELEMENT_DEGREE, MAX_ELEMENT_DEGREE_IN_SPACE);
    return error_suggest_operand(error, call->workspace->language->commands, OPERAND_ELEMENT);
}

bool command_declare(Call *call, Error *error)
{
    if (call->operand_count == 0)
        declarations_forget(call->workspace, call->command->name, NULL);
    for (int i = 0; i < call->operand_count; i++)
        if (!declare(call->workspace, call->command->name, call->operands[i], error))
            return false;
    return true;
}

bool command_reset(Call *call, Error *error)
{
    (void)error;
    Workspace *workspace = call->workspace;
    State *state = &workspace->state;
    if (!option_given(call, "problem") && !option_given(call, "all")) {
        if (state->study)
            study_reset(state->study);
        return true;
    }
    Definitions *given = workspace_edit(workspace);
    (option_given(call, "all") ? definitions_clear : definitions_clear_problem)(given);
    study_free(state->study);
    state->study = NULL;
    free(workspace->echo);
    free(workspace->notes);
    workspace->echo = workspace->notes = NULL;
    return true;
}
