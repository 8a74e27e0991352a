"""Eigenvalues, modes, places, boundary integrals, ranges and special functions, against theory."""
import unittest
from math import cosh, pi, sqrt, tanh

from harness import Case, cbm

SINE = "domain [0, 1]; -u'' = (3*pi)^2*sin(3*pi*x); u = 0 on boundary; solve\n"
J0_ZERO, J1_ZERO = 2.404825557695773, 3.831705970207512


class Modes(Case):
    def test_a_string(self):
        script = "domain [0, pi]; -u'' = 3*u + sin(2*x); u = 0 on boundary; solve\n"
        self.assert_near(script + "for l in eigenvalues(1, 4) { print l }", [-2, 1, 6, 13], 1e-6)
        self.assert_near(script
                         + "for j in 1..3 { print norm(mode(1, j)), abs(integral(mode(1, j)*sin(j*x))) }",
                         [1, sqrt(pi / 2)] * 3)

    def test_a_drum_has_double_eigenvalues_with_orthogonal_modes(self):
        self.assert_near("domain disk; -lap u = 1; u = 0 on boundary; solve\n"
                         "for l in eigenvalues(1, 3) { print l }; print integral(mode(1, 2)*mode(1, 3))",
                         [J0_ZERO**2, J1_ZERO**2, J1_ZERO**2, 0], 2e-3)

    def test_the_parts_of_a_system(self):
        """The lowest mode is (1, 1) sin x."""
        script = "domain [0, pi]; -u'' = v/2 + 1; -v'' = u/2; u = 0 on boundary; v = 0 on boundary; solve\n"
        self.assert_near(script + "print eigenvalues(1)[1], norm(mode(1, 1, u)), norm(mode(1, 1, v))",
                         [0.5, sqrt(0.5), sqrt(0.5)])
        self.assertIn("a part for each unknown", cbm("-e", script + "print norm(mode(1, 1))").stderr)

    def test_high_ones_get_a_finer_mesh(self):
        self.assert_near("-u'' = 1; u = 0 on boundary; solve; print eigenvalues(1, 28)[28]/pi^2", [784], 1e-4)

    def test_under_a_drift_they_are_right_or_said_to_be_doubtful(self):
        """They are 1/(4 eps) + eps (n pi)^2."""
        script = "eps = {}; eps*u'' - u' = -1; u = 0 on boundary; solve; print eigenvalues(1, 2)[1]"
        self.assert_near(script.format(0.05), [5 + pi**2 / 20], 1e-4)
        for eps in 0.02, 0.01, 1e-3, 1e-4:
            run = cbm("-q", "-e", script.format(eps))
            if "may be far off" not in run.stderr and "did not converge" not in run.stderr:
                self.assertAlmostEqual(float(run.stdout) / (0.25 / eps + eps * pi**2), 1, delta=0.01)

    def test_frequencies(self):
        """The lowest pair is 1 +- 3i."""
        self.assert_near("domain [0, pi]; -u'' = 3*v + 1; -v'' = -3*u; u = 0 on boundary; v = 0 on boundary\n"
                         "solve; print eigenvalues(1)[2], frequencies(1)[2]", [1, 3])

    def test_they_are_those_that_show_prints(self):
        shown, listed = self.run_well("use bratu; solve; show 2; print \"@\", eigenvalues(2)",
                                      "-q").stdout.split("@")
        for value in listed.strip(" []\n").split(","):
            self.assertIn(f"{float(value):.2e}"[:3].replace(".", ""), shown.replace(".", ""))


class Places(Case):
    def test_zeros_and_extremes(self):
        self.assert_near(SINE
                         + "for z in zeros(u[1]) { print z }; print argmin(u[1]), count(zeros(u[1] + 2))",
                         [1 / 3, 2 / 3, 0.5, 0])

    def test_at_the_seam_of_a_period(self):
        for shift in 0, 1e-4, -1e-4:
            self.assert_near(f"domain [0, 2*pi]; periodic x; -u'' + u = sin(x - {shift}); solve\n"
                             "for z in zeros(u[1]) { print z }", sorted([shift % (2 * pi), pi + shift]))

    def test_in_the_plane(self):
        self.assert_near("domain square; -lap u = 1; u = 0 on boundary; solve\n"
                         "for c in argmax(x*(1 - x)^2*y*(1 - y) + 0*u[1]) { print c }", [1 / 3, 0.5], 1e-6)

    def test_in_a_list(self):
        self.assert_near("print argmax([3, 9, 4]), argmin([3, 9, 4])", [2, 1])


class UnknownDomain(Case):
    """u = x (L - x), so that u'(0) = L."""
    PROBLEM = "unknown L; domain [0, L]; -u'' = 2; u(0) = u(L) = 0; "

    def test_a_formula_with_no_field_lies_on_the_solutions_domain(self):
        self.assert_near(self.PROBLEM + "u'(0) = 3; solve; def g = x^2\n"
                         "print integral(1), max(x), integral(x*(L[1] - x)), g(2)", [3, 3, 4.5, 4])

    def test_with_several_solutions_it_must_say_which(self):
        script = self.PROBLEM + "u'(0)*(5 - L) = 6; solve; def g = x^2\n"
        self.assert_near(script + "for k in 1..2 { print integral(1)[k], (max(x/L))[k] }; print g(0.5)",
                         [2, 1, 3, 1, 0.25])
        self.assertIn("a domain of its own", cbm("-e", script + "print integral(1)").stderr)


class Jumps(Case):
    def test_integrals_over_a_part_of_an_interval(self):
        self.assert_near("-u'' = 1; u = 0 on boundary; solve; print integral(step(0.3 - x)*u[1]), "
                         "integral(step(u[1] - 0.08)), integral(abs(x - 0.3)), norm(floor(3*x))^2",
                         [0.018, 0.6, 0.29, 5 / 3], 1e-10)

    def test_in_the_plane_and_in_space(self):
        self.assert_near("domain square; -lap u = 1; u = 0 on boundary; solve\n"
                         "print integral(step(0.3 - x)), integral(step(0.7 - hypot(x, y)))",
                         [0.3, 0.49 * pi / 4], 2e-5)
        self.assert_near("domain cube; lap u = 0; u = 0 on boundary; solve level 1\n"
                         "print integral(step(0.3 - x))", [0.3], 1e-3)

    def test_a_coefficient_that_jumps_at_the_end(self):
        self.assert_near("def k = 1 + 9*mod(floor(4*x), 2); -(k*u')' = 0; u(0) = 0; u(1) = 1; solve\n"
                         "print u[1]'(1), max(k*u[1]')", [2 / 11, 20 / 11])


class BoundaryIntegrals(Case):
    def test_the_flux_through_a_side(self):
        """u = cosh(x)/cosh(1)."""
        self.assert_near("domain [0, 1] x [0, 2]; lap u = u; u = 1 on right; solve\n"
                         "print integral(dn(u[1]) on right), integral(u[1], left), "
                         "integral(u[1] on top, bottom)",
                         [2 * tanh(1), 2 / cosh(1), 2 * tanh(1)], 1e-4)

    def test_a_curved_boundary(self):
        self.assert_near("domain annulus(1, 2); lap u = 0; u = 0 on inner; u = log(2) on outer; solve\n"
                         "print integral(dn(u[1]) on inner), integral(u[1]/log(2) on outer)",
                         [-2 * pi, 4 * pi], 5e-5)


class Functions(Case):
    def test_ranges(self):
        self.assert_near("for p in 0..0.3 step 0.1 { print p }; for p in 1..0 by -0.4 { print p }\n"
                         "for p in linspace(1, 2, 3) { print p }", [0, 0.1, 0.2, 0.3, 1, 0.6, 0.2, 1, 1.5, 2],
                         1e-15)

    def test_powers_of_a_list(self):
        self.assert_near("for p in 10^linspace(-2, 0, 3) { print p }", [0.01, 0.1, 1], 1e-15)

    def test_mod_and_derivatives(self):
        self.assert_near("def f(w) = w^3; print mod(7, 3), mod(-1, 3), mod(5.5, -2), f'(2), f''(2)",
                         [1, 2, -0.5, 12, 12])

    def test_bessel_functions(self):
        """Zeros, and the two Wronskians."""
        self.assert_near(f"print besselj(0, {J0_ZERO}), besselj(1, -{J1_ZERO})\n"
                         "print besselj(1.3, 2)*bessely(0.3, 2) - besselj(0.3, 2)*bessely(1.3, 2)\n"
                         "print besseli(2, 4)*besselk(3, 4) + besseli(3, 4)*besselk(2, 4)",
                         [0, 0, 1 / pi, 0.25], 1e-11)
        self.assert_near("def j(w) = besselj(0, w); print j'(1) + besselj(1, 1)", [0], 1e-14)

    def test_format(self):
        printed = self.run_well('print format("%7.3f|%-4s|%03d|%.1e|%%", pi, "ab", 7, 1234)').stdout
        self.assertEqual(printed, "%7.3f|%-4s|%03d|%.1e|%%\n" % (pi, "ab", 7, 1234))

    def test_refusals(self):
        for script, cause in [("print 0..1 step 0", "a step cannot be 0"),
                              ("print linspace(0, 1, 2.5)", "whole"),
                              ('print format("%n", 1)', "%"), ('print format("%f %f", 1)', "takes 2 values"),
                              ("print mod(1, 0)", "mod"), (SINE + "print eigenvalues(2)", "no solution 2"),
                              (SINE + "print norm(mode(1, 0))", "1"),
                              (SINE + "print integral(u[1] on top)", "top")]:
            with self.subTest(script=script):
                run = cbm("-q", "-e", script)
                self.assertEqual(run.returncode, 1)
                self.assertIn(cause, run.stderr.splitlines()[0].partition("error:")[2])

    def test_names_of_earlier_scripts_keep_their_meaning(self):
        self.assert_near("mode = 2; by = 3; zeros = 4; step = 5; def mod(a, b) = a + b\n"
                         "print mode(3), mod(1, 2), zeros; for k in 1..2 by { print k }",
                         [6, 3, 4, 1, 2, 3, 4, 5, 6])


if __name__ == "__main__":
    unittest.main()
