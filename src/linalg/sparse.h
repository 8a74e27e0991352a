/* Sparse matrices in compressed rows, with the pattern apart so that many can share it. */
#ifndef CBM_LINALG_SPARSE_H
#define CBM_LINALG_SPARSE_H

#include "base/simd.h"

#include <stdbool.h>

/* Row i has the columns columns[start[i]..start[i + 1]). A square pattern lists them in
 * rising order, i among them. */
typedef struct {
    int size;
    int *start, *columns;
    bool in_pairs; /* a row that has column 2j has 2j + 1 too, and the other way round */
} Pattern;

/* The pattern in which two rows meet if they belong to the same clique, as the nodes of a cell do.
 * `members` holds `clique_size` rows for each clique. */
Pattern pattern_of_cliques(int size, const int *members, int clique_count, int clique_size);
/* The cliques that each row belongs to. */
Pattern pattern_of_memberships(int size, const int *members, int clique_count, int clique_size);
int pattern_entries(const Pattern *pattern);
/* The position of entry (row, column), or -1. */
int pattern_find(const Pattern *pattern, int row, int column);
/* Turns each entry into a full block: unknown i of node n is number block * n + i. */
Pattern pattern_with_blocks(const Pattern *pattern, int block);
/* The rows and columns that have a position >= 0, numbered by it. Positions rise with the rows. */
Pattern pattern_restrict(const Pattern *pattern, const int *positions, int count);
/* The least symmetric pattern, with its diagonal, that holds each entry (i, j) at (rows[i],
 * columns[j]). Sets where each goes, or -1 if either is negative. */
Pattern pattern_merge(const Pattern *pattern, const int *rows, const int *columns, int count,
                      int *destinations);
void pattern_free(Pattern *pattern);

enum { COMMONEST_ROW = 7 }; /* of a vertex with six neighbours; loops unroll for it */

/* Two sums halve the chain of dependent additions. */
__attribute__((always_inline)) static inline double
sparse_entries_times(int count, bool in_pairs, const int *columns, const double *values,
                     const double *x, long stride)
{
    TwoLanes sums = {0, 0};
    int k = 0;
    for (; k + 1 < count; k += 2)
        sums += *(const TwoLanes *)(values + k) *
                (in_pairs ? *(const TwoLanes *)(x + columns[k])
                          : (TwoLanes){x[columns[k] * stride], x[columns[k + 1] * stride]});
    return (k < count ? sums[0] + values[k] * x[columns[k] * stride] : sums[0]) + sums[1];
}

/* A large matrix waits for memory, and most of all for the last entry of x that a row needs, which
 * lies far from the others. So it sends for what later rows will read. */
__attribute__((always_inline)) static inline void
sparse_prefetch(const Pattern *pattern, const double *values, int row, const double *x, long stride)
{
    enum { MOST_CACHED_ROWS = 100000, AHEAD = 32 };
    if (pattern->size <= MOST_CACHED_ROWS || row + 3 * AHEAD >= pattern->size)
        return;
    const int later = pattern->start[row + 3 * AHEAD];
    __builtin_prefetch(values + later);
    __builtin_prefetch(pattern->columns + later);
    __builtin_prefetch(x + pattern->columns[pattern->start[row + AHEAD] - 1] * stride);
}

/* One row of A times x[0], x[stride], ... */
__attribute__((always_inline)) static inline double
sparse_row_times(const Pattern *pattern, const double *values, int row, const double *x, int stride)
{
    const int first = pattern->start[row], count = pattern->start[row + 1] - first;
    const int *columns = pattern->columns + first;
    sparse_prefetch(pattern, values, row, x, stride);
    if (count == COMMONEST_ROW)
        return sparse_entries_times(COMMONEST_ROW, false, columns, values + first, x, stride);
    if (!pattern->in_pairs || stride != 1)
        return sparse_entries_times(count, false, columns, values + first, x, stride);
    return count == 2 * COMMONEST_ROW
               ? sparse_entries_times(2 * COMMONEST_ROW, true, columns, values + first, x, 1)
               : sparse_entries_times(count, true, columns, values + first, x, 1);
}

/* y = A x */
void sparse_multiply(const Pattern *pattern, const double *values, const double *x, double *y);
/* r = b - A x; r may be b. */
void sparse_defect(const Pattern *pattern, const double *values, const double *x, const double *b,
                   double *r);
/* y = A x for each of several interleaved fields. */
void sparse_multiply_fields(const Pattern *pattern, const double *values, int field_count,
                            const double *x, double *y);
/* The caller owns the result. */
void sparse_transpose(const Pattern *pattern, const double *values, int column_count,
                      Pattern *transposed, double **transposed_values);

#endif
