#include "lang/run/run.h"

#include "lang/eval/known_names.h"
#include "lang/eval/ranges.h"
#include "lang/eval/resolve.h"
#include "lang/parse/syntax_errors.h"
#include "lang/problem/assignment.h"
#include "lang/problem/equality.h"
#include "lang/run/call.h"
#include "lang/run/transcript.h"
#include "lang/workspace/undo.h"

static bool run_statement(Workspace *workspace, const Node *statement, Error *error);

static bool run_block(Workspace *workspace, const Node *block, Error *error)
{
    for (int i = 0; i < block->count && workspace->flow == FLOW_ON; i++)
        if (!run_statement(workspace, block->items[i], error))
            return false;
    return true;
}

/* Conditions and loops. */

static bool test(Workspace *workspace, const Node *condition, bool *holds, Error *error)
{
    Evaluator evaluator = evaluator_start(workspace, error);
    const bool done = evaluate_truth(&evaluator, condition, holds);
    evaluator_finish(&evaluator);
    return done;
}

static bool run_if(Workspace *workspace, const Node *statement, Error *error)
{
    bool holds = false;
    if (!test(workspace, statement->left, &holds, error))
        return false;
    if (holds)
        return run_block(workspace, statement->right, error);
    return statement->count == 0 || run_statement(workspace, statement->items[0], error);
}

/* Runs the body of a loop once, and clears `again` if the loop is to end. */
static bool run_turn(Workspace *workspace, const Node *loop, bool *again, Error *error)
{
    workspace->loops++;
    const bool done =
        progress_continue(&workspace->progress, error) && run_block(workspace, loop->right, error);
    workspace->loops--;
    *again = workspace->flow == FLOW_ON;
    if (workspace->flow == FLOW_BREAK)
        workspace->flow = FLOW_ON;
    return done;
}

static bool run_while(Workspace *workspace, const Node *loop, Error *error)
{
    for (bool again = true; again;)
        if (!test(workspace, loop->left, &again, error) ||
            (again && !run_turn(workspace, loop, &again, error)))
            return false;
    return true;
}

/* What a `for` runs over. A range is never written out, so it may be long. */
typedef struct {
    Meaning *list; /* or NULL for the numbers first, first + 1, ... */
    double first;
    long count;
} Sequence;

static bool evaluate_sequence(Evaluator *evaluator, const Node *node, Sequence *sequence)
{
    if (node->kind == NODE_RANGE && node->count == 0) {
        double last = 0;
        if (!range_ends(evaluator, node, &sequence->first, &last))
            return false;
        sequence->count = (long)(last - sequence->first) + 1;
        return true;
    }
    Value list;
    if (!evaluate(evaluator, node, &list))
        return false;
    if (list.kind != VALUE_LIST || !value_is_data(list))
        return evaluator_refuse(evaluator, node, "a list or a range, such as 1..7", list);
    *sequence = (Sequence){.list = meaning_of_value("", list), .count = list.count};
    return true;
}

static bool run_turns(Workspace *workspace, const Node *loop, const Sequence *sequence,
                      Error *error)
{
    bool again = true;
    for (long i = 0; i < sequence->count && again; i++) {
        const Value item = sequence->list ? sequence->list->value.items[i]
                                          : value_number(sequence->first + (double)i);
        if (!define_name(workspace, meaning_of_value(loop->text, item), loop->place, error) ||
            !run_turn(workspace, loop, &again, error))
            return false;
    }
    return true;
}

/* The variable of a loop over solutions is no parameter: a k in the equation stays as it is. */
static bool run_over_solutions(Workspace *workspace, const Node *loop, const Sequence *sequence,
                               Error *error)
{
    const Names outer = workspace->counters;
    workspace->counters = names_copy(&outer);
    names_set(&workspace->counters, meaning_of_value(loop->text, value_number(0)));
    const bool done = run_turns(workspace, loop, sequence, error);
    names_clear(&workspace->counters);
    workspace->counters = outer;
    return done;
}

/* A procedure gives a loop variable its old value back, since its caller may be using it. */
static bool run_over_values(Workspace *workspace, const Node *loop, const Sequence *sequence,
                            Error *error)
{
    Meaning *old = workspace->calls ? meaning_share(workspace_find(workspace, loop->text)) : NULL;
    if (run_turns(workspace, loop, sequence, error))
        return !old || define_name(workspace, old, loop->place, error);
    meaning_release(old);
    return false;
}

static bool run_for(Workspace *workspace, const Node *loop, Error *error)
{
    Sequence sequence = {0};
    Evaluator evaluator = evaluator_start(workspace, error);
    bool done = evaluate_sequence(&evaluator, loop->left, &sequence);
    evaluator_finish(&evaluator);
    if (done && sequence.list && sequence.list->value.lists_solutions)
        done = run_over_solutions(workspace, loop, &sequence, error);
    else if (done)
        done = run_over_values(workspace, loop, &sequence, error);
    meaning_release(sequence.list);
    return done;
}

/* Procedures. */

bool run_nested(Workspace *workspace, const Node *block, Names arguments, Error *error)
{
    if (workspace->calls == MAX_CALL_DEPTH) {
        names_clear(&arguments);
        error_set(error, "procedures and files are nested more than %d deep", MAX_CALL_DEPTH);
        return error_hint(error, "does a procedure call itself without end?");
    }
    const Names outer = workspace->locals;
    const int loops = workspace->loops;
    workspace->locals = arguments;
    workspace->loops = 0;
    workspace->calls++;
    const bool done = run_block(workspace, block, error);
    workspace->calls--;
    workspace->loops = loops;
    names_clear(&workspace->locals);
    workspace->locals = outer;
    return done;
}

/* A function of position cannot be kept as a value, so it is passed as a formula. */
static bool bind_arguments(Workspace *workspace, const Meaning *procedure, const Node *call,
                           Names *arguments, Error *error)
{
    Evaluator evaluator = evaluator_start(workspace, error);
    Value values;
    const bool done =
        meaning_accepts(procedure, call, error) && evaluate_list(&evaluator, call, &values);
    for (int i = 0; done && i < call->count; i++) {
        const char *name = procedure->arguments[i]->text;
        names_set(arguments, value_is_data(values.items[i])
                                 ? meaning_of_value(name, values.items[i])
                                 : meaning_of_expression(name, call->items[i], &workspace->locals));
    }
    evaluator_finish(&evaluator);
    return done;
}

static bool call_procedure(Workspace *workspace, const Meaning *procedure, const Node *call,
                           Error *error)
{
    Names arguments = names_copy(&procedure->captured);
    if (bind_arguments(workspace, procedure, call, &arguments, error))
        return run_nested(workspace, procedure->body, arguments, error);
    names_clear(&arguments);
    return false;
}

/* Statements that begin with a word. */

static bool refuse_unknown_word(const Workspace *workspace, Place word, Error *error)
{
    Vocabulary names = {0};
    vocabulary_add_own_names(&names, workspace);
    vocabulary_add_built_in_names(&names);
    refuse_unknown_command(workspace->language->commands, word, &names, error);
    vocabulary_free(&names);
    return false;
}

static bool print_expression(Workspace *workspace, const Node *expression, Error *error)
{
    Evaluator evaluator = evaluator_start(workspace, error);
    Referent referent = {.kind = REFERS_TO_MEANING};
    Value value;
    bool done = expression->kind != NODE_NAME || resolve(&evaluator, expression, &referent);
    if (done && referent.kind == REFERS_TO_NOTHING)
        done = refuse_unknown_word(workspace, expression->place, error);
    done = done && evaluate_data(&evaluator, expression, &value);
    if (done) {
        Text line = {0};
        value_print(&line, value);
        text_append(&line, "\n");
        console_print(&workspace->console, &line);
        text_free(&line);
    }
    evaluator_finish(&evaluator);
    return done ||
           (expression->kind == NODE_EQUAL && explain_comparison(workspace, expression, error));
}

/* It does what `quit` does, but is no command, so that a parameter of that name hides it. */
static bool run_exit(Workspace *workspace, const Node *statement, Error *error)
{
    if (statement->count > 0) {
        error_at(error, statement->items[0]->place, "exit takes no status");
        return error_hint(error, "write exit alone; to end with status 1, write assert false");
    }
    workspace->flow = FLOW_QUIT;
    workspace->is_aside = workspace->depth == 1;
    return true;
}

/* `name`, `name(...)`, a command, or any other expression, whose value is printed. */
static bool run_phrase(Workspace *workspace, const Node *statement, Error *error)
{
    const Node *head = statement->kind == NODE_APPLY ? statement->left : statement;
    if (head->kind != NODE_NAME && head->kind != NODE_COMMAND)
        return print_expression(workspace, statement, error);
    const Meaning *meaning = workspace_find(workspace, head->text);
    const bool has_clauses = statement->kind == NODE_COMMAND && statement->count > 0;
    if (meaning && meaning->kind == MEANING_PROCEDURE && !has_clauses)
        return call_procedure(workspace, meaning, statement, error);
    if (!meaning && place_reads(head->place, "exit"))
        return run_exit(workspace, statement, error);
    if (meaning && head->kind == NODE_COMMAND && !has_clauses &&
        command_of(workspace->language->commands, head)->yields)
        return print_expression(
            workspace, &(Node){.kind = NODE_NAME, .place = head->place, .text = head->text}, error);
    const bool is_command = head->kind == NODE_COMMAND ||
                            (!meaning && command_at(workspace->language->commands, head->place));
    return is_command ? run_command(workspace, statement, error)
                      : print_expression(workspace, statement, error);
}

static bool dispatch(Workspace *workspace, const Node *statement, Error *error)
{
    switch (statement->kind) {
    case NODE_BLOCK:
        return run_block(workspace, statement, error);
    case NODE_EQUALITY:
        return run_equality(workspace, statement, error);
    case NODE_IF:
        return run_if(workspace, statement, error);
    case NODE_WHILE:
        return run_while(workspace, statement, error);
    case NODE_FOR:
        return run_for(workspace, statement, error);
    case NODE_FORMULA:
    case NODE_PROCEDURE:
        return define_name(workspace, meaning_of_definition(statement, &workspace->locals),
                           statement->place, error);
    default:
        return run_phrase(workspace, statement, error) && console_flush(&workspace->console, error);
    }
}

static bool run_statement(Workspace *workspace, const Node *statement, Error *error)
{
    if (workspace->depth > MAX_EXPR_DEPTH)
        return error_at(error, statement->place, "blocks and calls are nested more than %d deep",
                        MAX_EXPR_DEPTH);
    workspace->depth++;
    const bool done =
        progress_continue(&workspace->progress, error) && dispatch(workspace, statement, error);
    workspace->depth--;
    return done || error_blame(error, statement->place);
}

static bool run_and_record(Workspace *workspace, const Node *statement, Error *error)
{
    workspace->is_aside = false;
    if (!run_statement(workspace, statement, error))
        return false;
    if (!workspace->is_aside)
        workspace_record(workspace, statement->place);
    return true;
}

bool run_source(Workspace *workspace, const Source *source, Error *error)
{
    const Node *script = workspace_parse(workspace, source, error);
    for (int i = 0; script && i < script->count && workspace->flow == FLOW_ON; i++)
        if (!run_and_record(workspace, script->items[i], error))
            return false;
    return script && console_flush(&workspace->console, error);
}

bool run_script(Workspace *workspace, const Source *source, Error *error)
{
    const Node *script = workspace_parse(workspace, source, error);
    if (!script)
        return false;
    int shown = 0;
    for (int i = 0; i < script->count && workspace->flow == FLOW_ON; i++) {
        const Node *statement = script->items[i];
        if (workspace->console.echo)
            shown = transcript_print(&workspace->console, shown, statement->place);
        entry_begin(workspace, statement->place);
        const bool done = run_and_record(workspace, statement, error);
        entry_commit(workspace);
        if (!done)
            return false;
    }
    if (workspace->console.echo && workspace->flow == FLOW_ON)
        transcript_print(&workspace->console, shown,
                         (Place){source, source->length, source->length});
    return console_flush(&workspace->console, error);
}
