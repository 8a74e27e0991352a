#include "library/session.h"

#include "base/batch.h"
#include "base/memory.h"
#include "lang/commands/table.h"
#include "lang/run/diagnostic.h"
#include "lang/workspace/undo.h"
#include "linalg/libraries.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static_assert((int)CBM_INTERRUPTION == CHANNEL_INTERRUPTION &&
                  (int)CBM_TRUE_COLOUR == SCREEN_TRUE_COLOUR,
              "the public numbers are the inner ones");

/* The host as a sink. */

static void write_lines(void *context, Channel channel, const char *lines)
{
    cbm_workspace *session = context;
    if (channel >= CHANNEL_ERROR)
        text_append(&session->error, lines);
    if (session->host.write)
        session->host.write(session->host.context, (cbm_channel)channel, lines);
}

static void show_progress(void *context, const char *line)
{
    const cbm_host *host = &((cbm_workspace *)context)->host;
    host->progress(host->context, line);
}

static void show_picture(void *context, const void *png, size_t length)
{
    const cbm_host *host = &((cbm_workspace *)context)->host;
    host->picture(host->context, png, length);
}

static bool flush_results(void *context, Error *error)
{
    const cbm_host *host = &((cbm_workspace *)context)->host;
    const char *failure = host->flush(host->context);
    return !failure || error_set(error, "%s", failure);
}

/* Pictures are drawn for no narrower a window, and gain nothing from a larger one. */
static Screen ask_screen(void *context, Channel channel)
{
    enum { LEAST_COLUMNS = 20, MOST_COLUMNS = 240, MOST_ROWS = 120 };
    const cbm_host *host = &((cbm_workspace *)context)->host;
    const cbm_screen own = host->screen(host->context, (cbm_channel)channel);
    Screen screen = DEFAULT_SCREEN;
    if (own.columns > 0 && own.rows > 0) {
        screen.columns = own.columns < LEAST_COLUMNS  ? LEAST_COLUMNS
                         : own.columns < MOST_COLUMNS ? own.columns
                                                      : MOST_COLUMNS;
        screen.rows = own.rows < MOST_ROWS ? own.rows : MOST_ROWS;
    }
    screen.kind = (ScreenKind)own.pictures;
    screen.has_colour = own.has_colour;
    return screen;
}

static bool writes_to(void *context, const char *path)
{
    const cbm_host *host = &((cbm_workspace *)context)->host;
    return host->writes_to(host->context, path);
}

static Sink sink_of(cbm_workspace *session)
{
    const cbm_host *host = &session->host;
    return (Sink){.write = write_lines,
                  .show_progress = host->progress ? show_progress : NULL,
                  .show_picture = host->picture ? show_picture : NULL,
                  .flush = host->flush ? flush_results : NULL,
                  .screen = host->screen ? ask_screen : NULL,
                  .writes_to = host->writes_to ? writes_to : NULL,
                  .context = session};
}

/* Workspaces. */

const char *cbm_version(void)
{
    return PACKAGE_VERSION;
}

void cbm_set_threads(int count)
{
    batch_set_threads(count > 0 ? count : 0);
}

cbm_workspace *cbm_open(const cbm_host *host)
{
    cbm_workspace *session = NEW(cbm_workspace, 1);
    const size_t first_size = offsetof(cbm_host, writes_to) + sizeof host->writes_to;
    if (host)
        memcpy(&session->host, host,
               host->size == 0             ? first_size
               : host->size < sizeof *host ? host->size
                                           : sizeof *host);
    session->workspace =
        workspace_create(&cbm_language, (Console){.sink = sink_of(session)}, &session->cancel);
    session->line = 1;
    session->own_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return session;
}

void cbm_close(cbm_workspace *workspace)
{
    if (!workspace)
        return;
    workspace_free(workspace->workspace);
    text_free(&workspace->error);
    arena_free(&workspace->results);
    if (workspace->own_locale)
        freelocale(workspace->own_locale);
    free(workspace);
}

void cbm_set_flags(cbm_workspace *workspace, unsigned flags)
{
    workspace->workspace->console.quiet = flags & CBM_QUIET;
    workspace->workspace->console.echo = flags & CBM_ECHO;
    if (flags & CBM_UNDO)
        undo_enable(workspace->workspace);
}

void cbm_interrupt(cbm_workspace *workspace)
{
    workspace->cancel = true;
}

const char *cbm_error(const cbm_workspace *workspace)
{
    return text_string(&workspace->error);
}

struct cbm_state {
    State state;
};

cbm_state *cbm_remember(cbm_workspace *workspace)
{
    return COPY(cbm_state, &(cbm_state){state_copy(&workspace->workspace->state)}, 1);
}

void cbm_swap(cbm_workspace *workspace, cbm_state *state)
{
    const State present = workspace->workspace->state;
    workspace->workspace->state = state->state;
    state->state = present;
}

void cbm_forget(cbm_state *state)
{
    if (state)
        state_free(&state->state);
    free(state);
}

/* Calls. */

/* In the host's locale, 0.5 might be read and written with a comma. */
void session_enter(cbm_workspace *session)
{
    session->cancel = false;
    session->workspace->flow = FLOW_ON;
    text_free(&session->error);
    session->hosts_locale = uselocale(session->own_locale);
    memory_reserve();
    libraries_borrow();
}

void session_leave(cbm_workspace *session)
{
    console_end_progress(&session->workspace->console);
    libraries_give_back();
    uselocale(session->hosts_locale);
}

void session_keep(cbm_workspace *session, Arena results)
{
    arena_free(&session->results);
    session->results = results;
}

cbm_status session_fail(cbm_workspace *session, const Error *error)
{
    diagnostic_print(&session->workspace->console, error);
    return error->interrupted ? CBM_INTERRUPTED : CBM_FAILED;
}

cbm_status session_succeed(cbm_workspace *session)
{
    return session->workspace->flow == FLOW_QUIT ? CBM_QUIT : CBM_OK;
}
