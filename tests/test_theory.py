"""Seeded problems whose solutions theory can count."""
import math
import random
import unittest

from harness import cbm


def indices(script):
    run = cbm("-q", "-e", script, "-e", "for k in solutions { print index(k) }")
    assert run.returncode == 0, run.stderr
    return sorted(map(int, run.stdout.split()))


def chafee_infante_indices(n):
    """Above the n-th eigenvalue: zero, with index n, and a pair of each lower index."""
    return sorted(2 * list(range(n)) + [n])


class ChafeeInfante(unittest.TestCase):
    def test_anywhere_between_eigenvalues(self):
        draw = random.Random(1)
        for n in range(8):
            strength = (math.pi * (n + draw.uniform(0.02, 0.98)))**2
            with self.subTest(strength=strength):
                self.assertEqual(indices(f"-u'' = {strength}*(u - u^3); u(0) = u(1) = 0; solve"),
                                 chafee_infante_indices(n))

    def test_next_to_an_eigenvalue(self):
        """The mesh raises each eigenvalue, so the newest pair is absent on the level of the search."""
        for n, offset in [(1, 1e-4), (3, 1e-4), (6, 1e-3), (3, -1e-4)]:
            strength = (math.pi * n)**2 * (1 + offset)
            with self.subTest(n=n, offset=offset):
                self.assertEqual(indices(f"-u'' = {strength}*(u - u^3); u(0) = u(1) = 0; solve"),
                                 chafee_infante_indices(n - (offset < 0)))


class Invariance(unittest.TestCase):
    # Seven solutions, by shooting; two of them are next to a fold.
    CUBIC = "108.5*(-w^3 - (0.026 + 0.344*t)*w^2 + (1.049 - 0.318*t)*w + 0.3*(0.941*t - 0.476))"

    def test_rescaling_shifting_and_mirroring_change_nothing(self):
        draw = random.Random(2)
        for trial in range(6):
            size = draw.choice([-1, 1]) * 10**draw.uniform(-6, 6)
            length = 10**draw.uniform(-3, 3)
            start = length * draw.uniform(-5, 5)
            position = "(x - a)/L" if trial % 2 else "1 - (x - a)/L"
            script = (f"S = {size}; L = {length}; a = {start}; domain [a, a + L]; def w = u/S; def t = {position}\n"
                      f"-L^2*u''/S = {self.CUBIC}; u = 0 on boundary; solve")
            with self.subTest(script=script):
                self.assertEqual(indices(script), [0, 0, 1, 1, 2, 2, 3])

    def test_adding_a_constant_to_u_changes_nothing(self):
        """Chebyshev collocation from many starts finds 15 for Nagumo's equation, and four modes lie below 41."""
        for offset in 0, 1, 300:
            for problem, count in [("domain [0, 2] x [0, 1.1]; dn(u) = 0 on boundary; -lap u = 56*w*(1 - w)*(w - 0.47)", 15),
                                   ("domain [0, 3.7] x [0, 0.6]; u = c on boundary; -lap u = 41*(w - w^3)", 9)]:
                with self.subTest(offset=offset, problem=problem):
                    run = cbm("-e", f"c = {offset}; def w = u - c; {problem}; solve; assert count(solutions) == {count}")
                    self.assertEqual(run.returncode, 0, run.stderr)
                    self.assertIn("Probably complete", run.stdout)

    def test_the_square_at_other_scales(self):
        for size, length in [(1e-6, 1e3), (1e6, 1e-3)]:
            script = (f"S = {size}; L = {length}; domain [0, L] x [0, L]; u = 0 on boundary\n"
                      "-L^2*lap u/S + (u/S)^2 = 800*sin(pi*x/L)*sin(pi*y/L); solve level 5")
            with self.subTest(size=size):
                self.assertEqual(indices(script), [0, 1, 1, 1, 1, 2, 2, 2, 2, 3])


if __name__ == "__main__":
    unittest.main()
