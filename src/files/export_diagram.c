/* The points of a diagram's branches, with measures of each solution rather than its values. */
#include "base/memory.h"
#include "files/literal.h"
#include "files/sheet.h"
#include "method/study/study.h"
#include "output/branches.h"
#include "results/measures.h"

#include <string.h>

static const struct {
    const char *name;
    Measure measure;
} COLUMNS[] = {{"min", MEASURE_MIN}, {"max", MEASURE_MAX}, {"norm", MEASURE_NORM}};

typedef struct {
    FILE *stream;
    const Diagram *diagram;
    bool json;
    int branch, copy;
} Listing;

/* A reader tells columns by their names, so the parameter gives way to a fixed one. */
static void write_parameter_name(FILE *stream, const char *name, const char *quote)
{
    static const char *const fixed[] = {"branch", "copy", "index", "event"};
    bool is_taken = false;
    for (int i = 0; i < LENGTH(fixed); i++)
        is_taken = is_taken || strcmp(name, fixed[i]) == 0;
    fprintf(stream, is_taken ? "%sparameter(%s)%s" : "%s%s%s", quote, name, quote);
}

static void write_column_names(FILE *stream, const Sheet *sheet, const char *quote)
{
    write_parameter_name(stream, sheet->export->study->diagram->parameter, quote);
    fprintf(stream, ",%sindex%s,%sevent%s", quote, quote, quote, quote);
    for (int field = 0; field < sheet->problem->field_count; field++)
        for (int i = 0; i < LENGTH(COLUMNS); i++)
            fprintf(stream, ",%s%s(%s)%s", quote, COLUMNS[i].name, sheet->problem->fields[field],
                    quote);
    for (int k = 0; k < sheet->problem->number_count; k++)
        fprintf(stream, ",%snumber(%s)%s", quote,
                sheet->problem->fields[sheet->problem->field_count + k], quote);
}

/* At an event the parameter has its value on the tracing level, where the measures are taken. */
static bool write_point(const Listing *listing, const Study *points, int k, Error *error)
{
    const Diagram *diagram = listing->diagram;
    const BranchPoint *point = &diagram->branches[listing->branch].points[k];
    const char *quote = listing->json ? "\"" : "";
    write_real(listing->stream, diagram_value(diagram, point));
    if (diagram->lacks_dynamics)
        fputs(listing->json ? ",null" : ",", listing->stream);
    else
        fprintf(listing->stream, ",%d", point->index);
    fprintf(listing->stream, ",%s%s%s", quote,
            point->event == NO_EVENT ? "" : event_name(diagram->events[point->event].kind), quote);
    for (int field = 0; field < study_model(points)->problem.field_count; field++)
        for (int i = 0; i < LENGTH(COLUMNS); i++) {
            double result = 0;
            if (!gather_measure(points, points->solutions.items[k], field, COLUMNS[i].measure,
                                &result, error))
                return false;
            fputc(',', listing->stream);
            write_real(listing->stream, result);
        }
    for (int i = study_model(points)->problem.field_count; i < study_model(points)->typed_count;
         i++) {
        fputc(',', listing->stream);
        write_real(listing->stream, points->solutions.items[k]->values[i]);
    }
    return true;
}

static bool write_image(void *context, Study *points, Error *error)
{
    Listing *listing = context;
    const Branch *branch = &listing->diagram->branches[listing->branch];
    listing->copy++;
    if (listing->json)
        fprintf(
            listing->stream,
            "%s\n      {\"branch\": %d, \"copy\": %d, \"ends\": [\"%s\", \"%s\"], \"points\": [",
            listing->branch + listing->copy > 1 ? "," : "", listing->branch + 1, listing->copy,
            ending_name(branch->ends[0]), ending_name(branch->ends[1]));
    for (int k = 0; k < branch->count; k++) {
        if (listing->json)
            fputs(k > 0 ? ", [" : "[", listing->stream);
        else
            fprintf(listing->stream, "%d,%d,", listing->branch + 1, listing->copy);
        if (!write_point(listing, points, k, error))
            return false;
        fputc(listing->json ? ']' : '\n', listing->stream);
    }
    fputs(listing->json ? "]}" : "", listing->stream);
    return true;
}

static bool write_branches(FILE *stream, const Sheet *sheet, bool json, Error *error)
{
    const Study *study = sheet->export->study;
    for (int b = 0; b < study->diagram->branch_count; b++)
        if (!study_visit_branch(study, b, write_image,
                                &(Listing){stream, study->diagram, json, b, 0}, error) ||
            !progress_continue(sheet->export->progress, error))
            return false;
    return true;
}

bool sheet_write_diagram_csv(FILE *stream, const void *context, Error *error)
{
    fputs("branch,copy,", stream);
    write_column_names(stream, context, "");
    fputc('\n', stream);
    return write_branches(stream, context, false, error);
}

bool sheet_write_diagram_json(FILE *stream, const void *context, Error *error)
{
    const Sheet *sheet = context;
    const Diagram *diagram = sheet->export->study->diagram;
    fprintf(stream,
            "  \"diagram\": {\n    \"parameter\": \"%s\", \"level\": %d, \"trace_level\": %d,\n    "
            "\"events\": [",
            diagram->parameter, diagram->level, diagram->trace_level);
    for (int e = 0; e < diagram->event_count; e++) {
        const Event *event = &diagram->events[e];
        fprintf(stream, "%s{\"kind\": \"%s\", \"branch\": %d, \"value\": ", e > 0 ? ", " : "",
                event_name(event->kind), event->branch + 1);
        write_json_number(stream, event->value);
        fputc('}', stream);
    }
    fputs("],\n    \"columns\": [", stream);
    write_column_names(stream, sheet, "\"");
    fputs("],\n    \"branches\": [", stream);
    const bool done = write_branches(stream, sheet, true, error);
    fputs("\n    ]\n  },\n", stream);
    return done;
}
