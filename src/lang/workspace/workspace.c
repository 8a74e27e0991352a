#include "lang/workspace/workspace.h"

#include "base/memory.h"
#include "lang/parse/parse.h"
#include "lang/workspace/undo.h"

#include <stdlib.h>

State state_copy(const State *state)
{
    State copy = *state;
    copy.given = definitions_copy(&state->given);
    copy.domain = domain_copy(&state->domain);
    copy.study = state->study ? study_copy(state->study) : NULL;
    return copy;
}

void state_free(State *state)
{
    definitions_clear(&state->given);
    domain_free(&state->domain);
    study_free(state->study);
    state->study = NULL;
}

Workspace *workspace_create(const Language *language, Console console, const atomic_bool *cancel)
{
    Workspace *workspace = NEW(Workspace, 1);
    workspace->language = language;
    workspace->state.given = definitions_empty();
    workspace->console = console;
    workspace->progress = (Progress){
        .cancel = cancel, .show = console.sink.show_progress, .context = console.sink.context};
    return workspace;
}

void workspace_free(Workspace *workspace)
{
    state_free(&workspace->state);
    undo_free(workspace->undo);
    names_clear(&workspace->counters);
    names_clear(&workspace->held);
    arena_free(&workspace->arena);
    free(workspace->echo);
    free(workspace->notes);
    free(workspace);
}

void workspace_restore(Workspace *workspace, State state)
{
    state_free(&workspace->state);
    workspace->state = state;
    workspace->changed = true;
}

const Node *workspace_parse(Workspace *workspace, const Source *source, Error *error)
{
    return parse_source(&workspace->arena, workspace->language->commands, source, error);
}

void workspace_record(Workspace *workspace, Place statement)
{
    Entered *entered = ARENA_NEW(&workspace->arena, Entered, 1);
    *entered = (Entered){statement, workspace->entered};
    workspace->entered = entered;
}

Definitions *workspace_edit(Workspace *workspace)
{
    workspace->state.checked = false;
    workspace->changed = true;
    return &workspace->state.given;
}

Meaning *workspace_find(const Workspace *workspace, const char *name)
{
    Meaning *meaning = names_find(&workspace->locals, name);
    if (!meaning)
        meaning = names_find(&workspace->counters, name);
    return meaning ? meaning : names_find(&workspace->state.given.names, name);
}

const char *workspace_string(const Workspace *workspace, const Node *node)
{
    if (node->kind == NODE_STRING)
        return node->text;
    const Meaning *meaning = node->kind == NODE_NAME ? workspace_find(workspace, node->text) : NULL;
    return meaning && meaning->value.kind == VALUE_STRING ? meaning->value.string : NULL;
}

typedef struct Warned {
    Place place;
    const struct Warned *earlier;
} Warned;

void workspace_warn(Workspace *workspace, Place place, const Text *warning)
{
    for (const Warned *old = workspace->warned; old; old = old->earlier)
        if (place_contains(old->place, place) && place_contains(place, old->place))
            return;
    Warned *warned = ARENA_NEW(&workspace->arena, Warned, 1);
    *warned = (Warned){place, workspace->warned};
    workspace->warned = warned;
    console_warn(&workspace->console, "%s:%d: %s", place.source->name, place_line(place),
                 text_string(warning));
}
