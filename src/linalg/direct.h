/* Direct solution of sparse systems with a symmetric pattern, in two phases: one Analysis for a
 * pattern, which threads share, and Factors for each thread, which are used again and again. */
#ifndef CBM_LINALG_DIRECT_H
#define CBM_LINALG_DIRECT_H

#include "linalg/sparse.h"

#include <stdbool.h>

typedef struct Analysis Analysis;
typedef struct Factors Factors;

/* `symmetric` promises that the values will be. */
Analysis *analysis_create(const Pattern *pattern, bool symmetric);
void analysis_free(Analysis *analysis);
/* Of one factorisation: the multiplications, and the entries of the lower factor. */
double analysis_operations(const Analysis *analysis);
double analysis_fill(const Analysis *analysis);
/* Is it factored by dense blocks, at several times the speed? */
bool analysis_has_blocks(const Analysis *analysis);
/* The pattern in its order of elimination, and the rows in that order. */
const Pattern *analysis_ordered(const Analysis *analysis, const int **rows);

Factors *factors_create(const Analysis *analysis);
void factors_free(Factors *factors);
/* Fails if the matrix is singular. The result depends on these values alone, not on past ones. */
bool factors_compute(Factors *factors, const double *values);
/* x may be b. Fails if the matrix is singular or the result not finite. */
bool factors_solve(Factors *factors, const double *b, double *x);
/* The number of negative eigenvalues of a symmetric or tridiagonal matrix, or -1 if these factors
 * cannot tell. */
int factors_negative_count(const Factors *factors);

#endif
