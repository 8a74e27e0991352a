/* "The distance from a picture". The cells are halved again and again. On the box around fewer of
 * them, a polynomial of lower degree does as well. */
#include "proof/triangles.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { X, Y, AXES };

/* In powers of (x - centre) / radius, and within its error of the series on the cells at hand. */
typedef struct {
    arb_mat_t powers, frame; /* [axis][centre, radius] */
    int degree;              /* in both variables together */
    mag_t error;
} Patch;

typedef struct {
    const Picture *picture;
    double tolerance;
    const Progress *progress;
    arb_mat_t to_powers; /* from a cell's nodal values to the coefficients of its two coordinates */
    mag_t distance;
} Survey;

static const double *vertex_of(const Picture *picture, long cell, int vertex)
{
    return picture->points + (long)AXES * picture->cells[cell * picture->nodes_in_cell + vertex];
}

static void patch_open(Patch *patch, const Picture *picture, const int *cells, int count,
                       slong terms)
{
    arb_mat_init(patch->powers, terms, terms);
    arb_mat_init(patch->frame, AXES, 2);
    mag_init(patch->error);
    patch->degree = 2 * (int)(terms - 1);
    for (int axis = 0; axis < AXES; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (long k = 0; k < 3L * count; k++) {
            low = fmin(low, vertex_of(picture, cells[k / 3], (int)(k % 3))[axis]);
            high = fmax(high, vertex_of(picture, cells[k / 3], (int)(k % 3))[axis]);
        }
        arb_ptr centre = AT(patch->frame, axis, 0), radius = centre + 1;
        arb_set_d(centre, low);
        arb_set_d(radius, high);
        arb_sub(radius, radius, centre, BITS);
        arb_mul_2exp_si(radius, radius, -1);
        arb_add(centre, centre, radius, BITS);
    }
}

static void patch_close(Patch *patch)
{
    arb_mat_clear(patch->powers);
    arb_mat_clear(patch->frame);
    mag_clear(patch->error);
}

static void to_local(arb_t x, const Patch *patch, int axis)
{
    arb_sub(x, x, AT(patch->frame, axis, 0), BITS);
    arb_div(x, x, AT(patch->frame, axis, 1), BITS);
}

/* Column k has the powers of (a + b x)^k. */
static void fill_shift(arb_mat_t shift, const Patch *from, const Patch *to, int axis)
{
    BALL(a);
    BALL(b);
    arb_set(a, AT(to->frame, axis, 0));
    to_local(a, from, axis);
    arb_div(b, AT(to->frame, axis, 1), AT(from->frame, axis, 1), BITS);
    arb_one(AT(shift, 0, 0));
    for (slong k = 1; k < arb_mat_ncols(shift); k++)
        for (slong i = 0; i < k; i++) {
            arb_addmul(AT(shift, i, k), AT(shift, i, k - 1), a, BITS);
            arb_mul(AT(shift, i + 1, k), AT(shift, i, k - 1), b, BITS);
        }
}

static void lower_degree(Patch *patch, double tolerance)
{
    const int terms = (int)arb_mat_nrows(patch->powers);
    BOUND(dropped);
    BOUND(more);
    for (; patch->degree > 0; patch->degree--) {
        for (int i = 0; i < terms; i++)
            if (patch->degree - i >= 0 && patch->degree - i < terms)
                bound_add(more, AT(patch->powers, i, patch->degree - i));
        if (!(mag_get_d(more) <= tolerance))
            break;
        mag_set(dropped, more);
    }
    mag_add(patch->error, patch->error, dropped);
    const int left = FLINT_MIN(terms, patch->degree + 1);
    MATRIX(kept, left, left);
    for (int i = 0; i < left; i++)
        _arb_vec_set(AT(kept, i, 0), AT(patch->powers, i, 0),
                     FLINT_MIN(left, patch->degree + 1 - i));
    arb_mat_swap(patch->powers, kept);
}

/* The powers of two coordinates up to a degree, first by those of x. */
static void fill_powers(arb_ptr row, int degree, const arb_t x, const arb_t y)
{
    arb_ptr next = row;
    for (int i = 0; i <= degree; i++)
        for (int j = 0; i + j <= degree; j++, next++)
            if (j > 0)
                arb_mul(next, next - 1, y, BITS);
            else if (i > 0)
                arb_mul(next, next - (degree + 2 - i), x, BITS);
            else
                arb_one(next);
}

/* The corner has the local coordinates of vertex 0, and then the edges from it. */
static void patch_value(arb_t value, const Patch *patch, const arb_mat_t corner, const arb_t a,
                        const arb_t b, arb_ptr powers)
{
    const int terms = (int)arb_mat_nrows(patch->powers);
    BALL(x);
    BALL(y);
    BALL(row);
    for (int axis = 0; axis < AXES; axis++) {
        arb_ptr z = axis ? y : x;
        arb_set(z, AT(corner, 0, axis));
        arb_addmul(z, a, AT(corner, 1, axis), BITS);
        arb_addmul(z, b, AT(corner, 2, axis), BITS);
    }
    _arb_vec_set_powers(powers, y, terms, BITS);
    arb_zero(value);
    for (int i = terms - 1; i >= 0; i--) {
        arb_dot(row, NULL, 0, AT(patch->powers, i, 0), 1, powers, 1,
                FLINT_MIN(terms, patch->degree + 1 - i), BITS);
        arb_fma(value, value, x, row, BITS);
    }
}

/* (13) */
static void survey_cell(Survey *survey, const Patch *patch, long cell)
{
    const Picture *picture = survey->picture;
    const int n = picture->nodes_in_cell, degree = FLINT_MAX(patch->degree, picture->degree),
              count = 2 * degree;
    MATRIX(values, n, 1);
    MATRIX(own, n, 1);
    MATRIX(corner, 3, AXES);
    MATRIX(points, 1, count);
    MATRIX(powers, 1, n + degree + 1);
    BALL(b);
    BALL(value);
    BOUND(largest);
    for (int a = 0; a < n; a++)
        arb_set_d(AT(values, a, 0),
                  picture->values[(long)picture->cells[cell * n + a] * picture->stride]);
    arb_mat_mul(own, survey->to_powers, values, BITS);
    for (int k = 0; k < 3 * AXES; k++) {
        arb_ptr x = AT(corner, k / AXES, k % AXES);
        arb_set_d(x, vertex_of(picture, cell, k / AXES)[k % AXES]);
        to_local(x, patch, k % AXES);
        if (k >= AXES)
            arb_sub(x, x, AT(corner, 0, k % AXES), BITS);
    }
    chebyshev_points(points, BITS);
    for (int i = 0; i < count; i++)
        arb_add_si(AT(points, 0, i), AT(points, 0, i), 1, BITS);
    arb_mat_scalar_mul_2exp_si(points, points, -1);
    for (int k = 0; k < count * count; k++) {
        arb_srcptr a = AT(points, 0, k / count);
        arb_set(b, AT(points, 0, k % count));
        arb_submul(b, a, AT(points, 0, k % count), BITS);
        patch_value(value, patch, corner, a, b, AT(powers, 0, 0));
        fill_powers(AT(powers, 0, 0), picture->degree, a, b);
        arb_dot(value, value, 1, AT(own, 0, 0), 1, AT(powers, 0, 0), 1, n, BITS);
        bound_raise(largest, value);
    }
    ball_of_bound(value, largest);
    chebyshev_widen(value, degree, count);
    arb_add_error_mag(value, patch->error);
    bound_raise(survey->distance, value);
}

/* Puts first the cells whose middles lie before that of the box, along its longer side. Returns how
 * many those are, or else any number that leaves two parts. */
static int halve(const Picture *picture, const Patch *patch, int *cells, int count)
{
    const int axis = arb_lt(AT(patch->frame, X, 1), AT(patch->frame, Y, 1));
    const double centre = ball_middle(AT(patch->frame, axis, 0));
    int first = 0;
    for (int k = 0; k < count; k++) {
        const int cell = cells[k];
        if (vertex_of(picture, cell, 0)[axis] + vertex_of(picture, cell, 1)[axis] +
                vertex_of(picture, cell, 2)[axis] <
            3 * centre) {
            cells[k] = cells[first];
            cells[first++] = cell;
        }
    }
    return first > 0 && first < count ? first : count / 2;
}

static void survey_cells(Survey *survey, const Patch *around, int *cells, int count)
{
    const slong terms = arb_mat_nrows(around->powers);
    Patch patch;
    patch_open(&patch, survey->picture, cells, count, terms);
    MATRIX(along, terms, terms);
    MATRIX(across, terms, terms);
    fill_shift(along, around, &patch, X);
    fill_shift(across, around, &patch, Y);
    sandwich(patch.powers, along, around->powers, across);
    patch.degree = around->degree;
    mag_set(patch.error, around->error);
    lower_degree(&patch, survey->tolerance);
    if (progress_stopped(survey->progress)) {
        mag_inf(survey->distance);
    } else if (count == 1) {
        survey_cell(survey, &patch, *cells);
    } else {
        const int first = halve(survey->picture, &patch, cells, count);
        survey_cells(survey, &patch, cells, first);
        survey_cells(survey, &patch, cells + first, count - first);
    }
    patch_close(&patch);
}

static bool invert_vandermonde(arb_mat_t inverse, const Picture *picture)
{
    const int n = picture->nodes_in_cell;
    MATRIX(vandermonde, n, n);
    BALL(a);
    BALL(b);
    for (int node = 0; node < n && 2 * n == (picture->degree + 1) * (picture->degree + 2); node++) {
        arb_set_d(a, picture->nodes[node][1]);
        arb_set_d(b, picture->nodes[node][2]);
        fill_powers(AT(vandermonde, node, 0), picture->degree, a, b);
    }
    return arb_mat_inv(inverse, vandermonde, BITS);
}

double distance_on_triangles(const arb_mat_t series, const arb_mat_t frame, const Picture *picture,
                             double tolerance, const Progress *progress)
{
    const slong terms = arb_mat_nrows(series);
    int *cells = NEW(int, picture->cell_count);
    for (int cell = 0; cell < picture->cell_count; cell++)
        cells[cell] = cell;
    Patch whole;
    patch_open(&whole, picture, cells, picture->cell_count, terms);
    arb_mat_set(whole.frame, frame);
    MATRIX(legendre, terms, terms); /* column k has the powers of P_k */
    BALL(binomial);
    for (slong k = 0; k < terms; k++)
        for (slong j = 0; 2 * j <= k; j++) {
            arb_ptr x = AT(legendre, k - 2 * j, k);
            arb_bin_uiui(x, (ulong)k, (ulong)j, BITS);
            arb_bin_uiui(binomial, (ulong)(2 * k - 2 * j), (ulong)k, BITS);
            arb_mul(x, x, binomial, BITS);
            arb_mul_si(x, x, j % 2 ? -1 : 1, BITS);
            arb_mul_2exp_si(x, x, -k);
        }
    sandwich(whole.powers, legendre, series, legendre);
    Survey survey = {.picture = picture, .tolerance = tolerance, .progress = progress};
    mag_init(survey.distance);
    arb_mat_init(survey.to_powers, picture->nodes_in_cell, picture->nodes_in_cell);
    if (invert_vandermonde(survey.to_powers, picture))
        survey_cells(&survey, &whole, cells, picture->cell_count);
    else
        mag_inf(survey.distance);
    const double distance = mag_get_d(survey.distance);
    mag_clear(survey.distance);
    arb_mat_clear(survey.to_powers);
    patch_close(&whole);
    free(cells);
    return distance;
}
