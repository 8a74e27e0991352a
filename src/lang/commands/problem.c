/* The commands that state a problem, or forget it. */
#include "lang/commands/handlers.h"

#include "lang/help/operand_words.h"
#include "lang/problem/domain_statement.h"

#include <stdlib.h>

bool command_domain(Call *call, Error *error)
{
    return domain_state(call->workspace, call->operands[0], error);
}

bool command_element(Call *call, Error *error)
{
    const Place word = call->operands[0]->place;
    if (!place_reads(word, "P1") && !place_reads(word, "P2")) {
        error_at(error, word, "unknown element '%.*s'", PLACE_TEXT(word));
        error_hint(error, "the elements are P1, which is linear, and P2, quadratic");
        return error_suggest_operand(error, call->workspace->language->commands, OPERAND_ELEMENT);
    }
    workspace_edit(call->workspace)->element_degree = place_reads(word, "P1") ? 1 : 2;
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
