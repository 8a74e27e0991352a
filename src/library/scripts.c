/* Running whole texts. */
#include "library/session.h"

#include "base/memory.h"
#include "base/ranks.h"
#include "lang/run/run.h"
#include "lang/workspace/undo.h"

#include <stdlib.h>
#include <string.h>

static const Source *load_script(Arena *arena, const cbm_script *script, Error *error)
{
    if (script->text)
        return source_create(arena, script->name, script->text, strlen(script->text));
    if (script->stream)
        return source_from_stream(arena, script->name, script->stream, error);
    return source_from_file(arena, script->name, error);
}

/* A script must be the same on all ranks, but mpirun gives standard input to the first alone. */
static const Source *agree_on_script(Arena *arena, const cbm_script *script, const Source *own,
                                     Error *error)
{
    if (ranks_count() == 1 || !own)
        return own;
    if (!ranks_agree(NULL)) {
        progress_continue(NULL, error);
        return NULL;
    }
    int length = own->typed_length;
    ranks_copy(0, &length, sizeof length);
    char *text = ranks_is_first() ? arena_substring(arena, own->typed, (size_t)length)
                                  : ARENA_NEW(arena, char, length + 1);
    ranks_copy(0, text, (size_t)length);
    if (script->stream && own->typed_length == 0)
        return source_create(arena, own->name, text, (size_t)length);
    if (strcmp(text, own->typed) == 0)
        return own;
    error_set(error, "'%s' differs from rank 0's: all ranks must run the same script", own->name);
    return NULL;
}

/* All are read before any runs, since a later one may undo what an earlier one did. The first that
 * cannot be stays NULL. */
static void load_scripts(Workspace *workspace, const cbm_script *scripts, int count,
                         const Source **sources, Error *error)
{
    for (int i = 0; i < count; i++) {
        sources[i] = agree_on_script(&workspace->arena, &scripts[i],
                                     load_script(&workspace->arena, &scripts[i], error), error);
        if (!sources[i]) {
            ranks_agree(error->message);
            return;
        }
        undo_enable_for(workspace, sources[i]);
    }
}

static bool run_in_turn(Workspace *workspace, const Source *const *sources, int count,
                        bool more_follows, Error *error)
{
    const Error unread = *error;
    for (int i = 0; i < count && workspace->flow != FLOW_QUIT; i++) {
        *error = unread;
        workspace->sources_follow = i + 1 < count || more_follows;
        if (!sources[i] || !run_script(workspace, sources[i], error))
            return false;
        ranks_agree(NULL);
        if (!progress_continue(&workspace->progress, error))
            return false;
    }
    return true;
}

cbm_status cbm_run_scripts(cbm_workspace *workspace, const cbm_script *scripts, int count,
                           bool more_follows)
{
    session_enter(workspace);
    const Source **sources = NEW(const Source *, count);
    Error error = {0};
    load_scripts(workspace->workspace, scripts, count, sources, &error);
    const bool done = run_in_turn(workspace->workspace, sources, count, more_follows, &error);
    free((void *)sources);
    if (!done)
        ranks_agree(error.message);
    const cbm_status status =
        done ? session_succeed(workspace)
             : session_fail(workspace, workspace->cancel ? &(Error){.interrupted = true} : &error);
    session_leave(workspace);
    return status;
}

cbm_status cbm_run(cbm_workspace *workspace, const char *statements)
{
    return cbm_run_scripts(workspace, &(cbm_script){.name = "<text>", .text = statements}, 1, true);
}

cbm_status cbm_hold(cbm_workspace *workspace, const char *assignments)
{
    Workspace *inner = workspace->workspace;
    Names before = names_copy(&inner->state.given.names);
    const cbm_status status = cbm_run(workspace, assignments);
    const Names *after = &inner->state.given.names;
    for (int i = 0; i < after->count; i++)
        if (names_find(&before, after->items[i]->name) != after->items[i])
            names_set(&inner->held, meaning_share(after->items[i]));
    names_clear(&before);
    return status;
}
