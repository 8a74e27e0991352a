/* `export`: what to write. The values of its operands tell. */
#include "lang/commands/handlers.h"

#include "base/file.h"
#include "files/export.h"
#include "lang/commands/export_dynamics.h"
#include "lang/commands/export_tables.h"
#include "lang/eval/results.h"
#include "lang/problem/prepare.h"
#include "lang/run/operands.h"
#include "lang/save/description.h"
#include "output/wording.h"

#include <float.h>
#include <limits.h>
#include <math.h>

const Option export_options[] = {
    {"diagram", OPTION_FLAG, 0, .help = "the bifurcation diagram; the default right after it"},
    {"evolution", OPTION_FLAG, 0, "the states of the last evolution, or measures of it",
     .yields = true},
    {"times", OPTION_FORMULA, 0, "of those: a list of times, or their number", .yields = true},
    {"connections", OPTION_FLAG, 0, "a row for each path between solutions", .yields = true},
    {"table", OPTION_FLAG, 0,
     "the table of solutions, a diagram's events, or the rows that follow; the default for .tex",
     .yields = true},
    {"digits", OPTION_WHOLE, DBL_DECIMAL_DIG, "of a table's numbers", .yields = true},
    {0}};

typedef struct {
    Call *call;
    const char *path;
    Place place;
    const Study *study; /* NULL while the problem is not sound */
    bool of_diagram;
    SolutionSet chosen;
    int function_count, measure_count;
    const Node **functions, **measures; /* of position; and those that are numbers for a solution */
    const Node *rows_operand;
    Value rows;
} Request;

static void say_exported(const Request *request, const char *what)
{
    Text text = {0};
    text_printf(&text, "exported %s to '%s'", what, request->path);
    console_say_of_file(&request->call->workspace->console, request->path, &text);
    text_free(&text);
}

static bool wants_table(const Request *request)
{
    return option_given(request->call, "table") || export_kind(request->path) == FILE_TEX_TABLE;
}

/* Statements. */

static bool export_statements(Request *request, Error *error)
{
    Workspace *workspace = request->call->workspace;
    if (request->call->statement->count > 1)
        return error_at(error, request->place,
                        "a script gets the statements so far, and nothing else");
    int count = 0;
    for (const Entered *entered = workspace->entered; entered; entered = entered->earlier)
        count++;
    Place *places = ARENA_NEW(&request->call->evaluator.arena, Place, count);
    int left = count;
    for (const Entered *entered = workspace->entered; entered; entered = entered->earlier)
        places[--left] = entered->place;
    Text script = {0};
    text_append(&script, STATEMENTS_SIGNATURE);
    for (const Place *place = places; place < places + count; place++)
        text_printf(&script, "%.*s\n", place->end - place->begin, place_start(*place));
    const bool done = file_write_bytes(request->path, FILE_STATEMENTS, script.bytes,
                                       (size_t)script.length, error);
    text_free(&script);
    workspace->is_aside = workspace->depth == 1;
    if (done)
        say_exported(request, arena_printf(&request->call->evaluator.arena, "%d statement%s", count,
                                           plural(count)));
    return done;
}

/* Operands. */

static bool numbers_solutions(Value value, const SolutionSet *solutions)
{
    for (int i = 0; i < value.count; i++)
        if (!numbers_solutions(value.items[i], solutions))
            return false;
    return value.kind == VALUE_LIST ||
           (value.kind == VALUE_NUMBER && value.number >= 1 && value.number <= INT_MAX &&
            value.number == floor(value.number) && set_find(solutions, (int)value.number));
}

/* A list of lists may also choose solutions, as [1..2, 5..6] does. */
static bool are_rows(const Request *request, const Node *operand, Value value)
{
    if (value.kind != VALUE_LIST || !value_is_data(value) || value.lists_solutions ||
        operand->kind == NODE_RANGE)
        return false;
    const bool is_nested = value.count > 0 && value.items[0].kind == VALUE_LIST;
    if (!request->study || value.count == 0 ||
        !numbers_solutions(value, &request->study->solutions))
        return is_nested || option_given(request->call, "table");
    if (is_nested && !option_given(request->call, "table"))
        console_warn(&request->call->workspace->console,
                     "'%.*s' is taken for numbers of solutions; for rows, write table %.*s",
                     PLACE_TEXT(operand->place), PLACE_TEXT(operand->place));
    return is_nested && option_given(request->call, "table");
}

/* Those that choose solutions stay in the call. */
static bool sort_operand(Request *request, const Node *operand)
{
    Call *call = request->call;
    const SolutionSet *solutions = request->study ? &request->study->solutions : &request->chosen;
    Value value = value_truth(true);
    if (request->of_diagram && !node_is_condition(operand) && operand->kind != NODE_NUMBER &&
        export_kind(request->path) != FILE_JSON) {
        request->measures[request->measure_count++] = operand;
        return true;
    }
    set_subject(&call->evaluator, solutions->count > 0 ? solutions->items[0] : NULL, operand);
    if (!node_is_condition(operand) && !evaluate(&call->evaluator, operand, &value)) {
        /* With no solution, one that speaks of u chooses none. */
        if (solutions->count > 0 || !request->study || operand->kind == NODE_NUMBER ||
            call->evaluator.error->interrupted || option_given(call, "table"))
            return false;
        value = value_truth(false);
    }
    if (value.kind == VALUE_FUNCTION) {
        request->functions[request->function_count++] = operand;
    } else if (call->evaluator.subject.used && !value.is_truth && value_is_data(value)) {
        request->measures[request->measure_count++] = operand;
    } else if (are_rows(request, operand, value)) {
        request->rows_operand = operand;
        request->rows = value;
    } else {
        call->operands[call->operand_count++] = operand;
    }
    return true;
}

static bool sort_operands(Request *request, Error *error)
{
    Call *call = request->call;
    const int count = call->operand_count;
    request->functions = ARENA_NEW(&call->evaluator.arena, const Node *, count);
    request->measures = ARENA_NEW(&call->evaluator.arena, const Node *, count);
    call->operand_count = 0;
    for (int i = 1; i < count; i++)
        if (!sort_operand(request, call->operands[i]))
            return false;
    if (request->rows_operand && count > 2)
        return error_at(error, request->rows_operand->place, "a list of rows is a table by itself");
    if (request->function_count > 0 && (request->measure_count > 0 || wants_table(request))) {
        error_at(error, request->functions[0]->place,
                 "a function has a row for each node, and a table one for each solution");
        return error_hint(error, "export functions to a .csv or .vtu file of their own, or take a "
                                 "number such as max(u)");
    }
    return true;
}

/* All, unless operands say which. */
static bool choose(Request *request)
{
    const SolutionSet *solutions = &request->study->solutions;
    const bool *chosen = choose_solutions(request->call, request->study);
    for (int i = 0; chosen && i < solutions->count; i++)
        if (chosen[i] || request->call->operand_count == 0)
            set_add(&request->chosen, solution_share(solutions->items[i]));
    return chosen != NULL;
}

/* Tables. */

static bool write_table(const Request *request, Tabular table, Error *error)
{
    Call *call = request->call;
    table.digits = (int)option_number(call, "digits", 0);
    if (!tabular_write(&table, request->path, error))
        return false;
    const int rows = table.rows - table.has_heading;
    say_exported(request,
                 arena_printf(&call->evaluator.arena, "a table of %d row%s", rows, plural(rows)));
    return true;
}

static bool export_table(const Request *request, Error *error)
{
    Call *call = request->call;
    const int digits = (int)option_number(call, "digits", 0);
    const TableRequest wanted = {&request->chosen,
                                 request->measure_count == 0 || option_given(call, "table"),
                                 digits == 0 && export_kind(request->path) == FILE_TEX_TABLE,
                                 request->measure_count, request->measures};
    Tabular table = {0};
    if (request->of_diagram && request->measure_count == 0)
        table = table_of_events(call, request->study->diagram);
    else if (!(request->of_diagram ? table_of_branches(call, request->study, &wanted, &table)
               : request->rows_operand
                   ? table_of_rows(call, request->rows_operand, request->rows, &table)
                   : table_of_solutions(call, request->study, &wanted, &table)))
        return false;
    return write_table(request, table, error);
}

/* Values at the nodes. */

/* With no solution, the function is the same for all. */
static bool add_column(const Request *request, const Node *function, const Solution *solution,
                       Column *column)
{
    Evaluator *evaluator = &request->call->evaluator;
    const char *name = operand_text(&evaluator->arena, function);
    const bool is_tight = function->kind == NODE_NAME || function->kind == NODE_PRIME ||
                          function->kind == NODE_APPLY || function->kind == NODE_GROUP;
    double *values = ARENA_NEW(&evaluator->arena, double, study_space(request->study)->node_count);
    *column = (Column){solution ? arena_printf(&evaluator->arena, is_tight ? "%s[%d]" : "(%s)[%d]",
                                               name, solution->number)
                                : name,
                       values};
    return formula_at_nodes(request->call->workspace, function, solution, values, evaluator->error);
}

/* Where each solution has a domain of its own, it needs a coordinate too. */
static Column own_coordinate(const Request *request, const Solution *solution)
{
    Arena *arena = &request->call->evaluator.arena;
    const Space *space = study_space(request->study);
    const Frame frame = study_frame(request->study, solution->values);
    double *values = ARENA_NEW(arena, double, space->node_count);
    for (int node = 0; node < space->node_count; node++)
        values[node] = frame.origin[0] + frame.stretch[0] * *space_point(space, node);
    return (Column){arena_printf(arena, "%s[%d]", study_model(request->study)->problem.axes[0],
                                 solution->number),
                    values};
}

static bool is_of_subject(const Request *request, const Node *function)
{
    Evaluator *evaluator = &request->call->evaluator;
    Value value;
    set_subject(evaluator,
                request->study->solutions.count > 0 ? request->study->solutions.items[0] : NULL,
                function);
    return evaluate(evaluator, function, &value) &&
           depends_on_subject(evaluator, value, request->study);
}

static bool add_columns(const Request *request, Export *export)
{
    const SolutionSet *chosen = &request->chosen;
    Column *columns = ARENA_NEW(&request->call->evaluator.arena, Column,
                                (request->function_count + 1) * (chosen->count + 1));
    export->columns = columns;
    for (int k = 0; k < request->function_count; k++) {
        const bool for_each = is_of_subject(request, request->functions[k]);
        for (int i = 0; i < (for_each ? chosen->count : 1); i++)
            if (!add_column(request, request->functions[k], for_each ? chosen->items[i] : NULL,
                            &columns[export->column_count++]))
                return false;
    }
    for (int i = 0; i < chosen->count && request->function_count > 0 &&
                    model_is_stretched(study_model(request->study));
         i++)
        columns[export->column_count++] = own_coordinate(request, chosen->items[i]);
    return true;
}

static bool export_nodes(const Request *request, Error *error)
{
    const Call *call = request->call;
    Workspace *workspace = call->workspace;
    if (option_given(call, "digits"))
        return error_at(error, option_syntax(call, "digits")->place, "only a table can be rounded");
    Export export = {request->study,   request->chosen,   &workspace->progress,
                     describe_problem, &workspace->state, .diagram = request->of_diagram};
    if (!add_columns(request, &export) || !export_write(&export, request->path, error))
        return false;
    if (request->of_diagram)
        say_exported(request, "the diagram");
    else if (export.chosen.count == 0 && export.column_count == 0)
        console_warn(&workspace->console,
                     "there is no solution to export, so '%s' holds only the mesh", request->path);
    else
        say_moved(call, "exported", request->study, export.chosen.count, 0, "to", request->path);
    return true;
}

/* Evolutions, connections and maps. */

static bool export_evolution(const Request *request, Error *error)
{
    Call *call = request->call;
    EvolutionOperands operands;
    Tabular table;
    if (!require_evolution(request->study, error) ||
        !read_evolution_operands(call, request->study->evolution, &operands))
        return false;
    if (export_kind(request->path) == FILE_JSON)
        return error_set(
            error, "an evolution goes to a .csv or a .vtu file, and its measures to .csv or .tex");
    if (operands.are_measures || (operands.count == 0 && wants_table(request)))
        return table_of_evolution(call, request->study, &operands, &table) &&
               write_table(request, table, error);
    if (wants_table(request) || option_given(call, "digits"))
        return error_set(error,
                         "a table of an evolution holds numbers, such as max(u), and no functions");
    int count = 0;
    if (!export_states(call, request->study, &operands, request->path, &count))
        return false;
    say_exported(request, arena_printf(&call->evaluator.arena, "the evolution at %d time%s", count,
                                       plural(count)));
    return true;
}

static bool export_graph_or_map(const Request *request, bool is_map, Error *error)
{
    Call *call = request->call;
    const Study *study = request->study;
    if (!is_map && !require_connections(study, error))
        return false;
    if (call->operand_count > 1)
        return error_at(error, call->operands[1]->place, "%s exported whole, with no formulas",
                        is_map ? "a diagram over two parameters is" : "the connections are");
    return write_table(request,
                       !is_map                ? table_of_links(call, study)
                       : wants_table(request) ? table_of_regions(call, study->map)
                                              : table_of_curves(call, study->map),
                       error);
}

/* A .json file holds the solutions, a diagram and the connections all at once; a .vtu file only
 * functions. */
static Latest subject_of(const Request *request)
{
    Call *call = request->call;
    const Latest subject = request->study ? call_subject(call, request->study) : LATEST_SOLUTIONS;
    const FileKind kind = export_kind(request->path);
    if (subject == LATEST_CONNECTIONS && request->study->connections &&
        (kind == FILE_JSON || (kind == FILE_VTU && !option_given(call, "connections"))))
        return LATEST_SOLUTIONS;
    const bool is_named = option_given(call, "evolution") || option_given(call, "times");
    return kind == FILE_JSON && ((subject == LATEST_EVOLUTION && !is_named) ||
                                 (subject == LATEST_DIAGRAM && request->study->map))
               ? LATEST_SOLUTIONS
               : subject;
}

static bool export_results(Request *request, Error *error)
{
    Call *call = request->call;
    Error unsound;
    request->study = workspace_study(call->workspace, &unsound);
    const Latest subject = subject_of(request);
    if (subject == LATEST_EVOLUTION)
        return export_evolution(request, error);
    if (subject == LATEST_CONNECTIONS || (subject == LATEST_DIAGRAM && request->study->map))
        return export_graph_or_map(request, subject == LATEST_DIAGRAM, error);
    request->of_diagram = subject == LATEST_DIAGRAM;
    if (!sort_operands(request, error))
        return false;
    if (request->rows_operand)
        return export_table(request, error);
    if (!request->study) {
        *error = unsound;
        return false;
    }
    if ((request->of_diagram && !require_diagram(request->study, error)) || !choose(request))
        return false;
    const bool is_table = request->measure_count > 0 || wants_table(request);
    return (is_table ? export_table : export_nodes)(request, error);
}

bool command_export(Call *call, Error *error)
{
    Request request = {
        .call = call, .path = path_to_write(call), .place = call->operands[0]->place};
    const bool done = request.path && (file_kind_by_name(request.path) == FILE_STATEMENTS
                                           ? export_statements
                                           : export_results)(&request, error);
    set_clear(&request.chosen);
    return done || error_blame(error, request.place);
}
