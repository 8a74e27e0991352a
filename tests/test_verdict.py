"""What `solve` says about how far to trust it, and what `list` and `show` tell."""
import math
import re
import unittest

from harness import QUARTIC, cbm
from verdicts import FREE, HELD, said

CARRIER = "domain [-1, 1]; 0.1^2*y'' + 2*(1 - x^2)*y + y^2 = 1; y(-1) = y(1) = 0\n"


class Verdict(unittest.TestCase):
    def test_evidence_is_given_and_no_proof_claimed(self):
        self.assertRegex(said(QUARTIC + "solve"), r"not proved: the last [\d,]+ runs .* degree, 0\.")

    def test_infinitely_many(self):
        """The solution with n humps is n times as high as the first, 2 K(1/2) = 3.708149."""
        text = said(f"-u'' = u^3; {HELD}; solve; for k in classes {{ print \"peak\", max(abs(u[k])) }}")
        self.assertIn("Larger solutions keep appearing", text)
        peaks = [float(peak) for peak in re.findall(r"peak (\S+)", text)]
        self.assertGreaterEqual(len(peaks), 4)
        for humps, peak in enumerate(peaks):
            self.assertAlmostEqual(peak, 3.708149 * humps, delta=2e-4 * humps)

    def test_a_bound_that_cuts_is_named(self):
        self.assertRegex(said(QUARTIC + "solve bound 1"), "1 solution on .* the bound cut off larger")

    def test_a_budget_that_cuts_is_named_even_when_quiet(self):
        self.assertIn("not complete", cbm("-q", "-e", CARRIER + "solve effort 1e-4").stderr)

    def test_a_coarse_level_says_so_and_shows_no_ghosts(self):
        text = said(CARRIER + "solve level 3")
        self.assertIn("too coarse", text)
        shown = int(re.search(r"(\d+) solutions", text)[1])
        self.assertEqual(shown + int(re.search(r"hold (\d+) more", text)[1]), 16)

    def test_degenerate_solutions_come_once(self):
        for problem in [f"-u'' + u^3 = 0; {FREE}", f"-u'' + (u - 1)^3 = 0; {FREE}",
                        f"-u'' = pi^2*(u - u^3); {HELD}", f"-u'' = pi^2*u + u^2; {HELD}",
                        f"-u'' = pi^2*u + u^3; {HELD}"]:
            with self.subTest(problem=problem):
                self.assertRegex(said(problem + "; solve bound 2"), r"1 solution on .* degenerate")

    def test_singular_linear_problems(self):
        for problem, outcome in [(f"-u'' = 1; {FREE}", "there is no solution"),
                                 (f"-u'' = pi^2*u + 1; {HELD}", "there is no solution"),
                                 (f"-u'' = cos(2*pi*x); {FREE}", "gives another"),
                                 (f"-u'' = pi^2*u; {HELD}", "gives another")]:
            with self.subTest(problem=problem):
                self.assertRegex(said(problem + "; solve level 8"), f"linear problem is singular.*{outcome}")

    def test_error_estimate_is_the_true_error(self):
        text = said(f"-u'' + u^3 = pi^2*sin(pi*x) + sin(pi*x)^3; {HELD}; solve level 6\n"
                    'print "true", norm(u[1] - sin(pi*x))/norm(u[1])')
        estimate = float(re.search(r"(\S+) confirmed", text)[1])
        self.assertLess(abs(math.log(estimate / float(text.split()[-1]))), 0.5)

    def test_show_has_the_eigenvalues(self):
        text = said(f"-u'' = 50*(u - u^3); {HELD}; solve level 10; show 1")
        values = re.search(r"eigenvalues: (.*), \.\.\.", text)[1].split(", ")
        self.assertEqual(len(values), 5)
        for n, value in enumerate(values, 1):
            self.assertAlmostEqual(float(value), (n * math.pi)**2 - 50, delta=0.02)


if __name__ == "__main__":
    unittest.main()
