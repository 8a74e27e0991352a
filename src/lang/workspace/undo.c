#include "lang/workspace/undo.h"

#include "base/memory.h"
#include "lang/syntax/tokens.h"

#include <stdlib.h>
#include <string.h>

enum { UNDO_DEPTH = 20 };

/* How things stood before an entry. */
typedef struct {
    State state;
    const char *lesson;
    Place entry;
    const Entered *entered;
} Snapshot;

struct Undo {
    int count;
    Snapshot past[UNDO_DEPTH]; /* oldest first */
    Snapshot start;            /* of the running entry */
    int undone; /* by the running entry; they stay in `past` until it ends, since it may fail */
};

void undo_enable(Workspace *workspace)
{
    if (workspace->undo)
        return;
    workspace->undo = NEW(Undo, 1);
    entry_begin(workspace, (Place){0});
}

void undo_enable_for(Workspace *workspace, const Source *source)
{
    Token *tokens = tokens_scan(source);
    for (const Token *token = tokens; token->place.begin < source->length; token++)
        if (place_reads(token->place, "undo"))
            undo_enable(workspace);
    free(tokens);
}

void undo_free(Undo *undo)
{
    if (!undo)
        return;
    for (int i = 0; i < undo->count; i++)
        state_free(&undo->past[i].state);
    state_free(&undo->start.state);
    free(undo);
}

void entry_begin(Workspace *workspace, Place text)
{
    Undo *undo = workspace->undo;
    workspace->changed = false;
    if (!undo)
        return;
    state_free(&undo->start.state);
    undo->start =
        (Snapshot){state_copy(&workspace->state), workspace->lesson, text, workspace->entered};
}

/* Takes over the start's state. */
static void remember_start(Undo *undo)
{
    if (undo->count == UNDO_DEPTH) {
        state_free(&undo->past[0].state);
        memmove(undo->past, undo->past + 1, (size_t)--undo->count * sizeof(Snapshot));
    }
    undo->past[undo->count++] = undo->start;
    undo->start = (Snapshot){0};
}

void entry_commit(Workspace *workspace)
{
    Undo *undo = workspace->undo;
    if (!undo)
        return;
    /* What an entry does after `undo` starts from the state that came back. */
    const Place entry = undo->start.entry;
    for (; undo->undone > 0; undo->undone--) {
        state_free(&undo->start.state);
        undo->start = undo->past[--undo->count];
    }
    undo->start.entry = entry;
    if (workspace->changed)
        remember_start(undo);
    state_free(&undo->start.state);
}

static void return_to(Workspace *workspace, const Snapshot *snapshot)
{
    workspace_restore(workspace, state_copy(&snapshot->state));
    workspace->lesson = snapshot->lesson;
    workspace->entered = snapshot->entered;
    workspace->changed = false;
}

void entry_take_back(Workspace *workspace)
{
    return_to(workspace, &workspace->undo->start);
    workspace->undo->undone = 0;
    entry_commit(workspace);
}

bool undo_last_change(Workspace *workspace, Place *entry, Error *error)
{
    Undo *undo = workspace->undo;
    const bool own_work = workspace->changed;
    if (!undo || (!own_work && undo->undone == undo->count)) {
        error_set(error, "there is nothing to undo");
        return error_hint(error, "undo takes back changes, up to the last %d", UNDO_DEPTH);
    }
    undo->undone += !own_work;
    const Snapshot *before = undo->undone ? &undo->past[undo->count - undo->undone] : &undo->start;
    return_to(workspace, before);
    *entry = own_work ? (Place){0} : before->entry;
    return true;
}
