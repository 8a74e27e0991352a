/* "The gap". */
#include "proof/gap.h"

#include "base/memory.h"
#include "linalg/dense.h"
#include "proof/range.h"

#include <math.h>
#include <stdlib.h>

enum { FIRST_MODES = 250, MOST_MODES = 3600 }; /* a dense matrix of so many takes seconds */
static const double LOSS = 0.4; /* of the gap, to the modes that are left out: more would cost K */

/* Doubles. */

/* The Frobenius norm, of the matrix less the identity if asked. */
static void frobenius(arb_t norm, int n, const double *matrix, bool less_identity)
{
    BOUND(sum);
    BOUND(size);
    BALL(entry);
    for (long k = 0; k < (long)n * n; k++) {
        mag_set_d(size, matrix[k]);
        if (less_identity && k % (n + 1) == 0) {
            arb_set_d(entry, matrix[k]);
            arb_sub_si(entry, entry, 1, BITS);
            arb_get_mag(size, entry);
        }
        mag_addmul(sum, size, size);
    }
    mag_sqrt(sum, sum);
    ball_of_bound(norm, sum);
}

/* (9): adds what rounding can do to a product, in any mode, from the norms of its factors. */
static void add_rounding(arb_t norm, int n, const arb_t left, const arb_t right)
{
    BALL(term);
    arb_mul(term, left, right, BITS);
    arb_mul_si(term, term, n, BITS);
    arb_mul_2exp_si(term, term, -51);
    arb_add(norm, norm, term, BITS);
    arb_add(term, left, right, BITS);
    arb_add_si(term, term, 1, BITS);
    arb_mul_si(term, term, (slong)n * n, BITS);
    arb_mul_2exp_si(term, term, -1019);
    arb_add(norm, norm, term, BITS);
}

double least_singular_value(int n, const double *matrix)
{
    static const double LARGEST = 1e150; /* of a norm, so that no sum overflows */
    double *work = COPY(double, matrix, (size_t)n *n), *inverse = NEW(double, (size_t)n *n);
    for (long k = 0; k < n; k++)
        inverse[k * (n + 1)] = 1;
    BALL(of_matrix);
    BALL(of_inverse);
    BALL(defect);
    BALL(square);
    const bool solved = dense_solve(n, work, n, inverse);
    frobenius(of_matrix, n, matrix, false);
    frobenius(of_inverse, n, inverse, false);
    dense_multiply(n, n, n, inverse, false, matrix, work);
    frobenius(defect, n, work, true);
    add_rounding(defect, n, of_inverse, of_matrix);
    dense_multiply(n, n, n, inverse, true, inverse, work);
    frobenius(square, n, work, false);
    add_rounding(square, n, of_inverse, of_inverse);
    free(work);
    free(inverse);
    arb_sub_si(defect, defect, 1, BITS);
    arb_sqrt(square, square, BITS);
    arb_div(defect, defect, square, BITS);
    return solved && ball_size(of_matrix) < LARGEST && ball_size(of_inverse) < LARGEST
               ? -range_of_ball(defect).high
               : 0;
}

/* The modes. Along an axis with d Dirichlet ends, mode i is the sine, or if the first end is free
 * the cosine, of (i + d/2) pi t. */

static int dirichlet_ends(const Rectangle *rectangle, int axis)
{
    return rectangle->is_dirichlet[axis][0] + rectangle->is_dirichlet[axis][1];
}

static void eigenvalue(arb_t value, const Rectangle *rectangle, const int *mode)
{
    BALL(wavenumber);
    arb_zero(value);
    for (int axis = 0; axis < MOST_AXES; axis++) {
        arb_const_pi(wavenumber, BITS);
        arb_mul_si(wavenumber, wavenumber, 2 * mode[axis] + dirichlet_ends(rectangle, axis), BITS);
        arb_mul_2exp_si(wavenumber, wavenumber, -1);
        arb_sqr(wavenumber, wavenumber, BITS);
        arb_addmul(value, wavenumber, rectangle->diffusion[axis], BITS);
    }
}

typedef struct {
    int count, highest;
    int items[MOST_MODES][MOST_AXES];
} Modes;

/* Those below about the cutoff. Sets `next` to a ball that holds the least eigenvalue of all
 * others. Fails if they are too many. */
static bool choose_modes(Modes *modes, const Rectangle *rectangle, double cutoff, arb_t next)
{
    BALL(value);
    modes->count = modes->highest = 0;
    for (int i = 0, j = 1; j > 0; i++) {
        for (j = 0;; j++) {
            eigenvalue(value, rectangle, (int[]){i, j});
            if (modes->count > 0 && !(ball_middle(value) < cutoff))
                break;
            if (modes->count == MOST_MODES)
                return false;
            modes->items[modes->count][0] = i;
            modes->items[modes->count++][1] = j;
            modes->highest = (int)fmax(modes->highest, fmax(i, j));
        }
        arb_min(next, i > 0 ? next : value, value, BITS);
    }
    return true;
}

/* (7): row m has the integrals of each P_k(2t - 1) with cos(m pi t). The recurrence of the
 * spherical Bessel functions loses some bits in each step. */
static void cosine_moments(arb_mat_t moments)
{
    const slong terms = arb_mat_ncols(moments), bits = BITS + 20 * terms;
    BALL(z);
    BALL(before);
    BALL(now);
    BALL(next);
    arb_one(AT(moments, 0, 0));
    for (slong m = 1; m < arb_mat_nrows(moments); m++) {
        static const int cosines[] = {1, 0, -1, 0}; /* of multiples of pi / 2 */
        arb_const_pi(z, bits);
        arb_mul_si(z, z, m, bits);
        arb_mul_2exp_si(z, z, -1);
        arb_set_si(before, cosines[m % 4]);
        arb_set_si(now, cosines[(m + 3) % 4]);
        arb_div(before, before, z, bits);
        arb_div(now, now, z, bits);
        for (slong k = 0; k < terms; k++) {
            arb_mul_si(AT(moments, m, k), now, cosines[(m + k) % 4], BITS);
            arb_mul_si(next, now, 2 * k + 1, bits);
            arb_div(next, next, z, bits);
            arb_sub(next, next, before, bits);
            arb_swap(before, now);
            arb_swap(now, next);
        }
    }
}

/* The integral of the potential with two modes of norm 1, from those with products of cosines. */
static void coupling(arb_t entry, const Rectangle *rectangle, const arb_mat_t moments, const int *a,
                     const int *b)
{
    int frequencies[MOST_AXES][2], constants = 0;
    for (int axis = 0; axis < MOST_AXES; axis++) {
        const int ends = dirichlet_ends(rectangle, axis);
        frequencies[axis][0] = abs(a[axis] - b[axis]);
        frequencies[axis][1] = a[axis] + b[axis] + ends;
        constants += (a[axis] + ends == 0) + (b[axis] + ends == 0);
    }
    arb_zero(entry);
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++) {
            const bool is_negative =
                (i && rectangle->is_dirichlet[0][0]) != (j && rectangle->is_dirichlet[1][0]);
            (is_negative ? arb_sub : arb_add)(
                entry, entry, AT(moments, frequencies[0][i], frequencies[1][j]), BITS);
        }
    if (constants == 0)
        return;
    BALL(root);
    arb_sqrt_ui(root, 1U << constants, BITS);
    arb_div(entry, entry, root, BITS);
}

/* A lower bound on the gap of the operator within these modes. */
static double gap_within(const Rectangle *rectangle, const arb_mat_t potential, const Modes *modes)
{
    const long n = modes->count, frequencies = 2 * modes->highest + 3;
    MATRIX(cosines, frequencies, arb_mat_nrows(potential));
    MATRIX(moments, frequencies, frequencies);
    cosine_moments(cosines);
    sandwich(moments, cosines, potential, cosines);
    double *matrix = NEW(double, n *n);
    BALL(entry);
    BALL(x);
    BOUND(error);
    BOUND(square);
    for (long i = 0; i < n; i++)
        for (long j = 0; j <= i; j++) {
            coupling(entry, rectangle, moments, modes->items[i], modes->items[j]);
            if (i == j) {
                eigenvalue(x, rectangle, modes->items[i]);
                arb_add(entry, entry, x, BITS);
            }
            arb_set_d(x, matrix[i * n + j] = matrix[j * n + i] = ball_middle(entry));
            arb_sub(entry, entry, x, BITS);
            arb_get_mag(error, entry);
            mag_addmul(square, error, error);
        }
    mag_mul_2exp_si(square, square, 1);
    mag_sqrt(error, square);
    arb_set_d(x, least_singular_value((int)n, matrix));
    arb_add_error_mag(x, error);
    free(matrix);
    return range_of_ball(x).low;
}

/* (8) */
static double gap_with_rest(double within, const arb_t next, const arb_t range)
{
    BALL(room);
    BALL(gap);
    BALL(square);
    arb_set_d(gap, within);
    arb_add(room, next, range, BITS);
    arb_sub(room, room, gap, BITS);
    arb_set_d(room, range_of_ball(room).low);
    arb_get_rad_arb(square, range);
    arb_sqr(square, square, BITS);
    arb_div(square, square, room, BITS);
    arb_sub(gap, gap, square, BITS);
    return arb_is_positive(room) ? range_of_ball(gap).low : 0;
}

double gap_enclose(const Rectangle *rectangle, const arb_mat_t potential, const arb_t range,
                   const Progress *progress)
{
    /* By Weyl's law, about this many modes lie below each unit of the cutoff. */
    const double density =
        1 / (4 * M_PI *
             sqrt(ball_middle(rectangle->diffusion[0]) * ball_middle(rectangle->diffusion[1])));
    const double spread = mag_get_d(arb_radref(range)), floor = spread - ball_middle(range);
    Modes *modes = NEW(Modes, 1);
    BALL(next);
    double best = 0;
    for (double cutoff = FIRST_MODES / density, last = 0;
         cutoff > last && !progress_stopped(progress);) {
        if (!choose_modes(modes, rectangle, cutoff, next)) {
            cutoff *= 0.8;
            continue;
        }
        const double within = gap_within(rectangle, potential, modes);
        best = fmax(best, gap_with_rest(within, next, range));
        const double wanted = floor + within + spread * spread / (LOSS * within);
        if (!(within > 0) || best > (1 - 2 * LOSS) * within || 2 * modes->count > MOST_MODES ||
            (LOSS * wanted * density > MOST_MODES && floor < cutoff / 2))
            break;
        last = cutoff;
        cutoff = fmin(fmax(wanted, 2 * cutoff), MOST_MODES / density);
    }
    free(modes);
    return best;
}

/* Bit 0 mirrors the first axis, bit 1 the second, and bit 2 exchanges them. */
static bool keeps_operator(const Rectangle *rectangle, int motion)
{
    const bool(*ends)[2] = rectangle->is_dirichlet;
    for (int axis = 0; axis < MOST_AXES; axis++)
        if (motion >> axis & 1 && ends[axis][0] != ends[axis][1])
            return false;
    return !(motion & 4) || (ends[0][0] == ends[1][0] && ends[0][1] == ends[1][1] &&
                             arb_equal(rectangle->diffusion[0], rectangle->diffusion[1]));
}

double gap_from_image(const Rectangle *rectangle, const arb_mat_t potential, const Gap *known)
{
    const slong own = arb_mat_nrows(potential), other = arb_mat_nrows(known->potential),
                n = own > other ? own : other;
    double best = 0;
    BALL(x);
    BOUND(distance);
    for (int motion = 0; motion < 8; motion++) {
        mag_zero(distance);
        for (slong i = 0; i < n; i++)
            for (slong j = 0; j < n; j++) {
                arb_zero(x);
                if (i < other && j < other)
                    arb_mul_si(x, AT(known->potential, motion & 4 ? j : i, motion & 4 ? i : j),
                               ((motion & i) ^ (motion >> 1 & j)) & 1 ? -1 : 1, BITS);
                if (i < own && j < own)
                    arb_sub(x, x, AT(potential, i, j), BITS);
                bound_add(distance, x);
            }
        arb_set_d(x, known->gap);
        arb_add_error_mag(x, distance);
        best = keeps_operator(rectangle, motion) ? fmax(best, range_of_ball(x).low) : best;
    }
    return best;
}
