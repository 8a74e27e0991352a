#include "repl/prompt.h"

#include "base/memory.h"
#include "lang/help/tutorial.h"
#include "lang/parse/parse.h"
#include "lang/run/diagnostic.h"
#include "lang/run/run.h"
#include "lang/run/transcript.h"
#include "lang/source/encoding.h"
#include "lang/workspace/undo.h"
#include "method/study/study.h"
#include "repl/hints.h"
#include "repl/history.h"
#include "repl/interrupt.h"
#include "repl/line.h"
#include "repl/tab.h"

#include <string.h>

typedef struct {
    Workspace *workspace;
    Text typed; /* one entry, or several that were pasted */
    int line;   /* the number of the next */
    Hints hints;
} Session;

static const char *skip_space(const char *text)
{
    return text + strspn(text, " \t\r\n");
}

/* Reads lines until they make whole statements, or are wrong. */
static LineOutcome read_statements(Session *session)
{
    Text *typed = &session->typed, lesson_line = {0};
    tutorial_expected(session->workspace, &lesson_line);
    LineOutcome outcome = line_read(FIRST_PROMPT, text_string(&lesson_line), typed);
    text_free(&lesson_line);
    while (outcome == LINE_READ &&
           parse_needs_more(session->workspace->language->commands, text_string(typed)))
        outcome = line_read(NEXT_PROMPT, "", typed);
    history_add(text_string(typed));
    return outcome == LINE_END_OF_INPUT && typed->length > 0 ? LINE_READ : outcome;
}

static void say_what_is_kept(const Workspace *workspace)
{
    const Study *study = workspace->state.study;
    if (!workspace->state.checked)
        return;
    Text kept = {0};
    if (study->diagram && study->diagram_is_latest) {
        text_printf(&kept, "the diagram, with %d branch%s", study->diagram->branch_count,
                    study->diagram->branch_count == 1 ? "" : "es");
    } else if (study->solutions.count > 0) {
        text_printf(&kept, "level %d, with ", study->level);
        text_append_counted(&kept, study->solutions.count, "solution");
        text_append(&kept, study->verdict.given ? "" : "; some may be missing, or spurious");
    } else {
        text_append(&kept, "the problem; no solution had been found yet");
    }
    console_warn(&workspace->console, "kept %s", text_string(&kept));
    text_free(&kept);
}

/* An error takes back the whole entry. An interruption keeps the work that was finished. */
static bool run_entry(Workspace *workspace, const Source *source)
{
    Error error = {0};
    entry_begin(workspace, (Place){source, 0, source->length});
    const bool done = run_source(workspace, source, &error);
    if (!done)
        diagnostic_print(&workspace->console, &error);
    if (!done && !error.interrupted) {
        entry_take_back(workspace);
        return false;
    }
    entry_commit(workspace);
    if (done)
        tutorial_notice(workspace, source->text);
    else if (workspace->changed)
        say_what_is_kept(workspace);
    return done;
}

/* Makes a source of the first entry of the text, and moves past it. */
static const Source *take_entry(Session *session, const char **text)
{
    const int length = parse_entry_length(session->workspace->language->commands, *text);
    Source *source = source_create(&session->workspace->arena, "<prompt>", *text, (size_t)length);
    source->first_line = session->line;
    session->line = place_line((Place){source, source->length, source->length}) + 1;
    *text += length + ((*text)[length] == '\n');
    return source;
}

/* What was pasted after a failed entry counted on it, and so does not run. */
static void run_typed(Session *session)
{
    Workspace *workspace = session->workspace;
    const bool paste_goes_on = line_is_waiting();
    Text decoded = {0};
    encoding_decode(&decoded, text_string(&session->typed), (size_t)session->typed.length);
    const char *rest = text_string(&decoded);
    bool done = true, changed = false;
    while (done && *skip_space(rest) && workspace->flow != FLOW_QUIT) {
        done = run_entry(workspace, take_entry(session, &rest));
        changed = changed || workspace->changed;
    }
    if (!done && paste_goes_on)
        line_discard_waiting();
    if (!done && (paste_goes_on || *skip_space(rest)))
        console_warn(&workspace->console, "the rest of what was pasted did not run");
    if (done && changed && !paste_goes_on && workspace->flow != FLOW_QUIT)
        hints_offer(&session->hints, workspace);
    text_free(&decoded);
}

static void greet(const Console *console)
{
    Text greeting = {0};
    text_append(&greeting,
                PACKAGE_STRING ". Type 'help' or 'tutorial' to begin, and 'quit' to leave.");
    console_say(console, &greeting);
    text_free(&greeting);
}

void prompt_run(Workspace *workspace, void (*last_resort)(void))
{
    Session session = {.workspace = workspace, .line = 1};
    workspace->interactive = true;
    undo_enable(workspace);
    history_load();
    tab_install(workspace, &session.typed);
    greet(&workspace->console);
    LineOutcome outcome = LINE_READ;
    while (outcome != LINE_END_OF_INPUT && workspace->flow != FLOW_QUIT) {
        memory_reserve(last_resort);
        interrupt_take();
        console_end_progress(&workspace->console);
        outcome = read_statements(&session);
        if (outcome == LINE_READ)
            run_typed(&session);
        text_free(&session.typed);
    }
}
