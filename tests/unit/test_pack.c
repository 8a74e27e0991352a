/* Steps in the lanes of a pack, against those of the solver in double precision. */
#include "problems.h"

#include "linalg/vector.h"
#include "method/newton/solver.h"
#include "operator/pack_steps.h"

typedef struct {
    int dimension, degree, level;
    const char *equations, *condition;
} Case;

static const Case CASES[] = {
    {2, 1, 3, "-lap u + u^2 = 50*x", NULL},
    {2, 2, 2, "-lap u + 3*(1 + x*y)*u^3 + u = 1", "u = 1 + y"},
    {2, 2, 2, "-lap u + exp(x*u) = 0", "dn(u) + u^3 + u = y"},
    {2, 1, 3, "-lap u + 3*dx(u) + u^3 = 1", NULL},
    {2, 4, 1, "-lap u + sin(u) = 1", NULL},
    {2, 2, 2, "-lap u + u*v/1e20 = 1; -lap v + v + 1e20*u^2 = 1e20*x", NULL},
    {3, 2, 1, "-lap u + u^3 = z", NULL},
};

static void compare_steps(Arena *arena, const Case *problem)
{
    Levels *levels = make_levels(arena, problem->dimension, problem->degree, problem->level,
                                 problem->equations, problem->condition);
    Solver *solver = solver_create(levels, problem->level, NULL);
    const int n = solver->op->free_count;
    assert_true(operator_can_be_packed(solver->op));
    PackedOperator *packed =
        packed_operator_create(solver->op, levels_analysis(levels, problem->level));
    PackStepper *stepper = pack_stepper_create(packed);
    const double *points[PACK];
    double *steps[PACK];
    for (int lane = 0; lane < PACK; lane++) {
        double *x = random_vector(arena, solver->size, (uint64_t)lane);
        for (int k = 0; k < n; k++)
            x[k] = fabs(x[k]) / 4;
        points[lane] = x;
        steps[lane] = ARENA_NEW(arena, double, solver->size);
    }
    pack_steps(stepper, points, steps);
    for (int lane = 0; lane < PACK; lane++) {
        vector_copy(n, points[lane], solver->x);
        solver_linearise(solver, 0);
        assert_true(solver_solve(solver, solver->at->residual, solver->step, 0));
        const double length = vector_largest(n, solver->step, 1);
        vector_add(n, -1, steps[lane], solver->step);
        if (!(vector_largest(n, solver->step, 1) < 1e-3 * length))
            fail_msg("%s: lane %d", problem->equations, lane);
    }

    /* Another lane, beside one that overflows and some that are idle. */
    double *huge = ARENA_NEW(arena, double, solver->size);
    huge[0] = 1e30;
    pack_steps(stepper, (const double *[PACK]){huge, points[PACK - 1]}, steps);
    assert_memory_equal(steps[1], steps[PACK - 1], sizeof(double) * (size_t)n);
    pack_stepper_free(stepper);
    packed_operator_free(packed);
    solver_free(solver);
    levels_release(levels);
}

static void each_lane_has_newtons_step_whatever_the_others_hold(void **state)
{
    for (int k = 0; k < LENGTH(CASES); k++)
        compare_steps(*state, &CASES[k]);
}

static void gradients_and_roots_are_not_packed(void **state)
{
    const char *const equations[] = {"-lap u + u*dx(u) = 1", "-lap u + sqrt(u) = 1"};
    for (int k = 0; k < LENGTH(equations); k++) {
        Levels *levels = make_levels(*state, 2, 1, 1, equations[k], NULL);
        assert_false(operator_can_be_packed(levels->operators[1]));
        levels_release(levels);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_lane_has_newtons_step_whatever_the_others_hold),
        cmocka_unit_test(gradients_and_roots_are_not_packed),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
