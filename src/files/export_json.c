/* One object with the problem, the mesh, and each solution's row of the table and its values. */
#include "base/memory.h"
#include "files/literal.h"
#include "files/sheet.h"
#include "results/measures.h"

#include <math.h>
#include <stdlib.h>

static void write_names(FILE *stream, const char *key, const char *const *names, int count)
{
    fprintf(stream, "  \"%s\": [", key);
    for (int i = 0; i < count; i++) {
        fputs(i > 0 ? ", " : "", stream);
        write_json_string(stream, names[i]);
    }
    fputs("],\n", stream);
}

static void write_lists(FILE *stream, const Sheet *sheet, const char *key, int count,
                        void (*write_items)(FILE *, const Sheet *, int, const char *))
{
    fprintf(stream, "  \"%s\": [", key);
    for (int i = 0; i < count; i++) {
        fputs(i > 0 ? ", [" : "[", stream);
        write_items(stream, sheet, i, ", ");
        fputc(']', stream);
    }
    fputs("],\n", stream);
}

static void write_number(FILE *stream, const char *key, double number)
{
    fprintf(stream, "\"%s\": ", key);
    write_json_number(stream, number);
    fputs(", ", stream);
}

static bool write_field(FILE *stream, const Sheet *sheet, int position, int field, Error *error)
{
    static const struct {
        const char *key;
        Measure measure;
    } columns[] = {{"min", MEASURE_MIN}, {"max", MEASURE_MAX}, {"norm", MEASURE_NORM}};
    const Export *export = sheet->export;
    fputs(field > 0 ? ",\n      " : "\n      ", stream);
    write_json_string(stream, sheet->problem->fields[field]);
    fputs(": {", stream);
    for (int i = 0; i < LENGTH(columns); i++) {
        double result = 0;
        if (!gather_measure(export->study, export->chosen.items[position], field,
                            columns[i].measure, &result, error))
            return false;
        write_number(stream, columns[i].key, result);
    }
    fputs("\"values\": [", stream);
    sheet_write_column(stream, sheet, position * sheet->width + field, ", ");
    fputs("]}", stream);
    return progress_continue(export->progress, error);
}

static void write_own_numbers(FILE *stream, const Sheet *sheet, int position)
{
    const Problem *problem = sheet->problem;
    const int count = problem->field_count + problem->number_count;
    for (int i = problem->field_count; i < count; i++) {
        fputs(i == problem->field_count ? "\"numbers\": {" : ", ", stream);
        write_json_string(stream, problem->fields[i]);
        fputs(": ", stream);
        write_json_number(stream, sheet_value(sheet, 0, position * sheet->width + i));
        fputs(i + 1 == count ? "}, " : "", stream);
    }
    if (sheet->width > count) {
        fputs("\"points\": [", stream);
        sheet_write_column(stream, sheet, position * sheet->width + count, ", ");
        fputs("], ", stream);
    }
}

static bool write_solution(FILE *stream, const Sheet *sheet, int position, int class, Error *error)
{
    const Solution *solution = sheet->export->chosen.items[position];
    fputs(position > 0 ? ",\n    {" : "\n    {", stream);
    write_number(stream, "number", solution->number);
    write_number(stream, "class", class);
    write_number(stream, "index", solution->index == INDEX_UNKNOWN ? NAN : (double)solution->index);
    write_number(stream, "energy", study_energy(sheet->export->study, solution));
    write_number(stream, "error", solution->error);
    write_own_numbers(stream, sheet, position);
    fprintf(stream, "\"status\": \"%s\", \"fields\": {", status_name(solution->status));
    for (int field = 0; field < sheet->problem->field_count; field++)
        if (!write_field(stream, sheet, position, field, error))
            return false;
    fputs("}}", stream);
    return true;
}

static bool write_solutions(FILE *stream, const Sheet *sheet, Error *error)
{
    const Study *study = sheet->export->study;
    const SolutionSet *chosen = &sheet->export->chosen;
    int *classes = study_classes(study);
    SolutionSet firsts = {0}; /* an index is found once for each class */
    for (int i = 0; i < study->solutions.count; i++)
        if (set_find(chosen, study->solutions.items[i]->number) && !set_find(&firsts, classes[i]))
            set_add(&firsts, solution_share(set_find(&study->solutions, classes[i])));
    bool done =
        study_find_indices(study, firsts.items, firsts.count, sheet->export->progress, error);
    for (int i = 0, position = 0; done && position < chosen->count; i++)
        if (study->solutions.items[i] == chosen->items[position])
            done = write_solution(stream, sheet, position++, classes[i], error);
    set_clear(&firsts);
    free(classes);
    return done;
}

bool sheet_write_json(FILE *stream, const void *context, Error *error)
{
    const Sheet *sheet = context;
    const Export *export = sheet->export;
    fprintf(stream, "{\n  \"cbm\": \"%s\",\n", PACKAGE_VERSION);
    export->describe(stream, export->context);
    fprintf(stream, "  \"element\": \"P%d\",\n  \"degree\": %d,\n  \"level\": %d,\n",
            study_element_degree(export->study), sheet->space->degree, export->study->level);
    write_names(stream, "coordinates", sheet->axes, sheet->problem->dimension);
    write_names(stream, "unknowns", sheet->problem->fields, sheet->problem->field_count);
    write_lists(stream, sheet, "points", sheet->space->node_count, sheet_write_point);
    write_lists(stream, sheet, "cells", sheet->cell_count, sheet_write_cell);
    if (export->study->diagram && !sheet_write_diagram_json(stream, sheet, error))
        return false;
    if (export->study->map)
        write_map_json(stream, export->study->map);
    if (export->study->connections)
        write_connections_json(stream, export->study->connections);
    fputs("  \"solutions\": [", stream);
    const bool done = write_solutions(stream, sheet, error);
    fputs("\n  ]\n}\n", stream);
    return done;
}
