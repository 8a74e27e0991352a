/* gnuplot reads the script on its standard input and draws to a pipe, so it never sees the path. */
#include "plot/gnuplot.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/path.h"
#include "plot/script.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* Returns 0 or an error number. */
static int start_gnuplot(pid_t *child, int input, const int *pipe_ends, int complaints)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, pipe_ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, complaints, STDERR_FILENO);
    posix_spawn_file_actions_addclose(&actions, pipe_ends[0]);
    char program[] = "gnuplot", no_startup_file[] = "--default-settings";
    char script[] = "/dev/stdin"; /* with no name, it would read a byte at a time */
    char *const arguments[] = {program, no_startup_file, script, NULL};
    const int failure = posix_spawnp(child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static bool read_to_end(int descriptor, Text *bytes)
{
    for (;;) {
        char buffer[1 << 14];
        const ssize_t length = read(descriptor, buffer, sizeof buffer);
        if (length > 0)
            text_append_bytes(bytes, buffer, (size_t)length);
        else if (length == 0 || errno != EINTR)
            return length == 0;
    }
}

static bool ended_well(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return false;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static bool refuse_start(int failure, Error *error)
{
    if (failure != ENOENT)
        return error_set(error, "cannot run gnuplot: %s", strerror(failure));
    error_set(error, "a plot to a file needs gnuplot, which is not installed");
    return error_hint(error, "install the package gnuplot-nox, or plot to a .gp file and run that "
                             "elsewhere");
}

/* gnuplot's reason is the last line that it wrote. */
static bool refuse_result(FILE *complaints, Error *error)
{
    char line[256];
    error_set(error, "gnuplot failed");
    if (fseek(complaints, 0, SEEK_SET) != 0)
        return false;
    while (fgets(line, sizeof line, complaints)) {
        const char *start = line + strspn(line, " \t\n");
        if (*start)
            error_set(error, "gnuplot failed: %.*s", (int)strcspn(start, "\n"), start);
    }
    return false;
}

static bool run_gnuplot(FILE *input, FILE *complaints, Text *picture, Error *error)
{
    int ends[2];
    if (pipe(ends) != 0)
        return refuse_start(errno, error);
    pid_t child = 0;
    const int failure = start_gnuplot(&child, fileno(input), ends, fileno(complaints));
    close(ends[1]);
    const bool is_whole = !failure && read_to_end(ends[0], picture);
    close(ends[0]);
    if (failure)
        return refuse_start(failure, error);
    return (ended_well(child) && is_whole && picture->length > 0) ||
           refuse_result(complaints, error);
}

static bool render(const Text *script, Text *picture, Error *error)
{
    FILE *input = tmpfile(), *complaints = tmpfile();
    const bool is_ready = input && complaints && fputs(text_string(script), input) >= 0 &&
                          fflush(input) == 0 && fseek(input, 0, SEEK_SET) == 0;
    const bool done = is_ready
                          ? run_gnuplot(input, complaints, picture, error)
                          : error_set(error, "cannot write a temporary file: %s", strerror(errno));
    if (input)
        (void)fclose(input);
    if (complaints)
        (void)fclose(complaints);
    return done;
}

/* The script of a/b.gp draws ./b.pdf. The folder keeps gnuplot from taking "|b" for a command. */
static bool write_standalone(Text *script, const Figure *figure, const char *path, Error *error)
{
    const char *name = path_name(path);
    Text output = {0};
    text_printf(&output, "./%.*s.pdf", (int)(path_extension(path) - name), name);
    const bool done = script_write(script, figure, FORMAT_PDF, text_string(&output), error);
    text_free(&output);
    return done;
}

bool figure_render(const Figure *figure, Format format, const Progress *progress, Text *picture,
                   Error *error)
{
    Text script = {0};
    const bool done =
        script_write(&script, figure, format, NULL, error) && render(&script, picture, error);
    text_free(&script);
    /* Ctrl-C reaches gnuplot too, and is then the reason that it failed. */
    return progress_continue(progress, error) && done;
}

bool figure_save(const Figure *figure, const char *path, const Progress *progress, Error *error)
{
    const FileKind kind = file_kind_by_name(path);
    if (kind != FILE_GNUPLOT && kind != FILE_PNG && kind != FILE_SVG && kind != FILE_PDF)
        return error_set(error, "the name of a plot must end in .png, .svg, .pdf or .gp") ||
               error_hint(error, "that of a diagram may also end in .html");
    Text bytes = {0};
    const bool done = (kind == FILE_GNUPLOT ? write_standalone(&bytes, figure, path, error)
                                            : figure_render(figure,
                                                            kind == FILE_PNG   ? FORMAT_PNG
                                                            : kind == FILE_SVG ? FORMAT_SVG
                                                                               : FORMAT_PDF,
                                                            progress, &bytes, error)) &&
                      file_write_bytes(path, kind, bytes.bytes, (size_t)bytes.length, error);
    text_free(&bytes);
    return done;
}
