#include "repl/prompt.h"

#include "base/memory.h"
#include "lang/diagnostic.h"
#include "lang/parse.h"
#include "lang/run.h"
#include "lang/tutorial.h"
#include "repl/interrupt.h"
#include "repl/line.h"

/* Reads lines until they make whole statements, or are wrong. */
static LineOutcome read_entry(Text *entry)
{
    LineOutcome outcome = line_read("cbm> ", entry);
    while (outcome == LINE_READ && parse_needs_more(text_string(entry)))
        outcome = line_read("...> ", entry);
    return outcome == LINE_END_OF_INPUT && entry->length > 0 ? LINE_READ : outcome;
}

/* An error takes back the whole entry. An interruption keeps the work that was finished. */
static void run_entry(Workspace *workspace, const Source *source)
{
    State before = state_copy(&workspace->state);
    Error error = {0};
    if (run_source(workspace, source, &error)) {
        state_free(&before);
        tutorial_notice(workspace, source->text);
        return;
    }
    diagnostic_print(&error);
    if (error.interrupted)
        state_free(&before);
    else
        workspace_restore(workspace, before);
}

static void greet(const Console *console)
{
    Text greeting = {0};
    text_append(&greeting, PACKAGE_STRING ". Type 'help' to begin, and 'quit' to leave.");
    console_say(console, &greeting);
    text_free(&greeting);
}

void prompt_run(Workspace *workspace, void (*last_resort)(void))
{
    workspace->interactive = true;
    greet(&workspace->console);
    LineOutcome outcome = LINE_READ;
    for (int line = 1; outcome != LINE_END_OF_INPUT && workspace->flow != FLOW_QUIT;) {
        Text entry = {0};
        memory_reserve(last_resort);
        interrupt_take();
        outcome = read_entry(&entry);
        if (outcome == LINE_READ) {
            line_remember(&entry);
            Source *source = source_create(&workspace->arena, "<prompt>", text_string(&entry),
                                           (size_t)entry.length);
            source->first_line = line;
            line = place_line((Place){source, source->length, source->length});
            run_entry(workspace, source);
        }
        text_free(&entry);
    }
}
