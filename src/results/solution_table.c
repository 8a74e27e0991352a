#include "results/solution_table.h"

#include "base/batch.h"
#include "base/memory.h"
#include "results/measures.h"

#include <assert.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* In lines: a screenful. */
enum { MOST_IN_FULL = 24, MOST_IN_BRIEF = 24 };

static bool measure_fields(const Study *study, const Solution *solution, FieldMeasures *fields,
                           Error *error)
{
    const int field_count = study_model(study)->problem.field_count;
    for (int i = 0; i < field_count; i++) {
        fields[i].norm = solution->traits.norm; /* of all fields together */
        if (!gather_measure(study, solution, i, MEASURE_MIN, &fields[i].min, error) ||
            !gather_measure(study, solution, i, MEASURE_MAX, &fields[i].max, error))
            return false;
        if (study_model(study)->field_count > 1 &&
            !gather_measure(study, solution, i, MEASURE_NORM, &fields[i].norm, error))
            return false;
    }
    return true;
}

static bool has_same_nodal_range(const Study *study, const Solution *a, const Solution *b)
{
    const int m = study_model(study)->field_count;
    for (int k = 0; k < 2 * m; k++) {
        const double sign = k % 2 ? -1 : 1;
        double tops[2] = {-INFINITY, -INFINITY};
        for (long row = k / 2; row < (long)m * study_space(study)->node_count; row += m) {
            tops[0] = sign * a->values[row] > tops[0] ? sign * a->values[row] : tops[0];
            tops[1] = sign * b->values[row] > tops[1] ? sign * b->values[row] : tops[1];
        }
        if (tops[0] != tops[1])
            return false;
    }
    return true;
}

static void add_row(SolutionTable *table, const Study *study, const Solution *solution, int first)
{
    assert(table->row_count < study->solutions.count);
    SolutionRow *row = &table->rows[table->row_count++];
    *row = (SolutionRow){.number = solution->number,
                         .first = first,
                         .last = solution->number,
                         .index = solution->index,
                         .energy = NAN,
                         .error = solution->error,
                         .error_at_extremes = solution->error_at_extremes,
                         .radius = theorem_radius(study->theorem, solution),
                         .status = solution->status};
    memcpy(row->numbers, solution->values + table->field_count,
           (size_t)table->number_count * sizeof(double));
}

static void add_members(SolutionTable *table, const Study *study, const int *classes,
                        const Solution *first)
{
    const SolutionSet *set = &study->solutions;
    for (int i = 0; i < set->count; i++)
        if (classes[i] == first->number)
            add_row(table, study, set->items[i], first->number);
}

static void add_class(SolutionTable *table, const Study *study, const int *classes,
                      const Solution *first)
{
    add_row(table, study, first, first->number);
    const SolutionSet *set = &study->solutions;
    SolutionRow *row = &table->rows[table->row_count - 1];
    for (int i = 0; i < set->count; i++)
        if (classes[i] == first->number && set->items[i] != first) {
            const double radius = theorem_radius(study->theorem, set->items[i]);
            row->radius = radius <= row->radius || isnan(row->radius) ? row->radius : radius;
            row->images++;
            row->last = set->items[i]->number;
        }
}

typedef struct {
    const Study *study;
    SolutionTable *table;
    atomic_bool has_failed;
} Measuring;

/* The rows of the class that begins at this one. An image that was only moved has the measures of
 * the row before it. */
static bool measure_class(const Study *study, const SolutionTable *table, int position,
                          Error *error)
{
    SolutionRow *const first = &table->rows[position];
    const Solution *before = NULL;
    if (position > 0 && first[-1].first == first->first)
        return true;
    for (SolutionRow *row = first;
         row < table->rows + table->row_count && row->first == first->first; row++) {
        const Solution *solution = set_find(&study->solutions, row->number);
        row->energy = before || !table->has_energy ? first->energy : study_energy(study, solution);
        if (before && has_same_nodal_range(study, solution, before))
            memcpy(row->fields, row[-1].fields, sizeof row->fields);
        else if (!measure_fields(study, solution, row->fields, error))
            return false;
        before = solution;
    }
    return true;
}

static void measure_job(void *context, int position, int worker)
{
    (void)worker;
    Measuring *job = context;
    Error ignored;
    if (!measure_class(job->study, job->table, position, &ignored))
        job->has_failed = true;
}

/* After a failure it goes through them in turn, for the first error. */
static bool measure_rows(const Study *study, SolutionTable *table, Error *error)
{
    Measuring job = {study, table, false};
    batch_run(table->row_count, table->class_count > 1 ? batch_threads() : 1, measure_job, &job);
    for (int k = 0; job.has_failed && k < table->row_count; k++)
        if (!measure_class(study, table, k, error))
            return false;
    return true;
}

static bool shows_every_solution(const SolutionTable *table, TableStyle style)
{
    const bool are_few = table->counts.solutions * table->field_count <= MOST_IN_FULL;
    return style == TABLE_ALL || (style != TABLE_CLASSES && are_few);
}

static int classes_shown(const SolutionTable *table, TableStyle style)
{
    const bool is_cut =
        style == TABLE_BRIEF && table->class_count * table->field_count > MOST_IN_BRIEF;
    return is_cut ? MOST_IN_BRIEF / table->field_count / 2 : table->class_count;
}

bool gather_table(const Study *study, TableStyle style, const Progress *progress,
                  SolutionTable *table, Error *error)
{
    const Problem *problem = &study_model(study)->problem;
    int *classes = study_classes(study);
    SolutionSet firsts = study_class_firsts(study, classes);
    const Proved proved = gather_proved(study);
    *table =
        (SolutionTable){.counts = gather_counts(study),
                        .class_count = firsts.count,
                        .field_count = problem->field_count,
                        .number_count = problem->number_count,
                        .has_index = study_model(study)->has_dynamics,
                        .has_energy = problem->field_count == 1 && !study_model(study)->is_reduced,
                        .has_proofs = proved.proved > 0,
                        .is_recorded = proved.is_recorded,
                        .field_names = problem->fields,
                        .rows = NEW(SolutionRow, study->solutions.count)};
    const int shown = classes_shown(table, style);
    table->classes_left_out = firsts.count - shown;
    bool done =
        firsts.count == 0 || study_find_indices(study, firsts.items, shown, progress, error);
    for (int i = 0; done && i < shown; i++)
        (shows_every_solution(table, style) ? add_members : add_class)(table, study, classes,
                                                                       firsts.items[i]);
    done = done && measure_rows(study, table, error);
    set_clear(&firsts);
    free(classes);
    return done;
}

void solution_table_free(SolutionTable *table)
{
    free(table->rows);
    *table = (SolutionTable){0};
}
