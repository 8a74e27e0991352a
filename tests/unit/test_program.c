/* Compiled expressions against their trees. */
#include "formula.h"

#include "symbolic/program.h"

enum { POINTS = 13, MAX_OUTPUTS = 4 }; /* an odd count leaves a remainder to the vector loops */

static const double *column(Arena *arena, const Sample *samples, const double *in_first)
{
    double *values = ARENA_NEW(arena, double, POINTS);
    const ptrdiff_t offset = (const char *)in_first - (const char *)samples;
    for (int i = 0; i < POINTS; i++)
        memcpy(&values[i], (const char *)&samples[i] + offset, sizeof(double));
    return values;
}

static void assert_runs(Arena *arena, Random *random, const Expr *const *outputs, int count,
                        const char *what)
{
    Sample samples[POINTS];
    for (int i = 0; i < POINTS; i++)
        samples[i] = random_sample(random);
    const double *coordinates[MAX_DIMENSION], *fields[3], *gradients[3 * MAX_DIMENSION];
    for (int k = 0; k < MAX_DIMENSION; k++) {
        coordinates[k] = column(arena, samples, &samples->coordinates[k]);
        fields[k] = column(arena, samples, &samples->fields[k]);
    }
    for (int k = 0; k < LENGTH(gradients); k++)
        gradients[k] = column(arena, samples, &samples->gradients[k]);

    Program *program = program_compile(outputs, count);
    double *scratch = NEW(double, POINTS *program_registers(program));
    const double *results[MAX_OUTPUTS];
    program_run(program, &(ProgramInput){coordinates, fields, gradients, NULL, NULL}, POINTS,
                scratch, results);
    for (int k = 0; k < count; k++)
        for (int i = 0; i < POINTS; i++)
            assert_close(results[k][i], value_at(outputs[k], &samples[i]), 1e-10, what);
    free(scratch);
    program_free(program);
}

static void assert_runs_with_derivatives(Arena *arena, Random *random, const char *text)
{
    const Expr *expr = formula(arena, 2, text);
    const Expr *outputs[] = {expr, expr_derivative(arena, expr, 0, -1),
                             expr_derivative(arena, expr, 0, 0), expr};
    assert_runs(arena, random, outputs, LENGTH(outputs), text);
}

static void every_operation_runs(void **state)
{
    static const char *const cases[] = {
        "u",         "p + 1",           "u^zero + u^-3 + u^17", "u^0.5 + u^q + 2^u + u^v",
        "1 - u",     "u - 1 + 2/u",     "abs(u - v)^a*(u - v)", "max(u, 0.5) + atan2(0.3, u)",
        "u*v + u*v", "sqrt(u)*exp(-u)", "u*1e-300/1e-310"};
    Random random = random_stream(5, 0);
    for (int i = 0; i < LENGTH(cases); i++)
        assert_runs_with_derivatives(*state, &random, cases[i]);
}

static void random_programs_agree_with_their_trees(void **state)
{
    Random random = random_stream(6, 0);
    for (int trial = 0; trial < 500; trial++) {
        Text source = {0};
        random_formula(&source, &random, 4);
        assert_runs_with_derivatives(*state, &random, text_string(&source));
        text_free(&source);
    }
}

static void inputs_pass_through_and_equal_outputs_are_shared(void **state)
{
    const Expr *table = expr_table(*state, 1);
    const Expr *outputs[] = {table, expr_multiply(*state, table, formula(*state, 1, "u + x")),
                             expr_multiply(*state, formula(*state, 1, "x + u"), table)};
    Program *program = program_compile(outputs, LENGTH(outputs));
    const double x[] = {1}, u[] = {2}, c[] = {5};
    const ProgramInput input = {.coordinates = (const double *[]){x},
                                .fields = (const double *[]){u},
                                .tables = (const double *[]){NULL, c}};
    double scratch[2];
    const double *results[3];
    assert_int_equal(program_registers(program), LENGTH(scratch));
    program_run(program, &input, 1, scratch, results);
    assert_ptr_equal(results[0], c);
    assert_ptr_equal(results[1], results[2]);
    assert_close(results[1][0], 15, 0, "c (u + x)");
    program_free(program);
}

static void a_long_chain_of_shared_branches_needs_few_registers(void **state)
{
    const Expr *expr = formula(*state, 1, "u");
    for (int i = 0; i < 200; i++)
        expr = expr_call(*state, function_find("cos"), expr_multiply(*state, expr, expr), NULL);
    Program *program = program_compile(&expr, 1);
    assert_int_equal(program_registers(program), 2);
    program_free(program);
    Random random = random_stream(7, 0);
    assert_runs(*state, &random, &expr, 1, "cos(u^2), iterated");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_operation_runs),
        cmocka_unit_test(random_programs_agree_with_their_trees),
        cmocka_unit_test(inputs_pass_through_and_equal_outputs_are_shared),
        cmocka_unit_test(a_long_chain_of_shared_branches_needs_few_registers),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
