#include "repl/terminal.h"

#include "base/file.h"
#include "base/memory.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { PROGRESS_WIDTH = 56 };
/* Pictures are drawn for no narrower a window, and gain nothing from a larger one. */
enum { LEAST_COLUMNS = 20, MOST_COLUMNS = 240, MOST_ROWS = 120 };

/* Seconds before the progress line first appears, and between its changes. */
static const double PROGRESS_DELAY = 0.4, PROGRESS_INTERVAL = 0.1;

bool terminal_has_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(refusal && *refusal) && terminal && *terminal &&
           strcmp(terminal, "dumb") != 0;
}

static bool variable_holds(const char *name, const char *part)
{
    const char *value = getenv(name);
    return value && strstr(value, part);
}

static bool locale_is_utf8(void)
{
    static const char *const names[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (int i = 0; i < LENGTH(names); i++) {
        const char *value = getenv(names[i]);
        if (value && *value)
            return strstr(value, "UTF") || strstr(value, "utf");
    }
    return false;
}

static Screen detect_screen(void *context, Channel channel)
{
    (void)context;
    FILE *stream = channel == CHANNEL_RESULT ? stdout : stderr;
    Screen screen = DEFAULT_SCREEN;
    struct winsize size;
    if (ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 && size.ws_row > 0) {
        screen.columns = (int)fmin(fmax(size.ws_col, LEAST_COLUMNS), MOST_COLUMNS);
        screen.rows = (int)fmin(size.ws_row, MOST_ROWS);
    }
    screen.has_colour = terminal_has_colour(stream);
    if (screen.has_colour && locale_is_utf8())
        screen.kind =
            variable_holds("COLORTERM", "truecolor") || variable_holds("COLORTERM", "24bit")
                ? SCREEN_TRUE_COLOUR
                : SCREEN_256_COLOURS;
    return screen;
}

static void end_progress(Terminal *terminal)
{
    if (terminal->shows_progress)
        (void)fprintf(stderr, "\r%*s\r", PROGRESS_WIDTH + 2, ""); /* the 2 is for an echoed ^C */
    *terminal = (Terminal){0};
}

/* On a terminal only, in one line that other output erases. */
static void show_progress(void *context, const char *line)
{
    Terminal *terminal = context;
    if (!line) {
        end_progress(terminal);
        return;
    }
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    const double now = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
    if (terminal->progress_due == 0)
        terminal->progress_due = now + PROGRESS_DELAY;
    if (now < terminal->progress_due || !isatty(STDERR_FILENO))
        return;
    (void)fflush(stdout);
    (void)fprintf(stderr, "\r%-*.*s", PROGRESS_WIDTH, PROGRESS_WIDTH, line);
    terminal->progress_due = now + PROGRESS_INTERVAL;
    terminal->shows_progress = true;
}

static void write_lines(void *context, Channel channel, const char *lines)
{
    end_progress(context);
    if (channel == CHANNEL_RESULT) {
        (void)fputs(lines, stdout);
        return;
    }
    (void)fflush(stdout); /* the two streams may go to one place */
    if (channel == CHANNEL_INTERRUPTION && isatty(STDERR_FILENO))
        (void)fputc('\r', stderr); /* to cover the echoed ^C */
    (void)fputs(lines, stderr);
}

static bool flush_results(void *context, Error *error)
{
    (void)context;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    clearerr(stdout);
    return error_set(error, "cannot write to standard output: %s", strerror(errno));
}

static bool writes_to(void *context, const char *path)
{
    (void)context;
    return file_is_standard_output(path);
}

Sink terminal_sink(Terminal *terminal)
{
    return (Sink){.write = write_lines,
                  .show_progress = show_progress,
                  .flush = flush_results,
                  .screen = detect_screen,
                  .writes_to = writes_to,
                  .context = terminal};
}
