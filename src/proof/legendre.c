#include "proof/legendre.h"

/* The recurrence widens a ball by less than two bits in each step. */
static slong bits_for(slong terms)
{
    return BITS + 2 * terms;
}

/* Of points in [-1, 1]. */
static void fill_table(arb_mat_t table, const arb_mat_t points)
{
    const slong bits = bits_for(arb_mat_ncols(table));
    BALL(before);
    BALL(now);
    BALL(next);
    for (slong i = 0; i < arb_mat_nrows(table); i++) {
        arb_one(now);
        for (slong k = 0; k < arb_mat_ncols(table); k++) {
            arb_set_round(AT(table, i, k), now, BITS);
            arb_mul(next, now, AT(points, 0, i), bits);
            arb_mul_si(next, next, 2 * k + 1, bits);
            arb_submul_si(next, before, k, bits);
            arb_swap(before, now);
            arb_div_si(now, next, k + 1, bits);
        }
    }
}

void gauss_open(GaussGrid *grid, int size)
{
    grid->size = size;
    arb_mat_init(grid->points, 1, size);
    arb_mat_init(grid->weights, 1, size);
    arb_mat_init(grid->table, size, size);
    for (int i = 0; i < size; i++)
        arb_hypgeom_legendre_p_ui_root(AT(grid->points, 0, i), AT(grid->weights, 0, i), (ulong)size,
                                       (ulong)i, bits_for(size));
    fill_table(grid->table, grid->points);
    for (int i = 0; i < size; i++) {
        arb_add_si(AT(grid->points, 0, i), AT(grid->points, 0, i), 1, BITS);
        arb_set_round(AT(grid->weights, 0, i), AT(grid->weights, 0, i), BITS);
    }
    arb_mat_scalar_mul_2exp_si(grid->points, grid->points, -1);
    arb_mat_scalar_mul_2exp_si(grid->weights, grid->weights, -1);
}

void gauss_close(GaussGrid *grid)
{
    arb_mat_clear(grid->points);
    arb_mat_clear(grid->weights);
    arb_mat_clear(grid->table);
}

/* As much as fits. */
static void copy_corner(arb_mat_t to, const arb_mat_t from)
{
    for (slong i = 0; i < arb_mat_nrows(to); i++)
        _arb_vec_set(AT(to, i, 0), AT(from, i, 0), arb_mat_ncols(to));
}

void sandwich(arb_mat_t result, const arb_mat_t left, const arb_mat_t middle, const arb_mat_t right)
{
    MATRIX(before, arb_mat_nrows(left), arb_mat_nrows(middle));
    MATRIX(after, arb_mat_nrows(right), arb_mat_ncols(middle));
    MATRIX(turned, arb_mat_ncols(middle), arb_mat_nrows(right));
    MATRIX(half, arb_mat_nrows(left), arb_mat_ncols(middle));
    copy_corner(before, left);
    copy_corner(after, right);
    arb_mat_transpose(turned, after);
    arb_mat_mul(half, before, middle, BITS);
    arb_mat_mul(result, half, turned, BITS);
}

void series_interpolate(arb_mat_t series, const GaussGrid *grid, const arb_mat_t values)
{
    MATRIX(projection, grid->size, grid->size);
    for (int k = 0; k < grid->size; k++)
        for (int i = 0; i < grid->size; i++) {
            arb_mul(AT(projection, k, i), AT(grid->table, i, k), AT(grid->weights, 0, i), BITS);
            arb_mul_si(AT(projection, k, i), AT(projection, k, i), 2 * k + 1, BITS);
        }
    sandwich(series, projection, values, projection);
}

void series_trim(arb_mat_t series, double tolerance, mag_t error)
{
    slong size = arb_mat_nrows(series);
    BOUND(dropped);
    BOUND(more);
    for (; size > 1; size--) {
        for (slong k = 0; k < size; k++) {
            bound_add(more, AT(series, k, size - 1));
            if (k < size - 1)
                bound_add(more, AT(series, size - 1, k));
        }
        if (!(mag_get_d(more) <= tolerance))
            break;
        mag_set(dropped, more);
    }
    mag_add(error, error, dropped);
    MATRIX(kept, size, size);
    copy_corner(kept, series);
    arb_mat_swap(series, kept);
}

void series_size(mag_t size, const arb_mat_t series)
{
    mag_zero(size);
    for (slong i = 0; i < arb_mat_nrows(series); i++)
        for (slong j = 0; j < arb_mat_ncols(series); j++)
            bound_add(size, AT(series, i, j));
}

void chebyshev_points(arb_mat_t points, slong bits)
{
    const slong count = arb_mat_ncols(points);
    for (slong i = 0; i < count; i++) {
        arb_ptr x = AT(points, 0, i);
        arb_set_si(x, 2 * i + 1);
        arb_div_si(x, x, 2 * count, bits);
        arb_cos_pi(x, x, bits);
    }
}

void chebyshev_widen(arb_t size, int degree, int count)
{
    BALL(cosine);
    arb_set_si(cosine, degree);
    arb_div_si(cosine, cosine, 2L * count, BITS);
    arb_cos_pi(cosine, cosine, BITS);
    for (int axis = 0; axis < 2; axis++)
        arb_div(size, size, cosine, BITS);
}

void series_sample(arb_ptr values, int count, const arb_mat_t series)
{
    const int terms = (int)arb_mat_nrows(series);
    MATRIX(points, 1, count);
    MATRIX(table, count, terms);
    MATRIX(samples, count, count);
    chebyshev_points(points, bits_for(terms));
    fill_table(table, points);
    sandwich(samples, table, series, table);
    for (int i = 0; i < count; i++)
        _arb_vec_set(values + (long)i * count, AT(samples, i, 0), count);
}

void series_range(arb_t range, const arb_mat_t series)
{
    enum { POINTS_FOR_EACH_TERM = 5 }; /* which leave a factor of 1.1 in all */
    const int terms = (int)arb_mat_nrows(series), count = POINTS_FOR_EACH_TERM * terms;
    arb_ptr values = _arb_vec_init((long)count * count);
    BALL(radius);
    BALL(low);
    series_sample(values, count, series);
    arb_set(low, values);
    arb_set(range, values);
    for (int k = 0; k < count * count; k++) {
        arb_min(low, low, values + k, BITS);
        arb_max(range, range, values + k, BITS);
    }
    _arb_vec_clear(values, (long)count * count);
    arb_union(range, range, low, BITS);
    arb_get_rad_arb(radius, range);
    arb_get_mid_arb(range, range);
    chebyshev_widen(radius, terms - 1, count);
    arb_add_error(range, radius);
}
