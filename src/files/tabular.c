#include "files/tabular.h"

#include "base/file.h"
#include "files/export.h"
#include "files/literal.h"
#include "output/typeset.h"

#include <math.h>

enum { DIGITS_IN_PRINT = 6 };

Tabular tabular_create(Arena *arena, int rows, int columns)
{
    return (Tabular){
        .rows = rows, .columns = columns, .entries = ARENA_NEW(arena, Entry, (long)rows * columns)};
}

Entry entry_number(double number)
{
    return (Entry){.kind = isfinite(number) ? ENTRY_NUMBER : ENTRY_EMPTY, .number = number + 0.0};
}

Entry entry_words(const char *words)
{
    return (Entry){.kind = ENTRY_WORDS, .text = words};
}

Entry entry_formula(const char *formula)
{
    return (Entry){.kind = ENTRY_FORMULA, .text = formula};
}

static bool write_csv(FILE *stream, const void *context, Error *error)
{
    (void)error;
    const Tabular *table = context;
    for (long k = 0; k < (long)table->rows * table->columns; k++) {
        const Entry *entry = &table->entries[k];
        if (entry->text)
            write_csv_text(stream, entry->text);
        else if (entry->kind == ENTRY_NUMBER && table->digits > 0)
            fprintf(stream, "%.*g", table->digits, entry->number);
        else if (entry->kind == ENTRY_NUMBER)
            write_real(stream, entry->number);
        fputc((k + 1) % table->columns ? ',' : '\n', stream);
    }
    return true;
}

static void write_tex_entry(FILE *stream, const Entry *entry, int digits)
{
    Text plain = {0}, set = {0};
    if (entry->kind == ENTRY_NUMBER)
        text_printf(&plain, "%.*g", digits, entry->number);
    if (entry->kind == ENTRY_WORDS)
        typeset_tex_words(&set, entry->text);
    else
        typeset_formula(&set, entry->text ? entry->text : text_string(&plain), MARKUP_TEX);
    const char *dollar = entry->kind == ENTRY_WORDS || set.length == 0 ? "" : "$";
    fprintf(stream, "%s%s%s", dollar, text_string(&set), dollar);
    text_free(&plain);
    text_free(&set);
}

static bool holds_words(const Tabular *table, int column)
{
    for (int row = table->has_heading; row < table->rows; row++)
        if (tabular_row(table, row)[column].text)
            return true;
    return false;
}

/* It needs no package. */
static bool write_tex(FILE *stream, const void *context, Error *error)
{
    (void)error;
    const Tabular *table = context;
    fputs(TEX_TABLE_SIGNATURE "\\begin{tabular}{", stream);
    for (int column = 0; column < table->columns; column++)
        fputc(holds_words(table, column) ? 'l' : 'r', stream);
    fputs("}\n\\hline\n", stream);
    for (int row = 0; row < table->rows; row++) {
        if (row <= table->has_heading) /* exponents would touch the rule above */
            fputs("\\noalign{\\smallskip}\n", stream);
        for (int column = 0; column < table->columns; column++) {
            fputs(column > 0 ? " & " : "", stream);
            write_tex_entry(stream, &tabular_row(table, row)[column],
                            table->digits > 0 ? table->digits : DIGITS_IN_PRINT);
        }
        fputs(row == 0 && table->has_heading ? " \\\\\n\\hline\n" : " \\\\\n", stream);
    }
    fputs("\\hline\n\\end{tabular}\n", stream);
    return true;
}

bool tabular_write(const Tabular *table, const char *path, Error *error)
{
    const FileKind kind = export_kind(path);
    if (kind != FILE_CSV && kind != FILE_TEX_TABLE)
        return error_set(error, "the name of a table must end in .csv or .tex");
    return file_write(path, kind, kind == FILE_CSV ? write_csv : write_tex, table, error);
}
