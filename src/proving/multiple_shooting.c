#include "proving/approximations.h"

#include "base/memory.h"
#include "fem/locate.h"
#include "linalg/dense.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_UNKNOWNS = 4000, MOST_ITERATIONS = 16 }; /* a dense inverse of so many takes seconds */
static const double LONGEST_STEP = 0.125, SHORTEST_STEP = 1e-13, STEP_FACTOR = 0.75;
/* Of a field's size. A count may have to tell data apart that agree in twenty digits. */
static const double TRUNCATION = 1e-24;
static const double JACOBIAN_WIDTH = 1e-14;
/* Newton's steps, over the scales. One that is this short is rounding, if it has ceased to shrink.
 */
static const double CONVERGED = 1e-27, MAY_BE_ROUNDING = 1e-11, ASTRAY = 0.5;

static void picture_state(const Listed *listed, const Picture *picture, int m, double t,
                          arb_ptr state)
{
    const Space *space = listed->space;
    const double length = listed->high[0] - listed->low[0], x = listed->low[0] + t * length;
    const int cell = space_nearest_cell(space, &x), *nodes = simplex_nodes(&space->cells, cell);
    double barycentric[MAX_VERTICES], slopes[MAX_ELEMENT_NODES][MAX_VERTICES];
    space_depth_in_cell(space, cell, &x, barycentric);
    element_slopes(space->cells.element, barycentric, slopes);
    for (int i = 0; i < m; i++) {
        const Field field = {picture->values + i, picture->stride, i};
        double rise = 0;
        for (int a = 0; a < picture->nodes_in_cell; a++)
            rise += (slopes[a][1] - slopes[a][0]) * field.values[(long)nodes[a] * field.stride];
        arb_set_d(state + i, space_value_in_cell(space, cell, barycentric, field));
        arb_set_d(state + m + i,
                  rise * length / (space->points[nodes[1]] - space->points[nodes[0]]));
    }
}

static bool is_short_enough(Flow *flow, const Claim *claim, double t, double step)
{
    const int m = flow->ode->m;
    bool is = flow_enclose(flow, fmin(1, t + step));
    for (int i = 0; i < 2 * m && is; i++)
        is =
            ball_size(flow_series(flow, i) + HIGHEST_ORDER) * pow(step, HIGHEST_ORDER + (i >= m)) <=
                TRUNCATION * claim->sizes[i % m] &&
            mag_get_d(arb_radref(AT(flow->jacobian, i, i))) <= JACOBIAN_WIDTH;
    return is;
}

static bool choose_times(const Listed *listed, const Claim *claim, const Ode *ode, Shots *shots)
{
    const int n = 2 * ode->m, most = MOST_UNKNOWNS / n - 1;
    arb_ptr state = _arb_vec_init(n);
    Flow flow;
    flow_open(&flow, ode);
    double *times = shots->times = NEW(double, most + 1);
    double step = LONGEST_STEP;
    for (double t = 0; t < 1 && shots->steps < most && step > SHORTEST_STEP &&
                       !progress_stopped(listed->progress);) {
        picture_state(listed, &claim->picture, ode->m, t, state);
        step =
            flow_begin(&flow, t, state, HIGHEST_ORDER) ? fmin(LONGEST_STEP, step / STEP_FACTOR) : 0;
        while (step > SHORTEST_STEP && !is_short_enough(&flow, claim, t, step))
            step *= STEP_FACTOR;
        t = times[++shots->steps] = fmin(1, t + step);
    }
    flow_close(&flow);
    _arb_vec_clear(state, n);
    return times[shots->steps] == 1 && step > SHORTEST_STEP;
}

/* By columns. The caller frees it. */
static double *dense_jacobian(const Mismatch *mismatch, int m)
{
    const long n = 2L * m, size = n * (mismatch->count - 1);
    double *matrix = NEW(double, (size * size));
    for (long b = 0, row = 0; b < mismatch->count; b++)
        for (long i = 0; i < arb_mat_nrows(&mismatch->blocks[b]); i++, row++) {
            for (long j = 0; j < n; j++)
                matrix[((b > 0 ? b - 1 : 0) * n + j) * size + row] =
                    ball_middle(AT(&mismatch->blocks[b], i, j));
            if (b > 0 && b + 1 < mismatch->count)
                matrix[(b * n + i) * size + row] = -1;
        }
    return matrix;
}

/* Returns its length, or NAN if the Jacobian is singular. */
static double take_step(Shots *shots, const Mismatch *mismatch, int m)
{
    const int size = 2 * m * (shots->steps + 1);
    double *matrix = dense_jacobian(mismatch, m), *step = NEW(double, size);
    for (int i = 0; i < size; i++)
        step[i] = ball_middle(mismatch->residual + i);
    double length = dense_solve(size, matrix, 1, step) ? 0 : NAN;
    BALL(change);
    for (int i = 0; i < size && !isnan(length); i++) {
        arb_set_d(change, step[i]);
        arb_sub(shots->states + i, shots->states + i, change, BITS);
        arb_get_mid_arb(shots->states + i, shots->states + i);
        length = fmax(length, fabs(step[i]) / shots->scales[i]);
    }
    free(matrix);
    free(step);
    return length;
}

static bool invert(Shots *shots, const Mismatch *mismatch, int m)
{
    const long size = 2L * m * (shots->steps + 1);
    double *matrix = dense_jacobian(mismatch, m);
    shots->inverse = NEW(double, (size * size));
    for (long i = 0; i < size; i++)
        shots->inverse[i * (size + 1)] = 1;
    const bool inverted = dense_solve((int)size, matrix, (int)size, shots->inverse);
    free(matrix);
    return inverted;
}

static Finding refine(const Listed *listed, const Ode *ode, Shots *shots)
{
    Finding finding = FINDING_STOPPED;
    double length = INFINITY;
    for (int k = 1; finding == FINDING_STOPPED; k++) {
        const double before = length;
        Mismatch mismatch;
        length = mismatch_enclose(&mismatch, ode, shots, NULL, listed->progress)
                     ? take_step(shots, &mismatch, ode->m)
                     : INFINITY;
        if (length < CONVERGED || (length < MAY_BE_ROUNDING && 4 * length > before))
            finding = invert(shots, &mismatch, ode->m) ? FINDING_PROVED : FINDING_DEGENERATE;
        else if (length > ASTRAY)
            finding = FINDING_NOT_NEAR;
        else if (isnan(length) || k == MOST_ITERATIONS)
            finding = length > sqrt(MAY_BE_ROUNDING) ? FINDING_NOT_NEAR : FINDING_DEGENERATE;
        mismatch_free(&mismatch, ode);
    }
    return finding;
}

Finding approximate_shots(void *context, int k, const Ode *ode, Shots *shots)
{
    const Listed *listed = context;
    const Claim *claim = &listed->claims[k];
    if (!choose_times(listed, claim, ode, shots))
        return shots->steps + 2 > MOST_UNKNOWNS / (2 * ode->m) ? FINDING_UNRESOLVED
                                                               : FINDING_SINGULAR;
    const int m = ode->m, size = 2 * m * (shots->steps + 1);
    shots->states = _arb_vec_init(size);
    shots->scales = NEW(double, size);
    for (int time = 0; time <= shots->steps; time++) {
        const int step =
            time > 0 ? time - 1 - (time == shots->steps) : 0; /* the last may be short */
        picture_state(listed, &claim->picture, m, shots->times[time],
                      shots->states + 2L * m * time);
        for (int i = 0; i < 2 * m; i++)
            shots->scales[2 * m * time + i] =
                claim->sizes[i % m] *
                (i < m ? 1 : LONGEST_STEP / (shots->times[step + 1] - shots->times[step]));
    }
    return refine(listed, ode, shots);
}
