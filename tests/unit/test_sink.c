/* A workspace says everything through its own sink. */
#include "lang/commands/table.h"
#include "lang/run/diagnostic.h"
#include "lang/run/run.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

enum { CHANNEL_COUNT = CHANNEL_INTERRUPTION + 1 };

typedef struct {
    Workspace *workspace;
    Screen screen;
    atomic_bool cancel;
    Text said[CHANNEL_COUNT];
    int progress_lines;
} Capture;

static void keep_lines(void *context, Channel channel, const char *lines)
{
    Capture *capture = context;
    text_append(&capture->said[channel], lines);
}

static void count_progress(void *context, const char *line)
{
    Capture *capture = context;
    capture->progress_lines += line != NULL;
}

static Screen tell_screen(void *context, Channel channel)
{
    (void)channel;
    const Capture *capture = context;
    return capture->screen;
}

static void capture_open(Capture *capture, Screen screen)
{
    *capture = (Capture){.screen = screen};
    const Sink sink = {.write = keep_lines,
                       .show_progress = count_progress,
                       .screen = tell_screen,
                       .context = capture};
    capture->workspace = workspace_create(&cbm_language, (Console){.sink = sink}, &capture->cancel);
}

static void capture_close(Capture *capture)
{
    workspace_free(capture->workspace);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        text_free(&capture->said[channel]);
}

static bool run(Workspace *workspace, const char *statements)
{
    Error error = {0};
    const Source *source = source_create(&workspace->arena, "test", statements, strlen(statements));
    const bool done = run_source(workspace, source, &error);
    if (!done)
        diagnostic_print(&workspace->console, &error);
    return done;
}

static const char *said(const Capture *capture, Channel channel)
{
    return text_string(&capture->said[channel]);
}

static int widest_line(const char *lines)
{
    int widest = 0;
    for (; *lines; lines = strchr(lines, '\n') + 1) {
        const int width = (int)strcspn(lines, "\n");
        widest = width > widest ? width : widest;
    }
    return widest;
}

static void two_workspaces_keep_their_output_apart(void **state)
{
    (void)state;
    Capture first, second;
    capture_open(&first, DEFAULT_SCREEN);
    capture_open(&second, DEFAULT_SCREEN);
    assert_true(run(first.workspace, "p = 1; -u'' = p + u^4; u(1) = 0"));
    assert_true(run(second.workspace, "p = 2; print p"));
    assert_true(run(first.workspace, "guess u = 1; keep 1 > 0; solve level 3"));
    assert_false(run(second.workspace, "print nothing"));

    assert_non_null(strstr(said(&first, CHANNEL_RESULT), "2 solutions on level 3"));
    assert_non_null(strstr(said(&first, CHANNEL_NOTE), "note: no domain was given"));
    assert_non_null(strstr(said(&first, CHANNEL_WARNING), "warning: keep does nothing"));
    assert_string_equal(said(&first, CHANNEL_ERROR), "");
    assert_true(first.progress_lines > 0);

    assert_string_equal(said(&second, CHANNEL_RESULT), "2\n");
    assert_string_equal(said(&second, CHANNEL_NOTE), "");
    assert_string_equal(said(&second, CHANNEL_WARNING), "");
    assert_non_null(strstr(said(&second, CHANNEL_ERROR), "test:1:7: error:"));
    assert_int_equal(second.progress_lines, 0);
    capture_close(&first);
    capture_close(&second);
}

static void each_sink_tells_what_it_can_show(void **state)
{
    (void)state;
    static const char script[] = "-u'' = 1; u = 0 on boundary; refine; plot sin(x); assert false";
    Capture narrow, coloured;
    capture_open(&narrow, (Screen){SCREEN_PLAIN, 40, 24, false});
    capture_open(&coloured, (Screen){SCREEN_256_COLOURS, 80, 24, true});
    narrow.workspace->console.quiet = true;
    assert_false(run(narrow.workspace, script));
    assert_false(run(coloured.workspace, script));
    assert_in_range(widest_line(said(&narrow, CHANNEL_RESULT)), 20, 40);
    assert_null(strchr(said(&narrow, CHANNEL_RESULT), '\033'));
    assert_null(strchr(said(&narrow, CHANNEL_ERROR), '\033'));
    assert_non_null(strchr(said(&coloured, CHANNEL_RESULT), '\033'));
    assert_non_null(strchr(said(&coloured, CHANNEL_ERROR), '\033'));
    capture_close(&narrow);
    capture_close(&coloured);
}

static void an_interruption_stops_one_workspace(void **state)
{
    (void)state;
    Capture stopped, running;
    capture_open(&stopped, DEFAULT_SCREEN);
    capture_open(&running, DEFAULT_SCREEN);
    stopped.cancel = true;
    assert_false(run(stopped.workspace, "print 1"));
    assert_true(run(running.workspace, "print 1"));
    assert_string_equal(said(&stopped, CHANNEL_INTERRUPTION), "interrupted\n");
    assert_string_equal(said(&running, CHANNEL_INTERRUPTION), "");
    capture_close(&stopped);
    capture_close(&running);
}

static void a_zeroed_sink_is_enough(void **state)
{
    (void)state;
    Workspace *workspace = workspace_create(&cbm_language, (Console){0}, NULL);
    assert_true(run(workspace, "-u'' = 1; u(0) = 0; solve level 2; plot; help"));
    assert_false(run(workspace, "print nothing"));
    workspace_free(workspace);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_workspaces_keep_their_output_apart),
        cmocka_unit_test(each_sink_tells_what_it_can_show),
        cmocka_unit_test(an_interruption_stops_one_workspace),
        cmocka_unit_test(a_zeroed_sink_is_enough),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
