#include "linalg/sparse.h"

#include "base/batch.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

Pattern pattern_of_memberships(int size, const int *members, int clique_count, int clique_size)
{
    const size_t total = (size_t)clique_count * clique_size;
    Pattern cliques = {size, NEW(int, size + 2), NEW(int, total), false};
    for (size_t k = 0; k < total; k++)
        cliques.start[members[k] + 2]++;
    for (int row = 0; row < size; row++)
        cliques.start[row + 2] += cliques.start[row + 1];
    for (int clique = 0; clique < clique_count; clique++)
        for (int k = 0; k < clique_size; k++)
            cliques.columns[cliques.start[members[(size_t)clique * clique_size + k] + 1]++] =
                clique;
    return cliques;
}

static int compare_columns(const void *first, const void *second)
{
    return *(const int *)first - *(const int *)second;
}

static void sort_row(int *columns, int length)
{
    enum { LONG_ROW = 256 };
    if (length > LONG_ROW)
        qsort(columns, (size_t)length, sizeof *columns, compare_columns);
    for (int i = 1; i < length; i++) {
        const int column = columns[i];
        int j = i;
        for (; j > 0 && columns[j - 1] > column; j--)
            columns[j] = columns[j - 1];
        columns[j] = column;
    }
}

enum { MOST_PIECES = 4 }; /* each needs a mark for every column */

/* The rows are found in pieces, one for each thread. */
typedef struct {
    Pattern *pattern; /* whose starts count from that of the piece */
    Pattern cliques;
    const int *members;
    int clique_size, pieces;
    int *columns[MOST_PIECES], capacities[MOST_PIECES];
    int *seen_in[MOST_PIECES]; /* 1 + the last row that listed each column */
} CliqueRows;

static int first_row(const CliqueRows *rows, int piece)
{
    return (int)((long long)rows->pattern->size * piece / rows->pieces);
}

static void find_rows(void *context, int piece, int worker)
{
    (void)worker;
    CliqueRows *rows = context;
    const Pattern *cliques = &rows->cliques;
    const int first = first_row(rows, piece), end = first_row(rows, piece + 1),
              n = rows->clique_size;
    int *seen_in = rows->seen_in[piece], *columns = rows->columns[piece];
    int count = 0, capacity = rows->capacities[piece];
    for (int row = first; row < end; row++) {
        const int before = count, most = (cliques->start[row + 1] - cliques->start[row]) * n;
        GROW(int, columns, count + most, capacity);
        for (int k = cliques->start[row]; k < cliques->start[row + 1]; k++) {
            const int *clique = rows->members + (size_t)cliques->columns[k] * n;
            for (int a = 0; a < n; a++) {
                columns[count] = clique[a];
                count += seen_in[clique[a]] != row + 1;
                seen_in[clique[a]] = row + 1;
            }
        }
        sort_row(columns + before, count - before);
        rows->pattern->start[row + 1] = count;
    }
    rows->columns[piece] = columns;
}

Pattern pattern_of_cliques(int size, const int *members, int clique_count, int clique_size)
{
    Pattern pattern = {size, NEW(int, size + 1), NULL, false};
    const int threads = batch_worth_sharing(size) ? batch_threads() : 1;
    CliqueRows rows = {.pattern = &pattern,
                       .cliques = pattern_of_memberships(size, members, clique_count, clique_size),
                       .members = members,
                       .clique_size = clique_size,
                       .pieces = threads < MOST_PIECES ? threads : MOST_PIECES};
    for (int piece = 0; piece < rows.pieces; piece++) { /* not on the heaps of other threads */
        rows.seen_in[piece] = NEW(int, size);
        GROW(int, rows.columns[piece], size / rows.pieces * clique_size * 2,
             rows.capacities[piece]);
    }
    batch_run(rows.pieces, rows.pieces, find_rows, &rows);
    pattern_free(&rows.cliques);
    int entries = 0;
    for (int piece = 1; piece <= rows.pieces; piece++)
        entries += pattern.start[first_row(&rows, piece)];
    pattern.columns = NEW(int, entries);
    for (int piece = 0; piece < rows.pieces; piece++) {
        const int end = first_row(&rows, piece + 1),
                  before = pattern.start[first_row(&rows, piece)];
        memcpy(pattern.columns + before, rows.columns[piece],
               sizeof(int) * (size_t)pattern.start[end]);
        for (int row = first_row(&rows, piece); row < end; row++)
            pattern.start[row + 1] += before;
        free(rows.columns[piece]);
        free(rows.seen_in[piece]);
    }
    return pattern;
}

int pattern_entries(const Pattern *pattern)
{
    return pattern->start[pattern->size];
}

int pattern_find(const Pattern *pattern, int row, int column)
{
    const int *found = bsearch(&column, pattern->columns + pattern->start[row],
                               (size_t)(pattern->start[row + 1] - pattern->start[row]),
                               sizeof column, compare_columns);
    return found ? (int)(found - pattern->columns) : -1;
}

Pattern pattern_with_blocks(const Pattern *pattern, int block)
{
    const int size = pattern->size * block;
    Pattern blocks = {size, NEW(int, size + 1), NEW(int, pattern_entries(pattern) * block * block),
                      block % 2 == 0};
    int count = 0;
    for (int row = 0; row < size; row++) {
        for (int k = pattern->start[row / block]; k < pattern->start[row / block + 1]; k++)
            for (int j = 0; j < block; j++)
                blocks.columns[count++] = pattern->columns[k] * block + j;
        blocks.start[row + 1] = count;
    }
    return blocks;
}

Pattern pattern_restrict(const Pattern *pattern, const int *positions, int count)
{
    Pattern part = {count, NEW(int, count + 1), NEW(int, pattern_entries(pattern)),
                    pattern->in_pairs};
    int entries = 0;
    for (int row = 0; row < pattern->size; row++) {
        part.in_pairs = part.in_pairs && (positions[row] < 0) == (positions[row ^ 1] < 0);
        if (positions[row] < 0)
            continue;
        for (int k = pattern->start[row]; k < pattern->start[row + 1]; k++)
            if (positions[pattern->columns[k]] >= 0)
                part.columns[entries++] = positions[pattern->columns[k]];
        part.start[positions[row] + 1] = entries;
    }
    return part;
}

Pattern pattern_merge(const Pattern *pattern, const int *rows, const int *columns, int count,
                      int *destinations)
{
    int *pairs = NEW(int, 2 * ((size_t)pattern_entries(pattern) + count));
    size_t length = 0;
    for (int i = 0; i < count; i++, length += 2)
        pairs[length] = pairs[length + 1] = i;
    for (int i = 0; i < pattern->size; i++)
        for (int k = pattern->start[i]; k < pattern->start[i + 1] && rows[i] >= 0; k++) {
            pairs[length] = rows[i];
            pairs[length + 1] = columns[pattern->columns[k]];
            length += pairs[length + 1] >= 0 ? 2 : 0;
        }
    const Pattern merged = pattern_of_cliques(count, pairs, (int)(length / 2), 2);
    free(pairs);
    for (int i = 0; i < pattern->size; i++)
        for (int k = pattern->start[i]; k < pattern->start[i + 1]; k++) {
            const int column = columns[pattern->columns[k]];
            destinations[k] =
                rows[i] < 0 || column < 0 ? -1 : pattern_find(&merged, rows[i], column);
        }
    return merged;
}

void pattern_free(Pattern *pattern)
{
    free(pattern->start);
    free(pattern->columns);
    *pattern = (Pattern){0};
}

void sparse_multiply(const Pattern *pattern, const double *values, const double *x, double *y)
{
    PARALLEL_FOR(row, pattern->size, y[row] = sparse_row_times(pattern, values, row, x, 1));
}

void sparse_defect(const Pattern *pattern, const double *values, const double *x, const double *b,
                   double *r)
{
    PARALLEL_FOR(row, pattern->size,
                 r[row] = b[row] - sparse_row_times(pattern, values, row, x, 1));
}

void sparse_multiply_fields(const Pattern *pattern, const double *values, int field_count,
                            const double *x, double *y)
{
    if (field_count == 1) {
        sparse_multiply(pattern, values, x, y);
        return;
    }
    for (int i = 0; i < field_count; i++)
        PARALLEL_FOR(row, pattern->size,
                     y[row * field_count + i] =
                         sparse_row_times(pattern, values, row, x + i, field_count));
}

void sparse_transpose(const Pattern *pattern, const double *values, int column_count,
                      Pattern *transposed, double **transposed_values)
{
    const int entries = pattern_entries(pattern);
    *transposed = pattern_of_memberships(column_count, pattern->columns, entries, 1);
    *transposed_values = NEW(double, entries);
    int *row_of = NEW(int, entries);
    for (int row = 0; row < pattern->size; row++)
        for (int k = pattern->start[row]; k < pattern->start[row + 1]; k++)
            row_of[k] = row;
    PARALLEL_FOR(k, entries, {
        (*transposed_values)[k] = values[transposed->columns[k]];
        transposed->columns[k] = row_of[transposed->columns[k]];
    });
    free(row_of);
}
