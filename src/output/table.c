#include "output/table.h"

#include "output/proved.h"
#include "output/wording.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void print_heading(Text *text, Counts counts, int class_count)
{
    if (counts.solutions == 0)
        text_append(text, "no solution known");
    else
        text_append_counted(text, counts.solutions, "solution");
    if (class_count < counts.solutions)
        text_printf(text, " in %d class%s", class_count, class_count == 1 ? "" : "es");
    text_printf(text, " on level %d (", counts.level);
    text_append_counted(text, counts.nodes, "node");
    if (counts.adapted_cells > 0) {
        text_printf(text, ", P%d on ", counts.degree);
        text_append_counted(text, counts.adapted_cells, "adapted cell");
    }
    text_append(text, ")");
    if (counts.guesses > 0)
        text_printf(text, "; %d guess%s for newton", counts.guesses,
                    counts.guesses == 1 ? " waits" : "es wait");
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

/* Drops the digits that an error of that share of `size` makes doubtful, but keeps one. */
static double supported(double value, double size, double error)
{
    if (!(error > 0) || value == 0 || !isfinite(value))
        return value;
    const double unit = pow(10, fmin(ceil(log10(error * size)), floor(log10(fabs(value)))));
    return isnormal(unit) ? unit * round(value / unit) : value;
}

/* The error is a mean. That at a peak is larger, and must stay below half a unit. */
static const double PEAK_OVER_MEAN = 5;

SolutionRow table_rounded_row(const SolutionTable *table, int position)
{
    SolutionRow row = table->rows[position];
    const double mean = PEAK_OVER_MEAN * row.error, peak = fmax(mean, 2 * row.error_at_extremes);
    for (FieldMeasures *own = row.fields; own < row.fields + table->field_count; own++) {
        const double size = fmax(fabs(own->min), fabs(own->max));
        *own = (FieldMeasures){supported(own->min, size, peak), supported(own->max, size, peak),
                               supported(own->norm, own->norm, 2 * row.error)};
    }
    for (int k = 0; k < table->number_count; k++)
        row.numbers[k] = supported(row.numbers[k], fabs(row.numbers[k]), mean);
    row.energy = supported(row.energy, fabs(row.energy), mean);
    return row;
}

enum { NUMBER_WIDTH = 12 };

static bool is_system(const SolutionTable *table)
{
    return table->field_count > 1;
}

static void print_measures(Text *text, const SolutionTable *table, const SolutionRow *row,
                           int field)
{
    if (is_system(table))
        text_printf(text, " %8s", table->field_names[field]);
    const FieldMeasures *own = &row->fields[field];
    print_number(text, 11, own->min);
    print_number(text, 11, own->max);
    print_number(text, 10, own->norm);
}

static void print_judgement(Text *text, const SolutionTable *table, const SolutionRow *row)
{
    const bool is_image = row->first != row->number;
    const double error = table->has_proofs ? radius_rounded_up(row->radius) : row->error;
    if (table->has_energy && is_image)
        text_printf(text, "%11s", "");
    else if (table->has_energy)
        print_number(text, 11, row->energy);
    if (is_image && !table->has_proofs)
        text_printf(text, "%7s", "");
    else if (error > 0)
        text_printf(text, " %6.0e", error);
    else
        print_number(text, 7, error);
    if (is_image)
        text_printf(text, "  image of %d", row->first);
    else
        text_printf(text, "  %s",
                    isnan(row->radius)   ? status_name(row->status)
                    : table->is_recorded ? "recorded"
                                         : "proved");
}

/* A class is labelled 3-6, or 3+2 if its two images' numbers do not follow it. */
static void print_label(Text *text, const SolutionRow *row)
{
    Text label = {0};
    text_printf(&label, "%d", row->number);
    if (row->images > 0 && row->last == row->number + row->images)
        text_printf(&label, "-%d", row->last);
    else if (row->images > 0)
        text_printf(&label, "+%d", row->images);
    text_printf(text, "%9s", text_string(&label));
    text_free(&label);
}

static void print_row(Text *text, const SolutionTable *table, const SolutionRow *row)
{
    print_label(text, row);
    if (row->index != INDEX_UNKNOWN)
        text_printf(text, " %6d", row->index);
    else
        text_printf(text, " %6s", table->has_index ? "?" : "-");
    print_measures(text, table, row, 0);
    for (int k = 0; k < table->number_count; k++)
        print_number(text, NUMBER_WIDTH, row->numbers[k]);
    print_judgement(text, table, row);
    text_append(text, "\n");
    for (int field = 1; field < table->field_count; field++) {
        text_printf(text, "%9s %6s", "", "");
        print_measures(text, table, row, field);
        text_append(text, "\n");
    }
}

void table_print(Text *text, const SolutionTable *table)
{
    print_heading(text, table->counts, table->class_count);
    if (table->class_count == 0)
        return;
    if (is_system(table))
        text_printf(text, "%9s %6s %8s%11s%11s%10s", "k", "index", "field", "min", "max", "norm");
    else
        text_printf(text, "%9s %6s%11s%11s%10s", "k", "index", "min", "max", "norm");
    for (int k = 0; k < table->number_count; k++)
        text_printf(
            text, "%*s%s",
            (int)fmax(1, NUMBER_WIDTH - (double)strlen(table->field_names[table->field_count + k])),
            "", table->field_names[table->field_count + k]);
    if (table->has_energy)
        text_printf(text, "%11s", "energy");
    text_printf(text, "%7s  status\n", table->has_proofs ? "radius" : "error");
    for (int i = 0; i < table->row_count; i++) {
        const SolutionRow row = table_rounded_row(table, i);
        print_row(text, table, &row);
    }
    if (table->classes_left_out > 0)
        text_printf(text, "%9s  and %d more classes, which list shows\n", "...",
                    table->classes_left_out);
}
