/* A new part of the state becomes one more member: in write_state, and in read_state, where its
 * absence must be no error. */
#include "lang/save/saved_workspace.h"

#include "files/archive.h"
#include "files/saved_study.h"
#include "lang/problem/prepare.h"
#include "lang/save/saved_definitions.h"

/* A quiet workspace in which to prepare a state. It borrows the arena until draft_close. */
static Workspace *draft_open(Workspace *workspace)
{
    const Console quiet = {.sink = workspace->console.sink, .quiet = true};
    Workspace *draft = workspace_create(workspace->language, quiet, workspace->progress.cancel);
    draft->arena = workspace->arena;
    draft->warned = workspace->warned;
    return draft;
}

static void draft_close(Workspace *draft, Workspace *workspace)
{
    workspace->arena = draft->arena;
    workspace->warned = draft->warned;
    draft->arena = (Arena){0};
    workspace_free(draft);
}

static bool write_state(const State *state, const char *path, Error *error)
{
    Buffer buffer = archive_start();
    put_definitions(&buffer, "definitions", &state->given);
    if (state->study)
        put_study(&buffer, "study", state->study);
    return archive_write(&buffer, path, error);
}

/* A study is saved as that of the present definitions. They need not make a sound problem, unless
 * solutions would be lost. */
static bool settle(Workspace *draft, Error *error)
{
    State *state = &draft->state;
    if (!state->study || workspace_study(draft, error))
        return true;
    if (error->interrupted)
        return false;
    if (state->study->solutions.count + state->study->guesses.count > 0)
        return error_hint(error, "solutions are saved with their problem, so mend it first; or "
                                 "forget them with reset");
    study_free(state->study);
    state->study = NULL;
    return true;
}

bool workspace_save(Workspace *workspace, const char *path, Error *error)
{
    Workspace *draft = draft_open(workspace);
    workspace_restore(draft, state_copy(&workspace->state));
    const bool done = settle(draft, error) && write_state(&draft->state, path, error);
    draft_close(draft, workspace);
    return done;
}

static bool read_study(Record record, Workspace *draft)
{
    Error *error = record.reading->error;
    Study *study = workspace_study(draft, error);
    if (study)
        return record_study(record, study, &draft->progress);
    const Error cause = *error;
    return !cause.interrupted && record_refuse(record, "its problem is unsound: %s", cause.message);
}

static bool read_state(Record record, const char *origin, Workspace *draft)
{
    Record study;
    if (!record_definitions(record_require(record, "definitions"), &draft->arena,
                            draft->language->commands, origin, &draft->state.given))
        return false;
    return record_find(record, "study", &study) ? read_study(study, draft)
                                                : !record.reading->failed;
}

bool workspace_load(Workspace *workspace, const char *origin, const uint8_t *bytes, size_t length,
                    Error *error)
{
    Reading reading = {.error = error};
    Record record;
    if (!archive_open(bytes, length, &reading, &record))
        return false;
    Workspace *draft = draft_open(workspace);
    const bool done = read_state(record, origin, draft);
    if (done) {
        workspace_restore(workspace, state_copy(&draft->state));
        workspace_edit(workspace); /* so that the problem is echoed when it is next used */
    }
    draft_close(draft, workspace);
    return done;
}
