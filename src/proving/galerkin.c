/* Galerkin's method with products of Legendre polynomials. All matrices are by columns. */
#include "proving/approximations.h"

#include "base/memory.h"
#include "fem/locate.h"
#include "linalg/dense.h"
#include "linalg/vector.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_ITERATIONS = 30, MOST_FACTORISATIONS = 5 };
/* Newton's steps, over the solution's size; and the least that one with old factors must gain. */
static const double CONVERGED = 1e-14, MAY_BE_ROUNDING = 1e-10, ASTRAY = 0.5, GAIN = 4;

typedef struct {
    double *basis, *weighted; /* point by function */
    double *mass, *stiffness; /* the second times the diffusion */
} Axis;

typedef struct {
    Arena arena;
    int n, points, degree;
    Axis axes[MOST_AXES];
    double *places;
    double *coefficients[HIGHEST_POWER + 1]; /* on the grid */
} Galerkin;

static double *new_matrix(Galerkin *method, long rows, long columns)
{
    return ARENA_NEW(&method->arena, double, (size_t)(rows * columns));
}

static double *middles(Galerkin *method, const arb_mat_t balls)
{
    const long rows = arb_mat_nrows(balls), columns = arb_mat_ncols(balls);
    double *matrix = new_matrix(method, rows, columns);
    for (long k = 0; k < rows * columns; k++)
        matrix[k] = ball_middle(AT(balls, k % rows, k / rows));
    return matrix;
}

static double *product(Galerkin *method, int rows, int columns, int terms, const double *a,
                       bool transposed, const double *b)
{
    double *result = new_matrix(method, rows, columns);
    dense_multiply(rows, columns, terms, a, transposed, b, result);
    return result;
}

/* a' x b, for a square x. */
static double *between(Galerkin *method, int size, int terms, const double *a, const double *x,
                       const double *b)
{
    return product(method, size, size, terms, a, true,
                   product(method, terms, size, terms, x, false, b));
}

static double *transposed(Galerkin *method, long rows, long columns, const double *a)
{
    double *result = new_matrix(method, columns, rows);
    for (long k = 0; k < rows * columns; k++)
        result[k % rows * columns + k / rows] = a[k];
    return result;
}

static double *times_weights(Galerkin *method, const double *weights, const double *values,
                             double factor)
{
    double *result = new_matrix(method, method->points, method->n);
    for (int k = 0; k < method->points * method->n; k++)
        result[k] = factor * weights[k % method->points] * values[k];
    return result;
}

static Axis make_axis(Galerkin *method, const Rectangle *rectangle, const GaussGrid *grid, int axis)
{
    const int n = method->n, q = method->points;
    MATRIX(balls, n + 2, n);
    rectangle_basis(rectangle, axis, balls);
    const double *series = middles(method, balls), *table = middles(method, grid->table),
                 *weights = middles(method, grid->weights);
    double *of_legendre = new_matrix(method, q, n + 2); /* the slopes of those polynomials */
    for (int k = q; k < q * (n + 2); k++) {
        const int degree = k / q;
        of_legendre[k] =
            (degree > 1 ? of_legendre[k - 2 * q] : 0) + 2 * (2 * degree - 1) * table[k - q];
    }
    const double *slopes = product(method, q, n, n + 2, of_legendre, false, series);
    Axis own = {.basis = product(method, q, n, n + 2, table, false, series)};
    own.weighted = times_weights(method, weights, own.basis, 1);
    own.mass = product(method, n, n, q, own.basis, true, own.weighted);
    own.stiffness =
        product(method, n, n, q, slopes, true,
                times_weights(method, weights, slopes, ball_middle(rectangle->diffusion[axis])));
    return own;
}

static Galerkin galerkin_open(const Rectangle *rectangle, int n)
{
    Galerkin method = {.n = n, .points = n + 2, .degree = rectangle->degree};
    for (int j = 0; j <= rectangle->degree; j++) {
        const int terms = (int)arb_mat_nrows(rectangle->series[j]);
        method.points = (int)fmax(method.points, fmax(terms, (terms + (j + 1) * (n + 2)) / 2.0));
    }
    GaussGrid grid;
    gauss_open(&grid, method.points);
    method.places = middles(&method, grid.points);
    for (int axis = 0; axis < MOST_AXES; axis++)
        method.axes[axis] = make_axis(&method, rectangle, &grid, axis);
    MATRIX(values, method.points, method.points);
    for (int j = 0; j <= rectangle->degree; j++) {
        sandwich(values, grid.table, rectangle->series[j], grid.table);
        method.coefficients[j] = middles(&method, values);
    }
    gauss_close(&grid);
    return method;
}

/* In L2. */
static void project(Galerkin *method, const Listed *listed, const Picture *picture, double *w)
{
    const int n = method->n, q = method->points;
    double *values = new_matrix(method, q, q);
    for (int k = 0; k < q * q; k++) {
        double point[MAX_DIMENSION] = {method->places[k % q], method->places[k / q]},
               barycentric[MAX_VERTICES];
        for (int axis = 0; axis < MOST_AXES; axis++)
            point[axis] =
                listed->low[axis] + point[axis] * (listed->high[axis] - listed->low[axis]);
        const int cell = space_nearest_cell(listed->space, point);
        space_depth_in_cell(listed->space, cell, point, barycentric);
        values[k] = space_value_in_cell(listed->space, cell, barycentric,
                                        (Field){picture->values, picture->stride, 0});
    }
    double *moments =
        between(method, n, q, method->axes[0].weighted, values, method->axes[1].weighted);
    for (int axis = 0; axis < MOST_AXES; axis++) {
        dense_solve(n, transposed(method, n, n, method->axes[axis].mass), n, moments);
        moments = transposed(method, n, n, moments);
    }
    vector_copy(n * n, moments, w);
}

static double *on_grid(Galerkin *method, const double *w)
{
    const int n = method->n, q = method->points;
    return between(method, q, n, transposed(method, q, n, method->axes[0].basis), w,
                   transposed(method, q, n, method->axes[1].basis));
}

/* Sets the derivative of the reaction on the grid too. */
static double *find_residual(Galerkin *method, const double *w, double *slope)
{
    const int n = method->n, q = method->points;
    const Axis *x = &method->axes[0], *y = &method->axes[1];
    double *values = on_grid(method, w);
    for (int k = 0; k < q * q; k++) {
        double f = slope[k] = 0;
        for (int j = method->degree; j >= 0; j--) {
            slope[k] = slope[k] * values[k] + f;
            f = f * values[k] + method->coefficients[j][k];
        }
        values[k] = f;
    }
    double *residual = between(method, n, q, x->weighted, values, y->weighted);
    vector_add(n * n, 1, between(method, n, n, x->stiffness, w, y->mass), residual);
    vector_add(n * n, 1, between(method, n, n, x->mass, w, y->stiffness), residual);
    return residual;
}

/* The sums over the points go along y first, for one function l of that axis at a time. */
static DenseFactors *factor_jacobian(Galerkin *method, const double *slope)
{
    const long n = method->n, q = method->points, size = n * n;
    const Axis *x = &method->axes[0], *y = &method->axes[1];
    double *pairs = new_matrix(method, q, size), *across = new_matrix(method, q, n);
    double *sums = new_matrix(method, q, n), *block = new_matrix(method, size, n);
    double *matrix = NEW(double, (size * size));
    for (long k = 0; k < q * size; k++)
        pairs[k] = x->weighted[k % (q * n)] * x->basis[k / (q * n) * q + k % q];
    for (long l = 0; l < n; l++) {
        for (long k = 0; k < q * n; k++)
            across[k] = y->weighted[k] * y->basis[l * q + k % q];
        dense_multiply((int)q, (int)n, (int)q, slope, false, across, sums);
        dense_multiply((int)size, (int)n, (int)q, pairs, true, sums, block);
        for (long k = 0; k < n; k++)
            for (long j = 0; j < n; j++)
                for (long i = 0; i < n; i++)
                    matrix[(l * n + k) * size + j * n + i] =
                        block[j * size + k * n + i] + x->stiffness[k * n + i] * y->mass[l * n + j] +
                        x->mass[k * n + i] * y->stiffness[l * n + j];
    }
    return dense_factor((int)size, matrix);
}

static Finding iterate(Galerkin *method, double *w, double size, const Progress *progress)
{
    const int q = method->points;
    double *slope = new_matrix(method, q, q);
    DenseFactors *factors = NULL;
    Finding finding = FINDING_STOPPED;
    double length = INFINITY;
    for (int k = 1, made = 0; finding == FINDING_STOPPED && !progress_stopped(progress); k++) {
        double *step = find_residual(method, w, slope);
        made += !factors;
        if (!factors && !(factors = factor_jacobian(method, slope)))
            return FINDING_DEGENERATE;
        dense_substitute(factors, step);
        vector_add(method->n * method->n, -1, step, w);
        const double before = length;
        length = vector_largest(q * q, on_grid(method, step), 1) / size;
        const bool is_slow = GAIN * length > before;
        if (length < CONVERGED || (length < MAY_BE_ROUNDING && is_slow))
            finding = FINDING_PROVED;
        else if (!(length < ASTRAY) || k == MOST_ITERATIONS ||
                 (is_slow && made == MOST_FACTORISATIONS))
            finding = FINDING_NOT_NEAR;
        if (is_slow) {
            dense_factors_free(factors);
            factors = NULL;
        }
    }
    dense_factors_free(factors);
    return finding;
}

Finding approximate_series(void *context, int k, const Rectangle *rectangle, int n,
                           double *coefficients)
{
    const Listed *listed = context;
    Galerkin method = galerkin_open(rectangle, n);
    project(&method, listed, &listed->claims[k].picture, coefficients);
    const Finding finding =
        iterate(&method, coefficients, listed->claims[k].sizes[0], listed->progress);
    arena_free(&method.arena);
    return finding;
}
