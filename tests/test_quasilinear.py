"""Diffusion that depends on the solution, mixed derivatives and time derivatives."""
import math
import random

from harness import Case, cbm, work_in_empty_folder

HELD = "u(0) = u(1) = 0"


class DiffusionOfU(Case):
    def test_kirchhoffs_transform_keeps_the_solutions_and_their_indices(self):
        draw = random.Random(1)
        for _ in range(4):
            a, rate, source = draw.uniform(0.2, 2), draw.uniform(15, 120), draw.uniform(-2, 2)
            problem = f"a = {a}; def f = {rate}*(w - w^3) + {source}*x\n"
            rows = "; solve; for k in solutions {{ print {}, index(k) }}"
            with self.subTest(problem=problem):
                plain = self.numbers(f"{problem}-w'' = f; w(0) = w(1) = 0" + rows.format("w[k](0.3)"))
                typed = self.numbers(f"{problem}def w = u + a*u^3/3; -((1 + a*u^2)*u')' = f; {HELD}"
                                     + rows.format("u[k](0.3) + a*u[k](0.3)^3/3"))
                self.assertGreater(len(plain), 2)
                for ours, theirs in zip(sorted(zip(typed[::2], typed[1::2])),
                                        sorted(zip(plain[::2], plain[1::2])), strict=True):
                    self.assertAlmostEqual(ours[0], theirs[0], delta=1e-6)
                    self.assertEqual(ours[1], theirs[1])

    def test_both_catenoids(self):
        """Each is c cosh(x/c), and the narrower is unstable."""
        found = self.numbers("domain [-0.5, 0.5]; y*y'' = 1 + y'^2; y(-0.5) = y(0.5) = 1; solve\n"
                             "for k in solutions { print y[k](0), index(k) }")
        self.assertEqual(found[1::2], [1, 0])
        for c in found[::2]:
            self.assertAlmostEqual(c * math.cosh(0.5 / c), 1, delta=1e-7)

    def test_a_flux_at_an_end(self):
        self.assert_near("((1 + u)*u')' = 0; u(0) = 0; (1 + u(1))*u'(1) = 1.5; solve; print u[1](1)", [1])

    def test_the_fold_of_bratu_in_another_unknown(self):
        self.assert_near(f"-(exp(u)*u')' = a*exp(exp(u) - 1); {HELD}; diagram a from 1 to 4\n"
                         "print folds[1]", [3.513830719])

    def test_the_steps_of_the_method_and_a_workspace(self):
        """u + u^3/3 = 4 x (1 - x) 4/3 makes u = 1 in the middle."""
        work_in_empty_folder(self)
        self.assert_near(f"-((1 + u^2)*u')' = 32/3; {HELD}\n"
                         "for l in 1..5 { refine; candidates; filter; newton }\n"
                         'save "w.cbmw"; reset; load "w.cbmw"; print count(solutions), u[1](0.5)', [1, 1])

    def test_losing_ellipticity_is_said(self):
        self.assertIn("diffusion turns negative", cbm("-e", f"-((1 - u)*u')' = 10; {HELD}; solve").stdout)


class DiffusionOfTheGradient(Case):
    def test_an_arc_of_constant_curvature(self):
        for equation in ["u''/(1 + u'^2)^1.5 = 1", "(u'/sqrt(1 + u'^2))' = 1"]:
            self.assert_near(f"{equation}; {HELD}; solve; print u[1](0.5)", [math.sqrt(0.75) - 1])

    def test_a_slope_at_an_end(self):
        sine = math.sqrt(0.5)
        self.assert_near("(u'/sqrt(1 + u'^2))' = 1; u(0) = 0; u'(1) = 1; solve; print u[1](1)",
                         [math.sqrt(1 - (sine - 1)**2) - sine])

    def test_a_spherical_cap(self):
        self.assert_near("domain disk; div(grad u/sqrt(1 + abs(grad u)^2)) = 1; u = 0 on boundary; solve\n"
                         "print u[1](0, 0)", [math.sqrt(3) - 2], 1e-5)

    def test_the_three_laplacian(self):
        self.assert_near(f"-(abs(u')*u')' = 1; {HELD}; solve; print u[1](0.5)", [2 / 3 * 0.5**1.5])

    def test_a_factor_that_can_vanish_is_not_divided_out(self):
        """That would lose u = 0."""
        self.assert_refused(f"u'*u'' = u'; {HELD}", "a first derivative multiplies")


class Couplings(Case):
    def test_mixed_derivatives(self):
        self.assert_near("domain square; def w = sin(x + 2*y); u_xx + u_xy + u_yy = -7*w\n"
                         "u = w on boundary; solve; print u[1](0.3, 0.6)", [math.sin(1.5)], 1e-5)

    def test_cross_diffusion(self):
        self.assert_near("((1 + v)*u)'' = 2 + 6*x; v'' = 0; u(0) = v(0) = 0; u(1) = v(1) = 1; solve\n"
                         "print u[1](0.5), v[1](0.5)", [0.25, 0.5])

    def test_what_is_refused(self):
        square = "domain square; u = 0 on boundary; "
        self.assert_refused(square + "u_xx + 3*u_xy + u_yy = 1", "not elliptic")
        self.assert_refused(square + "u_xx + u_xy + u_yy = 1; dn(u) = 0 on top", "value must be fixed")
        self.assert_refused(square + "u_xx*u_yy - u_xy^2 = 1", "not linear in the second derivatives")


class Rates(Case):
    def test_steady_states(self):
        self.assert_near(f"u_t = u_xx + 15*u - u^3; {HELD}; solve; for k in solutions {{ print index(k) }}",
                         [1, 0, 0])

    def test_a_slow_inhibitor_makes_the_rest_state_oscillate(self):
        """The first mode has the trace 12 - pi^2 - (pi^2 + 1)/tau, and a positive determinant."""
        for tau, index in [(1, 0), (10, 2)]:
            self.assert_near(f"u_t = u'' + 12*u - v; {tau}*dt(v) = v'' + 100*u - v; {HELD}\n"
                             "v(0) = v(1) = 0; solve; print index(1)", [index])

    def test_what_is_refused(self):
        self.assert_refused(f"u_t = -u'' + u^3; {HELD}", "backward in time")
        self.assert_refused(f"u*u_t = u'' + 1; {HELD}", "constants only")
        self.assert_refused("du/dt = u", "domain t in")
