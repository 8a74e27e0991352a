/* From problems as typed to their normal form. */
#include "problems.h"

static void assert_echo(const Model *model, const char *expected)
{
    Text text = {0};
    for (int i = 0; i < model->field_count; i++) {
        text_append(&text, i ? "; " : "");
        model_print_equation(&text, model, i);
    }
    assert_string_equal(text_string(&text), expected);
    text_free(&text);
}

typedef struct {
    int dimension;
    const char *typed, *echo;
} EchoCase;

static void assert_echoes(Arena *arena, const EchoCase *cases, int count)
{
    for (int i = 0; i < count; i++) {
        Model *model = make_model(arena, cases[i].dimension, cases[i].typed, NULL);
        assert_echo(model, cases[i].echo);
        model_free(model);
    }
}

static void polynomials_are_expanded_and_collected(void **state)
{
    static const EchoCase cases[] = {
        {2, "-lap u + u^2 = s*sin(pi*x)*sin(pi*y)", "-lap u + u^2 - s*sin(pi*x)*sin(pi*y) = 0"},
        {1, "-u'' = u^2*(p - u^2)", "-u'' + u^4 - p*u^2 = 0"},
        {3, "lap u + u^2 = x", "-lap u - u^2 + x = 0"},
        {1, "u^3 + (u + 1)^2 - u^2 = u'' + u*u^2", "-u'' + 2*u + 1 = 0"},
        {1, "-u'' + x*u - u*x + (1 + x)*u^2 - x*u^2 - u^2", "-u'' = 0"},
        {1, "-u'' = u*(1 - u)*(u - a)", "-u'' + u^3 - (1 + a)*u^2 + a*u = 0"},
        {1, "-u'' + (u + x + 1)^2", "-u'' + u^2 + 2*(x + 1)*u + (x + 1)^2 = 0"},
        {1, "-u'' + (u^3 - 2*u)/3 = 1 + x", "-u'' + u^3/3 - 2*u/3 - 1 - x = 0"},
        {1, "-u'' = abs(x)^q*u^p", "-u'' - abs(x)^q*u^3 = 0"},
        {1, "-u'' + u^(p + 1)/u + (u - u + 2)^2", "-u'' + u^3 + 4 = 0"},
        {1, "-u'' + zero*x*u^5 + (p - 3)*u^4 + p*u - 3*u + 0.1 + 0.2 - 0.3", "-u'' = 0"},
        {2, "-(1 + x)*(1 + y)*u = lap u", "-lap u - (1 + x)*(1 + y)*u = 0"},
        {1, "-u'' = u + p*exp(u) + u/(1 + u^2) + u^q",
         "-u'' - p*exp(u) - u/(1 + u^2) - u^q - u = 0"},
        {1, "-u'' + (u^2/2)' = u^3", "-u'' + u*u' - u^3 = 0"},
    };
    assert_echoes(*state, cases, LENGTH(cases));
}

static void diffusion_takes_divergence_form(void **state)
{
    static const EchoCase cases[] = {
        {1, "eps^2*u'' + u^2 = 1", "-u'' - u^2/eps^2 + 1/eps^2 = 0"},
        {1, "0.05^2*u'' + u^2 = 1", "-u'' - 400*u^2 + 400 = 0"},
        {1, "(a + b)*u'' = u", "-u'' + u/(a + b) = 0"},
        {1, "((1 + x^2)*u')' + u^2 + 1 = 3*u'", "-div((1 + x^2)*grad u) + 3*u' - u^2 - 1 = 0"},
        {2, "-div((1 + step(x - a))*grad u) = 1", "-div((1 + step(x - a))*grad u) - 1 = 0"},
        {1, "x*u'' + u' = u^2", "-div(x*grad u) + u^2 = 0"},
        {1, "-(x*u')'/x = u^3", "-u'' - u'/x - u^3 = 0"},
        {1, "-exp(x)*u'' = 1", "-div(exp(x)*grad u) + exp(x)*u' - 1 = 0"},
        {1, "-(1 + step(x))*u'' = u", "-u'' - u/(1 + step(x)) = 0"},
        {1, "-(x*u)'' = 0", "-div(x*grad u) - u' = 0"},
        {2, "-lap(2*u + x^2) = u", "-lap u - 0.5*u - 1 = 0"},
        {2, "dx(dx(u)) + dy(dy(u)) = u", "-lap u + u = 0"},
        {2, "p*dx(dx(u)) + dy(x*dy(u)) = u", "-p*dx(dx(u)) - dy(x*dy(u)) + u = 0"},
        {1, "a*v'' = u*v; -b*u'' = v", "-u'' - v/b = 0; -v'' + u*v/a = 0"},
        {2, "-lap(2*u + v) = u^2; lap v = u^2", "-lap u - u^2 = 0; -lap v + u^2 = 0"},
        {1, "-u'' - v'' = u^2; -v'' = u^2 + 1", "-u'' + 1 = 0; -v'' - u^2 - 1 = 0"},
        {1, "-(x*u')' = v; 2*v'' = u", "-div(x*grad u) - v = 0; -v'' + 0.5*u = 0"},
    };
    assert_echoes(*state, cases, LENGTH(cases));
}

static void degrees_count_fields_and_gradients(void **state)
{
    static const struct {
        const char *equation, *condition;
        int degree;
    } cases[] = {{"u'' = 1", NULL, 1},
                 {"u'' = u*u'", NULL, 2},
                 {"u'' = u^p", NULL, 3},
                 {"u'' = u", "dn(u) = u^4", 4},
                 {"u'' = u^q", NULL, NOT_POLYNOMIAL},
                 {"u'' = 1/u", NULL, NOT_POLYNOMIAL},
                 {"u'' = u^2", "dn(u) = sin(u)", NOT_POLYNOMIAL}};
    for (int i = 0; i < LENGTH(cases); i++) {
        Model *model = make_model(*state, 1, cases[i].equation, cases[i].condition);
        assert_int_equal(model->degree, cases[i].degree);
        model_free(model);
    }
}

static void conditions_are_solved_for_a_value_or_a_flux(void **state)
{
    static const char *const cases[][2] = {
        {"u = 0", "value 0"},
        {"x = 2*u", "value 0.5*x"},
        {"2*dn(u) + 4*u = 1", "flux 2*u -0.5"},
        {"-dn(u) = 0", "flux"},
        {"(1 + y)*dn(2*u) = 2*u^4*v", "flux -u^4*v/(1 + y)"},
        {"zero*dn(u) + u = p", "value p"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        Model *model = make_model(*state, 2, "lap u; lap v", cases[i][0]);
        Text text = {0};
        const Condition *condition = &model->conditions[0];
        assert_string_equal(condition->part, "right");
        text_append(&text, condition->value ? "value " : "flux");
        if (condition->value)
            expr_print(&text, condition->value, 2, model->problem.axes);
        for (int t = 0; t < condition->flux.count; t++) {
            const Term *term = &condition->flux.terms[t];
            text_append(&text, " ");
            expr_print(&text, expr_multiply(*state, term->coefficient, term->factor), 2,
                       model->problem.axes);
        }
        assert_string_equal(text_string(&text), cases[i][1]);
        text_free(&text);
        model_free(model);
    }
}

static void what_is_not_supported_is_pointed_at(void **state)
{
    static const struct {
        int dimension;
        const char *equations, *condition, *cause, *culprit;
    } cases[] = {
        {1, "1 + u'*u''", NULL, "first derivative multiplies", "u'*u''"},
        {1, "u'' + exp(u'')", NULL, "not linear in the second", "exp(u'')"},
        {1, "u + (u'')^2", NULL, "not linear in the second", "(u'')^2"},
        {2, "lap u + dx(dx(dx(u)))", NULL, "of order 3", NULL},
        {2, "u + dx(dx(u))", NULL, "not elliptic", "dx(dx(u))"},
        {2, "dx(dx(u)) - dy(dy(u))", NULL, "opposite signs", "dy(dy(u))"},
        {1, "u + zero*u''", NULL, "diffusion in this equation is zero", "zero*u''"},
        {1, "u'' + (step(x)*u)'", NULL, "jumps", "(step(x)*u)'"},
        {1, "u'' + dn(u)", NULL, "normal derivative", "dn(u)"},
        {1, "u'' + u/zero + 1", NULL, "not finite", "u/zero"},
        {1, "u'' + log(-p)*x", NULL, "not finite", "log(-p)*x"},
        {1, "u'' + exp(u/zero)", NULL, "not finite", "exp(u/zero)"},
        {2, "lap u + (u+x+y+1)^100000", NULL, "degree 100000", "(u+x+y+1)^100000"},
        {1, "u'' + u^60*u^60", NULL, "degree 120", "u^60*u^60"},
        {1, "u'' + (u+v+u'+v'+1)^50; v''", NULL, "5000 terms", "(u+v+u'+v'+1)^50"},
        {1, "u''+3*v'';0.1*u''+0.3*v''", NULL, "singular", NULL},
        {1, "u'' + v;u''", NULL, "highest derivative of every unknown", "u''"},
        {2, "lap u", "1 + u^2", "linear in one unknown", "u^2"},
        {2, "lap u", "1 + dn(u)^2", "linear in dn", "dn(u)^2"},
        {2, "lap u", "dn(u^2) = 1", "unknown only", "dn(u^2)"},
        {2, "lap u", "dn(u) + dy(u)", "no derivative but dn", "dy(u)"},
        {2, "lap u; lap v", "u = 2*v", "values of u and v", "2*v"},
        {2, "lap u; lap v", "dn(u) = dn(v)", "derivatives of u and v", "dn(v)"},
        {2, "lap u", "zero*u = 1", "says nothing", "zero*u = 1"},
        {1, "u''; v''", "v = 1", "u has no boundary condition", "u''"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        Error error;
        assert_null(
            try_model(*state, cases[i].dimension, cases[i].equations, cases[i].condition, &error));
        if (!strstr(error.message, cases[i].cause) || !error.hint[0] || !error.place.source)
            fail_msg("%s: %s", cases[i].equations, error.message);
        const char *blamed = (const char *)error.place.source + error.place.begin;
        if (cases[i].culprit)
            assert_string_equal(
                arena_substring(*state, blamed, (size_t)(error.place.end - error.place.begin)),
                cases[i].culprit);
    }
}

static void inertia_is_the_inverse_of_the_diffusion_matrix(void **state)
{
    static const struct {
        const char *equations;
        double inverse[2][2];
    } cases[] = {
        {"eps^2*u'' = u; -(x*v')'", {{4, 0}, {0, 1}}},
        {"2*u'' + v''; -u'' - v''", {{1, -1}, {-1, 2}}},
        {"1e-20*u'' + v''; u'' + v''", {{-1, 1}, {1, -1e-20}}},
        {"2e-30*u'' + 1e-10*v''; u'' + 1e20*v''", {{1e30, -1}, {-1e10, 2e-20}}},
    };
    for (int k = 0; k < LENGTH(cases); k++) {
        Model *model = make_model(*state, 1, cases[k].equations, NULL);
        for (int i = 0; i < 2; i++)
            for (int j = 0; j < 2; j++) {
                const double expected = cases[k].inverse[i][j];
                assert_true(fabs(model->inertia[i][j] - expected) <= 1e-14 * fabs(expected));
            }
        model_free(model);
    }
}

static double sum_value(Sum sum, const Sample *sample, bool nonlinear_only, double *magnitude)
{
    double total = 0;
    for (int t = 0; t < sum.count; t++) {
        const Term *term = &sum.terms[t];
        assert_false(term->coefficient->uses & USES_FIELD);
        if (nonlinear_only && (term->degree == 0 || term->degree == 1))
            continue;
        const double value = value_at(term->coefficient, sample) * value_at(term->factor, sample);
        total += value;
        *magnitude += fabs(value);
    }
    return total;
}

static void assert_combination_is_linear(const Model *model, const double *weights)
{
    Random random = random_stream(8, 0);
    const Sample sample = random_sample(&random);
    double total = 0, scale = 0, norm = 0;
    for (int i = 0; i < model->field_count; i++) {
        double magnitude = 0;
        total += weights[i] * sum_value(model->equations[i].reaction, &sample, true, &magnitude);
        scale += fabs(weights[i]) * magnitude;
        norm += fabs(weights[i]);
    }
    assert_true(norm > 0 && fabs(total) <= 1e-14 * scale);
}

static void combinations_cancel_the_nonlinear_terms(void **state)
{
    static const struct {
        const char *equations;
        int count, nonlinear_equation;
    } cases[] = {
        {"-u'' = a - u + u^2*v; -s*v'' = b - u^2*v", 1, 0},
        {"-u'' = u - v; -v'' = v - v^3 - u", 1, 1},
        {"-u'' = u*(1 - u - a*v); -v'' = v*(1 - v - b*u)", 0, 0},
        {"-u'' = (1 + x)*u^2; -v'' = p*u^2 + p*x*u^2", 1, 0},
        {"-u'' = x*u^2; -v'' = u^2", 0, 0},
        {"-u'' = 1e-30*(u^2 + 1e-20*v^2); -v'' = u^2 + 2e-20*v^2", 0, 0},
        {"-u'' = 1e-30*(u^2 + 0.1*v^2); -v'' = 3*u^2 + 0.3*v^2", 1, 0},
        {"-u'' = exp(u); -v'' = u*w; -w'' = a*exp(u) - b*u*w", 1, 0},
        {"-u'' = v; -v'' = u", 2, 0},
    };
    for (int k = 0; k < LENGTH(cases); k++) {
        Model *model = make_model(*state, 1, cases[k].equations, NULL);
        assert_int_equal(model->combination_count, cases[k].count);
        assert_int_equal(model->nonlinear_equation, cases[k].nonlinear_equation);
        for (int c = 0; c < model->combination_count; c++)
            assert_combination_is_linear(model, model->weights[c]);
        model_free(model);
    }
}

static void another_parameter_value_gives_an_independent_model(void **state)
{
    (void)state;
    Arena arena = {0};
    Model *first = make_model(&arena, 1, "-eps*u'' = u^p", "zero*dn(u) + u");
    arena_free(&arena);
    assert_true(model_uses_parameter(first, "p") && model_uses_parameter(first, "zero"));
    assert_false(model_uses_parameter(first, "s"));
    Error error;
    assert_null(model_with_parameter(first, "eps", 0, &error));
    Model *second = model_with_parameter(first, "p", 5, &error);
    assert_echo(first, "-u'' - u^3/eps = 0");
    model_free(first);
    Model *third = model_with_parameter(second, "zero", 1, &error);
    assert_non_null(second->conditions[0].value);
    model_free(second);
    assert_echo(third, "-u'' - u^5/eps = 0");
    assert_null(third->conditions[0].value);
    model_free(third);
}

/* Checks the terms of f, and their echo, against f as typed. Returns their count. */
static int assert_expansion(Random *random, const char *reaction)
{
    Arena arena = {0};
    Text typed = {0}, echo = {0};
    text_printf(&typed, "-lap u + %s; lap v", reaction);
    Model *model = make_model(&arena, 2, text_string(&typed), NULL);
    const Sum sum = model->equations[0].reaction;
    const Sample sample = random_sample(random);
    const double expected = value_at(formula(&arena, 2, reaction), &sample);
    double magnitude = 1;
    const double expanded = sum_value(sum, &sample, false, &magnitude);
    assert_close(expanded, expected, 1e-12 * magnitude, reaction);

    model_print_equation(&echo, model, 0);
    echo.bytes[strlen("-lap u") - 1] = '0'; /* the Laplacian of 0 */
    assert_close(value_at(formula(&arena, 2, text_string(&echo)), &sample), expected,
                 1e-12 * magnitude, text_string(&echo));
    for (int t = 1; t < sum.count; t++) {
        const int previous = sum.terms[t - 1].degree, degree = sum.terms[t].degree;
        assert_true(previous == NOT_POLYNOMIAL || (degree >= 0 && degree <= previous));
        assert_false(expr_equal(sum.terms[t - 1].factor, sum.terms[t].factor));
    }
    model_free(model);
    text_free(&typed);
    text_free(&echo);
    arena_free(&arena);
    return sum.count;
}

static void an_expansion_has_the_value_of_its_source(void **state)
{
    (void)state;
    Random random = random_stream(9, 0);
    for (int trial = 0; trial < 1000; trial++) {
        Text source = {0};
        random_formula(&source, &random, 3);
        assert_expansion(&random, text_string(&source));
        text_free(&source);
    }
    assert_int_equal(assert_expansion(&random, "(u + x*u^2 + y)^20"), 41);
    assert_int_equal(assert_expansion(&random, "(u + v + x + 1)^30"), 31 * 32 / 2);
    assert_int_equal(assert_expansion(&random, "(u + x + y + 1)^100"), 101);
}

static void coefficients_of_a_high_power_stay_small(void **state)
{
    Model *model = make_model(*state, 2, "-lap u + (u + x + y + 1)^20", NULL);
    const Sum sum = model->equations[0].reaction;
    assert_int_equal(sum.count, 21);
    for (int t = 0; t < sum.count; t++)
        assert_in_range(sum.terms[t].coefficient->size, 1, 9); /* C (x + y + 1)^k */
    model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(polynomials_are_expanded_and_collected),
        cmocka_unit_test(diffusion_takes_divergence_form),
        cmocka_unit_test(degrees_count_fields_and_gradients),
        cmocka_unit_test(conditions_are_solved_for_a_value_or_a_flux),
        cmocka_unit_test(what_is_not_supported_is_pointed_at),
        cmocka_unit_test(inertia_is_the_inverse_of_the_diffusion_matrix),
        cmocka_unit_test(combinations_cancel_the_nonlinear_terms),
        cmocka_unit_test(another_parameter_value_gives_an_independent_model),
        cmocka_unit_test(an_expansion_has_the_value_of_its_source),
        cmocka_unit_test(coefficients_of_a_high_power_stay_small),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
