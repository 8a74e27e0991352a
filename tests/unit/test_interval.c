/* Enclosures hold every value, and asymptotes have the orders of the textbook. */
#include "formula.h"

#include "symbolic/asymptote.h"

static Interval random_interval(Random *random)
{
    const double centre = random_between(random, -4, 4);
    const double radius = pow(10, random_between(random, -2, 0.7));
    return interval_between(centre - radius, centre + radius);
}

static void check_enclosure(const Expr *expr, Random *random)
{
    const ExprBox box = {.fields = {random_interval(random), random_interval(random)}};
    const Interval values = interval_of_expr(expr, &box);
    for (int k = 0; k < 20; k++) {
        const double fields[2] = {random_between(random, box.fields[0].low, box.fields[0].high),
                                  random_between(random, box.fields[1].low, box.fields[1].high)};
        const double value = expr_evaluate(expr, &(ExprPoint){.fields = fields});
        const double slack = 1e-12 * fabs(value);
        assert_true(isnan(value) ? values.singular
                                 : values.low <= value + slack && value - slack <= values.high);
    }
}

static void enclosures_hold_every_value(void **state)
{
    static const char *const texts[] = {"u*v - u", "u/v", "u^2", "u^3", "1/u^2", "u^0.5", "u^v"};
    Random random = random_stream(1, 0);
    const Expr *u = formula(*state, 1, "u");
    const Expr *v = formula(*state, 1, "v");
    for (int trial = 0; trial < 200; trial++) {
        for (int f = 0; f < function_count(); f++)
            check_enclosure(
                expr_call(*state, f,
                          function_has_order(f) ? expr_number(*state, (trial % 11 - 4) / 2.0) : u,
                          function_arity(f) == 2 ? v : NULL),
                &random);
        for (int t = 0; t < LENGTH(texts); t++)
            check_enclosure(formula(*state, 1, texts[t]), &random);
    }
}

static void asymptotes_have_their_orders(void **state)
{
    static const struct {
        const char *text;
        double side, order, low, high;
    } cases[] = {{"u - 2*u^3", -1, 3, 2, 2},
                 {"abs(u)^1.5*u", -1, 2.5, -1, -1},
                 {"3*u^2/(1 + 2*u^2)", 1, 0, 1.5, 1.5},
                 {"u*(2 + sin(u))", 1, 1, 1, 3},
                 {"max(u, 0)^2", 1, 2, 1, 1},
                 {"max(u, 0)^2", -1, -INFINITY, 0, 0},
                 {"sqrt(1 + 4*u^2)", -1, 1, 2, 2},
                 {"u^3*exp(u)", -1, -INFINITY, -1, -1},
                 {"sinh(u) + u^9", -1, INFINITY, -1, -1},
                 {"exp(u) - exp(2*u)", 1, INFINITY, -1, 1},
                 {"tanh(u)", -1, 0, -1, -1}};
    for (int k = 0; k < LENGTH(cases); k++) {
        const Asymptote a =
            asymptote_of(formula(*state, 1, cases[k].text), &(ExprBox){0}, 0, cases[k].side);
        if (a.order != cases[k].order || a.limit.low != cases[k].low ||
            a.limit.high != cases[k].high)
            fail_msg("%s: order %g, limit [%g, %g]", cases[k].text, a.order, a.limit.low,
                     a.limit.high);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(enclosures_hold_every_value),
        cmocka_unit_test(asymptotes_have_their_orders),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
