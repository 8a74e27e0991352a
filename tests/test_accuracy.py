"""High degrees and adapted meshes, against exact solutions."""
import json
import math
import random
import unittest
from pathlib import Path

from harness import Case, cbm, work_in_empty_folder

BRATU = "-u'' = exp(u); u(0) = u(1) = 0\n"
# Each has its parts of the boundary, with the derivative of w along the outer normal of each.
DOMAINS = {
    "[0, 1]": {"left": "-dx(w)", "right": "dx(w)"},
    "[0, 1] x [0, 1.5]": {"left": "-dx(w)", "right": "dx(w)", "bottom": "-dy(w)", "top": "dy(w)"},
    "disk": {"boundary": "x*dx(w) + y*dy(w)"},
    "annulus(0.5, 1)": {"inner": "-2*(x*dx(w) + y*dy(w))", "outer": "x*dx(w) + y*dy(w)"},
    "polygon((0, 0), (1, 0), (0, 1))":
        {"side1": "-dy(w)", "side2": "(dx(w) + dy(w))/sqrt(2)", "side3": "-dx(w)"},
    "cube": {"left": "-dx(w)", "right": "dx(w)", "front": None, "back": None, "bottom": None, "top": None}}


def manufactured(draw, domain):
    """A problem whose one solution is w, with a random condition on each part."""
    axes = "xyz"[:1 if domain == "[0, 1]" else 3 if domain == "cube" else 2]
    phase = " + ".join(f"{draw.uniform(1, 2.5):.3f}*{axis}" for axis in axes)
    lines = [f"domain {domain}",
             f"def w = {draw.uniform(-1, 1):.3f} + sin({phase} + {draw.uniform(0, 6):.3f})",
             "-lap u + u + u^3 = -lap(w) + w + w^3"]
    for part, normal in DOMAINS[domain].items():
        kinds = ["u = w"] + ([f"dn(u) = {normal}", f"dn(u) + u = {normal} + w"] if normal else [])
        lines.append(f"{draw.choice(kinds)} on {part}")
    return "\n".join(lines) + "\n"


class Manufactured(Case):
    def test_order_is_one_above_the_degree(self):
        draw = random.Random(1)
        for domain in DOMAINS:
            for degree in {"[0, 1]": range(1, 9), "cube": [3]}.get(domain) or draw.sample(range(2, 7), 2):
                level = 0 if domain == "cube" or degree > 6 else 1
                script = (manufactured(draw, domain) + f"element P{degree}\n" + "refine\n" * level
                          + "guess u = w; newton; print norm(u[1] - w); refine; newton; print norm(u[1] - w)")
                with self.subTest(script=script):
                    coarse, fine = self.numbers(script)
                    self.assertGreater(math.log2(coarse / fine), degree + 0.5)

    def test_the_error_is_honest_and_as_small_as_asked(self):
        draw = random.Random(2)
        for domain in DOMAINS:
            for digits in {"[0, 1]": (3, 7, 11), "cube": [3]}.get(domain) or (3, draw.randint(5, 7)):
                element = f"element P{draw.randint(1, 3)}\n" if digits == 3 and domain != "cube" else ""
                script = (manufactured(draw, domain) + element
                          + f"solve accuracy 1e-{digits}\n"
                          "print count(solutions), error(1), norm(u[1] - w)/norm(w)")
                with self.subTest(script=script):
                    count, estimate, true = self.numbers(script)
                    self.assertEqual(count, 1)
                    self.assertLessEqual(estimate, 10**-digits)
                    self.assertLess(true, 10 * estimate)
                    self.assertLess(estimate, (100 if domain == "cube" else 30) * true + 1e-13)

    def test_the_error_of_p2_at_a_ridge_and_near_a_parabola(self):
        """A mesh that is fine already gets P2, whose error must be guessed from that of P1."""
        work_in_empty_folder(self)
        n = 120
        nodes = [f"{j * (n + 1) + i + 1} {i / n} {j / n} 0" for j in range(n + 1) for i in range(n + 1)]
        corners = [j * (n + 1) + i + 1 for j in range(n) for i in range(n)]
        cells = [cell for a in corners for cell in ((a, a + 1, a + n + 2), (a, a + n + 2, a + n + 1))]
        lines = [f"{k + 1} 2 0 {a} {b} {c}" for k, (a, b, c) in enumerate(cells)]
        Path("fine.msh").write_text("\n".join(
            ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", str(len(nodes)), *nodes, "$EndNodes",
             "$Elements", str(len(lines)), *lines, "$EndElements", ""]))
        for w in "sin(pi*x)", "x*(1 - x) + 0.01*sin(2*x + y)":
            estimate, true = self.numbers(f'domain "fine.msh"; def w = {w}; -lap u = -lap w\n'
                                          "u = w on boundary; solve; print error(1), norm(u[1] - w)/norm(w)")
            self.assertLess(abs(math.log10(estimate / true)), 1, w)

    def test_an_event_at_a_corner_is_as_accurate_as_stated(self):
        """The first eigenvalue of the L is that of Fox, Henrici and Moler."""
        (value,) = self.numbers("domain polygon((-1,-1), (0,-1), (0,0), (1,0), (1,1), (-1,1))\n"
                                "-lap u = a*u - u^3; u = 0 on boundary; diagram a from 8 to 11\n"
                                "print branchpoints[1]")
        self.assertLess(abs(value / 9.6397238440219 - 1), 1e-5)


class Adapting(Case):
    def test_a_pole_at_zero_leaves_no_energy(self):
        self.assert_refused("y'' = -1/y^3; y(0) = y(1) = 1; solve; print energy(1)", "no pole")

    def test_eleven_digits_of_bratus_slopes(self):
        """The slope at 0 is t tanh(t/4), where t = sqrt(2) cosh(t/4)."""
        slopes = []
        for t in 1.5, 11:
            for _ in range(20):
                t -= (t - 2**0.5 * math.cosh(t / 4)) / (1 - 2**0.5 * math.sinh(t / 4) / 4)
            slopes.append(t * math.tanh(t / 4))
        self.assert_near(BRATU + "solve accuracy 1e-12; print u[1]'(0), u[2]'(0)", slopes, 1e-10)

    def test_a_boundary_layer(self):
        self.assert_near("1e-6*u'' + u' = 1; u(0) = u(1) = 0; solve\n"
                         'assert status(1) == "confirmed"; print u[1](1e-6), u[1](0.5)',
                         [1e-6 - 1 + math.exp(-1), -0.5], 1e-7)

    def test_a_corner_layer_at_a_vertex(self):
        """The outer solution is |x|."""
        self.assert_near("1e-9*u'' + x*u' - u = 0; u(-1) = u(1) = 1; solve; print u[1](0)",
                         [math.sqrt(2e-9 / math.pi)], 1e-6)

    def test_a_corner_layer_that_the_slope_makes(self):
        self.assert_near("1e-5*u'' + u'^2 = 1; u(0) = 0.745; u(1) = 0.255; solve; print u[1](0.745)",
                         [1e-5 * math.log(2)], 1e-7)

    def test_a_solution_that_is_odd_in_every_cell(self):
        found = self.numbers("def w = cos(4*pi*x); -u'' = 16*pi^2*w; u(0) = u(1) = 1; solve accuracy 1e-10\n"
                             "print norm(u[1] - w)/norm(w), error(1)")
        self.assertLess(found[0], min(1e-9, 10 * found[1]))

    def test_a_shock_whose_place_is_not_known(self):
        """Outside it u is x - 1 or x + 0.5, and it stands where those are opposite."""
        for width in "1e-4", "1e-6":
            self.assert_near(f"{width}*u'' + u*u' - u = 0; u(0) = -1; u(1) = 1.5; solve\n"
                             "print count(solutions), u[1](0.24), u[1](0.26)", [1, -0.76, 0.76], 1e-6)

    def test_a_solution_next_to_a_pole(self):
        """With m = 1 - max(u), the first integral gives sqrt(c/2) as the root below."""
        for c in 0.01, 0.0003:
            gaps = self.numbers(f"-u'' = {c}/(1 - u)^2; u(0) = u(1) = 0; solve\n"
                                "for k in solutions { print 1 - max(u[k]) }")
            self.assertEqual(len(gaps), 2)
            for m in gaps:
                root = m**0.5 * ((1 - m)**0.5 + m * math.acosh(m**-0.5))
                self.assertAlmostEqual(root / (c / 2)**0.5, 1, delta=1e-3)

    def test_two_solutions_beside_a_tall_layer(self):
        """From the minimum -m, the first integral gives x as that of 1/sqrt(u^2 - u m + m^2) over
        t = sqrt(u + m) = sinh(s)."""
        count, m = self.numbers("u'' = 6*u^2; u(0) = 1e6; u(1) = 1; solve\n"
                                "print count(solutions), -min(u[2])")
        length = 0
        for end in 1e6, 1:
            step = math.asinh(math.sqrt(end + m)) / 10000
            for s in (step * (k + 0.5) for k in range(10000)):
                u = math.sinh(s)**2 - m
                length += step * math.cosh(s) / math.sqrt(u * u - u * m + m * m)
        self.assertEqual(count, 2)
        self.assertAlmostEqual(length, 1, delta=1e-4)

    def test_a_coefficient_that_is_singular_at_an_end(self):
        """A vortex has the slope 0.5831895 at its centre, which a wall so far off hardly changes."""
        run = self.run_well("domain r in [0, 20]; y'' + y'/r - y/r^2 + (1 - y^2)*y = 0\n"
                            "y(0) = 0; y(20) = 1; solve\n"
                            "keep min(y) >= 0; for k in solutions { print y[k]'(0) }", "-q")
        self.assertAlmostEqual(float(run.stdout), 0.5831895, delta=2e-6)
        self.assertNotIn("warning", run.stderr)

    def test_a_source_too_singular_for_any_cell(self):
        for power in 0.1, 0.3:
            estimate, true = self.numbers(f"def w = (x^{power} - x)/{power * (1 - power)}\n"
                                          f"-u'' = x^({power} - 2)\n"
                                          "u(0) = u(1) = 0; solve; print error(1), norm(u[1] - w)/norm(w)")
            self.assertLess(true, 10 * estimate)

    def test_short_waves_are_no_resonance(self):
        for k in 700, 1000, 2000:
            self.assert_near(f"-u'' = {k}^2*(u + 1); u(0) = u(1) = 0; solve; print u[1](0.5)",
                             [1 / math.cos(k / 2) - 1], 1e-6)
        self.assertIn("there is no solution",
                      self.run_well("-u'' = (101*pi)^2*(u + 1); u(0) = u(1) = 0; solve").stdout)

    def test_a_jump_between_vertices(self):
        self.assert_near("-u'' = step(x - 0.3); u'(0) = u(1) = 0; solve accuracy 1e-7; print u[1](0)",
                         [0.245], 1e-6)

    def test_a_jump_beside_a_vertex(self):
        """No quadrature point lies between the two."""
        for c in [0.501, 0.5000001, 0.2499, 0.7]:
            with self.subTest(c=c):
                ending = "; solve accuracy 1e-11; print u[1](0.2)"
                self.assert_near(f"-((1 + 9*step(x - {c}))*u')' = 0; u(0) = 0; u(1) = 1" + ending,
                                 [0.2 / (c + (1 - c) / 10)], 1e-10)
                self.assert_near(f"-u'' = step(x - {c}); u(0) = u(1) = 0" + ending, [0.1 * (1 - c)**2], 1e-11)

    def test_a_jump_beside_an_edge_counts_in_the_error(self):
        c = 0.50001
        value, error = self.numbers(
            f"domain square; -div((1 + 9*step(x - {c}))*grad u) = 0; dn(u) = 0 on top, bottom\n"
            "u = 0 on left; u = 1 on right; solve accuracy 1e-4; print u[1](0.5, 0.5), error(1)")
        self.assertLess(abs(value - 0.5 / (c + (1 - c) / 10)), 10 * error)

    def test_spikes_that_slide_are_not_confirmed(self):
        """The phase plane has only zero, and half a spike at the free end."""
        table = self.run_well("0.01^2*u'' - u + u^2 = 0; u'(0) = 0; u(1) = 0; solve").stdout
        self.assertEqual(table.count(" confirmed"), 2)

    def test_a_source_that_only_the_adapted_mesh_sees(self):
        run = self.run_well("-u'' = 1e6*exp(-((x - 0.3123)/1e-6)^2); u(0) = u(1) = 0; solve; print max(u[1])")
        self.assertNotIn("too coarse", run.stdout)
        peak = math.sqrt(math.pi) * 0.3123 * (1 - 0.3123)
        self.assertAlmostEqual(float(run.stdout.split()[-1]), peak, delta=1e-5)

    def test_a_narrow_source_that_changes_little(self):
        """It adds its integral times Green's function, which is 0.3*0.5 at the middle."""
        self.assert_near("-u'' = 1 + 3*exp(-1e6*(x - 0.3)^2); u(0) = u(1) = 0; solve; print u[1](0.5)",
                         [0.125 + 3e-3 * math.sqrt(math.pi) * 0.15], 1e-8)

    def test_a_reentrant_corner(self):
        self.assert_near("domain polygon((-1,-1), (0,-1), (0,0), (1,0), (1,1), (-1,1))\n"
                         "-lap u = 1; u = 0 on boundary\n"
                         "solve accuracy 1e-6; print integral(u[1])", [0.214075804], 1e-6)

    def test_the_error_that_spreads_from_a_crack(self):
        estimate, true = self.numbers(
            "domain polygon((-1, 0), (0, 0), (1, 0), (1, 1), (-1, 1)); def w = sqrt((hypot(x, y) - x)/2)\n"
            "lap u = 0; u = w on side2, side3, side4, side5; solve; print error(1), norm(u[1] - w)/norm(w)")
        self.assertLess(abs(math.log(estimate / true)), math.log(3))

    def test_a_jump_through_quadrature_points_makes_no_second_solution(self):
        self.assert_near("domain [-1, 1]^2; div((1 + 9*step(x*y))*grad u) = 0; u = x + y on boundary\n"
                         "solve effort 0.2; print count(solutions)", [1])

    def test_the_digits_of_a_cusp(self):
        """The solution is 1 - r."""
        table = self.run_well("domain disk; -lap u = 1/hypot(x, y); u = 0 on boundary; solve").stdout
        self.assertRegex(table, r"\n +1 +0 +0 +1 +0\.7236")

    def test_linear_elements_reach_nine_digits(self):
        self.assertLess(self.numbers(BRATU + "element P1; solve accuracy 1e-9; print error(2)")[0], 1e-9)

    def test_a_radial_solution_on_a_wide_annulus_is_no_family(self):
        text = self.run_well("domain annulus(1, 100); -lap u + u^3/1000 = 0; u = 1 on boundary; solve").stdout
        self.assertRegex(text, r"(?m)^1 solution .*\n.*\n.* confirmed$")

    def test_the_adapted_mesh_keeps_the_classes(self):
        """The values are from Chebyshev collocation."""
        self.assert_near("domain square; -lap u + u^2 = 1600*sin(pi*x)*sin(pi*y); u = 0 on boundary\n"
                         "solve accuracy 1e-6; print count(solutions)\n"
                         "for k in classes { print u[k](0.5, 0.5) }",
                         [10, 33.28449586, -89.7400326, -8.430796163, 11.76625063], 1e-4)

    def test_solutions_just_past_a_bifurcation(self):
        """Two classes of four branch off at 5 pi^2 = 49.348."""
        self.assert_near("domain square; -lap u = 49.5*(u - u^3); u = 0 on boundary; solve\n"
                         "print count(solutions), count(classes)", [11, 4], 0)

    def test_the_levels_of_the_search_are_saved(self):
        """At 7 there is no solution, so nothing is adapted."""
        onward = "; print nodes; c = 4; guess u = 0; newton; print max(u[solutions[1]])"
        for c, look in (5, "; convergence" + onward), (7, onward):
            before = self.run_well(f"domain square; c = {c}; -lap u = c*exp(u); u = 0 on boundary; solve\n"
                                   'save "search.cbmw"' + look, "-q").stdout
            self.assertEqual(self.run_well('load "search.cbmw"' + look, "-q").stdout, before)

    def test_a_solution_of_one_sign_has_no_ripple_of_the_other(self):
        self.assert_near("domain square; -lap u + u^2 = 1600*sin(pi*x)*sin(pi*y); u = 0 on boundary; solve\n"
                         "print min(u[1]), max(u[2]); keep min(u) >= 0 or max(u) <= 0\n"
                         "print count(solutions)", [0, 0, 2], 0)

    def test_the_higher_of_two_peaks(self):
        self.assert_near("def w = sin(7*x) + 1e-4*x; domain [0, 1.5]; u'' = w''; u = w on boundary\n"
                         "solve accuracy 1e-6; print max(u[1])", [1 + 1e-4 * 5 * math.pi / 14], 1e-6)

    def test_the_table_drops_doubtful_digits(self):
        """The upper solution's maximum is 4.09147, and level 5 has 4.096."""
        self.assertRegex(self.run_well(BRATU + "solve level 5").stdout, r" 2 +1 +0 +4\.(09|1) +2\.76 ")

    def test_what_cannot_be_had(self):
        self.assertRegex(self.run_well(BRATU + "solve accuracy 1e-20").stdout,
                         r"1e-20 is out of reach: .* \de-1[3-7]")
        for script, cause in {"solve accuracy 0": "positive", "element P9": "P8",
                              "solve accuracy 1e-6, level 3": "either the level or",
                              "domain cube; element P5; -lap u = 1; u = 0 on boundary; solve": "P4"}.items():
            run = cbm("-e", ("" if "cube" in script else BRATU) + script)
            self.assertEqual(run.returncode, 1, script)
            self.assertIn(cause, run.stderr)


class Roots(Case):
    def test_dead_cores(self):
        """u'' = c u^p has the solution ((x - a)/(1 - a))^q beyond a, with q = 2/(1 - p), and 0 before."""
        for c, p, spelling in [(36, 0.5, "sqrt(u)"), (1e4, 0.5, "u^p"), (30, 0.2, "u^p"), (200, 0.75, "u^p"),
                               (36, 0.5, "max(u, 0)^p"), (36, 0.5, "sign(u)*abs(u)^p")]:
            q = 2 / (1 - p)
            width = math.sqrt(q * (q - 1) / c)
            with self.subTest(c=c, p=p, spelling=spelling):
                self.assert_near(f"p = {p}; u'' = {c}*{spelling}; u'(0) = 0; u(1) = 1; solve\n"
                                 f"print count(solutions), u[1](0.1), u[1]({1 - width / 2}), "
                                 f"u[1]'(1)*{width / q}",
                                 [1, 0, 0.5**q, 1], 1e-7)

    def test_a_root_of_a_solution_with_a_dead_core(self):
        """Its integral is the flux over 400, and u'^2 = 1600/3 u^1.5."""
        self.assert_near("u'' = 400*sqrt(u); u(0) = 1; u(1) = 0.5; solve; print min(u[1])\n"
                         "print integral(sqrt(u[1]))",
                         [0, math.sqrt(1600 / 3) * (1 + 0.5**0.75) / 400], 1e-6)

    def test_the_integral_of_a_steep_root(self):
        """It is twice the slope at an end, which the first integral gives."""
        self.assert_near("u'' = 100*u^0.1; u(0) = u(1) = 1; solve; print integral(100*u[1]^0.1)",
                         [2 * math.sqrt(200 / 1.1)], 0.02)

    def test_the_energy_of_a_root(self):
        """That of x^4 is 16/7."""
        self.assertIn(" 2.28571 ", self.run_well("u'' = 12*sqrt(u); u'(0) = 0; u(1) = 1; solve").stdout)

    def test_a_dead_core_in_the_plane(self):
        self.assert_near("domain square; lap u = 48*sqrt(u); u = 1 on right; solve\n"
                         "print u[1](0.3, 0.4), u[1](0.75, 0.4)", [0, 1 / 16], 1e-4)

    def test_what_would_go_below_a_root_is_no_solution(self):
        """Where u = 0 it would need u'' > 0 without ever being negative."""
        self.assert_near("u'' = 36*sqrt(u) + 0.01; u'(0) = 0; u(1) = 1; solve; print count(solutions)",
                         [0], 0)


class Fluxes(Case):
    def test_a_slope_at_an_end_has_the_order_of_the_values(self):
        errors = [abs(self.numbers(BRATU + f"solve level {level}; print u[1]'(0)")[0] - 0.549352728775271)
                  for level in (5, 6)]
        self.assertAlmostEqual(errors[0] / errors[1], 4, delta=0.1)

    def test_a_robin_end_with_varying_diffusion(self):
        """u = exp(x)"""
        self.assert_near("((1 + x)*u')' = (2 + x)*exp(x); u(0) = 1; u'(1) + u(1)^2 = exp(1) + exp(2)\n"
                         "solve level 7; keep min(u) > 0; for k in solutions { print min(u[k]'), u[k]'(1) }",
                         [1, math.e], 1e-4)

    def test_normal_derivatives_in_the_plane_and_in_space(self):
        for domain, level, point in [("square", 5, "1, 0.51"), ("disk", 5, "cos(0.4), sin(0.4)"),
                                     ("cube", 4, "1, 0.3, 0.4")]:
            with self.subTest(domain):
                outward = "x*dx(e) + y*dy(e)" if domain == "disk" else "dx(e)"
                self.assert_near(f"domain {domain}; def w = exp(x)*sin(1 + y); -lap u + u = w\n"
                                 f"u = w on boundary; solve level {level}; def e = u[1] - w\n"
                                 f"print ({outward})({point})", [0], 4e-3)


class Diagrams(Case):
    def test_events_have_the_accuracy_asked_for(self):
        """The fold is at 8 t^2/cosh^2 t, where t tanh t = 1."""
        t = 1.2
        for _ in range(9):
            t -= (t * math.tanh(t) - 1) / (math.tanh(t) + t / math.cosh(t)**2)
        self.assert_near("-u'' = c*exp(u); u(0) = u(1) = 0; diagram c from 1 to 4 accuracy 1e-11\n"
                         f"print folds[1] - {8 * (t / math.cosh(t))**2!r}", [0], 4e-11)

    def test_branch_points_have_it_by_default(self):
        self.assert_near("-u'' = c*(u - u^3); u(0) = u(1) = 0; diagram c from 0 to 300\n"
                         "for k in 1..5 { print branchpoints[k]/(k*pi)^2 }", [1] * 5, 1e-8)

    def test_a_branch_point_with_a_jump_beside_a_vertex(self):
        """The mode is sin(k x) up to c and linear beyond, so tan(k c) = -k (1 - c)."""
        c, k = 0.5001, 4
        for _ in range(60):
            k = (math.pi - math.atan(k * (1 - c))) / c
        self.assert_near(f"-u'' = a*step({c} - x)*u - u^3; u(0) = u(1) = 0\n"
                         "diagram a from 10 to 20, accuracy 1e-7; print branchpoints[1]", [k * k], 1e-5)

    def test_the_fold_on_the_disk(self):
        self.assert_near("domain disk; -lap u = c*exp(u); u = 0 on boundary; diagram c from 1.8 to 2.1\n"
                         "print folds[1]", [2], 2e-5)

    def test_a_branch_that_sharpens_goes_on(self):
        """The shock stands at x = 1/4, between -1 + x and x + 1/2."""
        work_in_empty_folder(self)
        shown = "take e = 2e-4; print count(solutions), u[1](0.245), u[1](0.255)"
        script = "e*u'' + u*u' - u = 0; u(0) = -1; u(1) = 1.5; diagram e from 1e-4 to 0.5; save \"d.cbmw\"\n"
        self.assertNotIn("too coarse", self.run_well(script).stdout)
        self.assert_near('load "d.cbmw"; export "d.csv", diagram; ' + shown, [1, -0.755, 0.755], 1e-4)

    def test_no_false_event_next_to_a_pole(self):
        self.assert_near("-u'' = c/(1 - u)^2; u(0) = u(1) = 0; diagram c from 0.001 to 2; take c = 0.002\n"
                         "print count(folds), count(branchpoints), count(solutions)", [1, 0, 2], 0)


class Afterwards(Case):
    PROBLEMS = ("c = 1; -u'' = c*exp(u); u(0) = u(1) = 0\n",
                "c = 1; domain disk; -lap u = c*exp(u); u = 0 on boundary\n")

    def setUp(self):
        work_in_empty_folder(self)

    def test_the_steps_go_on(self):
        for problem in self.PROBLEMS:
            first, refined, changed, again, count = self.numbers(
                problem + "solve accuracy 1e-4; print max(u[2]); refine; newton; print max(u[2])\n"
                "c = 1.1; newton; print max(u[2]); solve accuracy 1e-4; print max(u[2])\n"
                "reset; solve level 3; print count(solutions)")
            self.assertAlmostEqual(first, refined, delta=5e-3)
            self.assertAlmostEqual(changed, again, delta=5e-3)
            self.assertEqual(count, 2)

    def test_the_mesh_follows_a_layer_that_moves(self):
        self.assert_near("domain [-1, 1]; a = 0.3; 1e-4*u'' + (x - a)*u' = 0; u(-1) = -1; u(1) = 1; solve\n"
                         'a = -0.4; newton; assert status(1) == "confirmed"; print max(u[1]), u[1](-0.39)',
                         [1, math.erf(0.5**0.5)], 1e-7)

    def test_another_element_goes_back_to_uniform_levels(self):
        for element in "P1", "P2":
            self.assert_near(BRATU + f"solve; element {element}; newton; assert nodes > 200; print max(u[2])",
                             [4.0914672], 1e-4)

    def test_a_workspace_opens_whole(self):
        shown = "list; explain 2; convergence 2; print u[2](0.3), nodes; refine; newton; list"
        for problem in self.PROBLEMS:
            again = shown.replace("(0.3)", "(0.3, 0)") if "disk" in problem else shown
            before = self.run_well(problem + f'solve accuracy 1e-4; save "a.cbmw"; {again}', "-q").stdout
            self.assertEqual(self.run_well(f'load "a.cbmw"; {again}', "-q").stdout, before)
            self.assertRegex(before, r"P\d, adapted")

    def test_exports_have_linear_cells_that_cover_the_domain(self):
        self.run_well("domain square; -lap u = 1; u = 0 on boundary; solve accuracy 1e-5\n"
                      'export "a.json"; export "a.vtu"')
        data = json.loads(Path("a.json").read_text())
        self.assertEqual((data["element"], data["degree"]), ("P1", 5))
        area = 0
        for (x0, y0), (x1, y1), (x2, y2) in ([data["points"][n] for n in cell] for cell in data["cells"]):
            area += abs((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)) / 2
        self.assertAlmostEqual(area, 1, delta=1e-12)
        self.assertIn(f'NumberOfCells="{len(data["cells"])}"', Path("a.vtu").read_text())


if __name__ == "__main__":
    unittest.main()
