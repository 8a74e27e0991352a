#include "lang/commands/export_tables.h"

#include "base/memory.h"
#include "lang/plotting/diagram.h"
#include "lang/run/operands.h"
#include "operator/group.h"
#include "output/branches.h"
#include "results/solution_table.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static Entry entry_of(Arena *arena, Value value)
{
    if (value.kind == VALUE_NUMBER)
        return entry_number(value.number);
    Text text = {0};
    value_print(&text, value);
    const Entry entry = entry_words(arena_string(arena, text_string(&text)));
    text_free(&text);
    return entry;
}

/* A row may be short, as where a sweep finds fewer solutions. */
bool table_of_rows(Call *call, const Node *operand, Value rows, Tabular *table)
{
    if (rows.kind != VALUE_LIST || rows.count == 0)
        return error_at(call->evaluator.error, operand->place, "this table has no rows");
    int columns = 1;
    for (int row = 0; row < rows.count; row++)
        columns = (int)fmax(columns, rows.items[row].count);
    if ((double)rows.count * columns > 10.0 * MAX_LIST_ITEMS)
        return error_at(call->evaluator.error, operand->place,
                        "the rows of this table differ too much in length");
    *table = tabular_create(&call->evaluator.arena, rows.count, columns);
    table->has_heading = rows.count > 1;
    for (int row = 0; row < rows.count; row++) {
        const Value *whole = &rows.items[row];
        for (int column = 0; column < (whole->kind == VALUE_LIST ? whole->count : 1); column++) {
            const Value item = whole->kind == VALUE_LIST ? whole->items[column] : *whole;
            tabular_row(table, row)[column] = entry_of(&call->evaluator.arena, item);
            table->has_heading = table->has_heading && (row > 0 || item.kind == VALUE_STRING);
        }
    }
    return true;
}

/* A table that grows by columns. */
typedef struct {
    Arena *arena;
    int rows, count, capacity;
    Entry **columns;
} Columns;

/* Returns its entries below the heading. */
static Entry *add_column(Columns *all, Entry heading)
{
    GROW(Entry *, all->columns, all->count, all->capacity);
    Entry *column = all->columns[all->count++] = ARENA_NEW(all->arena, Entry, all->rows + 1);
    column[0] = heading;
    return column + 1;
}

static void add_field_columns(Columns *all, const SolutionTable *list, const SolutionRow *rows)
{
    for (int field = 0; field < list->field_count; field++) {
        const char *name = list->field_names[field];
        Entry *min = add_column(all, entry_formula(arena_printf(all->arena, "min(%s)", name)));
        Entry *max = add_column(all, entry_formula(arena_printf(all->arena, "max(%s)", name)));
        Entry *norm = add_column(all, entry_formula(arena_printf(all->arena, "norm(%s)", name)));
        for (int i = 0; i < all->rows; i++) {
            min[i] = entry_number(rows[i].fields[field].min);
            max[i] = entry_number(rows[i].fields[field].max);
            norm[i] = entry_number(rows[i].fields[field].norm);
        }
    }
    for (int k = 0; k < list->number_count; k++) {
        Entry *number = add_column(all, entry_formula(list->field_names[list->field_count + k]));
        for (int i = 0; i < all->rows; i++)
            number[i] = entry_number(rows[i].numbers[k]);
    }
}

static void add_usual_columns(Columns *all, const SolutionTable *list, const SolutionRow *rows,
                              bool is_for_print)
{
    Entry *class = add_column(all, entry_words("class")),
          *index = add_column(all, entry_words("index"));
    add_field_columns(all, list, rows);
    Entry *energy = list->has_energy ? add_column(all, entry_words("energy")) : NULL;
    Entry *error = add_column(all, entry_words("error")),
          *status = add_column(all, entry_words("status"));
    for (int i = 0; i < all->rows; i++) {
        const double own = rows[i].error;
        class[i] = entry_number(rows[i].first);
        index[i] = entry_number(rows[i].index == INDEX_UNKNOWN ? NAN : (double)rows[i].index);
        if (energy)
            energy[i] = entry_number(rows[i].energy);
        error[i] =
            entry_number(is_for_print ? strtod(arena_printf(all->arena, "%.0e", own), NULL) : own);
        status[i] = entry_words(status_name(rows[i].status));
    }
}

/* The rows of `list all`. */
static bool add_list(Columns *all, Call *call, const Study *study, const TableRequest *request)
{
    SolutionTable list;
    const bool done =
        gather_table(study, TABLE_ALL, &call->workspace->progress, &list, call->evaluator.error);
    SolutionRow *rows = ARENA_NEW(all->arena, SolutionRow, all->rows);
    for (int k = 0; done && k < list.row_count; k++) {
        for (int i = 0; i < all->rows; i++)
            if (request->chosen->items[i]->number == list.rows[k].number)
                rows[i] = request->is_for_print ? table_rounded_row(&list, k) : list.rows[k];
    }
    if (done)
        add_usual_columns(all, &list, rows, request->is_for_print);
    solution_table_free(&list);
    return done;
}

/* With the digits that such a relative error leaves, and two at least. */
static double supported_by(Arena *arena, double number, double error)
{
    const double digits = fmin(DBL_DIG, fmax(2, 1 + floor(-log10(error))));
    return isnan(error) ? number : strtod(arena_printf(arena, "%.*g", (int)digits, number), NULL);
}

/* A measure that is a list has a column for each item. */
static bool add_measure(Columns *all, Call *call, const TableRequest *request, const Node *measure)
{
    const SolutionSet *chosen = request->chosen;
    const char *name = operand_text(all->arena, measure);
    const int first = all->count;
    for (int i = 0; i < all->rows; i++) {
        Value value;
        set_subject(&call->evaluator, chosen->items[i], measure);
        if (!evaluate_data(&call->evaluator, measure, &value))
            return false;
        const bool is_list = value.kind == VALUE_LIST;
        for (int k = 0; k < (is_list ? value.count : 1); k++) {
            if (first + k == all->count)
                add_column(all,
                           entry_formula(is_list ? arena_printf(all->arena, "%s[%d]", name, k + 1)
                                                 : name));
            Entry *entry = &all->columns[first + k][i + 1];
            *entry = entry_of(all->arena, is_list ? value.items[k] : value);
            if (request->is_for_print && entry->number != floor(entry->number))
                entry->number = supported_by(all->arena, entry->number, chosen->items[i]->error);
        }
    }
    return true;
}

/* A page has no room for those that are empty, or for classes that repeat the numbers. */
static void drop_idle_columns(Columns *all)
{
    int kept = 1;
    for (int c = 1; c < all->count; c++) {
        const Entry *column = all->columns[c];
        const bool is_class = strcmp(column->text, "class") == 0;
        bool is_idle = all->rows > 0;
        for (int i = 1; i <= all->rows; i++)
            is_idle = is_idle && (column[i].kind == ENTRY_EMPTY ||
                                  (is_class && column[i].number == all->columns[0][i].number));
        all->columns[kept] = all->columns[c];
        kept += !is_idle;
    }
    all->count = kept;
}

bool table_of_solutions(Call *call, const Study *study, const TableRequest *request, Tabular *table)
{
    Columns all = {.arena = &call->evaluator.arena, .rows = request->chosen->count};
    Entry *numbers = add_column(&all, entry_formula("k"));
    for (int i = 0; i < all.rows; i++)
        numbers[i] = entry_number(request->chosen->items[i]->number);
    bool done = !request->has_usual || add_list(&all, call, study, request);
    for (int k = 0; done && k < request->measure_count; k++)
        done = add_measure(&all, call, request, request->measures[k]);
    if (request->is_for_print)
        drop_idle_columns(&all);
    *table = tabular_create(all.arena, all.rows + 1, all.count);
    table->has_heading = true;
    for (int row = 0; row < table->rows; row++)
        for (int column = 0; column < all.count; column++)
            tabular_row(table, row)[column] = all.columns[column][row];
    free((void *)all.columns);
    return done;
}

typedef struct {
    Call *call;
    const Diagram *diagram;
    const TableRequest *request;
    Tabular *table;
    int branch, copy;
} BranchRows;

enum { BEFORE_MEASURES = 5 }; /* columns */

static bool add_branch_rows(void *context, Study *points, Error *error)
{
    BranchRows *rows = context;
    const Diagram *diagram = rows->diagram;
    rows->copy++;
    for (int k = 0; k < points->solutions.count; k++) {
        const BranchPoint *point = &diagram->branches[rows->branch].points[k];
        const Entry first[BEFORE_MEASURES] = {
            entry_number(rows->branch + 1), entry_number(rows->copy),
            entry_number(diagram_value(diagram, point)),
            entry_number(point->index == INDEX_UNKNOWN ? NAN : (double)point->index),
            entry_words(point->event == NO_EVENT ? ""
                                                 : event_name(diagram->events[point->event].kind))};
        Entry *entries = memcpy(tabular_row(rows->table, rows->table->rows++), first, sizeof first);
        for (int m = 0; m < rows->request->measure_count; m++) {
            double height = 0;
            if (!measure_on_branch(rows->call->workspace, rows->branch, rows->request->measures[m],
                                   points, k, &height, error))
                return false;
            entries[BEFORE_MEASURES + m] = entry_number(height);
        }
    }
    return true;
}

bool table_of_branches(Call *call, const Study *study, const TableRequest *request, Tabular *table)
{
    const Diagram *diagram = study->diagram;
    int most = 1;
    for (int b = 0; b < diagram->branch_count; b++)
        most += MAX_SYMMETRIES * diagram->branches[b].count;
    *table = tabular_create(&call->evaluator.arena, most, BEFORE_MEASURES + request->measure_count);
    const Entry heading[BEFORE_MEASURES] = {entry_words("branch"), entry_words("copy"),
                                            entry_formula(diagram->parameter), entry_words("index"),
                                            entry_words("event")};
    memcpy(table->entries, heading, sizeof heading);
    for (int m = 0; m < request->measure_count; m++)
        table->entries[BEFORE_MEASURES + m] =
            entry_formula(operand_text(&call->evaluator.arena, request->measures[m]));
    table->has_heading = true;
    table->rows = 1;
    for (int b = 0; b < diagram->branch_count; b++)
        if (!study_visit_branch(study, b, add_branch_rows,
                                &(BranchRows){call, diagram, request, table, b, 0},
                                call->evaluator.error))
            return false;
    return true;
}

Tabular table_of_events(Call *call, const Diagram *diagram)
{
    enum { VALUE_COLUMN, KIND_COLUMN, BRANCH_COLUMN, STATUS_COLUMN, COLUMNS };
    int count = 0;
    int *order = diagram_sorted_events(diagram, &count);
    Tabular table = tabular_create(&call->evaluator.arena, count + 1, COLUMNS);
    table.has_heading = true;
    for (int row = 0; row <= count; row++) {
        const Event *event = row > 0 ? &diagram->events[order[row - 1]] : NULL;
        Entry *entries = tabular_row(&table, row);
        entries[VALUE_COLUMN] =
            event ? entry_number(event->value) : entry_formula(diagram->parameter);
        entries[KIND_COLUMN] = entry_words(event ? event_name(event->kind) : "event");
        entries[BRANCH_COLUMN] = event ? entry_number(event->branch + 1) : entry_words("branch");
        entries[STATUS_COLUMN] = entry_words(!event                           ? "status"
                                             : event_is_rough(diagram, event) ? "unconfirmed"
                                                                              : "confirmed");
    }
    free(order);
    return table;
}
