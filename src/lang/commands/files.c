/* `save` and `load`, and the names of files. */
#include "lang/commands/handlers.h"

#include "base/path.h"
#include "files/archive.h"
#include "lang/problem/prepare.h"
#include "lang/save/saved_workspace.h"

#include <stdlib.h>
#include <sys/stat.h>

/* The first operand, or NULL. It lives as long as the call. */
static const char *file_operand(Call *call)
{
    const Node *operand = call->operands[0];
    Value value;
    if (!evaluate_data(&call->evaluator, operand, &value))
        error_hint(call->evaluator.error, "a file's name needs quotes, as in: %s",
                   call->command->example);
    else if (value.kind != VALUE_STRING)
        evaluator_refuse(&call->evaluator, operand, "a file's name in quotes", value);
    else
        return arena_string(&call->evaluator.arena, value.string);
    return NULL;
}

const char *path_to_write(Call *call)
{
    const char *path = file_operand(call);
    return path ? path_resolve(&call->evaluator.arena, "", path) : NULL;
}

void say_moved(const Call *call, const char *verb, const Study *study, int solutions, int guesses,
               const char *preposition, const char *path)
{
    Text text = {0};
    text_printf(&text, "%s ", verb);
    if (study) {
        text_append_counted(&text, solutions, "solution");
        if (guesses > 0)
            text_printf(&text, " and %d guess%s", guesses, guesses == 1 ? "" : "es");
        text_printf(&text, " on level %d", study->level);
    } else {
        text_append(&text, "the workspace");
    }
    text_printf(&text, " %s '%s'\n", preposition, path);
    console_say_of_file(&call->workspace->console, path, &text);
    text_free(&text);
}

bool command_save(Call *call, Error *error)
{
    const char *path = path_to_write(call);
    if (!path)
        return false;
    if (!workspace_save(call->workspace, path, error))
        return error_blame(error, call->operands[0]->place);
    say_moved(call, "saved", NULL, 0, 0, "to", path);
    return true;
}

static struct timespec time_written(const struct stat *status)
{
#if defined(HAVE_STRUCT_STAT_ST_MTIM)
    return status->st_mtim;
#elif defined(HAVE_STRUCT_STAT_ST_MTIMESPEC)
    return status->st_mtimespec;
#else
    return (struct timespec){.tv_sec = status->st_mtime};
#endif
}

/* Beside the script, or in the current folder, where `save` writes. Of two, the later written, so
 * that an old file cannot hide what the script has just saved. */
static const char *path_to_load(Call *call, const char *typed)
{
    Arena *arena = &call->evaluator.arena;
    const char *path = path_resolve(arena, "", typed);
    const char *beside = path_resolve(arena, call->operands[0]->place.source->folder, typed);
    struct stat here, there;
    if (stat(path, &here) != 0)
        return beside;
    if (stat(beside, &there) != 0)
        return path;
    if (here.st_dev == there.st_dev && here.st_ino == there.st_ino)
        return path;
    const struct timespec here_time = time_written(&here), there_time = time_written(&there);
    const bool here_is_later = here_time.tv_sec != there_time.tv_sec
                                   ? here_time.tv_sec > there_time.tv_sec
                                   : here_time.tv_nsec >= there_time.tv_nsec;
    console_warn(&call->workspace->console, "both '%s' and '%s' exist; taking the newer, '%s'",
                 beside, path, here_is_later ? path : beside);
    return here_is_later ? path : beside;
}

static bool refuse_to_load(const Call *call, const char *path, Error *error)
{
    const Error cause = *error;
    if (cause.interrupted)
        return false;
    error_at(error, call->operands[0]->place, "cannot load '%s': %s", path, cause.message);
    return error_hint(error, "%s", cause.hint);
}

bool command_load(Call *call, Error *error)
{
    const char *path = file_operand(call);
    if (!path)
        return false;
    path = path_to_load(call, path);
    Buffer file = {0};
    const bool done = archive_read(path, &file, error) &&
                      workspace_load(call->workspace, path, file.bytes, file.length, error);
    free(file.bytes);
    if (!done)
        return refuse_to_load(call, path, error);
    const Study *study = call->workspace->state.study;
    say_moved(call, "loaded", study, study ? study->solutions.count : 0,
              study ? study->guesses.count : 0, "from", path);
    return true;
}
