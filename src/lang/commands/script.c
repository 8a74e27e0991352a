/* The commands of scripting. */
#include "lang/commands/handlers.h"

#include "lang/help/operand_words.h"
#include "lang/run/run.h"
#include "lang/source/library.h"
#include "lang/workspace/undo.h"

#include <string.h>

static bool append_value(Text *text, Evaluator *evaluator, const Node *node)
{
    Value value;
    if (!evaluate_data(evaluator, node, &value))
        return false;
    value_print(text, value);
    return true;
}

bool command_print(Call *call, Error *error)
{
    (void)error;
    Text line = {0};
    bool done = true;
    for (int i = 0; done && i < call->operand_count; i++) {
        text_append(&line, i ? " " : "");
        done = append_value(&line, &call->evaluator, call->operands[i]);
    }
    text_append(&line, "\n");
    if (done)
        console_print(&call->workspace->console, &line);
    text_free(&line);
    return done;
}

static bool describe_sides(Text *text, Evaluator *evaluator, const Node *comparison)
{
    text_append(text, "the left side is ");
    const bool done = append_value(text, evaluator, comparison->left);
    text_append(text, " and the right side is ");
    return done && append_value(text, evaluator, comparison->right);
}

static bool refuse_assertion(Call *call, Error *error)
{
    const Node *condition = call->operands[0];
    const bool has_sides = node_is_comparison(condition) && !node_is_comparison(condition->left);
    Text message = {0}, sides = {0};
    if (call->operand_count == 1)
        text_printf(&message, "%.*s", PLACE_TEXT(condition->place));
    if ((call->operand_count == 1 || append_value(&message, &call->evaluator, call->operands[1])) &&
        (!has_sides || describe_sides(&sides, &call->evaluator, condition))) {
        error_at(error, condition->place, "assertion failed: %s", text_string(&message));
        error_hint(error, "%s", text_string(&sides));
    }
    text_free(&message);
    text_free(&sides);
    return false;
}

bool command_assert(Call *call, Error *error)
{
    bool holds = false;
    return evaluate_truth(&call->evaluator, call->operands[0], &holds) &&
           (holds || refuse_assertion(call, error));
}

static const Source *library_source(Workspace *workspace, Place name, Error *error)
{
    const Command *commands = workspace->language->commands;
    Text text = {0};
    const LibraryFile *file = library_file_at(name);
    Source *source = NULL;
    if (file) {
        text_printf(&text, "stdlib/%s.cbm", file->name);
        source =
            source_create(&workspace->arena, text_string(&text), file->text, strlen(file->text));
        source->is_library = true;
    } else {
        vocabulary_print_operands(&text, commands, OPERAND_LIBRARY);
        error_at(error, name, "the standard library has no '%.*s'", PLACE_TEXT(name));
        error_hint(error, "it has %s; a file of your own needs quotes: use \"model.cbm\"",
                   text_string(&text));
        error_suggest_operand(error, commands, OPERAND_LIBRARY);
    }
    text_free(&text);
    return source;
}

static const Source *used_source(Call *call, Error *error)
{
    Arena *arena = &call->workspace->arena;
    const Node *operand = call->operands[0];
    const char *path = workspace_string(call->workspace, operand);
    if (!path)
        return library_source(call->workspace, operand->place, error);
    const Source *source =
        source_from_file(arena, source_resolve(operand->place.source, arena, path), error);
    if (!source)
        error_blame(error, operand->place);
    return source;
}

typedef struct Use {
    const Source *source;
    const struct Use *outer;
} Use;

static bool check_no_cycle(const Use *use, Error *error)
{
    const Source *source = use->source;
    for (const Use *outer = use->outer; outer; outer = outer->outer)
        if (strcmp(outer->source->name, source->name) == 0 &&
            strcmp(outer->source->text, source->text) == 0) {
            error_set(error, "'%s' is nested in itself", source->name);
            return error_hint(error, "a file cannot use itself, directly or through others");
        }
    return true;
}

bool command_use(Call *call, Error *error)
{
    Workspace *workspace = call->workspace;
    const Use use = {used_source(call, error), workspace->use};
    if (!use.source || !check_no_cycle(&use, error))
        return false;
    const Node *script = workspace_parse(workspace, use.source, error);
    if (!script)
        return false;
    undo_enable_for(workspace, use.source);
    workspace->use = &use;
    const bool done = run_nested(workspace, script, (Names){0}, error);
    workspace->use = use.outer;
    return done;
}

bool command_break(Call *call, Error *error)
{
    if (call->workspace->loops == 0)
        return error_set(error, "there is no loop to break out of");
    call->workspace->flow = FLOW_BREAK;
    return true;
}
