/* The operator's derivatives against differences, and the bordered solver against its equations. */
#include "problems.h"

#include "linalg/vector.h"
#include "method/newton/solver.h"
#include "operator/functions.h"

/* The parameter a stands everywhere that it can. */
static const struct {
    int dimension;
    const char *equations, *condition;
} PROBLEMS[] = {{1, "-u'' = x*u^5 - (u + x)*(u - a)", "dn(u) + a*u = 1"},
                {1, "-((a + x^2)*u')' + u*u' = u^2", "dn(u) + u^3 = a"},
                {1, "-a^2*u'' = abs(u)^(1 + a)*u + max(a - 1, 0)", "u = sin(a)"},
                {2, "-lap u + u^2 = s*sin(a*x)*sin(pi*y)", "u = a*y"},
                {2, "lap u + u^2*v - u = 0; 5*lap v + a*lap u + 1 - u^2*v = 0", "dn(u) = y*u^2"},
                {2, "-dx(dx(u)) - a*dy(dy(u)) = exp(x*u) + sin(a*u)", NULL},
                {3, "-lap u + dz(u)^2 = a*z*u^3", "dn(u) + y*u = 0"}};

static const double FROM = 0.5, TO = 2;

static Levels *with_input(Levels *fixed, int level)
{
    Error error;
    Levels *levels = levels_with_input(fixed, "a", FROM, TO, 0.1, &error);
    assert_non_null(levels);
    assert_true(levels_reach(levels, level, NULL, &error));
    return levels;
}

static double *residual_at(Arena *arena, Evaluation *at, const double *x)
{
    double *residual = ARENA_NEW(arena, double, at->op->free_count);
    evaluation_move(at, x);
    evaluation_residual(at);
    vector_copy(at->op->free_count, at->residual, residual);
    return residual;
}

/* Along a direction in which the input, if there is one, changes too. */
static void check_linearisation(Arena *arena, const Operator *op, const char *name)
{
    const double h = 1e-6;
    double *x = random_vector(arena, op->size + 1, 1);
    const double *direction = random_vector(arena, op->size, 2);
    double *change = ARENA_NEW(arena, double, op->size);
    vector_scale(op->free_count, 1 / scales_largest_unit(op->scales), x);
    x[op->free_count] = 0.8;
    Evaluation *at = evaluation_create(op);
    evaluation_move(at, x);
    evaluation_linearise(at, 0);
    sparse_multiply(&op->pattern, at->jacobian, direction, change);
    if (op->input_count > 0)
        vector_add(op->free_count, direction[op->free_count], at->slopes[0], change);
    vector_add(op->size, h, direction, x);
    const double *above = residual_at(arena, at, x);
    vector_add(op->size, -2 * h, direction, x);
    const double *below = residual_at(arena, at, x);
    for (int k = 0; k < op->free_count; k++)
        assert_close(change[k], (above[k] - below[k]) / (2 * h), 1e-6, name);
    evaluation_free(at);
}

static void derivatives_match_differences(void **state)
{
    for (int c = 0; c < 2 * LENGTH(PROBLEMS); c++) {
        const char *equations = PROBLEMS[c / 2].equations;
        Levels *fixed = make_levels(*state, PROBLEMS[c / 2].dimension, 1 + c % 2, 1, equations,
                                    PROBLEMS[c / 2].condition);
        Levels *varying = with_input(fixed, 1);
        check_linearisation(*state, fixed->operators[1], equations);
        check_linearisation(*state, varying->operators[1], equations);
        levels_release(varying);
        levels_release(fixed);
    }
}

/* The two may differ in their units and, slightly, in their quadrature. */
static void an_input_gives_the_equations_of_its_value(void **state)
{
    enum { LEVEL = 2 };
    const double t = 0.8;
    for (int c = 0; c < LENGTH(PROBLEMS); c++) {
        Error error;
        Levels *typed = make_levels(*state, PROBLEMS[c].dimension, 1, 0, PROBLEMS[c].equations,
                                    PROBLEMS[c].condition);
        Levels *both[2] = {levels_at_value(typed, "a", (1 - t) * FROM + t * TO, &error),
                           with_input(typed, LEVEL)};
        assert_true(levels_reach(both[0], LEVEL, NULL, &error));
        double *u = random_vector(*state, both[0]->operators[LEVEL]->value_count + 1, 3);
        u[both[0]->operators[LEVEL]->value_count] = t;
        double *x = ARENA_NEW(*state, double, both[1]->operators[LEVEL]->size);
        const double *residuals[2];
        for (int i = 0; i < 2; i++) {
            Evaluation *at = evaluation_create(both[i]->operators[LEVEL]);
            operator_restrict(at->op, u, x);
            residuals[i] = residual_at(*state, at, x);
            evaluation_free(at);
        }
        for (int k = 0; k < both[0]->operators[LEVEL]->free_count; k++)
            assert_close(residuals[1][k] * operator_unit(both[1]->operators[LEVEL], k),
                         residuals[0][k] * operator_unit(both[0]->operators[LEVEL], k), 1e-3,
                         PROBLEMS[c].equations);
        levels_release(both[0]);
        levels_release(both[1]);
        levels_release(typed);
    }
}

/* Level 3 is factored, and level 6 has a multigrid cycle. */
static void the_bordered_solver_meets_its_equations(void **state)
{
    for (int level = 3; level <= 6; level += 3) {
        Levels *fixed = make_levels(*state, 2, 1, 0, "-lap u = 30*a*u + a^2", "u = a");
        Levels *levels = with_input(fixed, level);
        Solver *solver = solver_create(levels, level, NULL);
        const int n = solver->op->free_count;
        double *normal = random_vector(*state, solver->size, 4);
        const double *wanted = random_vector(*state, solver->size, 5);
        double *b = ARENA_NEW(*state, double, solver->size);
        vector_scale(n, 1.0 / n, normal);
        normal[n + 1] = 0;
        solver->normals[0] = normal;
        solver_begin(solver, false);
        solver_linearise(solver, 0);
        sparse_multiply(&solver->op->pattern, solver->at->jacobian, wanted, b);
        vector_add(n, wanted[n], solver->at->slopes[0], b);
        b[n] = vector_dot(n + 1, normal, wanted);
        assert_true(solver_solve(solver, b, solver->step, 1e-12));
        assert_int_equal(solver_is_direct(solver), level == 3);
        for (int k = 0; k <= n; k++)
            assert_close(solver->step[k], wanted[k], 1e-8, "solution");
        solver_free(solver);
        levels_release(levels);
        levels_release(fixed);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derivatives_match_differences),
        cmocka_unit_test(an_input_gives_the_equations_of_its_value),
        cmocka_unit_test(the_bordered_solver_meets_its_equations),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
