"""Other orders, periodic conditions, unknown numbers, unbounded intervals, assumptions and materials."""
import csv
import json
import math
import random
from pathlib import Path

from harness import Case, cbm, work_in_empty_folder

ROOT = Path(__file__).resolve().parent.parent
HELD = "u(0) = u(1) = 0"
MODES = f"unknown mu; -u'' = mu*u; {HELD}; integral(u^2) = 1"


class Rewritings(Case):
    def assert_same_solutions(self, first, second, fewest):
        rows = []
        for script, measure in first, second:
            rows.append(sorted(self.numbers(f"{script}; solve; for k in solutions {{ print {measure} }}")))
        self.assertGreaterEqual(len(rows[0]), fewest)
        self.assertEqual(len(rows[0]), len(rows[1]), rows)
        for one, other in zip(*rows):
            self.assertAlmostEqual(one, other, delta=1e-6)

    def test_as_a_system_of_first_order(self):
        draw = random.Random(2)
        for _ in range(4):
            data = f"def f = {draw.uniform(15, 80)}*(u - u^3) + {draw.uniform(-2, 2)}*x; {HELD}"
            with self.subTest(data):
                self.assert_same_solutions((f"{data}; -u'' = f", "u[k](0.3)"),
                                           (f"{data}; u' = p; p' = -f", "u[k](0.3)"), 3)

    def test_a_beam_as_two_equations(self):
        draw = random.Random(3)
        for _ in range(3):
            data = f"def f = {draw.uniform(150, 2500)}*(u - u^3) + {draw.uniform(-9, 9)}*x; {HELD}"
            with self.subTest(data):
                self.assert_same_solutions((f"{data}; u'''' = f; u''(0) = u''(1) = 0", "u[k](0.3)"),
                                           (f"{data}; u'' = m; m'' = f; m(0) = m(1) = 0", "u[k](0.3)"), 3)

    def test_shifted_on_a_ring(self):
        draw = random.Random(4)
        for _ in range(4):
            ring = (f"domain [0, 2*pi]; periodic x; -u'' = {draw.uniform(0.5, 3)}*(u - u^3)"
                    f" + {draw.uniform(0.05, 0.3)}*cos(x - a) + {draw.uniform(0.02, 0.1)}*sin(2*(x - a))")
            with self.subTest(ring):
                self.assert_same_solutions((f"a = 0; {ring}", "u[k](1)"),
                                           (f"a = {draw.uniform(0, 5)}; {ring}", "u[k](1 + a)"), 3)


class Periodic(Case):
    def test_the_index_of_a_family_leaves_out_its_translation(self):
        """With n waves, 2n - 1 directions are unstable."""
        self.assert_near("domain [0, 2*pi]; u(0) = u(2*pi); u'(0) = u'(2*pi); -u'' = 5*(u - u^3); solve\n"
                         'for k in classes { print index(k), status(k) == "family" }',
                         [5, 0, 3, 1, 1, 1, 0, 0])

    def test_data_with_no_symmetry(self):
        self.assert_near("domain square; periodic x, y; def w = sin(2*pi*x + 1)*cos(2*pi*y + 0.3)\n"
                         "-lap u + u = (1 + 8*pi^2)*w; solve; print norm(u[1] - w)", [0], 1e-5)

    def test_data_that_vanish_at_the_coarse_nodes(self):
        self.assert_near("domain cube; periodic x, y, z; def w = sin(2*pi*x + 1)*sin(2*pi*z); element P2\n"
                         "-lap u + u = (1 + 8*pi^2)*w; solve level 2; print norm(u[1] - w)", [0], 0.03)

    def test_an_equation_of_first_order_has_no_drifting_ghosts(self):
        """A scalar flow is monotone, so only its equilibria are periodic."""
        run = self.run_well("u' = u^2 - 1; u(0) = u(1); solve; assert count(solutions) == 2")
        self.assertIn("Probably complete", run.stdout)


class Assumptions(Case):
    def test_no_image_breaks_one(self):
        """T -> -T with time reversed is a symmetry of the equation alone."""
        self.assert_near("unknown T; periodic x; y'' - T*(1 - y^2)*y' + T^2*y = 0; y(0) = 1\n"
                         "assume 1 < T < 8\n"
                         "solve; for k in solutions { print T[k] }", [6.66328686] * 2, 1e-6)

    def test_eigenvalues_go_up_to_their_limit(self):
        """The clamped disk's third has J2 I3 + I2 J3 = 0 at its fourth root."""
        self.assert_near(f"{MODES}; assume mu < 400; solve; print count(classes)", [6])
        self.assert_near("domain disk; unknown mu; lap^2 u = mu*u; u = 0 on boundary; dn(u) = 0 on boundary\n"
                         "integral(u^2) = 1; assume mu < 1300; solve; print mu[count(solutions)]",
                         [1216.408], 0.02)


class HigherOrders(Case):
    def test_the_index_of_a_high_mode(self):
        """A hinged beam's mode n has n - 1 below it, which are unstable at the rate n^4."""
        self.assert_near(f"unknown mu; u'''' = mu*u; {HELD}; u''(0) = u''(1) = 0; integral(u^2) = 1\n"
                         "assume 230000 < mu < 240000; solve; print mu[1]/pi^4, index(1)", [7**4, 6], 1e-4)

    def test_a_second_solution_far_above_the_data(self):
        """Chebyshev collocation gives it."""
        self.assert_near("u'''''' = exp(-x)*u^2; u(0) = u''(0) = u''''(0) = 1; u(1) = u''(1) = u''''(1) = e\n"
                         "solve; print u[1](0.5), u[2](0.5)", [math.exp(0.5), -1845.635647], 1e-5)


class Waves(Case):
    def test_an_unknown_period_does_not_collapse(self):
        """Every constant has the period 0. Van der Pol's cycle at a damping of 2 has 7.62987."""
        self.assert_near("unknown T; domain t in [0, T]; periodic t; y'' - 2*(1 - y^2)*y' + y = 0\n"
                         "y'(0) = 0; assume y(0) > 0.1; solve; print count(solutions), T[1]", [1, 7.62987],
                         1e-5)
        self.assert_near("unknown T; domain t in [0, T]; periodic t; y'' - (1 - y^2)*y' + y = 0; y'(0) = 0\n"
                         "assume y(0) > 0.1, T < 10; solve level 8; print count(solutions), T[1]",
                         [1, 6.6633], 2e-3)

    def test_an_oscillation_never_settles(self):
        run = self.run_well("domain [0, inf]; u'' + u = 0; u(0) = 1; u(inf) = 0; solve")
        self.assertIn("cannot meet the conditions at infinity", run.stdout)

    def test_a_front_is_listed_for_each_crossing_of_its_phase_condition(self):
        """Shooting in the phase plane gives four speeds, of which two cross 0.5 three times."""
        self.assert_near("domain [-inf, inf]; unknown c; u'' + c*u' + u*(1 - u^2)*(u^2 - 0.2) = 0\n"
                         "u(-inf) = 1; u(inf) = 0; u(0) = 0.5; assume c > 0.03; solve; total = 0\n"
                         "for k in solutions { total = total + c[k] }; print count(solutions), total",
                         [8, 0.23094 + 0.0811985 + 3 * (0.0486958 + 0.0347545)], 1e-5)


class Uniqueness(Case):
    def test_it_is_claimed_just_where_the_equation_is_monotone(self):
        for script, is_monotone in [("u'' = 20*sinh(20*u); u(0) = 0; u(1) = 1", True),
                                    ("domain square; -lap u + (1 + x)*u^3 = 10; u = 0 on boundary", True),
                                    (f"-u'' + (x - 0.001)*u^3 = 1; {HELD}", False),
                                    (f"-u'' + u^3 - u = 1; {HELD}", False),
                                    (f"-u'' + u^3 + u*u' = 1; {HELD}", False),
                                    ("-u'' + u^5 = 1; u(0) = 0; u'(1) = u(1)^2", False)]:
            with self.subTest(script):
                self.assertEqual("monotone" in self.run_well(script + "; solve").stdout, is_monotone)


class Nonlocal(Case):
    def test_a_second_solution_far_above_the_first(self):
        """u = A x (1 - x)/2, with A = 1 + A^2/12."""
        self.assert_near(f"-u'' = 1 + integral(u'^2); {HELD}; solve\n"
                         "for k in solutions { print 8*max(u[k]) }", [6 - 24 ** 0.5, 6 + 24 ** 0.5])

    def test_a_damped_oscillator_is_not_called_endless(self):
        run = self.run_well("domain t in [0, 2*pi/1.6]; periodic t; y'' + 0.1*y' + y + y^3 = 0.5*cos(1.6*t)\n"
                            "solve; assert count(solutions) == 3")
        self.assertNotIn("keep appearing", run.stdout)


class LostInRounding(Case):
    def test_a_diffusion_that_fades_makes_no_solution(self):
        """w = exp(u) has -w'' = w^2, with two solutions."""
        self.assert_near(f"u_t = (exp(u)*u_x)_x + exp(2*u); {HELD}; solve; print count(solutions)", [2])

    def test_nor_does_a_reaction_that_fades(self):
        """With no flux, the integral of f must vanish."""
        for f, count in ("exp(u)", 0), ("-exp(u)", 0), ("u^2", 1), ("u*exp(-u^2)", 1):
            self.assert_near(f"u'' = {f}; u'(0) = u'(1) = 0; solve; print count(solutions)", [count])

    def test_a_faint_reaction_against_a_leaking_end_does(self):
        self.assert_near("-u'' = 1e-6*exp(u); u'(0) = 0; u'(1) = -u(1); solve; print 1e6*u[1](1)", [1], 1e-5)


class Diagrams(Case):
    def test_a_positive_branch_ends_on_zero(self):
        for f in "u - u^3", "u - u^2":
            self.assert_near(f"-u'' = a*({f}); {HELD}; assume u > 0; diagram a from 1 to 50\n"
                             "print branchpoints[1]; take a = 45; print count(solutions)", [math.pi ** 2, 1],
                             1e-6)

    def test_a_branch_ends_where_its_assumption_fails(self):
        """Bratu's solutions have the height 2 log cosh t at a = 8 t^2/cosh(t)^2."""
        for bound, end in ("2", r"2\.97\d*"), ("a", r"2\.46\d*"):
            run = self.run_well(f"-u'' = a*exp(u); {HELD}; assume u < {bound}; diagram a from 0.5 to 4")
            self.assertRegex(run.stdout, end + " assumption")

    def test_the_length_as_the_parameter(self):
        self.assert_near("L = 1; domain [0, L]; -u'' = exp(u); u(0) = u(L) = 0; diagram L from 1 to 2\n"
                         "print folds[1]^2", [3.513830719])

    def test_a_family_on_a_ring(self):
        self.assert_near("domain [0, 2*pi]; periodic x; -u'' = a*u - u^3; diagram a from 0.5 to 5\n"
                         "print branchpoints[1], branchpoints[2]; take a = 4.5; print count(solutions)",
                         [1, 4, 5], 1e-6)

    def test_on_a_half_line(self):
        """The flow over a shrinking sheet has the wall shear (S +- sqrt(S^2 - 4))/2. One tail is long."""
        work_in_empty_folder(self)
        self.assert_near("domain [0, inf]; f''' + f*f'' - f'^2 = 0; f(0) = S; f'(0) = -1; f'(inf) = 0\n"
                         'diagram S from 1.5 to 3; save "d.cbmw"; load "d.cbmw"; take S = 3\n'
                         "assert abs(folds[1] - 2) < 1e-7\n"
                         "for k in solutions { print f[k]''(0) }", [1.5 - 1.25 ** 0.5, 1.5 + 1.25 ** 0.5])
        self.assert_near("use falkner_skan; diagram beta from -0.25 to -0.05; print folds[1]", [-0.1988377])

    def test_a_fold_beside_a_stream_at_infinity(self):
        """Merkin's mixed convection, whose fold is at -1.354108."""
        self.assert_near("domain [0, inf]; f''' + f*f'' = 0; f(0) = 0; f'(0) = 1 + eps; f'(inf) = 1\n"
                         "diagram eps from -1.5 to -1.1; print folds[1]", [-1.354108], 1e-6)

    def test_a_branch_ends_where_its_slope_becomes_infinite(self):
        """A circular arc of curvature H spans the interval only up to H = 1."""
        run = self.run_well("domain [-1, 1]; -(u'/sqrt(1 + u'^2))' = H; u(-1) = u(1) = 0\n"
                            "diagram H from 0.9 to 1.2")
        self.assertRegex(run.stdout, r"(0\.999|1\.000)\d* mesh too coarse")

    def test_no_false_event_next_to_a_pole(self):
        """The solutions of this capacitor are known in closed form, and make one curve."""
        self.assert_near("domain [-1, 1]; u'' = a/((1 + u)^2*(1 + integral(1/(1 + u)))^2); u(-1) = u(1) = 0\n"
                         "diagram a from 0.1 to 6; print folds[1], count(branchpoints)", [5.6483745275, 0])

    def test_no_index_without_dynamics(self):
        run = self.run_well(f"u''' = a*exp(u); {HELD}; u'(1) = 0; diagram a from 1 to 30")
        self.assertRegex(run.stdout, r" 2 +- +-\n.*fold on branch 1\n")


class WithTheRest(Case):
    def setUp(self):
        work_in_empty_folder(self)

    def test_workspaces_come_back_whole(self):
        for problem in (f"{MODES}; assume u > 0", "use falkner_skan", "use buckled_beam",
                        "domain [0, 2*pi]; periodic x; -u'' = 5*(u - u^3)",
                        "unknown L; domain [0, L]; u'' = 1; u(0) = 1; u(L) = u'(L) = 0"):
            with self.subTest(problem):
                again = "show; list; refine; newton; list"
                self.assertEqual(self.run_well(f'{problem}; solve; save "w.cbmw"; {again}', "-q").stdout,
                                 self.run_well(f'load "w.cbmw"; {again}', "-q").stdout)

    def test_exports_hold_the_numbers(self):
        self.run_well(f'{MODES}; assume u > 0; solve; export "u.csv"; export "u.json"')
        row = next(csv.DictReader(Path("u.csv").read_text().splitlines()))
        self.assertAlmostEqual(float(row["mu[1]"]), math.pi ** 2, delta=1e-6)
        solution = json.loads(Path("u.json").read_text())["solutions"][0]
        self.assertAlmostEqual(solution["numbers"]["mu"], math.pi ** 2, delta=1e-6)

    def test_a_guess_of_a_number(self):
        self.assert_near(f"{MODES}; for l in 1..7 {{ refine }}; guess u = sin(2*pi*x), mu = 40; newton\n"
                         "print mu[1]", [4 * math.pi ** 2], 0.01)

    def test_the_steps_of_the_method_on_a_beam(self):
        self.assert_near(f"u'''' = 384; {HELD}; u'(0) = u'(1) = 0\n"
                         "for l in 1..7 { refine; candidates; filter; newton }; print u[1](0.5)", [1], 1e-3)

    def test_each_kind_is_drawn(self):
        for problem in ("domain [0, inf]; u'' = u; u(0) = 1; u(inf) = 0", "use gross_pitaevskii",
                        "use buckled_beam",
                        "unknown L; domain [0, L]; u'' = 1; u(0) = 1; u(L) = u'(L) = 0"):
            with self.subTest(problem):
                self.assertGreater(len(self.run_well(f"{problem}; solve; plot", "-q").stdout.splitlines()),
                                   10)

    def test_notation(self):
        self.assert_near("_x = 3; print (1 + 1)_x", [6])
        self.assert_near(r"domain [0, \infty]; u'' = u; u(0) = 1; u(∞) = 0; solve; print u[1](1)",
                         [math.exp(-1)])
        self.assert_near("domain disk; ∇⁴u = 64; u = 0 on boundary; dn(u) = 0 on boundary; solve\n"
                         "print max(u[1])",
                         [1], 1e-4)


class Refusals(Case):
    def test_each_names_its_cause(self):
        square = "domain square; u = 0 on boundary"
        for script, cause in [
                (f"u'''' = 1; {HELD}; u'(0) = 0", "3 given, and a problem of order 4 needs 4"),
                (f"u''' = 1; {HELD}; u'(0) = u'(1) = 0", "too many conditions: 4 given"),
                (f"unknown c; -u'' = c*u + 1; {HELD}", "each unknown number needs a condition"),
                ("domain [0, 1]; periodic x; -u'' + u = sin(3*x)", "not periodic in x"),
                (f"{square}; u_xx + 3*u_xy + u_yy = u^2", "not elliptic"),
                (f'{square}; -lap u = inside("copper")', "Gmsh"),
                (f'domain "{ROOT}/examples/bracket.msh"; u = 0 on boundary; -lap u = inside("tin")', "tin"),
                ("domain polygon((0,0), (2,0), (2,1), (1,1), (1,2), (0,2)); lap^2 u = 1\n"
                 "u = 0 on boundary; lap u = 0 on boundary", "re-entrant corner at (1, 1)")]:
            with self.subTest(script):
                self.assert_refused(script, cause)

    def test_a_continuum_is_no_cloud(self):
        """Every multiple of the first mode solves it."""
        run = cbm("-e", f"unknown mu; -u'' = mu*u; {HELD}; u'(0) + u'(1) = 0; assume mu < 20, u > 0; solve\n"
                  "assert count(solutions) <= 2")
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        self.assertIn("not isolated", run.stdout)

    def test_nor_are_antiperiodic_translates(self):
        run = self.run_well("-u'' = 20*(u - u^3); u(0) = -u(1); u'(0) = -u'(1); solve\n"
                            "assert count(solutions) == 2")
        self.assertIn("not isolated", run.stdout)

    def test_nor_is_an_equilibrium_of_any_period(self):
        """Each cycle passes the given value twice."""
        for system in ("u' = T*(0.08*v + u^2*v - u); v' = T*(0.6 - 0.08*v - u^2*v); u(0) = 0.6",
                       "u' = T*v; v' = T*((1 - u^2)*v - u); v(0) = 0"):
            run = self.run_well(f"unknown T; periodic x; {system}; assume 1 < T < 12; solve\n"
                                "assert count(solutions) == 3")
            self.assertIn("not isolated", run.stdout)

    def test_nor_is_a_double_eigenvalue(self):
        run = self.run_well("domain [0, 2] x [0, 1]; unknown mu; -lap u = mu*u; u = 0 on boundary\n"
                            "integral(u^2) = 1; assume 45 < mu < 55; solve; assert count(solutions) == 1")
        self.assertIn("not isolated", run.stdout)

    def test_numbers_that_only_occur_together(self):
        run = self.run_well(f"unknown a, b; u'' + (a + b)*exp(u) = 0; {HELD}; u'(0) = 1; u(0.5) = 0.3; solve")
        self.assertIn("Jacobian was singular", run.stdout)
        self.assertNotIn("there is none", run.stdout)
