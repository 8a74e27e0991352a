/* Each rigorous bound, against the same quantity from a closed form or a direct computation. */
#include "problems.h"

#include "fem/locate.h"
#include "linalg/dense.h"
#include "proof/confine.h"
#include "proof/contraction.h"
#include "proof/triangles.h"
#include "proving/typed.h"

enum { FINE = 4 * BITS, TRIALS = 20 };

/* On the unit box, with u = 0 on the right and no flux elsewhere. */
static Typed typed_of(Arena *arena, int dimension, const char *equation)
{
    Model *model = make_model(arena, dimension, equation, NULL);
    Problem problem = model->problem; /* its trees are freed with the model */
    problem.equations[0] = formula(arena, dimension, equation);
    problem.fields[0] = "u";
    problem.conditions = &(TypedCondition){.expr = formula(arena, dimension, "u"), .part = "right"};
    problem.is_box = true;
    for (int axis = 0; axis < dimension; axis++)
        problem.meshed[axis][1] = 1;
    Typed typed;
    Error why;
    assert_true(typed_create(&typed, &problem, model, &why));
    model_free(model);
    return typed;
}

/* u'' = 2 u^3 has the orbits 1/(c - t). A change along their curve of states stays along it. */
static void a_step_holds_the_orbit_and_its_derivative(void **state)
{
    Typed typed = typed_of(*state, 1, "u'' = 2*u^3");
    Ode ode;
    Error why;
    assert_true(ode_create(&ode, &typed.statement, &why));
    Flow flow;
    flow_open(&flow, &ode);
    Random random = random_stream(1, 0);
    MATRIX(states, 3, 2); /* at the start, at the end, and as computed */
    MATRIX(tangents, 2, 2);
    int enclosed = 0;
    for (int trial = 0; trial < 10 * TRIALS; trial++) {
        const double c = random_between(&random, 0.3, 2), h = random_between(&random, 0, 0.3) * c;
        for (int end = 0; end < 2; end++) {
            arb_ptr y = AT(states, end, 0);
            arb_set_d(y, c);
            arb_set_d(y + 1, end * h);
            arb_sub(y, y, y + 1, FINE);
            arb_inv(y, y, FINE);
            arb_sqr(y + 1, y, FINE);
            arb_set(AT(tangents, end, 0), y + 1);
            arb_mul(AT(tangents, end, 1), y, y + 1, FINE);
            arb_mul_2exp_si(AT(tangents, end, 1), AT(tangents, end, 1), 1);
        }
        assert_true(
            flow_begin(&flow, 0, AT(states, 0, 0), 2 + random_below(&random, HIGHEST_ORDER - 1)));
        if (!flow_enclose(&flow, h))
            continue;
        enclosed++;
        assert_true(flow_carry(&flow, AT(states, 0, 0), AT(states, 2, 0)));
        for (int i = 0; i < 2; i++) {
            assert_true(arb_contains(AT(states, 2, i), AT(states, 1, i)) &&
                        arb_contains(flow.tube + i, AT(states, 1, i)));
            arb_dot(AT(states, 2, i), NULL, 0, AT(flow.jacobian, i, 0), 1, AT(tangents, 0, 0), 1, 2,
                    FINE);
            assert_true(arb_contains(AT(states, 2, i), AT(tangents, 1, i)));
        }
    }
    assert_true(enclosed > 3 * TRIALS);
    assert_false(flow_enclose(&flow, 2.5)); /* beyond the pole */
    flow_close(&flow);
    ode_free(&ode);
    typed_free(&typed);
}

static void formulas_and_their_ranges_hold_the_values(void **state)
{
    const char *const equations[] = {
        "u'' = tan(u/2) + cot(2 + x*u/9) - sech(u)*cosh(x) + sinh(u)^3",
        "u'' = asin(u/3) - acos(x/2)*atan(u) + erf(u) - erfc(x*u)",
        "u'' = asinh(u)*acosh(2 + x) + atanh(u/3) + cbrt(3 + u)/log2(3 + x) + log10(3 + u)",
        "u'' = (3 + u)^x - sqrt(3 - u)*sin(5*u) + cos(x)/(1 + u^2)^2 + tanh(u)"};
    Random random = random_stream(2, 0);
    for (int k = 0; k < LENGTH(equations); k++) {
        Typed typed = typed_of(*state, 1, equations[k]);
        const Expr *f = formula(*state, 1, strchr(equations[k], '=') + 1),
                   *slope = expr_derivative(*state, f, 0, -1);
        Ode ode;
        Error why;
        assert_true(ode_create(&ode, &typed.statement, &why));
        Jets jets = jets_create(&ode.typed.graph, ode.f, 2, 1);
        arb_one(jets_variable(&jets, state_variable(&ode, 0)) + 1);
        for (int trial = 0; trial < TRIALS; trial++) {
            const double x = random_between(&random, 0, 1), u = random_between(&random, -2, 2),
                         width = random_between(&random, 0, 0.3);
            const ExprPoint at = {.coordinates = &x, .fields = &u};
            arb_set_d(jets_variable(&jets, 0), x);
            arb_set_d(jets_variable(&jets, state_variable(&ode, 0)), u);
            assert_true(jets_advance(&jets, 0) && jets_advance(&jets, 1));
            assert_close(ball_middle(jets_of(&jets, ode.f[0])), expr_evaluate(f, &at), 1e-12,
                         "the value");
            assert_close(ball_middle(jets_of(&jets, ode.f[0]) + 1), expr_evaluate(slope, &at),
                         1e-12, "its series");
            assert_close(ball_middle(jets_of(&jets, ode.f[1])), expr_evaluate(slope, &at), 1e-12,
                         "its derivative");
            Range box[MOST_VARIABLES] = {{x - width / 4, x + width / 2}};
            box[state_variable(&ode, 0)] = (Range){u - width, u + width / 3};
            const Range range = formula_range(&ode.typed.graph, ode.f[0], box),
                        exact = range_of_ball(jets_of(&jets, ode.f[0]));
            assert_true(range.low <= exact.low && exact.high <= range.high);
        }
        jets_free(&jets);
        ode_free(&ode);
        typed_free(&typed);
    }
}

/* The second difference has the eigenvalues 2 - 2 cos(k pi/(n + 1)). */
static void the_least_singular_value_is_bounded_closely(void **state)
{
    enum { N = 60 };
    Random random = random_stream(3, 0);
    double *matrix = ARENA_NEW(*state, double, N *N);
    for (int trial = 0; trial <= TRIALS; trial++) {
        const double diagonal =
            trial < TRIALS ? random_between(&random, -3, 3) : 2 * cos(M_PI / (N + 1));
        long double least = INFINITY;
        for (int k = 0; k < N; k++) {
            matrix[k * (N + 1)] = diagonal;
            if (k > 0)
                matrix[k * (N + 1) - 1] = matrix[k * (N + 1) - N] = -1;
            least = fminl(least, fabsl(diagonal - 2 * cosl((k + 1) * acosl(-1) / (N + 1))));
        }
        const double bound = least_singular_value(N, matrix);
        assert_true(bound <= least && (trial == TRIALS || bound > 0.4 * least));
    }
}

static void fill_at_random(arb_mat_t series, double size, Random *random)
{
    for (slong i = 0; i < arb_mat_nrows(series); i++)
        for (slong j = 0; j < arb_mat_ncols(series); j++)
            arb_set_d(AT(series, i, j), ldexp(size * random_between(random, -1, 1), -(int)(i + j)));
}

/* With Arb's own Legendre polynomials. */
static double series_at(const arb_mat_t series, double s, double t)
{
    const slong n = arb_mat_nrows(series);
    MATRIX(rows, 2, n);
    BALL(x);
    BALL(sum);
    for (slong k = 0; k < 2 * n; k++) {
        arb_set_d(x, 2 * (k < n ? s : t) - 1);
        arb_hypgeom_legendre_p_ui(AT(rows, k / n, k % n), NULL, (ulong)(k % n), x, FINE);
    }
    for (slong i = 0; i < n; i++) {
        arb_dot(x, NULL, 0, AT(series, i, 0), 1, AT(rows, 1, 0), 1, n, FINE);
        arb_addmul(sum, x, AT(rows, 0, i), FINE);
    }
    return ball_middle(sum);
}

static void data_and_ranges_are_enclosed(void **state)
{
    const char *const data = "1/(1.3 + x*y) + sin(40*x)";
    Typed typed = typed_of(*state, 2, "-lap u + 1/(1.3 + x*y) + sin(40*x) = 0");
    Rectangle rectangle;
    Error why;
    assert_true(rectangle_create(&rectangle, &typed.statement, &why));
    BALL(range);
    series_range(range, rectangle.series[0]);
    const double error = mag_get_d(rectangle.errors[0]);
    assert_true(error < 1e-6 && mag_get_d(arb_radref(range)) < 1.3);
    Random random = random_stream(4, 0);
    for (int trial = 0; trial < 5 * TRIALS; trial++) {
        const double x[] = {fmin(1, random_between(&random, 0, 1.2)),
                            fmax(0, random_between(&random, -0.2, 1))};
        const double value = series_at(rectangle.series[0], x[0], x[1]);
        assert_true(fabs(value - expr_evaluate(formula(*state, 2, data),
                                               &(ExprPoint){.coordinates = x})) <= error + 1e-14);
        assert_true(range_of_ball(range).low <= value && value <= range_of_ball(range).high);
    }
    rectangle_free(&rectangle);
    typed_free(&typed);
}

/* Galerkin's method for -w'' + q w in one variable, by cosines and the midpoint rule. */
enum { MODES = 40, POINTS = 4000 };

static void axis_eigenvalues(const arb_mat_t series, int axis, double shift, double *values)
{
    static double matrix[MODES * MODES];
    memset(matrix, 0, sizeof matrix);
    for (int p = 0; p < POINTS; p++) {
        const double t = (p + 0.5) / POINTS, x = 2 * t - 1;
        double mode[MODES], q = 0;
        for (int k = 1; k < 3; k++)
            q += ball_middle(AT(series, axis ? 0 : k, axis ? k : 0)) *
                 (k == 1 ? x : 1.5 * x * x - 0.5);
        for (int i = 0; i < MODES; i++)
            mode[i] = (i + shift > 0 ? M_SQRT2 : 1) * cos((i + shift) * M_PI * t);
        for (int k = 0; k < MODES * MODES; k++)
            matrix[k] += q * mode[k / MODES] * mode[k % MODES] / POINTS;
    }
    for (int i = 0; i < MODES; i++)
        matrix[i * (MODES + 1)] += pow((i + shift) * M_PI, 2);
    assert_true(dense_symmetric_eigenvalues(MODES, matrix, values));
}

/* The potential is a sum of one along each axis, so the eigenvalues are sums too. */
static void the_gap_is_bounded_closely(void **state)
{
    Typed typed = typed_of(*state, 2, "-lap u = 1");
    Rectangle rectangle;
    Error why;
    assert_true(rectangle_create(&rectangle, &typed.statement, &why));
    Random random = random_stream(5, 0);
    for (int trial = 0; trial < TRIALS / 4; trial++) {
        Gap known;
        arb_mat_init(known.potential, 3, 3);
        for (int k = 0; k < 5; k++)
            arb_set_d(AT(known.potential, k < 3 ? k : 0, k < 3 ? 0 : k - 2),
                      k ? random_between(&random, -15, 15) : random_between(&random, -90, 0));
        double along[MODES], across[MODES], gap = INFINITY;
        axis_eigenvalues(known.potential, 0, 0.5, along);
        axis_eigenvalues(known.potential, 1, 0, across);
        for (int k = 0; k < MODES * MODES; k++)
            gap = fmin(gap, fabs(along[k / MODES] + across[k % MODES] +
                                 ball_middle(AT(known.potential, 0, 0))));
        BALL(range);
        series_range(range, known.potential);
        known.gap = gap_enclose(&rectangle, known.potential, range, NULL);
        assert_true(known.gap <= gap && known.gap > 0.15 * gap);

        /* Only the mirror in y keeps these conditions. */
        MATRIX(image, 3, 3);
        for (int axis = 0; axis < 2; axis++) {
            arb_mat_set(image, known.potential);
            arb_neg(AT(image, !axis, axis), AT(image, !axis, axis));
            const double loss = axis ? 0 : 2 * fabs(ball_middle(AT(image, 1, 0)));
            assert_close(gap_from_image(&rectangle, image, &known), fmax(0, known.gap - loss), 1e-6,
                         "from an image");
        }
        arb_mat_clear(known.potential);
    }
    rectangle_free(&rectangle);
    typed_free(&typed);
}

/* The centre is 3/2 (1 - x^2) times its coefficient. With the coefficient 2/3 it solves the
 * equation. */
static void the_residual_and_the_radius_are_upper_bounds(void **state)
{
    Typed typed = typed_of(*state, 2, "-lap u + u^2 = 2 + (1 - x^2)^2");
    Rectangle rectangle;
    Error why;
    assert_true(rectangle_create(&rectangle, &typed.statement, &why));
    for (int k = 1; k < 12; k += 3) {
        const double change = pow(10, -k) / 2, c = 1 + change;
        Centre centre;
        centre_open(&centre, &rectangle, 1, &(double){c * 2 / 3});
        assert_close(series_at(centre.series, 0.5, 0.3), 0.75 * c, 1e-14, "the centre");
        /* The powers 2 and 4 of 1 - x^2 have the integrals 8/15 and 128/315. */
        const double a = 2 * change, b = change * (c + 1),
                     residual = sqrt(a * a + 2 * a * b * 8 / 15 + b * b * 128 / 315);
        assert_true(mag_get_d(centre.residual) >= residual * (1 - 1e-4) &&
                    mag_get_d(centre.residual) < 1.01 * residual + 1e-12);
        centre.linear.gap = gap_enclose(&rectangle, centre.linear.potential, centre.range, NULL);
        const double radius = centre_radius(&centre, &rectangle);
        assert_true(radius >= change && (k == 1 || radius < 30 * change));
        centre_close(&centre);
    }
    rectangle_free(&rectangle);
    typed_free(&typed);
}

static void the_distance_from_a_picture_is_bounded_closely(void **state)
{
    Random random = random_stream(6, 0);
    for (int degree = 1; degree <= 5; degree += 2) {
        Levels *levels = make_levels(*state, 2, degree, 2, "-lap u = 1", NULL);
        const Space *space = levels_space(levels, 2);
        const Element *element = space->cells.element;
        MATRIX(frame, 2, 2);
        arb_mat_ones(frame);
        arb_mat_scalar_mul_2exp_si(frame, frame, -1);
        MATRIX(series, 9, 9);
        fill_at_random(series, 1, &random);
        double *values = ARENA_NEW(*state, double, space->node_count), distance = 0;
        for (int node = 0; node < space->node_count; node++)
            values[node] =
                series_at(series, space_point(space, node)[0], space_point(space, node)[1]);
        for (int trial = 0; trial < 100 * TRIALS; trial++) {
            double x[MAX_DIMENSION] = {random_between(&random, 0, 1),
                                       random_between(&random, 0, 1)},
                   barycentric[MAX_VERTICES];
            const int cell = space_locate(space, x, barycentric);
            distance =
                fmax(distance,
                     fabs(space_value_in_cell(space, cell, barycentric, (Field){values, 1, 0}) -
                          series_at(series, x[0], x[1])));
        }
        const Picture picture = {degree,
                                 space->cells.count,
                                 element->node_count,
                                 element->nodes,
                                 space->cells.nodes,
                                 space->points,
                                 values,
                                 1};
        for (int k = 0; k < 2; k++) { /* the second leaves most of it to the dropped terms */
            const double bound =
                distance_on_triangles(series, frame, &picture, distance * (k ? 3 : 0.01), NULL);
            assert_true(bound >= distance && bound < (k ? 50 : 6) * distance);
        }
        levels_release(levels);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_holds_the_orbit_and_its_derivative),
        cmocka_unit_test(formulas_and_their_ranges_hold_the_values),
        cmocka_unit_test(the_least_singular_value_is_bounded_closely),
        cmocka_unit_test(data_and_ranges_are_enclosed),
        cmocka_unit_test(the_gap_is_bounded_closely),
        cmocka_unit_test(the_residual_and_the_radius_are_upper_bounds),
        cmocka_unit_test(the_distance_from_a_picture_is_bounded_closely),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
