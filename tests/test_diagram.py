"""Bifurcation diagrams, against known bifurcation points and against `solve`."""
import csv
import json
import math
import re
import unittest
from pathlib import Path

from harness import Terminal, cbm

FOLD = "-u'' = c*(1 + u^4); u'(0) = u(1) = 0\n"
HELD, FREE = "u(0) = u(1) = 0", "u'(0) = u'(1) = 0"


class DiagramTest(unittest.TestCase):
    def output(self, script, *options):
        run = cbm(*options, "-e", script)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout

    def assert_events(self, script, folds=(), branches=(), hopfs=(), tolerance=2e-5):
        lines = self.output(script + "\nprint folds; print branchpoints; print hopfpoints", "-q").splitlines()
        for line, expected in zip(lines, (folds, branches, hopfs)):
            found = json.loads(line)
            self.assertEqual(len(found), len(expected), line)
            for value, exact in zip(found, expected):
                self.assertAlmostEqual(value, exact, delta=tolerance * abs(exact))


class Events(DiagramTest):
    def test_a_fold(self):
        self.assert_events(FOLD + "diagram c from 2 to 0.5", folds=[1.3010813])

    def test_branches_that_are_connected_to_no_other(self):
        self.assert_events("use carrier; diagram eps from 0.15 to 0.6", [0.1718697, 0.2852254],
                           [0.1570394, 0.2347253, 0.4688625])

    def test_an_exponent(self):
        self.assert_events("use henon; diagram r from 1 to 1.5, bound 6", branches=[1.2168959])

    def test_a_diffusion_constant(self):
        self.assert_events("use schnakenberg; diagram d from 20 to 60", branches=[44.622654])

    def test_boundary_data(self):
        """u - c solves Bratu's problem with the constant exp(c), whose fold is at 3.5138307."""
        self.assert_events("-u'' = exp(u); u(0) = u(1) = c; diagram c from 0 to 2", folds=[math.log(3.5138307)])

    def test_hopf_and_turing_points_of_the_brusselator(self):
        wave = math.pi**2
        self.assert_events("use brusselator; Du = 0.3; Dv = 1; diagram b from 3 to 6",
                           branches=[(1 + 0.3 * wave) * (1 + 4 / wave)], hopfs=[5])

    def test_transcritical_points_and_eigenvalues(self):
        for reaction in ("c*u + u^2", "c*u"):
            self.assert_events(f"-u'' = {reaction}; {HELD}; diagram c from 1 to 45", branches=[math.pi**2, 4 * math.pi**2])

    def test_a_double_eigenvalue(self):
        """Allen-Cahn on the square gains two solutions at 2 pi^2, and eight at 5 pi^2."""
        script = "use allen_cahn; diagram lambda from 15 to 55, level 4, effort 0.3\n"
        self.assert_events(script + "take lambda = 54; assert count(solutions) == 11",
                           branches=[2 * math.pi**2, 5 * math.pi**2], tolerance=0.02)


class Counts(DiagramTest):
    def test_counts_are_those_of_solve_and_the_sum_is_constant(self):
        for problem, name, span in [("use carrier", "eps", "0.13 to 0.6"), (FOLD, "c", "0.5 to 2"),
                                    (f"-u'' = 60*(u - u^3) + c*(1 + x); {HELD}", "c", "-12 to 12"),
                                    (f"-u'' = c*(u - u^3); {FREE}", "c", "1 to 100")]:
            table = self.output(f"{problem}\ndiagram {name} from {span}").partition("event\n")[2]
            values = [float(value) for value in re.findall(r"^ {0,12}(-?\d\S*)", table, re.M)]
            rows = [list(map(int, row.split())) for row in re.findall(r"^ {14,}\d+ +\d+ +-?\d+$", table, re.M)]
            values = sorted(set(values))
            self.assertEqual(len(values), len(rows) + 1, table)
            self.assertEqual(len({total for _, _, total in rows}), 1, table)
            script = f"{problem}\ndiagram {name} from {span}\n"
            for low, high, (count, stable, _) in zip(values, values[1:], rows):
                script += (f"take {name} = {0.6 * low + 0.4 * high}; assert count(solutions) == {count}\n"
                           f"solve; assert count(solutions) == {count}\n"
                           f"keep index(u) == 0; assert count(solutions) == {stable}\n")
            self.output(script.replace("index(u)", "index(y)") if name == "eps" else script)

    def test_take_next_to_a_pitchfork(self):
        self.output(f"-u'' = c*(u - u^3); {HELD}; diagram c from 1 to 20; take c = 9.875; assert count(solutions) == 3")

    def test_take_between_the_places_of_an_event_on_two_levels(self):
        """The mode (1, 2) turns unstable at a = (45/pi^2 - 1)/4 = 0.88986, and (2, 1) at 45/pi^2 - 4 = 0.55945."""
        self.output("domain square; a = 1; -u_xx - a*u_yy = 45*(u - u^3); u = 0 on boundary\n"
                    "diagram a from 0.45 to 1; take a = 0.54; assert count(solutions) == 7")

    def test_take_where_a_branch_was_lost(self):
        """The maxima are from shooting."""
        self.output(f"s = 0.5; -((1 + 9*step(x - s))*u')' = 8*exp(u); {HELD}; diagram s from 0.1 to 0.9; take s = 0.3\n"
                    "assert count(solutions) == 2 and abs(max(u[1]) - 0.3076) < 2e-3 and abs(max(u[2]) - 3.319) < 2e-2")

    def test_a_measure_sees_the_parameter_of_each_point(self):
        """The source balances the flux, and the measure has no value unless it does."""
        self.output(f"l = 1; -u'' = l*exp(u); {HELD}; diagram l from 0.5 to 4\n"
                    "def flux = 2*u'(0)\n"
                    'plot diagram, sqrt(0.05 - abs(integral(l*exp(u))/flux - 1)), l + 0*u(0.5), "d.gp"; assert l == 1')
        rows = [line.split() for line in Path("d.gp").read_text().splitlines() if re.fullmatch(r"[-\d.e]+ \S+", line)]
        self.assertGreater(sum(abs(float(a) - float(b)) < 1e-6 for a, b in rows), len(rows) / 3)

    def test_so_does_the_energy(self):
        """The measure has a value only where the energy is that of its definition."""
        self.output(f"d = 1; -d*u'' = 3*u^2 + d; {HELD}; diagram d from 0.5 to 4\n"
                    "def exact = integral(d*u'^2/2 - u^3 - d*u)\n"
                    'plot diagram, sqrt(1e-8 - abs(energy(u)/exact - 1)), "d.gp"')
        self.assertIn("stable", Path("d.gp").read_text())

    def test_each_end_says_why(self):
        self.assertRegex(self.output(f"-u'' + (u - 1)^2 + c^2 = 1; {FREE}; diagram c from -2 to 2"),
                         r"(?s)1 branch .*closed loop.*-1 +fold.* 1 +fold")
        self.assertRegex(self.output(FOLD + "diagram c from 0.1 to 2, bound 2"), r"range +\S+ bound|bound +\S+ range")


class Uses(DiagramTest):
    def test_plot_export_and_save(self):
        script = FOLD + 'diagram c from 0.5 to 2; export "d.csv"; export "d.json"; plot "d.gp"; save "d.cbmw"'
        self.output(script)
        rows = list(csv.DictReader(Path("d.csv").read_text().splitlines()))
        (fold,) = [row for row in rows if row["event"] == "fold"]
        self.assertAlmostEqual(float(fold["c"]), 1.30108, delta=1e-4)
        self.assertEqual(max(float(row["c"]) for row in rows), float(fold["c"]))
        self.assertEqual({row["index"] for row in rows}, {"0", "1"})
        diagram = json.loads(Path("d.json").read_text())["diagram"]
        self.assertEqual(len(diagram["branches"][0]["points"]), len(rows))
        self.assertIn("unstable", Path("d.gp").read_text())
        again = 'diagram; plot diagram, max(u); take c = 1; list'
        self.assertEqual(self.output(f'load "d.cbmw"; {again}', "-q"), self.output(f"{script}; {again}", "-q"))

    def test_it_outlives_its_parameter_and_nothing_else(self):
        self.output(FOLD + "diagram c from 0.5 to 2; c = 1.2; solve; assert count(folds) == 1")
        self.assertIn("no diagram", cbm("-e", FOLD + "diagram c from 0.5 to 2; u(1) = 0.1; print folds").stderr)

    def test_refusals(self):
        for script, words in [("c = 1; diagram q from 0 to 1", "'q' is not a parameter"),
                              ("diagram c from 1 to 1", "empty"), ("diagram c from 1", "range"),
                              ("-u'' = u^2/c; diagram c from -1 to 2", "at c = 0: a coefficient"),
                              ("-u'' = u^2*sqrt(x + c); diagram c from -1 to 2", "not finite"),
                              ("diagram c from 1 to 2; take c = 3", "outside"),
                              ("diagram c from 1 to 2; plot diagram, 3", "does not measure")]:
            run = cbm("-q", "-e", FOLD + script)
            self.assertEqual(run.returncode, 1, script)
            self.assertIn(words, run.stderr)

    def test_ctrl_c_keeps_the_branches_so_far(self):
        with Terminal() as terminal:
            terminal.enter("use allen_cahn")
            terminal.type("diagram lambda from 15 to 200, level 8, effort 0.1\n")
            while not re.search(r"branch (?!1$)\d+$", terminal.read_until(": lambda = ")):
                pass
            terminal.type("\x03")
            self.assertIn("not complete", terminal.read_until("cbm> "))
            self.assertIn("19.7", terminal.enter("print branchpoints"))


if __name__ == "__main__":
    unittest.main()
