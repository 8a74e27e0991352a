/* Square sparse matrices in compressed rows, with the pattern apart so that many can share it. */
#ifndef CBM_LINALG_SPARSE_H
#define CBM_LINALG_SPARSE_H

/* Row i has the columns columns[start[i]..start[i + 1]), in rising order, i among them. */
typedef struct {
    int size;
    int *start, *columns;
} Pattern;

int pattern_entries(const Pattern *pattern);
/* The position of entry (row, column), or -1. */
int pattern_find(const Pattern *pattern, int row, int column);
/* Turns each entry into a full block: unknown i of node n is number block * n + i. */
Pattern pattern_with_blocks(const Pattern *pattern, int block);
void pattern_free(Pattern *pattern);

/* y = A x */
void sparse_multiply(const Pattern *pattern, const double *values, const double *x, double *y);
/* r = b - A x; r may be b. */
void sparse_defect(const Pattern *pattern, const double *values, const double *x, const double *b,
                   double *r);

#endif
