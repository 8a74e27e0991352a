/* Arnoldi's method, against eigenvalues known in closed form. Each field is 0 at x = 1, and has no
 * flux elsewhere. */
#include "problems.h"

#include "method/stability/spectrum.h"

static Spectrum spectrum_at_zero(Arena *arena, int dimension, int level, const char *equations,
                                 int stable)
{
    Levels *levels = make_levels(arena, dimension, 1, level, equations, NULL);
    Solver *solver = solver_create(levels, level, NULL);
    const Spectrum spectrum =
        spectrum_compute(solver, &(SpectrumRequest){.stable = stable, .tolerance = 1e-9});
    solver_free(solver);
    levels_release(levels);
    assert_true(spectrum.converged);
    return spectrum;
}

/* Of -u'' for linear elements with a consistent mass matrix. */
static double discrete_eigenvalue(int k, int level)
{
    const double h = ldexp(1, -level);
    const double c = cos((k + 0.5) * M_PI * h);
    return 6 * (1 - c) / (h * h * (2 + c));
}

static void all_unstable_eigenvalues_come(void **state)
{
    enum { LEVEL = 8, UNSTABLE = 10 };
    Spectrum spectrum = spectrum_at_zero(*state, 1, LEVEL, "-u'' = 1000*u", 2);
    assert_int_equal(spectrum.count, UNSTABLE + 2);
    for (int k = 0; k < spectrum.count; k++)
        assert_close(spectrum.real[k], discrete_eigenvalue(k, LEVEL) - 1000, 1e-7, "eigenvalue");
    spectrum_free(&spectrum);
}

static void a_rotation_of_the_fields_gives_complex_pairs(void **state)
{
    enum { LEVEL = 6 };
    Spectrum spectrum =
        spectrum_at_zero(*state, 1, LEVEL, "-u'' = 10*u + 3*v; -v'' = 10*v - 3*u", 2);
    assert_int_equal(spectrum.count, 4);
    for (int k = 0; k < spectrum.count; k++) {
        assert_close(spectrum.real[k], discrete_eigenvalue(k / 2, LEVEL) - 10, 1e-7, "real part");
        assert_close(fabs(spectrum.imaginary[k]), 3, 1e-7, "imaginary part");
    }
    spectrum_free(&spectrum);
}

/* pi^2 (1/4 + j^2 + k^2): the mirror that swaps y and z makes the second a double one. */
static void a_double_eigenvalue_comes_twice(void **state)
{
    Spectrum spectrum = spectrum_at_zero(*state, 3, 2, "-lap u = 17*u", 1);
    assert_int_equal(spectrum.count, 4);
    assert_close(spectrum.real[1], spectrum.real[2], 1e-8, "the pair");
    assert_close(spectrum.real[1] + 17, 1.25 * M_PI * M_PI, 0.03, "its value");
    spectrum_free(&spectrum);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_unstable_eigenvalues_come),
        cmocka_unit_test(a_rotation_of_the_fields_gives_complex_pairs),
        cmocka_unit_test(a_double_eigenvalue_comes_twice),
    };
    return cmocka_run_group_tests(tests, arena_set_up, arena_tear_down);
}
