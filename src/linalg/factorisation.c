#include "linalg/factorisation.h"

#include "base/memory.h"
#include "linalg/vector.h"

#include <klu.h>
#include <lapacke.h>
#include <ldl.h>
#include <stdlib.h>
#include <umfpack.h>

/* Tridiagonal LU with partial pivoting. */

typedef struct {
    int n;
    const double *values;
    double *lower, *diagonal, *upper, *second_upper;
    lapack_int *pivots;
} Tridiagonal;

static void *no_analysis(const Pattern *pattern)
{
    (void)pattern;
    return NULL;
}

static void *tridiagonal_create(const Pattern *pattern, void *symbolic)
{
    (void)symbolic;
    const size_t n = (size_t)pattern->size;
    double *bands = NEW(double, 4 * n);
    const Tridiagonal lu = {pattern->size,     NULL, bands, bands + n, bands + 2 * n, bands + 3 * n,
                            NEW(lapack_int, n)};
    return COPY(Tridiagonal, &lu, 1);
}

static void tridiagonal_free(void *numeric)
{
    Tridiagonal *lu = numeric;
    free(lu->lower);
    free(lu->pivots);
    free(lu);
}

// NOLINTNEXTLINE(readability-non-const-parameter): SuiteSparse's factorisations take no const
static bool tridiagonal_factor(void *numeric, double *values)
{
    Tridiagonal *lu = numeric;
    lu->values = values;
    for (long i = 0; i + 1 < lu->n; i++) {
        lu->diagonal[i] = values[3 * i];
        lu->lower[i] = values[3 * i + 1];
        lu->upper[i] = values[3 * i + 2];
    }
    lu->diagonal[lu->n - 1] = values[3L * (lu->n - 1)];
    if (LAPACKE_dgttrf_work(lu->n, lu->lower, lu->diagonal, lu->upper, lu->second_upper,
                            lu->pivots) != 0)
        return false;
    for (int i = 0; i < lu->n; i++)
        lu->diagonal[i] = 1 / lu->diagonal[i];
    return true;
}

/* As dgttrs, but with the reciprocal diagonal: a division in each link of the chain would take more
 * time than all the rest. */
static void tridiagonal_solve(void *numeric, double *x)
{
    const Tridiagonal *lu = numeric;
    const int n = lu->n;
    double carried = x[0];
    for (int i = 0; i + 1 < n; i++) {
        const bool swapped = lu->pivots[i] != i + 1;
        const double other = swapped ? carried : x[i + 1];
        x[i] = swapped ? x[i + 1] : carried;
        carried = other - lu->lower[i] * x[i];
    }
    double next = x[n - 1] = carried * lu->diagonal[n - 1];
    double after = 0;
    for (int i = n - 2; i >= 0; i--) {
        x[i] = (x[i] - lu->second_upper[i] * after - lu->upper[i] * next) * lu->diagonal[i];
        after = next;
        next = x[i];
    }
}

/* Sturm's count, which a zero pivot does not upset. A diagonal scaling makes the matrix symmetric
 * if each pair of couplings has one sign. */
static int tridiagonal_negative_count(const void *numeric)
{
    const Tridiagonal *lu = numeric;
    double pivot = lu->values[0];
    int count = pivot < 0;
    for (long i = 1; i < lu->n; i++) {
        const double below = lu->values[3 * i - 2];
        const double above = lu->values[3 * i - 1];
        if (below * above < 0)
            return -1;
        pivot = lu->values[3 * i] - (below == 0 || above == 0 ? 0 : below * (above / pivot));
        count += pivot < 0;
    }
    return count;
}

const Factorisation tridiagonal_lu = {true,
                                      no_analysis,
                                      free,
                                      tridiagonal_create,
                                      tridiagonal_free,
                                      tridiagonal_factor,
                                      tridiagonal_solve,
                                      tridiagonal_negative_count};

/* L D L' without pivoting. The symbolic part is one array: L's column starts, then the
 * elimination tree. */

typedef struct {
    const Pattern *pattern;
    int *starts, *tree;
    int *rows, *integer_work;
    double *lower, *diagonal, *work;
} Ldl;

static void *ldl_analyse(const Pattern *pattern)
{
    const int n = pattern->size;
    int *symbolic = NEW(int, 2 * n + 1);
    int *work = NEW(int, 2 * n);
    ldl_symbolic(n, pattern->start, pattern->columns, symbolic, symbolic + n + 1, work, work + n,
                 NULL, NULL);
    free(work);
    return symbolic;
}

static void *ldl_create(const Pattern *pattern, void *symbolic)
{
    const int n = pattern->size;
    int *starts = symbolic;
    const Ldl ldl = {pattern,         starts,
                     starts + n + 1,  NEW(int, starts[n]),
                     NEW(int, 3 * n), NEW(double, starts[n]),
                     NEW(double, n),  NEW(double, n)};
    return COPY(Ldl, &ldl, 1);
}

static void ldl_free(void *numeric)
{
    Ldl *ldl = numeric;
    free(ldl->rows);
    free(ldl->integer_work);
    free(ldl->lower);
    free(ldl->diagonal);
    free(ldl->work);
    free(ldl);
}

static bool ldl_factor(void *numeric, double *values)
{
    const Ldl *ldl = numeric;
    const int n = ldl->pattern->size;
    int *work = ldl->integer_work;
    return ldl_numeric(n, ldl->pattern->start, ldl->pattern->columns, values, ldl->starts,
                       ldl->tree, work, ldl->rows, ldl->lower, ldl->diagonal, ldl->work, work + n,
                       work + 2L * n, NULL, NULL) == n;
}

static void ldl_solve(void *numeric, double *x)
{
    const Ldl *ldl = numeric;
    const int n = ldl->pattern->size;
    ldl_lsolve(n, x, ldl->starts, ldl->rows, ldl->lower);
    ldl_dsolve(n, x, ldl->diagonal);
    ldl_ltsolve(n, x, ldl->starts, ldl->rows, ldl->lower);
}

/* Sylvester's law of inertia. */
static int ldl_negative_count(const void *numeric)
{
    const Ldl *ldl = numeric;
    int count = 0;
    for (int i = 0; i < ldl->pattern->size; i++)
        count += ldl->diagonal[i] < 0;
    return count;
}

const Factorisation sparse_ldl = {false,    ldl_analyse, free,      ldl_create,
                                  ldl_free, ldl_factor,  ldl_solve, ldl_negative_count};

/* KLU. The pivots are chosen once, on the identity matrix, so that they lie on the diagonal
 * whatever a thread has factored before. */

typedef struct {
    const Pattern *pattern;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
    klu_common common;
} Klu;

static klu_common klu_settings(void)
{
    klu_common common;
    klu_defaults(&common);
    common.btf = 0;
    common.scale = -1;
    return common;
}

static void *lu_analyse(const Pattern *pattern)
{
    klu_common common = klu_settings();
    return klu_analyze_given(pattern->size, pattern->start, pattern->columns, NULL, NULL, &common);
}

static void lu_free_symbolic(void *symbolic)
{
    klu_common common = klu_settings();
    klu_symbolic *owned = symbolic;
    klu_free_symbolic(&owned, &common);
}

static void *lu_create(const Pattern *pattern, void *symbolic)
{
    Klu lu = {pattern, symbolic, NULL, klu_settings()};
    double *identity = NEW(double, pattern_entries(pattern));
    for (int i = 0; i < pattern->size; i++)
        identity[pattern_find(pattern, i, i)] = 1;
    lu.numeric = klu_factor(pattern->start, pattern->columns, identity, symbolic, &lu.common);
    free(identity);
    return COPY(Klu, &lu, 1);
}

static void lu_free(void *numeric)
{
    Klu *lu = numeric;
    klu_free_numeric(&lu->numeric, &lu->common);
    free(lu);
}

static bool lu_factor(void *numeric, double *values)
{
    Klu *lu = numeric;
    return lu->numeric && klu_refactor(lu->pattern->start, lu->pattern->columns, values,
                                       lu->symbolic, lu->numeric, &lu->common);
}

static void lu_solve(void *numeric, double *x)
{
    Klu *lu = numeric;
    klu_solve(lu->symbolic, lu->numeric, lu->pattern->size, 1, x, &lu->common);
}

const Factorisation sparse_lu = {false,   lu_analyse, lu_free_symbolic, lu_create,
                                 lu_free, lu_factor,  lu_solve,         NULL};

/* UMFPACK's multifrontal LU with threshold pivoting. */

typedef struct {
    const Pattern *pattern;
    void *symbolic, *numeric;
    double *side, *work;
    int *integer_work;
} Frontal;

/* UMFPACK also runs out when its factors outgrow what an int can address, with no call of malloc
 * that failed. Unless that is noted, it passes for a singular matrix. */
static bool frontal_succeeded(int status)
{
    if (status == UMFPACK_ERROR_out_of_memory)
        memory_note_shortage();
    return status == UMFPACK_OK;
}

static void frontal_settings(double *control)
{
    umfpack_di_defaults(control);
    control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    control[UMFPACK_IRSTEP] = 0;
}

static void *frontal_analyse(const Pattern *pattern)
{
    double control[UMFPACK_CONTROL];
    frontal_settings(control);
    void *symbolic = NULL;
    frontal_succeeded(umfpack_di_symbolic(pattern->size, pattern->size, pattern->start,
                                          pattern->columns, NULL, &symbolic, control, NULL));
    return symbolic;
}

static void frontal_free_symbolic(void *symbolic)
{
    umfpack_di_free_symbolic(&symbolic);
}

static void *frontal_create(const Pattern *pattern, void *symbolic)
{
    const int n = pattern->size;
    const Frontal lu = {pattern, symbolic, NULL, NEW(double, n), NEW(double, n), NEW(int, n)};
    return COPY(Frontal, &lu, 1);
}

static void frontal_free(void *numeric)
{
    Frontal *lu = numeric;
    umfpack_di_free_numeric(&lu->numeric);
    free(lu->side);
    free(lu->work);
    free(lu->integer_work);
    free(lu);
}

static bool frontal_factor(void *numeric, double *values)
{
    Frontal *lu = numeric;
    double control[UMFPACK_CONTROL];
    frontal_settings(control);
    umfpack_di_free_numeric(&lu->numeric);
    return frontal_succeeded(umfpack_di_numeric(lu->pattern->start, lu->pattern->columns, values,
                                                lu->symbolic, &lu->numeric, control, NULL));
}

static void frontal_solve(void *numeric, double *x)
{
    const Frontal *lu = numeric;
    double control[UMFPACK_CONTROL];
    frontal_settings(control);
    vector_copy(lu->pattern->size, x, lu->side);
    umfpack_di_wsolve(UMFPACK_A, NULL, NULL, NULL, x, lu->side, lu->numeric, control, NULL,
                      lu->integer_work, lu->work);
}

const Factorisation frontal_lu = {
    true,         frontal_analyse, frontal_free_symbolic, frontal_create,
    frontal_free, frontal_factor,  frontal_solve,         NULL};
