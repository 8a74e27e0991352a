#include "output/table.h"

#include "base/memory.h"
#include "output/wording.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_IN_FULL = 24, MOST_IN_BRIEF = 24 };

/* A value this far below a solution's size is shown as 0. */
static const double ROUNDING_NOISE = 1e-13;

typedef struct {
    Text *text;
    const Study *study;
    const int *classes;
    Error *error;
} Table;

bool table_measure(const Study *study, const Solution *solution, int field, Measure measure,
                   double *result, Error *error)
{
    Arena arena = {0};
    const Field values = study_field(study, solution, field);
    const Expr *expr = expr_field(&arena, study_model(study)->problem.fields[field], 0);
    const bool done =
        quantity_measure(&(Quantity){study_space(study), expr, &values, 1}, measure, result, error);
    arena_free(&arena);
    const double scale = measure == MEASURE_INTEGRAL ? study_space(study)->volume : 1;
    if (measure < MEASURE_NORM && fabs(*result) <= ROUNDING_NOISE * scale * solution->traits.size)
        *result = 0;
    return done;
}

static void print_heading(Text *text, const Study *study, int class_count)
{
    if (study->solutions.count == 0)
        text_append(text, "no solution known");
    else
        text_append_counted(text, study->solutions.count, "solution");
    if (class_count < study->solutions.count)
        text_printf(text, " in %d class%s", class_count, class_count == 1 ? "" : "es");
    text_printf(text, " on level %d (", study->level);
    text_append_counted(text, study_space(study)->node_count, "node");
    text_append(text, ")");
    if (study->guesses.count > 0)
        text_printf(text, "; %d guess%s for newton", study->guesses.count,
                    study->guesses.count == 1 ? " waits" : "es wait");
    text_append(text, "\n");
}

/* Six digits if they fit the column. */
static void print_number(Text *text, int width, double value)
{
    char digits[32] = "-";
    for (int precision = 6; precision > 0 && !isnan(value); precision--)
        if (snprintf(digits, sizeof digits, "%.*g", precision, value) < width)
            break;
    text_printf(text, "%*s", width, digits);
}

static bool is_system(const Table *table)
{
    return study_model(table->study)->field_count > 1;
}

static bool print_range(const Table *table, const Solution *solution, int field)
{
    static const Measure measures[] = {MEASURE_MIN, MEASURE_MAX, MEASURE_NORM};
    if (is_system(table))
        text_printf(table->text, " %8s", study_model(table->study)->problem.fields[field]);
    for (int i = 0; i < LENGTH(measures); i++) {
        double result = solution->traits.norm;
        if ((measures[i] != MEASURE_NORM || is_system(table)) &&
            !table_measure(table->study, solution, field, measures[i], &result, table->error))
            return false;
        print_number(table->text, measures[i] == MEASURE_NORM ? 10 : 11, result);
    }
    return true;
}

static void print_judgement(const Table *table, const Solution *solution)
{
    if (!is_system(table))
        print_number(table->text, 11, study_energy(table->study, solution));
    if (solution->error > 0)
        text_printf(table->text, " %6.0e", solution->error);
    else
        print_number(table->text, 7, solution->error);
    text_printf(table->text, "  %s", status_name(solution->status));
}

/* `first` is the number of the first of its class. */
static bool print_solution(const Table *table, const char *label, const Solution *solution,
                           int first)
{
    for (int field = 0; field < study_model(table->study)->field_count; field++) {
        text_printf(table->text, "%9s", field == 0 ? label : "");
        if (field == 0 && solution->index != INDEX_UNKNOWN)
            text_printf(table->text, " %6d", solution->index);
        else
            text_printf(table->text, " %6s", field == 0 ? "?" : "");
        if (!print_range(table, solution, field))
            return false;
        if (field == 0 && first == solution->number)
            print_judgement(table, solution);
        else if (field == 0)
            text_printf(table->text, "%*simage of %d", is_system(table) ? 9 : 20, "", first);
        text_append(table->text, "\n");
    }
    return true;
}

static bool print_members(const Table *table, const Solution *first)
{
    const SolutionSet *set = &table->study->solutions;
    for (int i = 0; i < set->count; i++) {
        char label[16];
        (void)snprintf(label, sizeof label, "%d", set->items[i]->number);
        if (table->classes[i] == first->number &&
            !print_solution(table, label, set->items[i], first->number))
            return false;
    }
    return true;
}

/* Labelled 3-6, or 3+2 if its two images' numbers do not follow it. */
static bool print_class(const Table *table, const Solution *first)
{
    const SolutionSet *set = &table->study->solutions;
    int images = -1;
    int last = 0;
    for (int i = 0; i < set->count; i++)
        if (table->classes[i] == first->number) {
            images++;
            last = set->items[i]->number;
        }
    char label[32];
    const bool in_a_row = last == first->number + images;
    if (images == 0)
        (void)snprintf(label, sizeof label, "%d", last);
    else
        (void)snprintf(label, sizeof label, "%d%c%d", first->number, in_a_row ? '-' : '+',
                       in_a_row ? last : images);
    return print_solution(table, label, first, first->number);
}

static bool print_rows(const Table *table, const SolutionSet *firsts, TableStyle style,
                       const Progress *progress)
{
    const int lines = study_model(table->study)->field_count;
    const bool in_full =
        style == TABLE_ALL ||
        (style != TABLE_CLASSES && table->study->solutions.count * lines <= MOST_IN_FULL);
    const int count = style == TABLE_BRIEF && firsts->count * lines > MOST_IN_BRIEF
                          ? MOST_IN_BRIEF / lines / 2
                          : firsts->count;
    if (!study_find_indices(table->study, firsts->items, count, progress, table->error))
        return false;
    if (is_system(table))
        text_printf(table->text, "%9s %6s %8s%11s%11s%10s", "k", "index", "field", "min", "max",
                    "norm");
    else
        text_printf(table->text, "%9s %6s%11s%11s%10s%11s", "k", "index", "min", "max", "norm",
                    "energy");
    text_append(table->text, "  error  status\n");
    for (int i = 0; i < count; i++)
        if (!(in_full ? print_members : print_class)(table, firsts->items[i]))
            return false;
    if (count < firsts->count)
        text_printf(table->text, "%9s  and %d more classes, which list shows\n", "...",
                    firsts->count - count);
    return true;
}

bool table_print(Text *text, const Study *study, TableStyle style, const Progress *progress,
                 Error *error)
{
    int *classes = study_classes(study);
    SolutionSet firsts = study_class_firsts(study, classes);
    print_heading(text, study, firsts.count);
    const bool done = firsts.count == 0 ||
                      print_rows(&(Table){text, study, classes, error}, &firsts, style, progress);
    set_clear(&firsts);
    free(classes);
    return done;
}
