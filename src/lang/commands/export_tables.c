#include "lang/commands/export_tables.h"

#include "base/memory.h"
#include "lang/commands/operands.h"
#include "output/branches.h"
#include "results/solution_table.h"

#include <math.h>
#include <stdlib.h>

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

/* A measure that is a list has a column for each item. */
static bool add_measure(Columns *all, Call *call, const SolutionSet *chosen, const Node *measure)
{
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
            all->columns[first + k][i + 1] = entry_of(all->arena, is_list ? value.items[k] : value);
        }
    }
    return true;
}

bool table_of_solutions(Call *call, const Study *study, const TableRequest *request, Tabular *table)
{
    Columns all = {.arena = &call->evaluator.arena, .rows = request->chosen->count};
    Entry *numbers = add_column(&all, entry_formula("k"));
    for (int i = 0; i < all.rows; i++)
        numbers[i] = entry_number(request->chosen->items[i]->number);
    bool done = !request->has_usual || add_list(&all, call, study, request);
    for (int k = 0; done && k < request->measure_count; k++)
        done = add_measure(&all, call, request->chosen, request->measures[k]);
    *table = tabular_create(all.arena, all.rows + 1, all.count);
    table->has_heading = true;
    for (int row = 0; row < table->rows; row++)
        for (int column = 0; column < all.count; column++)
            tabular_row(table, row)[column] = all.columns[column][row];
    free((void *)all.columns);
    return done;
}

Tabular table_of_events(Call *call, const Diagram *diagram)
{
    enum { VALUE_COLUMN, KIND_COLUMN, BRANCH_COLUMN, COLUMNS };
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
    }
    free(order);
    return table;
}
