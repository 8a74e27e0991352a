#include "lang/save/description.h"

#include "files/literal.h"
#include "lang/source/source.h"
#include "lang/workspace/workspace.h"

static void write_json_value(FILE *stream, Value value)
{
    if (value.kind == VALUE_NUMBER) {
        write_json_number(stream, value.number);
    } else if (value.kind == VALUE_STRING) {
        write_json_string(stream, value.string);
    } else {
        fputc('[', stream);
        for (int i = 0; i < value.count; i++) {
            fputs(i > 0 ? ", " : "", stream);
            write_json_value(stream, value.items[i]);
        }
        fputc(']', stream);
    }
}

/* The parameters by their values, or the formulas as they were typed. */
static void describe_names(FILE *stream, const char *key, const Names *names, MeaningKind kind)
{
    fprintf(stream, "  \"%s\": {", key);
    for (int i = 0, written = 0; i < names->count; i++) {
        const Meaning *meaning = names->items[i];
        if (meaning->kind != kind)
            continue;
        fputs(written++ > 0 ? ", " : "", stream);
        write_json_string(stream, meaning->name);
        fputs(": ", stream);
        Text typed = {0};
        if (kind == MEANING_FORMULA)
            text_append_bytes(&typed, place_start(meaning->text),
                              (size_t)(meaning->text.end - meaning->text.begin));
        write_json_value(stream, typed.bytes ? value_string(typed.bytes) : meaning->value);
        text_free(&typed);
    }
    fputs("},\n", stream);
}

static void describe_clauses(FILE *stream, const char *key, const Clauses *clauses)
{
    fprintf(stream, "  \"%s\": [", key);
    for (int i = 0; i < clauses->count; i++) {
        Text text = {0};
        clause_print(&text, &clauses->items[i]);
        fputs(i > 0 ? ", " : "", stream);
        write_json_string(stream, text_string(&text));
        text_free(&text);
    }
    fputs("],\n", stream);
}

void describe_problem(FILE *stream, const void *context)
{
    const State *state = context;
    Text domain = {0};
    domain_print(&domain, &state->domain);
    fputs("  \"domain\": ", stream);
    write_json_string(stream, text_string(&domain));
    fputs(",\n", stream);
    text_free(&domain);
    describe_clauses(stream, "equations", &state->given.equations);
    describe_clauses(stream, "conditions", &state->given.conditions);
    describe_names(stream, "parameters", &state->given.names, MEANING_VALUE);
    describe_names(stream, "formulas", &state->given.names, MEANING_FORMULA);
}
