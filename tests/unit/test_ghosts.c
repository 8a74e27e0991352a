/* The rules that tell a true solution from a ghost, on histories made up from their rates. */
#include "problems.h"

#include "method/solutions/convergence.h"

enum { LEVELS = 5 };

/* The factors by which each quantity changes from one level to the next. */
typedef struct {
    double l2, h1, height, gap;
    double roughness; /* on the last level */
} Rates;

static Solution *judged(Rates rates)
{
    Solution *solution = solution_create(NULL, ORIGIN_COMPANION, 0);
    solution->traits = (Traits){.roughness = rates.roughness, .rate = 10, .degree = 1};
    for (int level = 0; level < LEVELS; level++) {
        const double change = 0.2 * pow(rates.l2, level);
        solution_add_stage(solution, &(Stage){.level = level,
                                              .l2_change = change,
                                              .change = change,
                                              .h1_change = pow(rates.h1, level),
                                              .height = pow(rates.height, level),
                                              .gap = pow(rates.gap, level)});
    }
    convergence_judge(solution);
    return solution;
}

static void expect(Rates rates, Status status, bool grows)
{
    Solution *solution = judged(rates);
    assert_int_equal(solution->status, status);
    assert_int_equal(convergence_grows(solution), grows);
    solution_release(solution);
}

/* What is still to come is the rest of a geometric series. */
static void the_theorems_rate_confirms(void **state)
{
    (void)state;
    Solution *solution = judged((Rates){0.25, 0.5, 1, 1, 0.1});
    assert_int_equal(solution->status, STATUS_CONFIRMED);
    assert_close(solution->error / (0.2 * pow(0.25, LEVELS) / 0.75), 1, 1e-12, "error");
    solution_release(solution);
}

static void a_reentrant_corner_still_confirms(void **state)
{
    (void)state;
    expect((Rates){exp2(-4.0 / 3), exp2(-2.0 / 3), 1, 1, 0.1}, STATUS_CONFIRMED, false);
}

/* A spike one cell wide of -u'' = u^3 has height 1/h. */
static void a_spike_grows(void **state)
{
    (void)state;
    expect((Rates){1, pow(2, 1.5), 2, 4, 2}, STATUS_UNCONFIRMED, true);
}

static void a_wandering_solution_is_not_confirmed(void **state)
{
    (void)state;
    expect((Rates){0.9, 0.9, 1, 1, 0.1}, STATUS_UNCONFIRMED, false);
}

static void a_vanishing_eigenvalue_is_degenerate(void **state)
{
    (void)state;
    expect((Rates){0.25, 0.5, 1, 0.25, 0.1}, STATUS_DEGENERATE, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_theorems_rate_confirms),
        cmocka_unit_test(a_reentrant_corner_still_confirms),
        cmocka_unit_test(a_spike_grows),
        cmocka_unit_test(a_wandering_solution_is_not_confirmed),
        cmocka_unit_test(a_vanishing_eigenvalue_is_degenerate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
