/* Roots of polynomials, and the linear solvers. */
#include "problems.h"

#include "linalg/chebyshev.h"
#include "linalg/companion_matrix.h"
#include "linalg/factorisation.h"
#include "linalg/vector.h"
#include "method/newton/solver.h"

#include <SuiteSparse_config.h>
#include <dlfcn.h>

static void assert_has_root(const double *real, const double *imaginary, int count, double x,
                            double y)
{
    for (int k = 0; k < count; k++)
        if (hypot(real[k] - x, imaginary[k] - y) <= 1e-10 * hypot(x, y))
            return;
    fail_msg("no root at %g + %g i", x, y);
}

static void companion_eigenvalues_are_the_roots(void **state)
{
    (void)state;
    double real[5];
    double imaginary[5];
    /* (x - 1)(x + 2)(x^2 + 9) */
    assert_int_equal(polynomial_roots((double[]){-18, 9, 7, 1, 1}, 4, real, imaginary), 4);
    assert_has_root(real, imaginary, 4, 1, 0);
    assert_has_root(real, imaginary, 4, -2, 0);
    assert_has_root(real, imaginary, 4, 0, 3);
    assert_has_root(real, imaginary, 4, 0, -3);
    /* (x - 1e6)(x - 2e6)(x - 3e6) */
    assert_int_equal(polynomial_roots((double[]){-6e18, 11e12, -6e6, 1}, 3, real, imaginary), 3);
    assert_has_root(real, imaginary, 3, 2e6, 0);
}

static void vanishing_leading_coefficients_lower_the_degree(void **state)
{
    (void)state;
    double real[3];
    double imaginary[3];
    assert_int_equal(polynomial_roots((double[]){6, -2, 0, 0}, 3, real, imaginary), 1);
    assert_has_root(real, imaginary, 1, 3, 0);
    assert_int_equal(polynomial_roots((double[]){6, 0, 0}, 2, real, imaginary), 0);
    assert_int_equal(polynomial_roots((double[]){NAN, 1, 1}, 2, real, imaginary), 0);
}

static void colleague_eigenvalues_are_the_roots(void **state)
{
    (void)state;
    enum { COUNT = 33 };
    double values[COUNT];
    double c[COUNT];
    double real[COUNT];
    double imaginary[COUNT];
    for (int k = 0; k < COUNT; k++)
        values[k] = sin(5 * chebyshev_point(k, COUNT) + 1);
    const int degree = chebyshev_fit(values, COUNT, 1e-13, c);
    assert_in_range(degree, 18, 26);
    assert_int_equal(chebyshev_roots(c, degree, real, imaginary), degree);
    for (int n = -1; n <= 1; n++)
        assert_has_root(real, imaginary, degree, (n * M_PI - 1) / 5, 0);
    assert_int_equal(chebyshev_roots((double[]){1, 4}, 1, real, imaginary), 1);
    assert_has_root(real, imaginary, 1, -0.25, 0);
}

/* Its first pivot is all but zero, whatever the order of elimination. */
static void a_tiny_pivot_falls_back_on_pivoting(void **state)
{
    (void)state;
    const double tiny = 1e-18;
    const Pattern full = {3, (int[]){0, 3, 6, 9}, (int[]){0, 1, 2, 0, 1, 2, 0, 1, 2}, false};
    const double values[] = {tiny, 1, 2, 1, tiny, 3, 2, 3, tiny};
    for (int symmetric = 0; symmetric < 2; symmetric++) {
        Analysis *analysis = analysis_create(&full, symmetric);
        Factors *factors = factors_create(analysis);
        double x[3] = {8, 10, 8};
        assert_true(factors_compute(factors, values) && factors_solve(factors, x, x));
        for (int k = 0; k < 3; k++)
            assert_close(x[k], k + 1, 1e-13, "solution");
        factors_free(factors);
        analysis_free(analysis);
    }
}

static void every_solver_inverts_the_jacobian(void **state)
{
    static const struct {
        int dimension, degree, level;
        bool direct;
        const char *equations;
    } cases[] = {{1, 1, 6, true, "-u'' = 100*u"},
                 {1, 2, 5, true, "-u'' + 3*u' = 100*u"},
                 {2, 1, 3, true, "-lap u = 100*u"},
                 {2, 1, 6, false, "-lap u = 100*u"},
                 {2, 2, 5, false, "-lap u + 3*dx(u) = 100*u"},
                 {2, 1, 6, false, "-lap u = 30*u + 1e6*v; -lap v = v - 1e-5*u"},
                 {2, 1, 4, true, "-lap u = 30*u + 1e6*v; -lap v = v - 1e-5*u"},
                 {2, 8, 2, true, "-lap u = 100*u"},
                 {2, 5, 3, true, "-lap u + 3*dx(u) = 100*u"},
                 {3, 3, 0, true, "-lap u + 3*dx(u) = 40*u"},
                 {3, 1, 3, false, "-lap u = 40*u"}};
    for (int c = 0; c < LENGTH(cases); c++) {
        Levels *levels = make_levels(*state, cases[c].dimension, cases[c].degree, cases[c].level,
                                     cases[c].equations, NULL);
        Solver *solver = solver_create(levels, cases[c].level, NULL);
        const int n = solver->op->free_count;
        vector_copy(n, random_vector(*state, n, 1), solver->x);
        solver_begin(solver, false);
        solver_linearise(solver, 0);
        assert_true(solver_solve(solver, solver->at->residual, solver->step, 1e-11));
        assert_int_equal(solver_is_direct(solver), cases[c].direct);
        vector_add(n, -1, solver->x, solver->step);
        assert_close(vector_largest(n, solver->step, 1), 0, 1e-8, cases[c].equations);
        solver_free(solver);
        levels_release(levels);
    }
}

/* With one side fixed, the eigenvalues are pi^2 ((j + 1/2)^2 + k^2), and 43 lie below 500. */
static void supernodes_tell_the_inertia(void **state)
{
    Levels *levels = make_levels(*state, 2, 8, 2, "-lap u = 500*u", NULL);
    Solver *solver = solver_create(levels, 2, NULL);
    solver_begin(solver, true);
    solver_linearise(solver, 0);
    assert_true(solver_solve(solver, random_vector(*state, solver->size, 1), solver->step, 0));
    assert_true(analysis_has_blocks(levels_analysis(levels, 2)));
    assert_int_equal(solver_negative_count(solver), 43);
    solver_free(solver);
    levels_release(levels);
}

#if SUITESPARSE_MAIN_VERSION < 7
static void *no_memory(size_t bytes)
{
    (void)bytes;
    return NULL;
}
#endif

static void umfpack_without_memory_says_so(void **state)
{
    (void)state;
#if SUITESPARSE_MAIN_VERSION < 7
    const Pattern pattern = {2, (int[]){0, 2, 4}, (int[]){0, 1, 0, 1}, true};
    void *symbolic = frontal_lu.analyse(&pattern);
    void *numeric = frontal_lu.create(&pattern, symbolic);
    assert_false(frontal_lu.factor(numeric, (double[]){1, 1, 1, 1}));
    assert_false(memory_ran_out());
    struct SuiteSparse_config_struct *config = dlsym(dlopen(NULL, RTLD_LAZY), "SuiteSparse_config");
    config->malloc_func = no_memory;
    assert_false(frontal_lu.factor(numeric, (double[]){2, 1, 1, 2}));
    config->malloc_func = malloc;
    assert_true(memory_ran_out());
    memory_reserve();
    frontal_lu.free_numeric(numeric);
    frontal_lu.free_symbolic(symbolic);
#else
    skip();
#endif
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(companion_eigenvalues_are_the_roots),
        cmocka_unit_test(vanishing_leading_coefficients_lower_the_degree),
        cmocka_unit_test(colleague_eigenvalues_are_the_roots),
        cmocka_unit_test(a_tiny_pivot_falls_back_on_pivoting),
        cmocka_unit_test(every_solver_inverts_the_jacobian),
        cmocka_unit_test(supernodes_tell_the_inertia),
        cmocka_unit_test(umfpack_without_memory_says_so),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
