/* Expressions: construction, values, derivatives and printing. */
#include "formula.h"

static void assert_prints(const Expr *expr, int dimension, const char *expected)
{
    Text text = {0};
    expr_print(&text, expr, dimension, axis_names);
    assert_string_equal(text_string(&text), expected);
    text_free(&text);
}

static void numbers_fold_and_neutral_elements_drop(void **state)
{
    assert_true(expr_is_number(formula(*state, 1, "2^3 - 4*(1 + 1/2)"), 2));
    assert_true(expr_is_number(formula(*state, 1, "0*u"), 0));
    const Expr *u = formula(*state, 1, "1*(0 + --u)^1/1 - 0");
    assert_int_equal(u->kind, EXPR_FIELD);
    assert_int_equal(u->place.begin, 0);
    assert_int_equal(u->place.end, 19);
}

static void equality_ignores_places_only(void **state)
{
    assert_true(expr_equal(formula(*state, 1, "sin(p*x)"), formula(*state, 1, " sin( p * x )")));
    assert_false(expr_equal(formula(*state, 1, "sin(p*x)"), formula(*state, 1, "cos(p*x)")));
    assert_false(expr_equal(expr_parameter(*state, "p", 1), expr_parameter(*state, "p", 2)));
    assert_false(expr_equal(expr_parameter(*state, "p", 1), expr_parameter(*state, "q", 1)));
}

static void printing_has_no_needless_signs_or_brackets(void **state)
{
    static const char *const cases[][2] = {
        {"(x*y)*(u) + (-2)*x", "x*y*u - 2*x"},
        {"x - (y - u)", "x - (y - u)"},
        {"x + (y - u)", "x + y - u"},
        {"x - -y", "x + y"},
        {"-(x + y)*u", "-(x + y)*u"},
        {"-(u^2) + (-u)^2 + (-2)^x", "-u^2 + (-u)^2 + (-2)^x"},
        {"x^(y^u) + (x^y)^u + x^-2", "x^y^u + (x^y)^u + x^(-2)"},
        {"(1/x)*u/y", "u/(x*y)"},
        {"x/(y/u)", "x*u/y"},
        {"2/3*u + x^(1/3)", "2*u/3 + x^(1/3)"},
        {"1600*x + 0.1*y + 1e-7*u + 2.5e20", "1600*x + 0.1*y + 1e-7*u + 2.5e20"},
        {"0.1 + 0.2", "0.3"},
        {"x/0.1^2 + (1 - 0.9999)*y + 1.00000000000001*u", "x/0.01 + 0.0001*y + 1.00000000000001*u"},
        {"max(-u, 0) + dx(u)^2 + dy(dy(x*u))", "max(-u, 0) + dx(u)^2 + dy(dy(x*u))"},
    };
    for (int i = 0; i < LENGTH(cases); i++)
        assert_prints(formula(*state, 2, cases[i][0]), 2, cases[i][1]);
    assert_prints(formula(*state, 1, "lap u + dx(x*dx(u)) + dx(u)^2"), 1, "u'' + (x*u')' + (u')^2");
}

static void what_is_printed_reads_back(void **state)
{
    Random random = random_stream(1, 0);
    for (int trial = 0; trial < 500; trial++) {
        Text source = {0}, printed = {0};
        random_formula(&source, &random, 4);
        const Expr *expr = formula(*state, 2, text_string(&source));
        expr_print(&printed, expr, 2, axis_names);
        const Sample sample = random_sample(&random);
        assert_close(value_at(formula(*state, 2, text_string(&printed)), &sample),
                     value_at(expr, &sample), 1e-10, text_string(&printed));
        text_free(&source);
        text_free(&printed);
    }
}

/* `variable` points into the sample. */
static void assert_slope(const Expr *expr, const Expr *slope, Sample *sample, double *variable,
                         const char *what)
{
    const double h = 1e-6, centre = *variable;
    *variable = centre + h;
    const double above = value_at(expr, sample);
    *variable = centre - h;
    const double below = value_at(expr, sample);
    *variable = centre;
    assert_close(value_at(slope, sample), (above - below) / (2 * h), 1e-6 * (1 + fabs(above)),
                 what);
}

static void every_function_has_its_derivative(void **state)
{
    Random random = random_stream(2, 0);
    for (int f = 0; f < function_count(); f++) {
        const char *name = function_name(f);
        assert_int_equal(function_find(name), f);
        const Expr *first = formula(*state, 1,
                                    strcmp(name, "acosh") == 0 ? "1 + u"
                                    : function_has_order(f)    ? "0.5"
                                                               : "u");
        const Expr *second = function_arity(f) == 2 ? formula(*state, 1, "v") : NULL;
        const Expr *call = expr_call(*state, f, first, second);
        for (int trial = 0; trial < 20; trial++) {
            Sample sample = random_sample(&random);
            const int field = trial % 2;
            assert_slope(call, expr_derivative(*state, call, field, -1), &sample,
                         &sample.fields[field], name);
        }
        assert_true(isnan(expr_evaluate(
            call, &(ExprPoint){.fields = (double[]){NAN, function_has_order(f) ? NAN : 0.5}})));
    }
    assert_int_equal(function_find("sine"), -1);
}

static void derivatives_match_differences(void **state)
{
    Random random = random_stream(3, 0);
    for (int trial = 0; trial < 300; trial++) {
        Text source = {0};
        random_formula(&source, &random, 3);
        text_append(&source, " + u^v + 2^u + (u + x)^q");
        const char *what = text_string(&source);
        const Expr *expr = formula(*state, 2, what);
        Sample at = random_sample(&random);
        assert_slope(expr, expr_derivative(*state, expr, 0, -1), &at, &at.fields[0], what);
        assert_slope(expr, expr_derivative(*state, expr, 1, -1), &at, &at.fields[1], what);
        assert_slope(expr, expr_derivative(*state, expr, 0, 0), &at, &at.gradients[0], what);
        assert_slope(expr, expr_derivative(*state, expr, 1, 1), &at,
                     &at.gradients[MAX_DIMENSION + 1], what);
        text_free(&source);
    }
}

static void powers_have_finite_slopes_at_zero(void **state)
{
    static const struct {
        const char *text;
        double u, slope;
    } cases[] = {{"abs(u)^a*u", 0, 0},    {"abs(u)^q*u", 0, 0},    {"abs(u)^zero*u", 0, 1},
                 {"max(u, 0)^a", 0, 0},   {"max(u, 0)^a", -1, 0},  {"sqrt(abs(u))*u", 0, 0},
                 {"cbrt(u)*u", 0, 0},     {"hypot(u, v)*u", 0, 0}, {"u^p", -2, 12},
                 {"abs(u)^(1+x)*u", 0, 0}};
    for (int i = 0; i < LENGTH(cases); i++) {
        const Expr *slope = expr_derivative(*state, formula(*state, 1, cases[i].text), 0, -1);
        assert_close(value_at(slope, &(Sample){.fields = {cases[i].u}}), cases[i].slope, 0,
                     cases[i].text);
    }
}

static void partials_follow_the_chain_rule(void **state)
{
    static const char *const cases[][2] = {
        {"dx(x*u^2)", "u^2 + 2*x*u*dx(u)"},
        {"dy(sin(u*v)/y)", "cos(u*v)*(dy(u)*v + u*dy(v))/y - sin(u*v)/y^2"},
        {"lap(sin(pi*x)*y^3)", "sin(pi*x)*(6*y - pi^2*y^3)"}};
    Random random = random_stream(4, 0);
    const Sample sample = random_sample(&random);
    for (int i = 0; i < LENGTH(cases); i++)
        assert_close(
            value_at(expr_carry_out_partials(*state, formula(*state, 2, cases[i][0])), &sample),
            value_at(formula(*state, 2, cases[i][1]), &sample), 1e-13, cases[i][0]);
}

/* 2^200 u, as a tree of 2^200 leaves. */
static const Expr *doubled_often(Arena *arena)
{
    const Expr *expr = formula(arena, 1, "u");
    for (int i = 0; i < 200; i++)
        expr = expr_add(arena, expr, expr);
    return expr;
}

static void shared_branches_are_visited_once(void **state)
{
    const Expr *expr = doubled_often(*state);
    assert_true(expr_too_large(expr));
    assert_true(expr_equal(expr, doubled_often(*state)));
    assert_close(value_at(expr, &(Sample){.fields = {1}}), 0x1p200, 0, "value");
    assert_true(expr_is_number(expr_derivative(*state, expr, 0, -1), 0x1p200));
}

static void a_runaway_derivative_is_left_too_large(void **state)
{
    const Expr *expr = formula(*state, 1, "tan(x)*exp(x^2)");
    for (int i = 0; i < 500; i++)
        expr = expr_partial(*state, expr, 0);
    assert_true(expr_too_large(expr_carry_out_partials(*state, expr)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_fold_and_neutral_elements_drop),
        cmocka_unit_test(equality_ignores_places_only),
        cmocka_unit_test(printing_has_no_needless_signs_or_brackets),
        cmocka_unit_test(what_is_printed_reads_back),
        cmocka_unit_test(every_function_has_its_derivative),
        cmocka_unit_test(derivatives_match_differences),
        cmocka_unit_test(powers_have_finite_slopes_at_zero),
        cmocka_unit_test(partials_follow_the_chain_rule),
        cmocka_unit_test(shared_branches_are_visited_once),
        cmocka_unit_test(a_runaway_derivative_is_left_too_large),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
