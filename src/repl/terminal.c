#include "repl/terminal.h"

#include "base/file.h"
#include "base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { PROGRESS_WIDTH = 56 };
/* Seconds before the progress line first appears, and between its changes. */
static const double PROGRESS_DELAY = 0.4, PROGRESS_INTERVAL = 0.1;

/* The terminal belongs to the process, so the state of its line of progress does too. */
static double progress_due; /* 0 while no work is under way */
static bool shows_progress;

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

static cbm_screen detect_screen(void *context, cbm_channel channel)
{
    (void)context;
    FILE *stream = channel == CBM_RESULT ? stdout : stderr;
    cbm_screen screen = {0};
    struct winsize size;
    if (ioctl(fileno(stream), TIOCGWINSZ, &size) == 0)
        screen = (cbm_screen){.columns = size.ws_col, .rows = size.ws_row};
    screen.has_colour = terminal_has_colour(stream);
    if (screen.has_colour && locale_is_utf8())
        screen.pictures =
            variable_holds("COLORTERM", "truecolor") || variable_holds("COLORTERM", "24bit")
                ? CBM_TRUE_COLOUR
                : CBM_256_COLOURS;
    return screen;
}

static void end_progress(void)
{
    if (shows_progress)
        (void)fprintf(stderr, "\r%*s\r", PROGRESS_WIDTH + 2, ""); /* the 2 is for an echoed ^C */
    progress_due = 0;
    shows_progress = false;
}

/* On a terminal only, in one line that other output erases. */
static void show_progress(void *context, const char *line)
{
    (void)context;
    if (!line) {
        end_progress();
        return;
    }
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    const double now = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
    if (progress_due == 0)
        progress_due = now + PROGRESS_DELAY;
    if (now < progress_due || !isatty(STDERR_FILENO))
        return;
    (void)fflush(stdout);
    (void)fprintf(stderr, "\r%-*.*s", PROGRESS_WIDTH, PROGRESS_WIDTH, line);
    progress_due = now + PROGRESS_INTERVAL;
    shows_progress = true;
}

static void write_lines(void *context, cbm_channel channel, const char *lines)
{
    (void)context;
    end_progress();
    if (channel == CBM_RESULT) {
        (void)fputs(lines, stdout);
        return;
    }
    (void)fflush(stdout); /* the two streams may go to one place */
    if (channel == CBM_INTERRUPTION && isatty(STDERR_FILENO))
        (void)fputc('\r', stderr); /* to cover the echoed ^C */
    (void)fputs(lines, stderr);
}

static const char *flush_results(void *context)
{
    static char failure[128];
    (void)context;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return NULL;
    clearerr(stdout);
    (void)snprintf(failure, sizeof failure, "cannot write to standard output: %s", strerror(errno));
    return failure;
}

static bool writes_to(void *context, const char *path)
{
    (void)context;
    return file_is_standard_output(path);
}

cbm_host terminal_host(void)
{
    return (cbm_host){.size = sizeof(cbm_host),
                      .write = write_lines,
                      .progress = show_progress,
                      .screen = detect_screen,
                      .flush = flush_results,
                      .writes_to = writes_to};
}

void terminal_complain(const char *message, const char *hint)
{
    write_lines(NULL, CBM_ERROR, "cbm: error: ");
    (void)fprintf(stderr, "%s\n%s%s%s", message, *hint ? "hint: " : "", hint, *hint ? "\n" : "");
}
