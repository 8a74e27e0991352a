"""What `solve` claims of a problem is true, however narrow the feature that decides it."""
import re
import unittest

from harness import cbm
from verdicts import FREE, HELD, said

DEGREE = "add up to the degree"


def bump(centre, radius):
    square = " + ".join(f"({axis} - {at})^2" for axis, at in zip("xy", centre))
    return f"max(0, 1 - ({square})/{radius}^2)"


def rows(script, columns):
    run = cbm("-q", "-e", script, "-e", f"for k in solutions {{ print {columns} }}")
    assert run.returncode == 0, run.stderr
    return [[float(word) for word in line.split()] for line in run.stdout.splitlines()]


class Symmetry(unittest.TestCase):
    def test_a_source_off_the_centre_leaves_no_family(self):
        text = said(f"domain disk; -lap u = 18*(u - u^3) + 30*{bump((0.5, 0.2), 0.1)}\n"
                    "u = 0 on boundary; solve level 4")
        self.assertNotIn("family", text)
        self.assertRegex(text, rf"5 solutions on .*{DEGREE}, 1")

    def test_radial_data_leave_one(self):
        """The second eigenvalue of the disk, 14.68, is double and lies below 18."""
        text = said("domain disk; def r = hypot(x, y); u = 0 on boundary\n"
                    "-lap u = 18*(u - u^3)*(1 + step(0.5 - r)/10) + (x*u_x + y*u_y)/10; solve level 4")
        self.assertIn("family", text)

    def test_a_source_that_only_a_fine_level_sees_breaks_the_mirrors(self):
        """u -> -u would map the positive solution onto the negative one."""
        for term in ["", "*u^2"]:
            with self.subTest(term=term):
                found = rows(f"-u'' = 20*(u - u^3) + 300*{bump([0.31372], 2e-4)}{term}; {HELD}\n"
                             "solve level 14", "count(classes), integral(u[k])")
                self.assertEqual([row[0] for row in found], [3, 3, 3])
                self.assertGreater(max(row[1] for row in found) + min(row[1] for row in found), 1e-3)

    def test_a_term_that_matters_only_far_out_breaks_the_change_of_sign(self):
        """The right side is positive, and so is every solution; shooting finds five."""
        found = rows(f"-u'' + u = 10*(1 + tanh(5*(u - 15))); {FREE}; solve", "min(u[k])")
        self.assertEqual(len(found), 5)
        self.assertGreater(min(row[0] for row in found), -1e-9)


class NarrowData(unittest.TestCase):
    PROBLEM = f"-u'' = 7500*{bump([0.3], 1e-4)}; {HELD}\n"

    def test_refinement_goes_on_until_they_are_seen(self):
        """The source has mass 1, so u is Green's function."""
        self.assertAlmostEqual(rows(self.PROBLEM + "solve", "u[k](0.6)")[0][0], 0.3 * 0.4, delta=2e-3)

    def test_on_the_boundary_too(self):
        """The flux is 4 in all, and the integral of u is that and the source's."""
        found = rows("domain square; -lap u + u = 1; dn(u) = 0 on boundary\n"
                     "dn(u) = 100*max(0, 2 - 100*abs(x - 0.3)) on top; solve", "integral(u[k])")
        self.assertAlmostEqual(found[0][0], 5, delta=0.02)

    def test_a_level_that_misses_them_says_so(self):
        text = said(self.PROBLEM + "solve level 4")
        self.assertIn("too coarse to see a narrow feature", text)
        self.assertNotIn(" confirmed", text)


class Degree(unittest.TestCase):
    def test_known(self):
        for problem, degree in [(f"-u'' = 50*u - x^2*u^3; {HELD}", 1), (f"-u'' = 30*sin(u); {HELD}", 1),
                                ("u'' = 10*u/(1 + u + u^2); u(0) = u(1) = 5", 1),
                                (f"-u'' = max(u, 0)^2 + 1; {HELD}", 0), (f"-u'' = exp(u); {HELD}", 0),
                                ("u''/50 + u*u' = u; u(0) = -1; u(1) = 1.5", 1),
                                (f"-u'' = 60*(u - u^3) - 5*v; -v'' = u - v; {HELD}; v(0) = v(1) = 0", 1)]:
            with self.subTest(problem=problem):
                self.assertIn(f"{DEGREE}, {degree}.", said(problem + "; solve"))

    def test_unknown(self):
        """The cubic changes sign or is absent somewhere; or the coupling outweighs it."""
        for problem in [f"-u'' = 50*u - (1 - 2*{bump([0.3], 0.002)})*u^3; {HELD}",
                        f"-u'' = 50*u - max(0, x - 0.7)*u^3; {HELD}",
                        f"-u'' = 5*u - u^3 + 2*u*v^2; -v'' = 5*v - v^3 + 2*u^2*v; {HELD}; v(0) = v(1) = 0"]:
            with self.subTest(problem=problem):
                self.assertNotRegex(said(problem + "; solve"), "degree|must be")

    def test_a_wrong_sum_starts_a_hunt(self):
        """Four mixed states exist in a thin sliver of the parameters; values by collocation."""
        found = rows("-u'' + 54*u*(u^2 + 0.999*v^2 - 1) = 0\n"
                     "-v'' + 67.5*v*(v^2 + 1.04*u^2 - 1 + 0.278*x) = 0\n"
                     f"{HELD}; v(0) = v(1) = 0; solve", "abs(u[k](0.3)), abs(v[k](0.3)), index(k)")
        self.assertEqual(len(found), 13)
        mixed = [row for row in found if row[2] == 3]
        self.assertEqual(len(mixed), 4)
        for row in mixed:
            self.assertAlmostEqual(row[0], 0.3916, delta=5e-3)
            self.assertAlmostEqual(row[1], 0.3789, delta=5e-3)


class Reach(unittest.TestCase):
    PREDATOR = f"u'' + 12*u*(1 - u) - u*v = 0; v'' - v + u*v = 0; {HELD}; v(0) = v(1) = 1\n"

    def test_the_search_goes_up_to_the_bound(self):
        """Values by collocation."""
        found = [row[0] for row in rows(self.PREDATOR + "solve bound 500", "v[k](0.3)")]
        for value in [0.90461, 0.91274, -120.47, -121.51, -161.42, -339.47, -432.4, -158.64, -395.04, -365.4]:
            self.assertLess(min(abs(v / value - 1) for v in found), 2e-3, value)

    def test_a_narrow_push_far_above_the_scale_is_found(self):
        """The constants with u = 150 exp(-4 (u - 100)^2) are solutions."""
        found = rows(f"-u'' + u = 150*exp(-4*(u - 100)^2); {FREE}; solve", "min(u[k]), max(u[k])")
        constants = sorted(low for low, high in found if high - low < 1e-6)
        for value, expected in zip(constants, [0, 99.68, 100.317], strict=True):
            self.assertAlmostEqual(value, expected, delta=2e-3)

    def test_it_says_how_far_it_went(self):
        self.assertRegex(said(self.PREDATOR + "solve"), r"up to a size of [\d.]+, .* Nothing rules out")
        self.assertIn("and not the bound 1000", said(f"-u'' = exp(u); {HELD}; solve bound 1000"))

    def test_the_critical_power_has_no_larger_solutions(self):
        """Every regular solution is a/sqrt(1 + a^4 x^2/3), and two have this end."""
        text = said("y'' + 2/x*y' + y^5 = 0; y'(0) = 0; y(1) = sqrt(3/4); solve")
        self.assertIn("2 solutions", text)
        self.assertNotIn("keep appearing", text)

    def test_a_periodic_force_has_them(self):
        self.assertIn("keep appearing", said(f"-u'' = 30*sin(u); {FREE}; solve"))


class Blindness(unittest.TestCase):
    def test_no_solution_is_denied_that_exists(self):
        """Sub- and supersolutions give each a solution: a shock, and a dead core with a thin rim."""
        for problem, cause in [("1e-6*u'' + u*u' - u = 0; u(0) = -1; u(1) = 1.5", "cannot resolve"),
                               ("u'' = 1e12*u^0.5; u'(0) = 0; u(1) = 1", "edge of its domain")]:
            with self.subTest(problem=problem):
                text = said(problem + "; solve level 8, effort 0.2")
                self.assertNotIn("Probably", text)
                self.assertIn(cause, text)

    def test_a_pole_is_named(self):
        """The second solution comes within 1% of the pole."""
        self.assertNotRegex(said(f"-u'' = 0.01/(1 - u)^2; {HELD}; solve"), "1 solution .*Probably complete,")

    def test_the_edge_of_a_root_is_no_fold(self):
        self.assertNotIn("fold", said("domain square; -lap u = u^1.5; u = 0 on boundary; solve level 4"))


class History(unittest.TestCase):
    def test_explain_agrees_with_its_table(self):
        run = cbm("-q", "-e", "use carrier; solve level 8; for k in solutions { explain k }")
        accounts = re.split(r"(?m)^solution ", run.stdout)[1:]
        self.assertEqual(len(accounts), 16)
        for account in accounts:
            level, origin = re.search(r"found on level (\d+) by (.*)", account).groups()
            start = re.search(rf"(?m)^ +{level} .*\d  (\S.*)$", account)[1]
            self.assertRegex(start, "root" if origin == "the companion step" else origin)


if __name__ == "__main__":
    unittest.main()
