/* Gauss-Jordan elimination on a matrix with a row for each equation. Each entry carries a bound on
 * its rounding error, and is zero if it lies within that bound. Neither this test nor the choice
 * of pivots changes when rows or columns are scaled. */
#ifndef CBM_MODEL_ELIMINATION_H
#define CBM_MODEL_ELIMINATION_H

#include "symbolic/expr.h"

typedef struct {
    int rank;
    /* Row r of this times the matrix is row r of the reduced echelon form if r < rank, and zero
     * otherwise. So it is the inverse of a regular matrix. */
    double transform[MAX_FIELDS][MAX_FIELDS];
    int origin[MAX_FIELDS]; /* the row of the matrix that became row r */
} Elimination;

/* The matrix is stored row by row. */
Elimination eliminate(Arena *scratch, const double *matrix, int row_count, int column_count);
/* Replaces a matrix of constant expressions, regular at their present values, by its inverse. */
void invert_formulas(Arena *arena, const Expr *matrix[MAX_FIELDS][MAX_FIELDS], int count);

#endif
