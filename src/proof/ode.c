#include "proof/ode.h"

enum { LENGTH_OF_SERIES = HIGHEST_ORDER + 1, INFLATIONS = 3 };

static void add_slopes(Ode *ode, const int *formulas, int *with_slopes)
{
    for (int i = 0; i < ode->m; i++) {
        *with_slopes++ = formulas[i];
        for (int j = 0; j < 2 * ode->m; j++)
            *with_slopes++ =
                formula_derivative(&ode->typed.graph, formulas[i], state_variable(ode, j));
    }
}

/* Solves A f + g = 0 by elimination. Each row is that of A, and then g. */
static bool solve_rows(Formulas *graph, int m, int rows[][MAX_UNKNOWNS + 1], int *f)
{
    int pivots[MAX_UNKNOWNS];
    bool is_used[MAX_UNKNOWNS] = {0};
    for (int j = 0; j < m; j++) {
        int p = 0;
        while (p < m && (is_used[p] || rows[p][j] == ZERO))
            p++;
        if (p == m)
            return false;
        is_used[pivots[j] = p] = true;
        for (int i = 0; i < m; i++) {
            if (i == p || rows[i][j] == ZERO)
                continue;
            const int factor = formula_quotient(graph, rows[i][j], rows[p][j]);
            for (int k = j + 1; k <= m; k++)
                rows[i][k] = formula_difference(graph, rows[i][k],
                                                formula_product(graph, factor, rows[p][k]));
        }
    }
    for (int j = 0; j < m; j++)
        f[j] = formula_quotient(graph, formula_difference(graph, ZERO, rows[pivots[j]][m]),
                                rows[pivots[j]][j]);
    return true;
}

bool ode_create(Ode *ode, const Statement *statement, Error *why)
{
    const int m = ode->m = statement->field_count;
    if (!statement_translate(statement, &ode->typed, why))
        return false;
    Formulas *graph = &ode->typed.graph;
    uint64_t seconds = 0, others = 0; /* second derivatives; what must be free of them */
    for (int j = 0; j < m; j++)
        seconds |= (uint64_t)1 << variable_of(j, 2, 0);
    int rows[MAX_UNKNOWNS][MAX_UNKNOWNS + 1], f[MAX_UNKNOWNS] = {0};
    for (int i = 0; i < m; i++) {
        for (int j = 0; j < m; j++) {
            rows[i][j] = formula_derivative(graph, ode->typed.equations[i], variable_of(j, 2, 0));
            others |= graph->nodes[rows[i][j]].uses;
        }
        rows[i][m] = formula_with(graph, ode->typed.equations[i], seconds, ZERO);
        for (int end = 0; end < 2; end++)
            others |= graph->nodes[ode->typed.conditions[end][i]].uses;
    }
    if (others & seconds || !solve_rows(graph, m, rows, f))
        return error_set(why, "the equations cannot be solved for their second derivatives");
    add_slopes(ode, f, ode->f);
    for (int end = 0; end < 2; end++)
        add_slopes(ode, ode->typed.conditions[end], ode->conditions[end]);
    return !graph->is_too_large || error_set(why, "its formulas are too long");
}

void ode_free(Ode *ode)
{
    formulas_free(&ode->typed.graph);
}

bool ode_conditions(const Ode *ode, int end, arb_srcptr box, arb_ptr values, arb_mat_t slopes)
{
    const int n = 2 * ode->m;
    Jets jets = jets_create(&ode->typed.graph, ode->conditions[end], ode->m * (1 + n), 0);
    for (int j = 0; j < n; j++)
        arb_set(jets_variable(&jets, state_variable(ode, j)), box + j);
    const bool finite = jets_advance(&jets, 0);
    const int *formula = ode->conditions[end];
    for (int i = 0; i < ode->m; i++) {
        arb_set(values + i, jets_of(&jets, *formula++));
        for (int j = 0; j < n; j++)
            arb_set(AT(slopes, i, j), jets_of(&jets, *formula++));
    }
    jets_free(&jets);
    return finite;
}

/* The flow. */

void flow_open(Flow *flow, const Ode *ode)
{
    const int m = ode->m, n = 2 * m;
    int f[MAX_UNKNOWNS];
    for (int i = 0; i < m; i++)
        f[i] = ode->f[i * (1 + n)];
    *flow =
        (Flow){.ode = ode,
               .n = n,
               .tube = _arb_vec_init(n),
               .series = _arb_vec_init(n * LENGTH_OF_SERIES),
               .plain = jets_create(&ode->typed.graph, f, m, HIGHEST_ORDER),
               .with_slopes = jets_create(&ode->typed.graph, ode->f, m * (1 + n), HIGHEST_ORDER),
               .other = _arb_vec_init(n * LENGTH_OF_SERIES),
               .variations = {_arb_vec_init(n * n * LENGTH_OF_SERIES),
                              _arb_vec_init(n * n * LENGTH_OF_SERIES)}};
    arb_init(flow->length);
    arb_mat_init(flow->jacobian, n, n);
}

void flow_close(Flow *flow)
{
    const int n = flow->n;
    _arb_vec_clear(flow->tube, n);
    _arb_vec_clear(flow->series, n * LENGTH_OF_SERIES);
    _arb_vec_clear(flow->other, n * LENGTH_OF_SERIES);
    _arb_vec_clear(flow->variations[0], n * n * LENGTH_OF_SERIES);
    _arb_vec_clear(flow->variations[1], n * n * LENGTH_OF_SERIES);
    jets_free(&flow->plain);
    jets_free(&flow->with_slopes);
    arb_clear(flow->length);
    arb_mat_clear(flow->jacobian);
}

/* The series [state][k] of the orbits through a box at the times t. */
static bool expand(const Flow *flow, const Jets *jets, const arb_t t, arb_srcptr box,
                   arb_ptr series)
{
    const Ode *ode = flow->ode;
    arb_set(jets_variable(jets, 0), t);
    arb_one(jets_variable(jets, 0) + 1);
    for (int i = 0; i < flow->n; i++)
        arb_set(series + i * LENGTH_OF_SERIES, box + i);
    for (int k = 0; k < flow->order; k++) {
        for (int i = 0; i < flow->n; i++)
            arb_set(jets_variable(jets, state_variable(ode, i)) + k,
                    series + i * LENGTH_OF_SERIES + k);
        if (!jets_advance(jets, k))
            return false;
        for (int i = 0; i < ode->m; i++) {
            arb_ptr u = series + i * LENGTH_OF_SERIES, slope = u + ode->m * LENGTH_OF_SERIES;
            arb_div_si(u + k + 1, slope + k, k + 1, BITS);
            arb_div_si(slope + k + 1, jets_of(jets, ode->f[i * (1 + flow->n)]) + k, k + 1, BITS);
        }
    }
    return true;
}

static arb_ptr variation(const Flow *flow, int which, int i, int j)
{
    return flow->variations[which] + (i * flow->n + j) * LENGTH_OF_SERIES;
}

/* The series of V' = A V from the identity, along the orbits that have just been expanded. */
static void expand_variations(const Flow *flow, int which)
{
    const int m = flow->ode->m, n = flow->n;
    for (int k = 0; k < n * n; k++)
        arb_set_si(variation(flow, which, k / n, k % n), k / n == k % n);
    for (int k = 0; k < flow->order; k++)
        for (int entry = 0; entry < m * n; entry++) {
            const int i = entry / n, j = entry % n, *slopes = flow->ode->f + i * (1 + n) + 1;
            arb_ptr next = variation(flow, which, m + i, j) + k + 1;
            arb_div_si(variation(flow, which, i, j) + k + 1, next - 1, k + 1, BITS);
            arb_zero(next);
            for (int l = 0; l < n; l++)
                if (slopes[l] != ZERO)
                    arb_dot(next, next, 0, jets_of(&flow->with_slopes, slopes[l]), 1,
                            variation(flow, which, l, j) + k, -1, k + 1, BITS);
            arb_div_si(next, next, k + 1, BITS);
        }
}

bool flow_begin(Flow *flow, double t, arb_srcptr box, int order)
{
    BALL(time);
    arb_set_d(time, flow->start = t);
    flow->order = order;
    if (order < 2 || order > HIGHEST_ORDER ||
        !expand(flow, &flow->with_slopes, time, box, flow->series))
        return false;
    expand_variations(flow, 0);
    return true;
}

/* "One step", (1): the polynomials with the tube's remainders stay inside the tube. */
static bool find_tube(Flow *flow, const arb_t times, const arb_t elapsed)
{
    const int p = flow->order;
    BALL(reach);
    BOUND(margin);
    bool holds = false;
    for (int i = 0; i < flow->n; i++)
        arb_zero(flow_series(flow, i) + p);
    for (int round = 0; round < INFLATIONS && !holds; round++) {
        for (int i = 0; i < flow->n; i++) {
            _arb_poly_evaluate_horner(flow->tube + i, flow_series(flow, i), p + 1, elapsed, BITS);
            mag_mul_2exp_si(margin, arb_radref(flow->tube + i), 2 * round - 4);
            arb_add_error_mag(flow->tube + i, margin);
            arb_add_error_2exp_si(flow->tube + i, -8 * BITS);
        }
        if (!expand(flow, &flow->with_slopes, times, flow->tube, flow->other))
            return false;
        holds = true;
        for (int i = 0; i < flow->n; i++) {
            arb_set(flow_series(flow, i) + p, flow->other + i * LENGTH_OF_SERIES + p);
            _arb_poly_evaluate_horner(reach, flow_series(flow, i), p + 1, elapsed, BITS);
            holds = holds && arb_contains_interior(flow->tube + i, reach);
        }
    }
    return holds;
}

/* A slope counts as much as the change that it makes over the step. */
static void weigh(const Flow *flow, arb_t x, int row)
{
    if (row >= flow->ode->m)
        arb_mul(x, x, flow->length, BITS);
}

/* "One step", (2). */
static bool enclose_jacobian(Flow *flow, const arb_t elapsed)
{
    const int n = flow->n, p = flow->order;
    BALL(power);
    BALL(x);
    BOUND(rho);
    BOUND(size);
    MATRIX(rows, n, 1); /* sum over l of |R_il| / d_l */
    arb_pow_ui(power, flow->length, (ulong)p, BITS);
    for (int i = 0; i < n; i++) {
        for (int l = 0; l < n; l++) {
            arb_mul(x, variation(flow, 1, i, l) + p, power, BITS);
            if (l >= flow->ode->m)
                arb_div(x, x, flow->length, BITS);
            arb_abs(x, x);
            arb_add(AT(rows, i, 0), AT(rows, i, 0), x, BITS);
        }
        arb_set(x, AT(rows, i, 0));
        weigh(flow, x, i);
        bound_raise(rho, x);
    }
    if (mag_cmp_2exp_si(rho, -1) > 0)
        return false;
    for (int j = 0; j < n; j++) {
        mag_zero(size);
        for (int i = 0; i < n; i++) {
            _arb_poly_evaluate_horner(x, variation(flow, 0, i, j), p, elapsed, BITS);
            weigh(flow, x, i);
            bound_raise(size, x);
        }
        mag_mul_2exp_si(size, size, 1);
        for (int i = 0; i < n; i++) {
            _arb_poly_evaluate_horner(AT(flow->jacobian, i, j), variation(flow, 0, i, j), p,
                                      flow->length, BITS);
            ball_of_bound(x, size);
            arb_mul(x, x, AT(rows, i, 0), BITS);
            arb_add_error(AT(flow->jacobian, i, j), x);
        }
    }
    return true;
}

bool flow_enclose(Flow *flow, double end)
{
    BALL(times);
    BALL(elapsed);
    arb_set_d(times, flow->start);
    arb_set_d(flow->length, end);
    arb_sub(flow->length, flow->length, times, BITS);
    arb_union(elapsed, elapsed, flow->length, BITS);
    ball_between(times, flow->start, end);
    if (!arb_is_positive(flow->length) || !find_tube(flow, times, elapsed))
        return false;
    expand_variations(flow, 1);
    return enclose_jacobian(flow, elapsed);
}

bool flow_carry(Flow *flow, arb_srcptr state, arb_ptr result)
{
    BALL(time);
    arb_set_d(time, flow->start);
    if (!expand(flow, &flow->plain, time, state, flow->other))
        return false;
    for (int i = 0; i < flow->n; i++) {
        arb_ptr series = flow->other + i * LENGTH_OF_SERIES;
        arb_set(series + flow->order, flow_series(flow, i) + flow->order);
        _arb_poly_evaluate_horner(result + i, series, flow->order + 1, flow->length, BITS);
    }
    return true;
}
