#include "proof/shooting.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { TERMS = HIGHEST_ORDER + 1 };

static void set_box(arb_ptr box, const Shots *shots, mag_srcptr radii, int n, int time)
{
    for (int i = 0; i < n; i++) {
        arb_set(box + i, shots->states + time * n + i);
        if (radii)
            arb_add_error_mag(box + i, radii + time * n + i);
    }
}

static bool enclose_end(Mismatch *mismatch, const Ode *ode, const Shots *shots, int end,
                        arb_srcptr box)
{
    const int n = 2 * ode->m, time = end * shots->steps;
    arb_mat_struct *block = &mismatch->blocks[end * (shots->steps + 1)];
    arb_ptr values = mismatch->residual + end * (ode->m + n * shots->steps);
    MATRIX(unused, ode->m, n);
    return ode_conditions(ode, end, box, values, block) &&
           ode_conditions(ode, end, shots->states + time * n, values, unused);
}

bool mismatch_enclose(Mismatch *mismatch, const Ode *ode, const Shots *shots, mag_srcptr radii,
                      const Progress *progress)
{
    const int m = ode->m, n = 2 * m, steps = shots->steps;
    *mismatch = (Mismatch){steps + 2, NEW(arb_mat_struct, steps + 2),
                           _arb_vec_init(n * (steps + 1)), _arb_vec_init(steps * m * TERMS)};
    for (int b = 0; b < mismatch->count; b++)
        arb_mat_init(&mismatch->blocks[b], b == 0 || b > steps ? m : n, n);
    Flow flow;
    flow_open(&flow, ode);
    arb_ptr box = _arb_vec_init(n);
    set_box(box, shots, radii, n, 0);
    bool done = shots->times[0] == 0 && shots->times[steps] == 1 &&
                enclose_end(mismatch, ode, shots, 0, box);
    for (int step = 0; step < steps && done; step++) {
        arb_ptr residual = mismatch->residual + m + n * step;
        done = !progress_stopped(progress) &&
               flow_begin(&flow, shots->times[step], box, HIGHEST_ORDER) &&
               flow_enclose(&flow, shots->times[step + 1]) &&
               flow_carry(&flow, shots->states + n * step, residual);
        _arb_vec_sub(residual, residual, shots->states + n * (step + 1), n, BITS);
        arb_mat_set(&mismatch->blocks[step + 1], flow.jacobian);
        _arb_vec_set(mismatch->series + step * m * TERMS, flow.series, m * TERMS);
        set_box(box, shots, radii, n, step + 1);
    }
    done = done && enclose_end(mismatch, ode, shots, 1, box);
    _arb_vec_clear(box, n);
    flow_close(&flow);
    return done;
}

void mismatch_free(Mismatch *mismatch, const Ode *ode)
{
    const int steps = mismatch->count - 2;
    for (int b = 0; b < mismatch->count; b++)
        arb_mat_clear(&mismatch->blocks[b]);
    free(mismatch->blocks);
    _arb_vec_clear(mismatch->residual, 2 * ode->m * (steps + 1));
    _arb_vec_clear(mismatch->series, steps * ode->m * TERMS);
}

static void inverse_row(arb_ptr row, const Shots *shots, int size, int i)
{
    for (long k = 0; k < size; k++)
        arb_set_d(row + k, shots->inverse[k * size + i]);
}

/* Adds to the bound the sum over j of |I - R J|_ij r_j, given row i of R. */
static void add_contraction(mag_t bound, const Mismatch *mismatch, int m, arb_srcptr row, int i,
                            mag_srcptr radii)
{
    const int n = 2 * m, steps = mismatch->count - 2;
    BALL(entry);
    BOUND(size);
    for (int j = 0; j < n * (steps + 1); j++) {
        const int time = j / n;
        const arb_mat_struct *own = &mismatch->blocks[time + 1];
        arb_set_si(entry, i == j);
        arb_dot(entry, entry, 1, row + m + n * time, 1, AT(own, 0, j % n), n, arb_mat_nrows(own),
                BITS);
        if (time == 0)
            arb_dot(entry, entry, 1, row, 1, AT(mismatch->blocks, 0, j), n, m, BITS);
        else
            arb_add(entry, entry, row + m + j - n, BITS);
        arb_get_mag(size, entry);
        mag_addmul(bound, size, radii + j);
    }
}

/* "Existence on an interval", (3). */
static bool passes_krawczyk(const Shots *shots, const Mismatch *mismatch, int m, mag_srcptr radii,
                            const Progress *progress)
{
    const int size = 2 * m * (shots->steps + 1);
    arb_ptr row = _arb_vec_init(size);
    BALL(step);
    BOUND(reach);
    bool passes = true;
    for (int i = 0; i < size && passes; i++) {
        inverse_row(row, shots, size, i);
        arb_dot(step, NULL, 0, row, 1, mismatch->residual, 1, size, BITS);
        arb_get_mag(reach, step);
        add_contraction(reach, mismatch, m, row, i, radii);
        passes = mag_cmp(reach, radii + i) < 0 && !progress_stopped(progress);
    }
    _arb_vec_clear(row, size);
    return passes;
}

/* Any radii are sound. These are some times Newton's step, in proportion to the scales. */
static void choose_radii(const Shots *shots, const Mismatch *at_centres, int size, mag_ptr radii)
{
    static const double OVER_STEP = 16, LEAST = 1e-32;
    arb_ptr row = _arb_vec_init(size);
    BALL(step);
    double share = LEAST;
    for (int i = 0; i < size; i++) {
        inverse_row(row, shots, size, i);
        arb_dot(step, NULL, 0, row, 1, at_centres->residual, 1, size, BITS);
        share = fmax(share, OVER_STEP * ball_size(step) / shots->scales[i]);
    }
    for (int i = 0; i < size; i++)
        mag_set_d(radii + i, share * shots->scales[i]);
    _arb_vec_clear(row, size);
}

/* "The distance from a picture", on an interval. */

/* Adds `sign` times the polynomial of (t - origin) / unit, as one of (t - centre) / radius. */
static void add_recentred(arb_ptr sum, int sign, arb_srcptr polynomial, int terms,
                          const arb_t origin, const arb_t unit, const arb_t piece)
{
    BALL(shift);
    BALL(ratio);
    BALL(power);
    arb_ptr shifted = _arb_vec_init(terms);
    arb_get_mid_arb(shift, piece);
    arb_sub(shift, shift, origin, BITS);
    arb_div(shift, shift, unit, BITS);
    arb_get_rad_arb(ratio, piece);
    arb_div(ratio, ratio, unit, BITS);
    _arb_vec_set(shifted, polynomial, terms);
    _arb_poly_taylor_shift_horner(shifted, shift, terms, BITS);
    arb_set_si(power, sign);
    for (int k = 0; k < terms; k++) {
        arb_addmul(sum + k, shifted + k, power, BITS);
        arb_mul(power, power, ratio, BITS);
    }
    _arb_vec_clear(shifted, terms);
}

typedef struct {
    const Shots *shots;
    arb_srcptr series;  /* of the field, for the first step */
    int stride;         /* from one step's to the next's */
    arb_ptr polynomial; /* of the picture on a cell, in its barycentric coordinate */
    int terms;
} Comparison;

static void compare_on_cell(const Comparison *job, const arb_t first, const arb_t second,
                            mag_t distance)
{
    const double *times = job->shots->times;
    BALL(cell);
    BALL(width);
    BALL(piece);
    BALL(start);
    BALL(one);
    arb_one(one);
    arb_union(cell, first, second, BITS);
    arb_sub(width, second, first, BITS);
    if (!arb_is_finite(cell))
        mag_inf(distance);
    const double high = ball_size(cell);
    int step = 0; /* the last that begins at or after the cell's end, or else the last of all */
    for (int left = job->shots->steps; left > 1; left -= left / 2)
        step += times[step + left / 2] <= high ? left / 2 : 0;
    for (; step >= 0; step--) {
        ball_between(piece, times[step], times[step + 1]);
        if (arb_lt(piece, cell))
            break;
        if (!arb_intersection(piece, piece, cell, BITS))
            continue;
        arb_ptr difference = _arb_vec_init(TERMS);
        BOUND(sum);
        arb_set_d(start, times[step]);
        add_recentred(difference, 1, job->series + step * job->stride, TERMS, start, one, piece);
        add_recentred(difference, -1, job->polynomial, job->terms, first, width, piece);
        for (int k = 0; k < TERMS; k++)
            bound_add(sum, difference + k);
        mag_max(distance, distance, sum);
        _arb_vec_clear(difference, TERMS);
    }
}

static double distance_of_field(const Shots *shots, const Mismatch *mismatch, const Ode *ode,
                                const Picture *picture, int field)
{
    const int n = picture->nodes_in_cell, m = ode->m;
    arb_srcptr origin = formula_value(&ode->typed.graph, ode->typed.origins[0]);
    arb_srcptr length = formula_value(&ode->typed.graph, ode->typed.lengths[0]);
    const Comparison job = {shots, mismatch->series + field * TERMS, m * TERMS, _arb_vec_init(n),
                            n};
    MATRIX(nodal, 3, n); /* the nodes, the values there, and the times of the vertices */
    BOUND(distance);
    for (long cell = 0; cell < picture->cell_count; cell++) {
        for (int a = 0; a < n; a++) {
            const long node = picture->cells[cell * n + a];
            arb_set_d(AT(nodal, 0, a), picture->nodes[a][1]);
            arb_set_d(AT(nodal, 1, a), picture->values[node * picture->stride + field]);
            arb_set_d(AT(nodal, 2, a), picture->points[node]);
            arb_sub(AT(nodal, 2, a), AT(nodal, 2, a), origin, BITS);
            arb_div(AT(nodal, 2, a), AT(nodal, 2, a), length, BITS);
        }
        _arb_poly_interpolate_newton(job.polynomial, AT(nodal, 0, 0), AT(nodal, 1, 0), n, BITS);
        compare_on_cell(&job, AT(nodal, 2, 0), AT(nodal, 2, 1), distance);
    }
    _arb_vec_clear(job.polynomial, n);
    return mag_get_d(distance);
}

bool shots_prove(const Ode *ode, const Shots *shots, const Picture *picture,
                 const Progress *progress, arb_ptr start, double *distances)
{
    const int n = 2 * ode->m, size = n * (shots->steps + 1);
    mag_ptr radii = _mag_vec_init(size);
    Mismatch mismatch;
    bool proved = mismatch_enclose(&mismatch, ode, shots, NULL, progress);
    if (proved) {
        choose_radii(shots, &mismatch, size, radii);
        mismatch_free(&mismatch, ode);
        proved = mismatch_enclose(&mismatch, ode, shots, radii, progress) &&
                 passes_krawczyk(shots, &mismatch, ode->m, radii, progress);
    }
    set_box(start, shots, radii, n, 0);
    for (int field = 0; field < ode->m && proved; field++)
        distances[field] = distance_of_field(shots, &mismatch, ode, picture, field);
    mismatch_free(&mismatch, ode);
    _mag_vec_clear(radii, size);
    return proved;
}
