#include "linalg/direct.h"

#include "base/memory.h"
#include "linalg/factorisation.h"
#include "linalg/vector.h"

#include <amd.h>
#include <math.h>
#include <stdlib.h>

/* The operations for each entry of a factor above which dense blocks beat a column at a time. */
static const double FEWEST_FOR_BLOCKS = 9;
/* The backward error above which a solve without pivoting is done again with it. */
static const double UNSTABLE = 1e-9;

enum { MOST_REFINEMENTS = 3 }; /* one is enough in theory */

struct Analysis {
    int *unknowns;   /* the rows, in order of elimination */
    Pattern ordered; /* in that order */
    int *sources;    /* where each of its entries, taken by columns, stands in the given matrix */
    double operations, fill;
    const Factorisation *method;
    void *symbolic;
};

struct Factors {
    const Analysis *analysis;
    double *values, *b, *x, *correction;
    void *numeric;
    bool checked; /* a solve has shown these factors to be stable */
    bool needs_refinement;
    bool pivoted;                               /* the fallback holds the factors */
    void *fallback_symbolic, *fallback_numeric; /* made when first needed */
};

/* Sets `ordered` and `sources`. Walking the rows in order and dealing their entries to the columns
 * leaves each column sorted. */
static void reorder(Analysis *analysis, const Pattern *pattern)
{
    const int count = pattern->size;
    int *rank = NEW(int, count); /* 1 + the position among the unknowns */
    for (int i = 0; i < count; i++)
        rank[analysis->unknowns[i]] = i + 1;
    int *start = NEW(int, count + 2);
    for (int i = 0; i < count; i++) {
        const int row = analysis->unknowns[i];
        start[i + 2] = start[i + 1] + pattern->start[row + 1] - pattern->start[row];
    }
    analysis->ordered = (Pattern){count, start, NEW(int, start[count + 1]), false};
    analysis->sources = NEW(int, start[count + 1]);
    for (int i = 0; i < count; i++) {
        const int row = analysis->unknowns[i];
        for (int k = pattern->start[row]; k < pattern->start[row + 1]; k++) {
            const int entry = start[rank[pattern->columns[k]]]++;
            analysis->ordered.columns[entry] = i;
            analysis->sources[entry] = k;
        }
    }
    free(rank);
}

static bool is_tridiagonal(const Pattern *pattern)
{
    for (int row = 0; row < pattern->size; row++)
        for (int k = pattern->start[row]; k < pattern->start[row + 1]; k++)
            if (abs(pattern->columns[k] - row) > 1)
                return false;
    return pattern_entries(pattern) == 3 * pattern->size - 2;
}

/* Approximate minimum degree, which leaves a band matrix with no fill. */
static bool order_for_little_fill(Analysis *analysis, const Pattern *pattern)
{
    double info[AMD_INFO];
    if (amd_order(pattern->size, pattern->start, pattern->columns, analysis->unknowns, NULL,
                  info) != AMD_OK)
        return false;
    analysis->operations = info[AMD_NMULTSUBS_LU];
    analysis->fill = info[AMD_LNZ];
    return true;
}

static const Factorisation *sparse_method(const Analysis *analysis, bool symmetric)
{
    if (analysis_has_blocks(analysis))
        return symmetric ? &supernodal_ldl : &supernodal_lu;
    return symmetric ? &sparse_ldl : &sparse_lu;
}

Analysis *analysis_create(const Pattern *pattern, bool symmetric)
{
    Analysis *analysis = NEW(Analysis, 1);
    analysis->unknowns = NEW(int, pattern->size);
    analysis->operations = analysis->fill = pattern->size;
    const bool tridiagonal = pattern->size == 0 || is_tridiagonal(pattern);
    if (tridiagonal || !order_for_little_fill(analysis, pattern))
        for (int row = 0; row < pattern->size; row++)
            analysis->unknowns[row] = row;
    reorder(analysis, pattern);
    if (pattern->size == 0)
        return analysis;
    analysis->method = tridiagonal ? &tridiagonal_lu : sparse_method(analysis, symmetric);
    analysis->symbolic = analysis->method->analyse(&analysis->ordered);
    return analysis;
}

void analysis_free(Analysis *analysis)
{
    if (!analysis)
        return;
    if (analysis->method)
        analysis->method->free_symbolic(analysis->symbolic);
    free(analysis->unknowns);
    free(analysis->sources);
    pattern_free(&analysis->ordered);
    free(analysis);
}

double analysis_operations(const Analysis *analysis)
{
    return analysis->operations;
}

bool analysis_has_blocks(const Analysis *analysis)
{
    return analysis->operations > FEWEST_FOR_BLOCKS * analysis->fill;
}

double analysis_fill(const Analysis *analysis)
{
    return analysis->fill;
}

const Pattern *analysis_ordered(const Analysis *analysis, const int **rows)
{
    *rows = analysis->unknowns;
    return &analysis->ordered;
}

Factors *factors_create(const Analysis *analysis)
{
    Factors *factors = NEW(Factors, 1);
    factors->analysis = analysis;
    factors->values = NEW(double, pattern_entries(&analysis->ordered));
    factors->b = NEW(double, analysis->ordered.size);
    factors->x = NEW(double, analysis->ordered.size);
    factors->correction = NEW(double, analysis->ordered.size);
    if (analysis->method)
        factors->numeric = analysis->method->create(&analysis->ordered, analysis->symbolic);
    return factors;
}

void factors_free(Factors *factors)
{
    if (!factors)
        return;
    if (factors->numeric)
        factors->analysis->method->free_numeric(factors->numeric);
    if (factors->fallback_numeric) {
        frontal_lu.free_numeric(factors->fallback_numeric);
        frontal_lu.free_symbolic(factors->fallback_symbolic);
    }
    free(factors->values);
    free(factors->b);
    free(factors->x);
    free(factors->correction);
    free(factors);
}

static bool factor_with_pivots(Factors *factors)
{
    const Pattern *ordered = &factors->analysis->ordered;
    if (!factors->fallback_numeric) {
        factors->fallback_symbolic = frontal_lu.analyse(ordered);
        factors->fallback_numeric = frontal_lu.create(ordered, factors->fallback_symbolic);
    }
    factors->pivoted = factors->checked = true;
    factors->needs_refinement = false;
    return frontal_lu.factor(factors->fallback_numeric, factors->values);
}

bool factors_compute(Factors *factors, const double *values)
{
    const Analysis *analysis = factors->analysis;
    if (!analysis->method)
        return true;
    const int entries = pattern_entries(&analysis->ordered);
    for (int k = 0; k < entries; k++)
        factors->values[k] = values[analysis->sources[k]];
    factors->pivoted = false;
    factors->needs_refinement = false;
    factors->checked = analysis->method->pivots;
    if (!vector_is_finite(entries, factors->values))
        return false;
    if (analysis->method->factor(factors->numeric, factors->values))
        return true;
    return !analysis->method->pivots && factor_with_pivots(factors);
}

/* Is b - A x small beside |A| |x|? Leaves that defect in the factors' b. */
static bool is_stable(Factors *factors, const double *b)
{
    const Pattern *ordered = &factors->analysis->ordered;
    for (int i = 0; i < ordered->size; i++)
        factors->b[i] = b[factors->analysis->unknowns[i]];
    double size = 0;
    for (int column = 0; column < ordered->size; column++) {
        const double x = factors->x[column];
        double column_size = 0;
        for (int k = ordered->start[column]; k < ordered->start[column + 1]; k++) {
            factors->b[ordered->columns[k]] -= factors->values[k] * x;
            column_size += fabs(factors->values[k] * x);
        }
        size = column_size > size ? column_size : size;
    }
    factors->checked = size > 0;
    return vector_largest(ordered->size, factors->b, 1) <= UNSTABLE * size && isfinite(size);
}

static void solve_ordered(Factors *factors, const double *b)
{
    const Analysis *analysis = factors->analysis;
    for (int i = 0; i < analysis->ordered.size; i++)
        factors->x[i] = b[analysis->unknowns[i]];
    if (factors->pivoted)
        frontal_lu.solve(factors->fallback_numeric, factors->x);
    else if (analysis->method)
        analysis->method->solve(factors->numeric, factors->x);
}

static void refine(Factors *factors)
{
    const int n = factors->analysis->ordered.size;
    vector_copy(n, factors->b, factors->correction);
    factors->analysis->method->solve(factors->numeric, factors->correction);
    vector_add(n, 1, factors->correction, factors->x);
}

/* A matrix that borders a singular one has a tiny pivot before its dense rows. Refinement mends
 * that, where pivoting would fill the factors. It cannot mend a count of signs. */
static bool solve_is_stable(Factors *factors, const double *b)
{
    if (factors->checked && !factors->needs_refinement)
        return true;
    const int most = factors->analysis->method->negative_count ? 0 : MOST_REFINEMENTS;
    for (int k = 0; !is_stable(factors, b); k++) {
        if (k == most)
            return false;
        refine(factors);
        factors->needs_refinement = true;
    }
    return true;
}

bool factors_solve(Factors *factors, const double *b, double *x)
{
    const Analysis *analysis = factors->analysis;
    solve_ordered(factors, b);
    if (analysis->method && !solve_is_stable(factors, b)) {
        if (!factor_with_pivots(factors))
            return false;
        solve_ordered(factors, b);
    }
    for (int i = 0; i < analysis->ordered.size; i++)
        x[analysis->unknowns[i]] = factors->x[i];
    return vector_is_finite(analysis->ordered.size, factors->x);
}

int factors_negative_count(const Factors *factors)
{
    const Factorisation *method = factors->analysis->method;
    if (!method)
        return 0;
    return method->negative_count && !factors->pivoted ? method->negative_count(factors->numeric)
                                                       : -1;
}
