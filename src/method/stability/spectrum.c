/* Block Arnoldi on T = (J + shift B)^-1 B, whose eigenvalues are 1 / (lambda + shift). The stable
 * half plane maps into a disc, so the unstable eigenvalues are outliers and converge first; and a
 * block finds the multiple eigenvalues that symmetry makes. (ARPACK has no block form, and threads
 * cannot share it.)
 *
 * With next to no shift, the eigenvalues near zero converge first instead. That needs factors which
 * tell how many lie before them. */
#include "method/stability/spectrum.h"

#include "base/memory.h"
#include "base/random.h"
#include "linalg/dense.h"
#include "linalg/vector.h"
#include "operator/functions.h"

#include <assert.h>
#include <complex.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    Solver *solver;
    int size, block, capacity;
    double shift, tolerance;
    bool has_constraints; /* equations with no rate, which give T the eigenvalue 0 */
    int negatives;        /* eigenvalues below -shift, if it works near zero; otherwise -1 */
    Random random;
    int count;   /* of the basis, which is orthonormal in L2 */
    int applied; /* T has been applied to this many of them */
    double **basis;
    double **columns; /* column k has the components of T basis[k] */
} Arnoldi;

typedef struct {
    double complex lambda;
    int column;
    bool converged;
} Ritz;

/* weighted = W x, and the L2 norm of x. */
static double weigh(const Arnoldi *arnoldi, const double *x, double *weighted)
{
    evaluation_gram(arnoldi->solver->at, x, weighted);
    return sqrt(vector_dot(arnoldi->size, x, weighted));
}

/* Gram-Schmidt, twice. Takes over x, and fails if nothing is left of it. `components` may be NULL.
 */
static bool extend(Arnoldi *arnoldi, double *x, double *components)
{
    double *weighted = solver_spare(arnoldi->solver, 1);
    const double before = weigh(arnoldi, x, weighted);
    double length = before;
    for (int pass = 0; pass < 2; pass++) {
        for (int k = 0; k < arnoldi->count; k++) {
            const double component = vector_dot(arnoldi->size, arnoldi->basis[k], weighted);
            vector_add(arnoldi->size, -component, arnoldi->basis[k], x);
            if (components)
                components[k] += component;
        }
        length = weigh(arnoldi, x, weighted);
    }
    arnoldi->solver->cost += COST_OF_PRODUCT * arnoldi->count * arnoldi->size;
    if (!(length > BREAKDOWN * before) || arnoldi->count == arnoldi->capacity) {
        free(x);
        return false;
    }
    if (components)
        components[arnoldi->count] = length;
    vector_scale(arnoldi->size, 1 / length, x);
    arnoldi->basis[arnoldi->count++] = x;
    return true;
}

static void extend_at_random(Arnoldi *arnoldi)
{
    double *x = NEW(double, arnoldi->solver->size);
    for (int k = 0; k < arnoldi->size; k++)
        x[k] = random_between(&arnoldi->random, -1, 1);
    /* Twice T leaves only what keeps the constraints. */
    Solver *solver = arnoldi->solver;
    for (int k = 0; k < 2 && arnoldi->has_constraints; k++) {
        vector_zero(solver->size, solver_spare(solver, 0));
        evaluation_mass(solver->at, x, solver_spare(solver, 0));
        solver_solve(solver, solver_spare(solver, 0), x, ROUGH_SOLVE);
    }
    extend(arnoldi, x, NULL);
}

static bool apply_to_next(Arnoldi *arnoldi)
{
    Solver *solver = arnoldi->solver;
    double *side = solver_spare(solver, 0);
    double *x = NEW(double, solver->size);
    vector_zero(solver->size, side);
    evaluation_mass(solver->at, arnoldi->basis[arnoldi->applied], side);
    if (progress_stopped(solver->progress) ||
        !solver_solve(solver, side, x, arnoldi->tolerance / SAFETY)) {
        free(x);
        return false;
    }
    double *column = arnoldi->columns[arnoldi->applied++] = NEW(double, arnoldi->capacity);
    if (!extend(arnoldi, x, column))
        extend_at_random(arnoldi);
    return true;
}

/* The part of T V y that lies outside the span of V, the first `applied` vectors. */
static double leak(const Arnoldi *arnoldi, const double *y)
{
    double square = 0;
    for (int row = arnoldi->applied; row < arnoldi->count; row++) {
        double sum = 0;
        for (int k = 0; k < arnoldi->applied; k++)
            sum += arnoldi->columns[k][row] * y[k];
        square += sum * sum;
    }
    return sqrt(square);
}

static int compare_ritz(const void *first, const void *second)
{
    const Ritz *a = first;
    const Ritz *b = second;
    if (creal(a->lambda) != creal(b->lambda))
        return creal(a->lambda) < creal(b->lambda) ? -1 : 1;
    return a->column - b->column;
}

/* The Ritz values by rising real part, and their coordinates in the basis. The caller frees both.
 * NULL if LAPACK fails. */
static Ritz *ritz_values(const Arnoldi *arnoldi, double **coordinates)
{
    const int n = arnoldi->applied;
    double *matrix = NEW(double, (n * n));
    double *real = NEW(double, 2 * n);
    double *imaginary = real + n;
    for (int k = 0; k < n; k++)
        vector_copy(n, arnoldi->columns[k], matrix + k * n);
    bool solved = false;
    if (arnoldi->solver->op->symmetric) {
        solved = dense_symmetric_eigenvalues(n, matrix, real);
        *coordinates = matrix;
    } else {
        *coordinates = NEW(double, (n * n));
        solved = dense_eigenvalues(n, matrix, real, imaginary, *coordinates);
        free(matrix);
    }
    arnoldi->solver->cost += 2 * COST_OF_PRODUCT * n * n * n;
    if (!solved) {
        free(real);
        return NULL;
    }
    Ritz *ritz = NEW(Ritz, n);
    for (int k = 0; k < n; k++) {
        const double complex theta = real[k] + I * imaginary[k];
        const int partner = k + (imaginary[k] > 0) - (imaginary[k] < 0);
        const double residual = hypot(leak(arnoldi, *coordinates + k * n),
                                      partner == k ? 0 : leak(arnoldi, *coordinates + partner * n));
        const bool is_infinite =
            cabs(theta) == 0 || (arnoldi->has_constraints &&
                                 cabs(theta) * SPURIOUS_RATE * arnoldi->shift < ARNOLDI_SHIFT &&
                                 creal(1 / theta) < arnoldi->shift);
        ritz[k] = (Ritz){is_infinite ? INFINITY : 1 / theta - arnoldi->shift, k,
                         residual <= arnoldi->tolerance * cabs(theta)};
    }
    free(real);
    qsort(ritz, (size_t)n, sizeof *ritz, compare_ritz);
    return ritz;
}

/* A spectrum has the Ritz value k at rank k + skipped, for the ranks from `first` to its count. */
typedef struct {
    int first, count, skipped;
    bool is_whole;
} Selection;

static Selection select_leftmost(const Arnoldi *arnoldi, const Ritz *ritz,
                                 const SpectrumRequest *request)
{
    int count = 0, stable = 0;
    while (count < arnoldi->applied && (stable < request->stable || count < request->least))
        stable += creal(ritz[count++].lambda) >= 0;
    return (Selection){0, count, 0,
                       (stable >= request->stable && count >= request->least) ||
                           arnoldi->applied == arnoldi->count};
}

/* Ranks are counted outward from zero, so all on the way must converge too. */
static Selection select_near_zero(const Arnoldi *arnoldi, const Ritz *ritz,
                                  const SpectrumRequest *request)
{
    int skipped = arnoldi->negatives;
    for (int k = 0; k < arnoldi->applied; k++)
        skipped -= creal(ritz[k].lambda) < -arnoldi->shift;
    const int first = (int)fmin(request->least - request->only_last, arnoldi->negatives);
    const int count = (int)fmax(request->least, arnoldi->negatives);
    const bool is_whole = skipped <= first && count <= skipped + arnoldi->applied;
    return is_whole ? (Selection){first, count, skipped, true} : (Selection){0};
}

static void set_ritz_vector(const Arnoldi *arnoldi, const double *coordinates, double *x)
{
    for (int j = 0; j < arnoldi->applied; j++)
        vector_add(arnoldi->size, coordinates[j], arnoldi->basis[j], x);
    vector_scale(arnoldi->size,
                 1 / fmax(operator_amplitude(arnoldi->solver->op, x),
                          BREAKDOWN * vector_largest(arnoldi->size, x, 1)),
                 x);
}

static Spectrum extract(const Arnoldi *arnoldi, const SpectrumRequest *request)
{
    double *coordinates = NULL;
    Ritz *ritz = ritz_values(arnoldi, &coordinates);
    if (!ritz) {
        free(coordinates);
        return (Spectrum){0};
    }
    const Selection chosen =
        (arnoldi->negatives < 0 ? select_leftmost : select_near_zero)(arnoldi, ritz, request);
    Spectrum spectrum = {.converged = chosen.is_whole,
                         .count = chosen.count,
                         .real = NEW(double, chosen.count),
                         .imaginary = NEW(double, chosen.count)};
    for (int rank = 0; rank < chosen.first; rank++)
        spectrum.real[rank] = -INFINITY;
    for (int rank = chosen.first; rank < chosen.count; rank++) {
        const Ritz *own = &ritz[rank - chosen.skipped];
        spectrum.real[rank] = creal(own->lambda);
        spectrum.imaginary[rank] = cimag(own->lambda);
        spectrum.converged = spectrum.converged && own->converged;
    }
    if (request->vectors && (spectrum.converged || arnoldi->count == arnoldi->capacity)) {
        spectrum.vectors = NEW(double, (size_t)spectrum.count * arnoldi->solver->size);
        for (int rank = chosen.first; rank < chosen.count; rank++)
            set_ritz_vector(arnoldi,
                            coordinates + ritz[rank - chosen.skipped].column * arnoldi->applied,
                            spectrum.vectors + (size_t)rank * arnoldi->solver->size);
    }
    free(ritz);
    free(coordinates);
    return spectrum;
}

/* A block is as wide as an eigenvalue of a symmetric problem tends to be multiple. */
static Arnoldi arnoldi_open(Solver *solver, double tolerance)
{
    const Operator *op = solver->op;
    const double room = op->value_count < FINE_LEVEL
                            ? INFINITY
                            : memory_available() / (BASIS_SHARE * sizeof(double) * op->value_count);
    const int capacity = (int)fmin(fmin(op->free_count, MOST_ARNOLDI_VECTORS), room);
    bool has_constraints = false;
    for (int i = 0; i < op->field_count; i++)
        has_constraints = has_constraints || solver->levels->scales.inertia[i] == 0;
    return (Arnoldi){.solver = solver,
                     .has_constraints = has_constraints,
                     .negatives = -1,
                     .size = op->free_count,
                     .block = op->dimension == 1 ? 2 : op->dimension * (op->dimension + 1) / 2,
                     .capacity = capacity,
                     .shift = ARNOLDI_SHIFT * solver_rate(solver),
                     .tolerance = tolerance,
                     .random = random_stream(STREAM_ARNOLDI, 0),
                     .basis = NEW(double *, capacity),
                     .columns = NEW(double *, capacity)};
}

static void arnoldi_close(Arnoldi *arnoldi)
{
    for (int k = 0; k < arnoldi->capacity; k++) {
        free(arnoldi->basis[k]);
        free(arnoldi->columns[k]);
    }
    free((void *)arnoldi->basis);
    free((void *)arnoldi->columns);
}

static bool can_grow(const Arnoldi *arnoldi)
{
    const int most = arnoldi->capacity - (arnoldi->capacity == arnoldi->size ? 0 : arnoldi->block);
    return arnoldi->applied < most && arnoldi->applied < arnoldi->count;
}

/* Sets the solver's matrix, for work near zero where that can be done. */
static void choose_shift(Arnoldi *arnoldi, const SpectrumRequest *request)
{
    Solver *solver = arnoldi->solver;
    solver_begin(solver, true);
    if (request->only_last > 0 && solver->op->symmetric && solver_is_direct(solver) &&
        request->least < arnoldi->size) {
        const double slight = SLIGHT_SHIFT * solver->levels->scales.slowest_rate;
        solver_linearise(solver, slight);
        vector_zero(solver->size, solver_spare(solver, 0));
        for (int k = 0; k < arnoldi->size; k++)
            solver_spare(solver, 0)[k] = random_between(&arnoldi->random, -1, 1);
        if (solver_solve(solver, solver_spare(solver, 0), solver_spare(solver, 1), 0))
            arnoldi->negatives = solver_negative_count(solver);
        arnoldi->shift = arnoldi->negatives < 0 ? arnoldi->shift : slight;
    }
    if (arnoldi->negatives < 0)
        solver_linearise(solver, arnoldi->shift);
}

Spectrum spectrum_compute(Solver *solver, const SpectrumRequest *request)
{
    assert(!solver->normals[0]);
    Arnoldi arnoldi = arnoldi_open(solver, request->tolerance);
    choose_shift(&arnoldi, request);
    for (int k = 0; k < arnoldi.block; k++)
        extend_at_random(&arnoldi);
    Spectrum spectrum = {.converged = arnoldi.size == 0};
    bool solvable = true;
    for (int target =
             arnoldi.negatives < 0
                 ? 2 * (request->stable + request->least) + FIRST_ARNOLDI_BLOCKS * arnoldi.block
                 : 2 * request->only_last + FIRST_BLOCKS_NEAR_ZERO * arnoldi.block;
         solvable && !spectrum.converged && can_grow(&arnoldi); target += target / 2) {
        while (solvable && arnoldi.applied < target && can_grow(&arnoldi))
            solvable = apply_to_next(&arnoldi);
        spectrum_free(&spectrum);
        if (solvable)
            spectrum = extract(&arnoldi, request);
    }
    arnoldi_close(&arnoldi);
    if (request->vectors && !spectrum.vectors)
        spectrum.count = 0;
    return spectrum;
}

bool spectrum_is_multiple(const Spectrum *spectrum, int a, int b)
{
    return fabs(spectrum->real[a] - spectrum->real[b]) <=
           CROSS_TOGETHER * fmax(fabs(spectrum->real[0]), fabs(spectrum->real[b]));
}

double *spectrum_random_sum(const Spectrum *spectrum, const Operator *op, int first, int count,
                            Random *random)
{
    const int size = op->size + MAX_PHASES;
    double *sum = NEW(double, size), *change = function_create(op, NULL);
    for (int rank = first; rank < first + count; rank++)
        vector_add(size, count == 1 ? 1 : random_between(random, -1, 1),
                   spectrum->vectors + (size_t)rank * size, sum);
    operator_expand_change(op, NULL, sum, change);
    free(sum);
    return change;
}

void spectrum_free(Spectrum *spectrum)
{
    free(spectrum->real);
    free(spectrum->imaginary);
    free(spectrum->vectors);
    *spectrum = (Spectrum){0};
}
