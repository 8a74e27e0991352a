/* The commands that write and read files. */
#include "lang/commands/handlers.h"

#include "base/path.h"
#include "files/archive.h"
#include "files/export.h"
#include "files/literal.h"
#include "lang/commands/operands.h"
#include "lang/commands/plot_diagram.h"
#include "lang/eval/results.h"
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

/* Files are written relative to the current folder. NULL after an error. */
static const char *path_to_write(Call *call)
{
    const char *path = file_operand(call);
    return path ? path_resolve(&call->evaluator.arena, "", path) : NULL;
}

static void write_json_value(FILE *stream, Value value)
{
    if (value.kind == VALUE_NUMBER) {
        write_json_number(stream, value.number);
    } else if (value.kind == VALUE_STRING) {
        write_json_string(stream, value.string);
    } else {
        fputc('[', stream);
        for (int i = 0; i < value.count; i++) {
            fputs(i > 0 ? ", " : "", stream);
            write_json_value(stream, value.items[i]);
        }
        fputc(']', stream);
    }
}

/* The parameters by their values, or the formulas as they were typed. */
static void describe_names(FILE *stream, const char *key, const Names *names, MeaningKind kind)
{
    fprintf(stream, "  \"%s\": {", key);
    for (int i = 0, written = 0; i < names->count; i++) {
        const Meaning *meaning = names->items[i];
        if (meaning->kind != kind)
            continue;
        fputs(written++ > 0 ? ", " : "", stream);
        write_json_string(stream, meaning->name);
        fputs(": ", stream);
        Text typed = {0};
        if (kind == MEANING_FORMULA)
            text_append_bytes(&typed, place_start(meaning->text),
                              (size_t)(meaning->text.end - meaning->text.begin));
        write_json_value(stream, typed.bytes ? value_string(typed.bytes) : meaning->value);
        text_free(&typed);
    }
    fputs("},\n", stream);
}

static void describe_clauses(FILE *stream, const char *key, const Clauses *clauses)
{
    fprintf(stream, "  \"%s\": [", key);
    for (int i = 0; i < clauses->count; i++) {
        Text text = {0};
        clause_print(&text, &clauses->items[i]);
        fputs(i > 0 ? ", " : "", stream);
        write_json_string(stream, text_string(&text));
        text_free(&text);
    }
    fputs("],\n", stream);
}

static void describe_problem(FILE *stream, const void *context)
{
    const State *state = context;
    Text domain = {0};
    domain_print(&domain, &state->domain);
    fputs("  \"domain\": ", stream);
    write_json_string(stream, text_string(&domain));
    fputs(",\n", stream);
    text_free(&domain);
    describe_clauses(stream, "equations", &state->given.equations);
    describe_clauses(stream, "conditions", &state->given.conditions);
    describe_names(stream, "parameters", &state->given.names, MEANING_VALUE);
    describe_names(stream, "formulas", &state->given.names, MEANING_FORMULA);
}

/* Says "saved 2 solutions and 1 guess on level 7 to 'w.cbmw'", or the like. */
static void say_moved(const Call *call, const char *verb, const Study *study, int solutions,
                      int guesses, const char *preposition, const char *path)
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

/* All, unless operands follow the file's name. */
static bool choose_exported(Call *call, const Study *study, SolutionSet *set)
{
    call->operands++;
    call->operand_count--;
    const bool *chosen = choose_solutions(call, study);
    for (int i = 0; chosen && i < study->solutions.count; i++)
        if (chosen[i] || call->operand_count == 0)
            set_add(set, solution_share(study->solutions.items[i]));
    return chosen != NULL;
}

static void say_exported_diagram(const Console *console, const char *path)
{
    Text text = {0};
    text_printf(&text, "exported the diagram to '%s'", path);
    console_say_of_file(console, path, &text);
    text_free(&text);
}

bool command_export(Call *call, Error *error)
{
    Workspace *workspace = call->workspace;
    const Place place = call->operands[0]->place;
    const char *path = path_to_write(call);
    const Study *study = path ? workspace_study(workspace, error) : NULL;
    Export export = {study,
                     {0},
                     &workspace->progress,
                     describe_problem,
                     &workspace->state,
                     study && call_wants_diagram(call, study)};
    if (!study || (export.diagram && !require_diagram(study, error)) ||
        !choose_exported(call, study, &export.chosen))
        return false;
    const bool done = export_write(&export, path, error) || error_blame(error, place);
    if (done && export.diagram)
        say_exported_diagram(&workspace->console, path);
    else if (done && export.chosen.count == 0)
        console_warn(&call->workspace->console,
                     "there is no solution to export, so '%s' holds only the mesh", path);
    else if (done)
        say_moved(call, "exported", study, export.chosen.count, 0, "to", path);
    set_clear(&export.chosen);
    return done;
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
