#include "output/console.h"

#include "output/wording.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { LONGEST_REMARK = 2048, PROGRESS_WIDTH = 56 };

/* Seconds before the progress line first appears, and between its changes. */
static const double PROGRESS_DELAY = 0.4, PROGRESS_INTERVAL = 0.1;

/* The terminal belongs to the process, so this does too. */
static struct {
    double due; /* 0 while no work is under way */
    bool showing;
} progress_line;

bool console_has_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(refusal && *refusal) && terminal && *terminal &&
           strcmp(terminal, "dumb") != 0;
}

const char *tint_code(Tint tint)
{
    static const char *const codes[] = {
        [TINT_NONE] = "\033[0m",  [TINT_ERROR] = "\033[1;31m", [TINT_WARNING] = "\033[1;33m",
        [TINT_NOTE] = "\033[36m", [TINT_HINT] = "\033[2m",     [TINT_PROMPT] = "\033[1;32m"};
    return codes[tint];
}

void console_paint(Text *text, FILE *stream, Tint tint, const char *words)
{
    if (console_has_colour(stream))
        text_printf(text, "%s%s%s", tint_code(tint), words, tint_code(TINT_NONE));
    else
        text_append(text, words);
}

void console_progress(void *context, const char *line)
{
    (void)context;
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    const double now = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
    if (progress_line.due == 0)
        progress_line.due = now + PROGRESS_DELAY;
    if (now < progress_line.due || !isatty(STDERR_FILENO))
        return;
    (void)fflush(stdout);
    (void)fprintf(stderr, "\r%-*.*s", PROGRESS_WIDTH, PROGRESS_WIDTH, line);
    progress_line.due = now + PROGRESS_INTERVAL;
    progress_line.showing = true;
}

void console_end_progress(void)
{
    if (progress_line.showing)
        (void)fprintf(stderr, "\r%*s\r", PROGRESS_WIDTH + 2, ""); /* the 2 is for an echoed ^C */
    progress_line.showing = false;
    progress_line.due = 0;
}

void console_print(const Text *text)
{
    console_end_progress();
    (void)fputs(text_string(text), stdout);
}

void console_say(const Console *console, const Text *text)
{
    if (console->quiet)
        return;
    Text wrapped = {0};
    text_append_wrapped(&wrapped, "", text_string(text));
    console_print(&wrapped);
    text_free(&wrapped);
}

void console_complain(const char *lines)
{
    console_end_progress();
    (void)fflush(stdout);
    (void)fputs(lines, stderr);
}

void console_remark(Tint tint, const char *lead, const char *lines)
{
    Text wrapped = {0}, painted = {0};
    text_append_wrapped(&wrapped, lead, lines);
    for (const char *line = text_string(&wrapped); *line; line = strchr(line, '\n') + 1) {
        if (strncmp(line, lead, strlen(lead)) == 0) {
            console_paint(&painted, stderr, tint, lead);
            line += strlen(lead);
        }
        text_append_bytes(&painted, line, strcspn(line, "\n") + 1);
    }
    console_complain(text_string(&painted));
    text_free(&wrapped);
    text_free(&painted);
}

__attribute__((format(printf, 3, 0))) static void remark(Tint tint, const char *lead,
                                                         const char *format, va_list arguments)
{
    char lines[LONGEST_REMARK];
    (void)vsnprintf(lines, sizeof lines, format, arguments);
    console_remark(tint, lead, lines);
}

void console_hint(const Console *console, const char *line)
{
    if (console->quiet)
        return;
    Text wrapped = {0}, painted = {0};
    text_append_wrapped(&wrapped, "next: ", line);
    console_paint(&painted, stderr, TINT_HINT, text_string(&wrapped));
    console_complain(text_string(&painted));
    text_free(&wrapped);
    text_free(&painted);
}

void console_note(const Console *console, const char *format, ...)
{
    if (console->quiet)
        return;
    va_list arguments;
    va_start(arguments, format);
    remark(TINT_NOTE, "note: ", format, arguments);
    va_end(arguments);
}

void console_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(TINT_WARNING, "warning: ", format, arguments);
    va_end(arguments);
}

bool console_flush(Error *error)
{
    console_end_progress();
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    clearerr(stdout);
    return error_set(error, "cannot write to standard output: %s", strerror(errno));
}
