/* "Existence on a rectangle". */
#include "proof/contraction.h"

#include <math.h>

static const double POTENTIAL_TOLERANCE =
    1e-6; /* of its size: far below any gap that can be shown */

/* The series of minus the diffusion's term. */
static void apply_diffusion(arb_mat_t result, const Rectangle *rectangle, const arb_mat_t series)
{
    const slong n = arb_mat_nrows(series);
    MATRIX(second, n, n); /* the derivative, in a variable from 0 to 1 */
    MATRIX(identity, n, n);
    MATRIX(part, n, n);
    for (slong j = 0; j < n; j++)
        for (slong k = j + 2; k < n; k += 2)
            arb_set_si(AT(second, j, k), 2 * (2 * j + 1) * (k * (k + 1) - j * (j + 1)));
    arb_mat_one(identity);
    for (int axis = 0; axis < MOST_AXES; axis++) {
        sandwich(part, axis ? identity : second, series, axis ? second : identity);
        arb_mat_scalar_addmul_arb(result, part, rectangle->diffusion[axis], BITS);
    }
}

/* With the series in place of the coefficients, both are polynomials that the grid holds exactly.
 */
static void find_residual_and_potential(Centre *centre, const Rectangle *rectangle,
                                        const GaussGrid *grid)
{
    const int size = grid->size;
    MATRIX(u, size, size);
    MATRIX(term, size, size);
    MATRIX(f, size, size);
    MATRIX(slope, size, size);
    MATRIX(diffused, arb_mat_nrows(centre->series), arb_mat_nrows(centre->series));
    sandwich(u, grid->table, centre->series, grid->table);
    for (int j = rectangle->degree; j >= 0; j--) { /* Horner's rule */
        sandwich(term, grid->table, rectangle->series[j], grid->table);
        arb_mat_mul_entrywise(slope, slope, u, BITS);
        arb_mat_add(slope, slope, f, BITS);
        arb_mat_mul_entrywise(f, f, u, BITS);
        arb_mat_add(f, f, term, BITS);
    }
    apply_diffusion(diffused, rectangle, centre->series);
    sandwich(term, grid->table, diffused, grid->table);
    arb_mat_sub(f, f, term, BITS);
    arb_mat_mul_entrywise(f, f, f, BITS);
    MATRIX(square, 1, 1);
    sandwich(square, grid->weights, f, grid->weights);
    arb_get_mag(centre->residual, AT(square, 0, 0));
    mag_sqrt(centre->residual, centre->residual);
    series_interpolate(centre->linear.potential, grid, slope);
}

/* The sum over j of sizes[j] times the derivative of that order of w^j, at w = height. */
static void add_powers(mag_t sum, int degree, const mag_struct *sizes, int order,
                       const mag_t height)
{
    BOUND(term);
    for (int j = order; j <= degree; j++) {
        mag_pow_ui(term, height, (ulong)(j - order));
        for (int k = 0; k < order; k++)
            mag_mul_ui(term, term, (ulong)(j - k));
        mag_addmul(sum, term, sizes + j);
    }
}

void centre_open(Centre *centre, const Rectangle *rectangle, int n, const double *coefficients)
{
    slong size = n + 2;
    for (int j = 0; j <= rectangle->degree; j++)
        size = FLINT_MAX(size, arb_mat_nrows(rectangle->series[j]) + (slong)j * (n + 1));
    *centre = (Centre){0};
    arb_mat_init(centre->series, n + 2, n + 2);
    arb_mat_init(centre->linear.potential, size, size);
    arb_init(centre->range);
    mag_init(centre->size);
    mag_init(centre->residual);
    mag_init(centre->potential_error);

    MATRIX(given, n, n);
    MATRIX(along, n + 2, n);
    MATRIX(across, n + 2, n);
    for (int k = 0; k < n * n; k++)
        arb_set_d(AT(given, k % n, k / n), coefficients[k]);
    rectangle_basis(rectangle, 0, along);
    rectangle_basis(rectangle, 1, across);
    sandwich(centre->series, along, given, across);
    series_size(centre->size, centre->series);

    GaussGrid grid;
    gauss_open(&grid, (int)size);
    find_residual_and_potential(centre, rectangle, &grid);
    gauss_close(&grid);
    add_powers(centre->residual, rectangle->degree, rectangle->errors[0], 0, centre->size);
    add_powers(centre->potential_error, rectangle->degree, rectangle->errors[0], 1, centre->size);
    BOUND(height);
    series_size(height, centre->linear.potential);
    series_trim(centre->linear.potential, POTENTIAL_TOLERANCE * mag_get_d(height),
                centre->potential_error);
    series_range(centre->range, centre->linear.potential);
}

void centre_close(Centre *centre)
{
    arb_mat_clear(centre->series);
    arb_mat_clear(centre->linear.potential);
    arb_clear(centre->range);
    mag_clear(centre->size);
    mag_clear(centre->residual);
    mag_clear(centre->potential_error);
}

/* (10) */
static void embedding_constant(arb_t constant, const Rectangle *rectangle, const arb_t shift)
{
    BALL(root);
    BALL(edges);
    BALL(inside);
    arb_const_pi(inside, BITS);
    arb_inv(inside, inside, BITS);
    for (int axis = 0; axis < MOST_AXES; axis++) { /* everything over the shift squared */
        arb_div(root, shift, rectangle->diffusion[axis], BITS);
        arb_sqrt(root, root, BITS);
        arb_add(edges, edges, root, BITS);
        arb_mul(inside, inside, root, BITS);
    }
    arb_add(constant, edges, inside, BITS);
    arb_add_si(constant, constant, 4, BITS);
    arb_sqrt(constant, constant, BITS);
    arb_div(constant, constant, shift, BITS);
}

/* (11): K, from L2 to the largest value. */
static void bound_inverse(mag_t bound, const Centre *centre, const Rectangle *rectangle)
{
    BALL(gap);
    BALL(shift);
    BALL(x);
    BALL(constant);
    arb_set_d(gap, centre->linear.gap);
    ball_of_bound(x, centre->potential_error);
    arb_sub(gap, gap, x, BITS);
    arb_set_d(shift, ball_size(centre->range) + ball_size(gap));
    embedding_constant(constant, rectangle, shift);
    arb_sub(x, shift, centre->range, BITS);
    arb_add_error_mag(x, centre->potential_error);
    arb_get_mag(bound, x);
    ball_of_bound(x, bound);
    arb_div(x, x, gap, BITS);
    arb_addmul(constant, constant, x, BITS);
    if (arb_is_positive(gap) && arb_is_finite(constant))
        arb_get_mag(bound, constant);
    else
        mag_inf(bound);
}

/* (12) */
double centre_radius(const Centre *centre, const Rectangle *rectangle)
{
    BOUND(inverse);
    BOUND(radius);
    BOUND(height);
    BOUND(contraction);
    bound_inverse(inverse, centre, rectangle);
    mag_mul(radius, inverse, centre->residual);
    mag_mul_2exp_si(radius, radius, 1);
    mag_add(height, centre->size, radius);
    mag_ptr sizes = _mag_vec_init(HIGHEST_POWER + 1);
    for (int j = 0; j <= rectangle->degree; j++) {
        series_size(sizes + j, rectangle->series[j]);
        mag_add(sizes + j, sizes + j, rectangle->errors[j]);
    }
    add_powers(contraction, rectangle->degree, sizes, 2, height);
    _mag_vec_clear(sizes, HIGHEST_POWER + 1);
    mag_mul(contraction, contraction, radius);
    mag_mul(contraction, contraction, inverse);
    return mag_is_finite(inverse) && mag_cmp_2exp_si(contraction, 0) < 0 ? mag_get_d(radius)
                                                                         : INFINITY;
}
