/* Rows of numbers and text, for a spreadsheet or for LaTeX. */
#ifndef CBM_FILES_TABULAR_H
#define CBM_FILES_TABULAR_H

#include "base/arena.h"
#include "base/error.h"

typedef enum { ENTRY_EMPTY, ENTRY_NUMBER, ENTRY_WORDS, ENTRY_FORMULA } EntryKind;

typedef struct {
    EntryKind kind;
    double number;
    const char *text;
} Entry;

typedef struct {
    int rows, columns;
    bool has_heading; /* in its first row */
    int digits;       /* 0 for all in CSV, and six in LaTeX */
    Entry *entries;   /* [row][column] */
} Tabular;

/* All empty. */
Tabular tabular_create(Arena *arena, int rows, int columns);
/* Empty if it is not finite. */
Entry entry_number(double number);
Entry entry_words(const char *words);
Entry entry_formula(const char *formula);

static inline Entry *tabular_row(const Tabular *table, int row)
{
    return table->entries + (long)row * table->columns;
}

/* As the name's extension says. */
bool tabular_write(const Tabular *table, const char *path, Error *error);

#endif
