/* Block Arnoldi on T = (J + shift B)^-1 B, whose eigenvalues are 1 / (lambda + shift). The stable
 * half plane maps into a disc, so the unstable eigenvalues are outliers and converge first; and a
 * block finds the multiple eigenvalues that symmetry makes. (ARPACK has no block form, and threads
 * cannot share it.) */
#include "method/stability/spectrum.h"

#include "base/memory.h"
#include "base/random.h"
#include "linalg/dense.h"
#include "linalg/vector.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_VECTORS = 500 };

/* Of the reaction's rate: a small shift parts the eigenvalues near zero, a large one the others. */
static const double SHIFT = 0.1618;

typedef struct {
    Solver *solver;
    int size, block, capacity;
    double shift, tolerance;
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

/* weighted = W x, where x . W x is the square of the L2 norm in the problem's units. */
static double weigh(const Arnoldi *arnoldi, const double *x, double *weighted)
{
    const System *system = solver_system(arnoldi->solver);
    const int m = system->field_count;
    sparse_multiply_fields(&system->space->neighbours, system->space->mass, m, x, weighted);
    for (int k = 0; m > 1 && k < system->size; k++)
        weighted[k] /= pow(arnoldi->solver->levels->scales.unit[k % m], 2);
    return sqrt(vector_dot(system->size, x, weighted));
}

/* Gram-Schmidt, twice. Takes over x, and fails if nothing is left of it. `components` may be NULL.
 */
static bool extend(Arnoldi *arnoldi, double *x, double *components)
{
    double *weighted = arnoldi->solver->work[1];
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
    arnoldi->solver->cost += 0.001 * arnoldi->count * arnoldi->size;
    if (!(length > 1e-12 * before) || arnoldi->count == arnoldi->capacity) {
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
    const System *system = solver_system(arnoldi->solver);
    double *x = NEW(double, arnoldi->size);
    for (int k = 0; k < arnoldi->size; k++)
        x[k] = arnoldi->solver->levels->scales.unit[k % system->field_count] *
               random_between(&arnoldi->random, -1, 1);
    system_clear_fixed(system, x);
    extend(arnoldi, x, NULL);
}

static bool apply_to_next(Arnoldi *arnoldi)
{
    Solver *solver = arnoldi->solver;
    double *x = NEW(double, arnoldi->size);
    system_inertia_times(solver_system(solver), arnoldi->basis[arnoldi->applied], solver->work[0]);
    if (progress_stopped(solver->progress) ||
        !solver_solve(solver, solver->work[0], x, arnoldi->tolerance / 10)) {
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
    if (solver_system(arnoldi->solver)->symmetric) {
        solved = dense_symmetric_eigenvalues(n, matrix, real);
        *coordinates = matrix;
    } else {
        *coordinates = NEW(double, (n * n));
        solved = dense_eigenvalues(n, matrix, real, imaginary, *coordinates);
        free(matrix);
    }
    arnoldi->solver->cost += 0.002 * n * n * n;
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
        ritz[k] = (Ritz){cabs(theta) > 0 ? 1 / theta - arnoldi->shift : INFINITY, k,
                         residual <= arnoldi->tolerance * cabs(theta)};
    }
    free(real);
    qsort(ritz, (size_t)n, sizeof *ritz, compare_ritz);
    return ritz;
}

static Spectrum extract(const Arnoldi *arnoldi, const SpectrumRequest *request)
{
    const int n = arnoldi->applied;
    double *coordinates = NULL;
    Ritz *ritz = ritz_values(arnoldi, &coordinates);
    if (!ritz) {
        free(coordinates);
        return (Spectrum){0};
    }
    Spectrum spectrum = {true, 0, NEW(double, n), NEW(double, n), NULL};
    int stable = 0;
    for (int k = 0; k < n && (stable < request->stable || k < request->least); k++) {
        spectrum.real[k] = creal(ritz[k].lambda);
        spectrum.imaginary[k] = cimag(ritz[k].lambda);
        spectrum.converged = spectrum.converged && ritz[k].converged;
        spectrum.count++;
        stable += spectrum.real[k] >= 0;
    }
    spectrum.converged =
        spectrum.converged &&
        ((stable >= request->stable && spectrum.count >= request->least) || n == arnoldi->count);
    if (request->vectors && (spectrum.converged || arnoldi->count == arnoldi->capacity)) {
        spectrum.vectors = NEW(double, (size_t)spectrum.count * arnoldi->size);
        for (int k = 0; k < spectrum.count; k++) {
            double *x = spectrum.vectors + (size_t)k * arnoldi->size;
            for (int j = 0; j < n; j++)
                vector_add(arnoldi->size, coordinates[ritz[k].column * n + j], arnoldi->basis[j],
                           x);
            vector_scale(arnoldi->size,
                         1 / scaled_height(&arnoldi->solver->levels->scales, arnoldi->size, x), x);
        }
    }
    free(ritz);
    free(coordinates);
    return spectrum;
}

Spectrum spectrum_compute(Solver *solver, const double *u, const SpectrumRequest *request)
{
    static const int blocks[MAX_DIMENSION] = {2, 3, 6};
    const System *system = solver_system(solver);
    const int unknowns = system->size - system->fixed_count;
    const double rate = solver_roughness(solver, u).rate + slowest_diffusion_rate(solver->levels);
    const double room =
        system->size < 100000 ? MOST_VECTORS : memory_available() / (32.0 * system->size);
    const int capacity = (int)fmin(fmin(unknowns, MOST_VECTORS), room);
    Arnoldi arnoldi = {solver,
                       system->size,
                       blocks[system->space->dimension - 1],
                       capacity,
                       SHIFT * rate,
                       request->tolerance,
                       random_stream(5, 0),
                       0,
                       0,
                       NEW(double *, capacity),
                       NEW(double *, capacity)};
    solver_begin(solver, u, true);
    solver_linearise(solver, u, arnoldi.shift);
    for (int k = 0; k < arnoldi.block; k++)
        extend_at_random(&arnoldi);
    const int most = capacity == unknowns ? capacity : capacity - arnoldi.block;
    Spectrum spectrum = {.converged = unknowns == 0};
    bool solvable = true;
    for (int target = 2 * (request->stable + request->least) + 8 * arnoldi.block;
         solvable && !spectrum.converged && arnoldi.applied < most &&
         arnoldi.applied < arnoldi.count;
         target += target / 2) {
        while (solvable && arnoldi.applied < target && arnoldi.applied < most &&
               arnoldi.applied < arnoldi.count)
            solvable = apply_to_next(&arnoldi);
        spectrum_free(&spectrum);
        if (solvable)
            spectrum = extract(&arnoldi, request);
    }
    for (int k = 0; k < capacity; k++) {
        free(arnoldi.basis[k]);
        free(arnoldi.columns[k]);
    }
    free((void *)arnoldi.basis);
    free((void *)arnoldi.columns);
    if (request->vectors && !spectrum.vectors)
        spectrum.count = 0;
    return spectrum;
}

void spectrum_drop_nearest_zero(Spectrum *spectrum, int size)
{
    int nearest = 0;
    for (int k = 1; k < spectrum->count; k++)
        if (hypot(spectrum->real[k], spectrum->imaginary[k]) <
            hypot(spectrum->real[nearest], spectrum->imaginary[nearest]))
            nearest = k;
    spectrum->count -= spectrum->count > 0;
    for (int k = nearest; k < spectrum->count; k++) {
        spectrum->real[k] = spectrum->real[k + 1];
        spectrum->imaginary[k] = spectrum->imaginary[k + 1];
        if (spectrum->vectors)
            vector_copy(size, spectrum->vectors + (size_t)(k + 1) * size,
                        spectrum->vectors + (size_t)k * size);
    }
}

void spectrum_free(Spectrum *spectrum)
{
    free(spectrum->real);
    free(spectrum->imaginary);
    free(spectrum->vectors);
    *spectrum = (Spectrum){0};
}
