#include "output/table.h"

#include "base/memory.h"
#include "output/wording.h"

#include <math.h>

enum { COLUMN_WIDTH = 13 };

/* An extreme this far below a solution's size is shown as 0. */
static const double ROUNDING_NOISE = 1e-13;

static const Measure listed[] = {MEASURE_MIN, MEASURE_MAX, MEASURE_NORM};

void table_print_titles(Text *text, const Measure *measures, int count)
{
    static const char *const titles[] = {[MEASURE_MIN] = "min",
                                         [MEASURE_MAX] = "max",
                                         [MEASURE_INTEGRAL] = "integral",
                                         [MEASURE_NORM] = "norm",
                                         [MEASURE_H1_NORM] = "h1norm"};
    for (int i = 0; i < count; i++)
        text_printf(text, "%*s", COLUMN_WIDTH, titles[measures[i]]);
}

bool table_print_measures(Text *text, const Study *study, const Solution *solution, int field,
                          const Measure *measures, int count, Error *error)
{
    Arena arena = {0};
    const Field values = study_field(study, solution, field);
    const Expr *expr = expr_field(&arena, study_model(study)->problem.fields[field], 0);
    const Quantity quantity = {study_space(study), expr, &values, 1};
    bool done = true;
    for (int i = 0; done && i < count; i++) {
        double result = 0;
        done = quantity_measure(&quantity, measures[i], &result, error);
        const bool is_extreme = measures[i] == MEASURE_MIN || measures[i] == MEASURE_MAX;
        if (is_extreme && fabs(result) <= ROUNDING_NOISE * solution->traits.size)
            result = 0;
        text_printf(text, " %*.6g", COLUMN_WIDTH - 1, result);
    }
    arena_free(&arena);
    return done;
}

static void print_heading(Text *text, const Study *study)
{
    if (study->solutions.count == 0)
        text_append(text, "no solution known");
    else
        text_append_counted(text, study->solutions.count, "solution");
    text_printf(text, " on level %d (", study->level);
    text_append_counted(text, study_space(study)->node_count, "node");
    text_append(text, ")");
    if (study->guesses.count > 0)
        text_printf(text, "; %d guess%s for newton", study->guesses.count,
                    study->guesses.count == 1 ? " waits" : "es wait");
    text_append(text, "\n");
}

static bool print_rows(Text *text, const Study *study, const Solution *solution, Error *error)
{
    const Problem *problem = &study_model(study)->problem;
    for (int field = 0; field < problem->field_count; field++) {
        text_printf(text, "%5.0d", field == 0 ? solution->number : 0); /* %.0d leaves out 0 */
        if (problem->field_count > 1)
            text_printf(text, " %6s", problem->fields[field]);
        if (!table_print_measures(text, study, solution, field, listed, LENGTH(listed), error))
            return false;
        text_append(text, "\n");
    }
    return true;
}

bool table_print(Text *text, const Study *study, Error *error)
{
    print_heading(text, study);
    if (study->solutions.count == 0)
        return true;
    text_printf(text, "%5s%s", "k", study_model(study)->field_count > 1 ? "  field" : "");
    table_print_titles(text, listed, LENGTH(listed));
    text_append(text, "\n");
    for (int i = 0; i < study->solutions.count; i++)
        if (!print_rows(text, study, study->solutions.items[i], error))
            return false;
    return true;
}
