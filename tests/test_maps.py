"""Diagrams over two parameters, against the formulas of their curves and against `solve`."""
import csv
import json
import math
import re
import unittest
from pathlib import Path

from harness import Case, Terminal, work_in_empty_folder

NO_FLUX = "domain [0, 1]; dn(u) = 0 on boundary\n"
CUBIC = NO_FLUX + "u_t = u_xx + a + b*u - u^3\n"
WHOLE_CUSP = CUBIC + "diagram a from -1 to 1, b from -1 to 2\n"


class Maps(Case):
    def setUp(self):
        work_in_empty_folder(self)

    def curves(self, script):
        """The points of each kind of curve."""
        self.run_well(script + 'export "m.csv", diagram')
        kinds = {}
        with open("m.csv", encoding="utf-8") as file:
            for row in list(csv.reader(file))[1:]:
                kinds.setdefault(row[1], []).append((float(row[2]), float(row[3])))
        return kinds

    def test_bogdanov_and_takens_among_ever_larger_solutions(self):
        """The constants have a + b u + u^2 = 0, and the trace of their Jacobian is -u."""
        kinds = self.curves("domain [0, 1]; u_t = u_xx + v; v_t = v_xx + a + b*u + u^2 - u*v\n"
                            "dn(u) = 0 on boundary; dn(v) = 0 on boundary\n"
                            "diagram a from -0.5 to 0.5, b from -1 to 1\n")
        folds, hopfs = sorted(kinds.values(), key=lambda points: -max(a for a, _ in points))
        self.assertLess(max(abs(a - b * b / 4) for a, b in folds), 1e-5)
        self.assertLess(max(abs(a) for a, _ in hopfs), 1e-5)
        self.assertAlmostEqual(max(b for _, b in hopfs), 0, delta=1e-2)

    def test_a_curve_ends_where_two_modes_cross(self):
        """Turing's curves of the modes 2 and 3 meet at d = 200 / (36 pi^4), which is no cusp."""
        script = ("domain [0, 1]; u_t = 0.02*u_xx + 2 - (b + 1)*u + u^2*v; v_t = d*v_xx + b*u - u^2*v\n"
                  "dn(u) = 0 on boundary; dn(v) = 0 on boundary; assume u > 0, v > 0\n"
                  "diagram d from 0.054 to 0.07, b from 4.7 to 4.99; assert count(cusps) == 0\n")
        self.assertAlmostEqual(min(d for d, _ in self.curves(script)["fold"]), 200 / (36 * math.pi**4),
                               delta=1e-4)

    def test_the_folds_of_a_cubic(self):
        (folds,) = self.curves(WHOLE_CUSP).values()
        self.assertGreater(len(folds), 20)
        for a, b in folds:
            self.assertAlmostEqual(27 * a**2, 4 * b**3, delta=1e-5)

    def test_a_chosen_level_or_element(self):
        """The solutions are constants, which every mesh holds."""
        for choice in ("diagram {}, level 9", "element P2; diagram {}"):
            self.assert_near(CUBIC + choice.format("a from -1 to 1, b from -1 to 2") +
                             "; print cusps[1][1], cusps[1][2], count(regions)", [0, 0, 2], 1e-6)

    def test_a_cusp_is_found_on_an_edge_too(self):
        for start in (-1, 0):
            self.assert_near(CUBIC + f"diagram a from {start} to 1, b from -1 to 2\n"
                             "print count(cusps), cusps[1][1], cusps[1][2]", [1, 0, 0])

    def test_an_imperfect_pitchfork_has_its_cusp_at_the_eigenvalue(self):
        self.assert_near("-u'' = p*u - u^3 + q; u(0) = u(1) = 0; diagram p from 5 to 15, q from -1 to 2\n"
                         "print count(cusps), cusps[1][1], cusps[1][2]", [1, math.pi**2, 0], 1e-5)

    def test_a_pitchfork_that_turns_is_no_cusp(self):
        """The folds of p + q u^2 = u^4 lie on q^2 = -4p, and end on the branch points p = 0."""
        script = NO_FLUX + "u_t = u_xx + p*u + q*u^3 - u^5; diagram p from -0.5 to 0.4, q from -1 to 1\n"
        curves = self.curves(script + "assert count(cusps) == 0\n")
        for p, q in curves["fold"]:
            self.assertAlmostEqual(q**2, -4 * p, delta=1e-5)
        for p, _ in curves["branch point"]:
            self.assertAlmostEqual(p, 0)

    def test_the_brusselators_hopf_and_turing_curves(self):
        """A mode with k^2 = pi^2 is neutral where B = 1 + d k^2 + A^2 (d/D + 1/(D k^2))."""
        curves = self.curves("domain [0, 1]; dn(u) = 0 on boundary; dn(v) = 0 on boundary\n"
                             "u_t = 0.1*u_xx + A - (B + 1)*u + u^2*v; v_t = 0.5*v_xx + B*u - u^2*v\n"
                             "diagram A from 1 to 1.4, B from 1.9 to 2.9\n")
        hopf = [abs(b - 1 - a**2) for a, b in curves["Hopf point"]]
        turing = [abs(b - 1 - 0.1 * math.pi**2 - a**2 * (0.2 + 2 / math.pi**2))
                  for a, b in curves["branch point"]]
        for misses in (hopf, turing):
            self.assertGreater(sum(miss < 1e-6 for miss in misses), 10)

    def test_each_region_counts_as_a_fresh_solve_does(self):
        """Away from the place that was counted, too. Zero has branch points at n^2 + c^2/4."""
        problem = "domain [0, pi]; u_t = u_xx - c*u_x + p*u - u^3; u(0) = u(pi) = 0\n"
        found = self.numbers(problem + "diagram p from 0.5 to 6, c from 0 to 2\n"
                             "for r in regions { print r[1], r[2], r[3], r[4] }")
        self.assertEqual(sorted(found[2::4]), [1, 3, 5])
        for p, c, solutions, stable in zip(*(found[k::4] for k in range(4))):
            self.assertEqual(solutions, 1 + 2 * math.floor(math.sqrt(max(0, p - c**2 / 4))))
            self.assertEqual(stable, min(solutions, 2))
            self.assert_near(problem + f"p = {p + 0.05}; c = {c - 0.05}; solve; print count(solutions)",
                             [solutions])

    def test_take_save_and_export(self):
        self.run_well(WHOLE_CUSP + 'save "w.cbmw"; export "m.json"; export "m.tex", diagram')
        self.assert_near('load "w.cbmw"; take b = 1, a = 0; print count(solutions), count(cusps)\n'
                         "print count(regions), max(abs(u[2]))", [3, 1, 2, 1])
        self.assertEqual(json.loads(Path("m.json").read_text("utf-8"))["map"]["cusps"], [[0, 0]])
        self.assertNotIn("10^", Path("m.tex").read_text("utf-8"))

    def test_the_regions_are_labelled(self):
        told = self.run_well(WHOLE_CUSP + 'plot diagram; plot diagram, "m.svg"', "-q").stdout
        for label in ("3 (2)", "1 (1)", "cusp"):
            self.assertIn(label, told)
            self.assertIn(label, re.sub("<[^>]*>", "", Path("m.svg").read_text("utf-8")))

    def test_refusals_name_their_cause(self):
        for script, cause in [("diagram a from 0 to 1, b from 2 to 2", "empty"),
                              ("diagram a from 0 to 1, a from 2 to 3", "must differ"),
                              ("diagram a from 0 to 1, b", "needs a parameter and its range"),
                              ("diagram a from 1 to 2, b from 0 to 1; take a = 1", "two parameters"),
                              ("diagram a from 1 to 2, b from 0 to 1; take a = 1, b = 3", "outside")]:
            with self.subTest(script):
                self.assert_refused(CUBIC + script, cause)

    def test_ctrl_c_keeps_the_curves_so_far(self):
        with Terminal() as terminal:
            terminal.enter("domain square; -lap u = a*exp(u); dn(u) + b*u = 0 on boundary")
            terminal.type("diagram a from 0.5 to 6, b from 0.5 to 10, level 6, bound 3\n")
            terminal.read_until("curve 1: point")
            terminal.read_until("curve 1: point")
            terminal.type("\x03")
            self.assertIn("cut short", terminal.read_until("cbm> "))
            self.assertIn("fold", terminal.enter("plot diagram"))


if __name__ == "__main__":
    unittest.main()
