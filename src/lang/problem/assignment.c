#include "lang/problem/assignment.h"

#include "lang/eval/evaluate.h"
#include "lang/eval/shape.h"
#include "lang/problem/declarations.h"

static bool may_define(const Workspace *workspace, const char *name, Place place, Error *error)
{
    if (ascii_begins_with(name, PARTIAL_SIGN))
        return error_at(error, place, "'%s' is part of a derivative, and cannot be set", name);
    if (workspace_find(workspace, name) || !survey_has_unknown(&workspace->state.given, name))
        return true;

    error_at(error, place, "'%s' is an unknown of the problem, and cannot be set", name);
    return error_hint(error,
                      "a condition says where it holds: %s = 0 on boundary; a start for newton "
                      "reads: guess %s = 1",
                      name, name);
}

bool define_name(Workspace *workspace, Meaning *meaning, Place place, Error *error)
{
    const char *name = meaning->name;
    if (!may_define(workspace, name, place, error)) {
        meaning_release(meaning);
        return false;
    }
    if (!workspace_find(workspace, name) && declarations_forget(workspace, "unknown", name))
        console_note(&workspace->console, "%s is a parameter now, and no longer unknown", name);
    if (names_find(&workspace->locals, name))
        names_set(&workspace->locals, meaning);
    else if (names_find(&workspace->counters, name))
        names_set(&workspace->counters, meaning);
    else
        names_set(&workspace_edit(workspace)->names, meaning);
    return true;
}

static bool assign_value(Workspace *workspace, const Node *statement, Value value, Error *error)
{
    const Node *right = statement->items[statement->count - 1];
    if (!value_is_data(value)) {
        error_at(error, right->place, "a parameter cannot hold %s", value_description(value));
        return error_hint(error, "make it a formula: def %s = %.*s", statement->items[0]->text,
                          PLACE_TEXT(right->place));
    }
    Arena arena = {0};
    value = value_copy(&arena, value); /* it may lie in a meaning that is about to go */
    bool done = true;
    for (int i = 0; done && i < statement->count - 1; i++) {
        const Node *name = statement->items[i];
        Meaning *held = names_find(&workspace->locals, name->text)
                            ? NULL
                            : names_find(&workspace->held, name->text);
        done =
            define_name(workspace, held ? meaning_share(held) : meaning_of_value(name->text, value),
                        name->place, error);
    }
    arena_free(&arena);
    return done;
}

/* The list of `a = append(a, item)`; for any other assignment, NULL. */
static Meaning *list_appended_to(const Workspace *workspace, const Node *statement)
{
    const Node *call = statement->items[1];
    const char *name = statement->items[0]->text;
    if (call->kind != NODE_APPLY || call->count != 2 || !node_is_name(call->left, "append") ||
        workspace_find(workspace, "append") || !node_is_name(call->items[0], name))
        return NULL;
    Meaning *meaning = workspace_find(workspace, name);
    return meaning && meaning->value.kind == VALUE_LIST && !names_find(&workspace->held, name)
               ? meaning
               : NULL;
}

/* Spares a loop that builds a list from copying it at each turn. If this returns false nothing has
 * changed, and the statement is to be run as any other. */
static bool append_in_place(Evaluator *evaluator, const Node *statement)
{
    Meaning *list = list_appended_to(evaluator->workspace, statement);
    Value item;
    return list && evaluate(evaluator, statement->items[1]->items[1], &item) &&
           value_is_data(item) && meaning_append(list, item) &&
           define_name(evaluator->workspace, meaning_share(list), statement->place,
                       evaluator->error);
}

static bool refuse_domain_as_value(const Node *name, Error *error)
{
    error_at(error, name->place, "'%s' cannot hold a domain", name->text);
    return error_hint(error, "the domain needs no name and no '=': write domain [0, 1] x [0, 1], "
                             "domain [0, 1]^2 or domain disk");
}

bool run_assignment(Workspace *workspace, const Node *statement, Error *error)
{
    const Node *first = statement->items[0];
    if (!may_define(workspace, first->text, first->place, error))
        return false;
    if (domain_is_written_in(workspace, statement->items[statement->count - 1]))
        return refuse_domain_as_value(first, error);
    Evaluator evaluator = evaluator_start(workspace, error);
    Value value;
    const bool done = append_in_place(&evaluator, statement) ||
                      (evaluate(&evaluator, statement->items[statement->count - 1], &value) &&
                       assign_value(workspace, statement, value, error));
    evaluator_finish(&evaluator);
    return done;
}
