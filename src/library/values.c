/* Results as plain data. Their texts are parsed apart from the workspace's, so that asking leaves
 * nothing behind. */
#include "library/session.h"

#include "base/memory.h"
#include "files/sheet.h"
#include "lang/eval/arithmetic.h"
#include "lang/eval/results.h"
#include "lang/parse/parse.h"
#include "lang/problem/prepare.h"
#include "linalg/vector.h"
#include "results/measures.h"
#include "results/solution_table.h"

#include <math.h>
#include <string.h>

typedef struct {
    cbm_workspace *session;
    Arena arena; /* of the answer */
    Error error;
    Evaluator evaluator;
    const Node *expression;
} Query;

static void query_begin(Query *query, cbm_workspace *session)
{
    session_enter(session);
    *query = (Query){.session = session};
    query->evaluator = evaluator_start(session->workspace, &query->error);
    query->evaluator.silent = true;
}

static const cbm_value *query_end(Query *query, bool done, cbm_value answer)
{
    cbm_value *kept = ARENA_NEW(&query->arena, cbm_value, 1);
    *kept = answer;
    if (!done)
        session_fail(query->session, &query->error);
    evaluator_finish(&query->evaluator);
    session_keep(query->session, query->arena);
    session_leave(query->session);
    return done ? kept : NULL;
}

/* With no commands, a name such as `filter` is a name. */
static bool parse_expression(Query *query, const char *text, int solution)
{
    static const Command none[] = {{0}};
    Arena *arena = &query->evaluator.arena;
    const Node *block = parse_source(
        arena, none, source_create(arena, "<expression>", text, strlen(text)), &query->error);
    if (block && (block->count != 1 || block->items[0]->kind >= NODE_OPTION))
        return error_at(&query->error, block->place, "expected one expression");
    query->expression = block ? block->items[0] : NULL;
    if (block)
        query->evaluator.subject =
            (Subject){.given = solution != 0, .number = solution, .place = block->place};
    return block != NULL;
}

static double *new_array(Query *query, size_t count, size_t width, cbm_value *array)
{
    double *numbers = ARENA_NEW(&query->arena, double, (count * width));
    *array = (cbm_value){.kind = CBM_ARRAY, .count = count, .width = width, .numbers = numbers};
    return numbers;
}

static cbm_value *new_list(Query *query, int count, cbm_value *list)
{
    cbm_value *items = ARENA_NEW(&query->arena, cbm_value, count);
    *list = (cbm_value){.kind = CBM_LIST, .count = (size_t)count, .items = items};
    return items;
}

static cbm_value new_text(Query *query, const char *text)
{
    return (cbm_value){.kind = CBM_TEXT, .text = arena_string(&query->arena, text)};
}

static bool function_at_points(Query *query, const Expr *expr, cbm_value *array)
{
    Quantity quantity;
    if (!evaluator_quantity(&query->evaluator, query->expression, expr, &quantity))
        return false;
    const int count = quantity.space->node_count;
    double *at_nodes = ARENA_NEW(&query->evaluator.arena, double, count);
    if (!quantity_at_nodes(&quantity, at_nodes, 1, &query->error) &&
        vector_is_finite(count, at_nodes))
        return false;
    Sheet sheet = sheet_create(&(Export){.study = query->session->workspace->state.study});
    double *numbers = new_array(query, (size_t)count, 1, array);
    for (int row = 0; row < count; row++)
        numbers[row] = isfinite(at_nodes[sheet.nodes[row]]) ? at_nodes[sheet.nodes[row]] : NAN;
    sheet_free(&sheet);
    return true;
}

static bool convert(Query *query, Value value, cbm_value *converted)
{
    *converted = (cbm_value){.kind = CBM_NUMBER};
    if (value_constant(value, &converted->number))
        return true;
    if (value.kind == VALUE_FUNCTION)
        return function_at_points(query, value.expr, converted);
    if (value.kind == VALUE_STRING) {
        *converted = new_text(query, value.string);
        return true;
    }
    cbm_value *items = new_list(query, value.count, converted);
    for (int i = 0; i < value.count; i++)
        if (!convert(query, value.items[i], &items[i]))
            return false;
    return true;
}

const cbm_value *cbm_evaluate(cbm_workspace *workspace, const char *expression, int solution)
{
    Query query;
    Value value;
    cbm_value answer = {0};
    query_begin(&query, workspace);
    const bool done = parse_expression(&query, expression, solution) &&
                      evaluate(&query.evaluator, query.expression, &value) &&
                      convert(&query, value, &answer);
    return query_end(&query, done, answer);
}

static bool sample(Query *query, size_t count, const double *points, cbm_value *array)
{
    const Expr *expr = NULL;
    Quantity quantity;
    if (!evaluate_function(&query->evaluator, query->expression, &expr) ||
        !evaluator_quantity(&query->evaluator, query->expression, expr, &quantity))
        return false;
    const int dimension = quantity.space->dimension;
    double *numbers = new_array(query, count, 1, array);
    for (size_t k = 0; k < count; k++) {
        const double *point = points + k * dimension;
        Error outside;
        if (!vector_is_finite(dimension, point) ||
            !quantity_at(&quantity, point, &numbers[k], &outside))
            numbers[k] = NAN;
        if (!progress_continue(&query->session->workspace->progress, &query->error))
            return false;
    }
    return true;
}

const cbm_value *cbm_sample(cbm_workspace *workspace, const char *expression, int solution,
                            size_t count, const double *points)
{
    Query query;
    cbm_value answer = {0};
    query_begin(&query, workspace);
    const bool done =
        parse_expression(&query, expression, solution) && sample(&query, count, points, &answer);
    return query_end(&query, done, answer);
}

static cbm_value points_of(Query *query, const Sheet *sheet, const Solution *solution)
{
    const Frame frame = solution ? study_frame(sheet->export->study, solution->values)
                                 : (Frame){.stretch = {1, 1, 1}};
    const Space *space = sheet->space;
    cbm_value array;
    double *number = new_array(query, (size_t)space->node_count, (size_t)space->dimension, &array);
    for (int row = 0; row < space->node_count; row++)
        for (int axis = 0; axis < space->dimension; axis++)
            *number++ = frame.origin[axis] +
                        frame.stretch[axis] * space_point(space, sheet->nodes[row])[axis];
    return array;
}

static cbm_value cells_of(Query *query, const Sheet *sheet)
{
    int rows[MAX_ELEMENT_NODES] = {0};
    cbm_value array;
    double *number =
        new_array(query, (size_t)sheet->cell_count, (size_t)sheet_cell(sheet, 0, rows), &array);
    for (int cell = 0; cell < sheet->cell_count; cell++)
        for (int a = 0, count = sheet_cell(sheet, cell, rows); a < count; a++)
            *number++ = rows[a];
    return array;
}

static cbm_value names_of(Query *query, const char *const *names, int count)
{
    cbm_value list;
    cbm_value *items = new_list(query, count, &list);
    for (int i = 0; i < count; i++)
        items[i] = new_text(query, names[i]);
    return list;
}

static cbm_value verdict_of(Query *query, const Study *study)
{
    const Summary summary = gather_summary(study);
    Text words = {0};
    summary_print_verdict(&words, &summary);
    const cbm_value verdict = new_text(query, text_string(&words));
    text_free(&words);
    return verdict;
}

static cbm_value new_number(double number)
{
    return (cbm_value){.kind = CBM_NUMBER, .number = number};
}

static cbm_value numbers_of(Query *query, const SolutionSet *solutions)
{
    cbm_value list;
    cbm_value *items = new_list(query, solutions->count, &list);
    for (int i = 0; i < solutions->count; i++)
        items[i] = new_number(solutions->items[i]->number);
    return list;
}

static bool table_of(Query *query, const Study *study, cbm_value *list)
{
    SolutionTable table;
    const bool done =
        gather_table(study, TABLE_ALL, &query->session->workspace->progress, &table, &query->error);
    cbm_value *lines = new_list(query, done ? table.row_count : 0, list);
    for (size_t k = 0; k < list->count; k++) {
        const SolutionRow *row = &table.rows[k];
        const cbm_value line[] = {
            new_number(row->number),
            new_number(row->first),
            new_number(row->index == INDEX_UNKNOWN ? NAN : (double)row->index),
            new_number(row->energy),
            new_number(row->error),
            new_text(query, status_name(row->status))};
        memcpy(new_list(query, LENGTH(line), &lines[k]), line, sizeof line);
    }
    solution_table_free(&table);
    return done;
}

static bool describe(Query *query, cbm_topic topic, int number, cbm_value *answer)
{
    const Study *study = workspace_study(query->session->workspace, &query->error);
    const Solution *solution =
        study && number ? solution_numbered(study, number, (Place){0}, &query->error) : NULL;
    if (!study || (number && !solution))
        return false;
    const Problem *problem = &study_model(study)->problem;
    if (topic == CBM_POINTS || topic == CBM_CELLS) {
        const Export export = {.study = study};
        Sheet sheet = sheet_create(&export);
        *answer =
            topic == CBM_POINTS ? points_of(query, &sheet, solution) : cells_of(query, &sheet);
        sheet_free(&sheet);
    } else if (topic == CBM_FUNCTIONS) {
        *answer = names_of(query, problem->fields, problem->field_count);
    } else if (topic == CBM_NUMBERS) {
        *answer = names_of(query, problem->fields + problem->field_count, problem->number_count);
    } else if (topic == CBM_VERDICT) {
        *answer = verdict_of(query, study);
    } else if (topic == CBM_SOLUTIONS) {
        *answer = numbers_of(query, &study->solutions);
    } else if (topic == CBM_TABLE) {
        return table_of(query, study, answer);
    } else {
        return error_set(&query->error, "this version of the library has no topic %d", (int)topic);
    }
    return true;
}

const cbm_value *cbm_describe(cbm_workspace *workspace, cbm_topic topic, int solution)
{
    Query query;
    cbm_value answer = {0};
    query_begin(&query, workspace);
    const bool done = describe(&query, topic, solution, &answer);
    return query_end(&query, done, answer);
}

const cbm_value *cbm_release(cbm_workspace *workspace)
{
    Query query;
    cbm_value unused;
    Names *held = &workspace->workspace->held;
    query_begin(&query, workspace);
    cbm_value *names = new_list(&query, held->count, &unused);
    unused.count = 0;
    for (int i = 0; i < held->count; i++)
        if (!held->items[i]->was_looked_up)
            names[unused.count++] = new_text(&query, held->items[i]->name);
    names_clear(held);
    return query_end(&query, true, unused);
}
