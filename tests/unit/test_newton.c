/* Single runs of Newton's method, on problems whose solutions are known. */
#include "problems.h"

#include "linalg/vector.h"
#include "method/newton/newton.h"

enum { LEVEL = 7, PATIENCE = 12 };

typedef struct {
    NewtonResult result;
    double at_zero; /* the value at x = 0, where there is no flux */
    double *u;
} Ending;

/* From height * (1 - x^2); u(1) = 0. */
static Ending run_from(Arena *arena, const char *equation, double height, const double *avoid)
{
    Levels *levels = make_levels(arena, 1, 1, LEVEL, equation, NULL);
    const Space *space = levels_space(levels, LEVEL);
    Ending ending = {.u = ARENA_NEW(arena, double, space->node_count)};
    for (int n = 0; n < space->node_count; n++)
        ending.u[n] = height * (1 - pow(space->points[n], 2));
    Solver *solver = solver_create(levels, LEVEL, NULL);
    solver_load(solver, ending.u);
    ending.result = newton_run(solver, &(NewtonOptions){.patience = PATIENCE, .avoid = avoid});
    operator_expand(solver->op, solver->x, ending.u);
    for (int n = 0; n < space->node_count; n++)
        ending.at_zero = space->points[n] == 0 ? ending.u[n] : ending.at_zero;
    solver_free(solver);
    levels_release(levels);
    return ending;
}

static void a_linear_problem_takes_one_step(void **state)
{
    const Ending ending = run_from(*state, "-u'' = 2", 50, NULL);
    assert_int_equal(ending.result.fate, FATE_NEW);
    assert_in_range(ending.result.iterations, 1, 2);
    assert_close(ending.at_zero, 1, 1e-10, "u = 1 - x^2");
}

/* Bratu's u(0) = 2 log cosh(t), where t = sqrt(lambda/2) cosh(t). */
static void it_converges_quadratically(void **state)
{
    double t = 0;
    for (int k = 0; k < 200; k++)
        t = 0.5 * cosh(t);
    const Ending ending = run_from(*state, "-u'' = exp(u)/2", 0.1, NULL);
    assert_int_equal(ending.result.fate, FATE_NEW);
    assert_false(ending.result.singular);
    assert_close(ending.at_zero, 2 * log(cosh(t)), 1e-4, "the lower solution");
    const float *last = ending.result.steps + ending.result.iterations - 1;
    assert_true(ending.result.iterations >= 3 && last[0] < last[-1] * last[-1]);
}

/* The two solutions have u(0) = 0.5227247 and 1.308412. */
static void deflation_leads_to_the_other_solution(void **state)
{
    const Ending first = run_from(*state, "-u'' = 1 + u^4", 0.8, NULL);
    const Ending second = run_from(*state, "-u'' = 1 + u^4", 0.8, first.u);
    assert_int_equal(second.result.fate, FATE_NEW);
    assert_close(first.at_zero, 0.5227247, 1e-4, "the first");
    assert_close(second.at_zero, 1.308412, 1e-4, "the second");
}

/* Bratu's fold is at 0.878 on this half interval. */
static void past_a_fold_it_fails(void **state)
{
    assert_int_not_equal(run_from(*state, "-u'' = exp(u)", 1, NULL).result.fate, FATE_NEW);
}

static void it_never_steps_over_a_pole(void **state)
{
    const Ending ending = run_from(*state, "-u'' = 3/(1 - u)^2", 0.5, NULL);
    assert_int_not_equal(ending.result.fate, FATE_NEW);
    assert_true(ending.at_zero < 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_linear_problem_takes_one_step),
        cmocka_unit_test(it_converges_quadratically),
        cmocka_unit_test(deflation_leads_to_the_other_solution),
        cmocka_unit_test(past_a_fold_it_fails),
        cmocka_unit_test(it_never_steps_over_a_pole),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
