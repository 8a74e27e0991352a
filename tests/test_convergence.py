"""The tables of `convergence`, against the paper's and against theory."""
import unittest

from harness import cbm


def tables(script):
    """For each table, a map from the level to (L2, its order, H1, its order)."""
    run = cbm("-q", "-e", script)
    assert run.returncode == 0, run.stderr
    rows = [[line.split() for line in table.splitlines()[2:]] for table in run.stdout.split("\n\n")]
    return [{int(row[0]): [None if cell == "-" else float(cell) for cell in row[3:]] for row in table}
            for table in rows]


class Convergence(unittest.TestCase):
    def assert_h1_differences(self, script, level, printed):
        """The paper prints two digits."""
        found = sorted(table[level][2] for table in tables(f"{script}; solve level {level}; convergence"))
        found = [difference for difference in found if difference > 0]
        self.assertEqual(len(found), len(printed))
        for ours, theirs in zip(found, sorted(printed)):
            self.assertAlmostEqual(ours / theirs, 1, delta=0.035)

    def assert_orders(self, script, l2, h1):
        for table in tables(script):
            _, l2_order, _, h1_order = table[max(table)]
            self.assertAlmostEqual(l2_order, l2, delta=0.1)
            self.assertAlmostEqual(h1_order, h1, delta=0.1)

    def test_the_papers_tables(self):
        self.assert_h1_differences("-u'' = -u^2; u(0) = 0; u(1) = 1", 10, [2.1e-4, 4.5e-2])
        self.assert_h1_differences("-u'' = u^2*(7 - u^2); u'(0) = u(1) = 0", 10, [8.6e-3, 3.5e-3, 3.7e-4])
        self.assert_h1_differences("domain square; lap u + u^2 = 1600*sin(pi*x)*sin(pi*y); u = 0 on boundary",
                                   6, [7.8, 1.9, 13, 10])

    def test_orders_in_each_dimension_with_each_element(self):
        for domain, dimension, levels in [("interval", 1, (7, 6)), ("square", 2, (5, 4)), ("cube", 3, (4, 3))]:
            exact = "*".join(f"cos({axis})" for axis in "xyz"[:dimension])
            for degree in (1, 2):
                problem = (f"domain {domain}; element P{degree}; def g = {exact}; -lap u + u^3 = {dimension}*g + g^3\n"
                           f"u = g on boundary; dn(u) + u = g on left; solve level {levels[degree - 1]}, effort 0.1\n")
                with self.subTest(domain=domain, degree=degree):
                    self.assert_orders(problem + "convergence exact g", degree + 1, degree)

    def test_a_system_against_its_exact_solution(self):
        self.assert_orders("def f = sin(x); def g = exp(x); -u'' + u*v = f + f*g; -2*v'' - u'' + v^3 = f - 2*g + g^3\n"
                           "u(0) = 0; u'(1) = cos(1); v'(0) = 1; v(1) = e; solve level 7, bound 5\n"
                           "convergence u = f, v = g", 2, 1)

    def test_a_pattern_is_not_traced_down_into_the_constant_state(self):
        (table,) = tables("use schnakenberg; solve level 6; convergence 2")
        self.assertGreater(min(row[0] for row in table.values()), 1e-4)

    def test_refusals(self):
        problem = "-u'' = 1; u(0) = u(1) = 0\n"
        for script, words in [("convergence", "no solution"), ("solve; convergence 2", "2"),
                              ("solve; convergence exact u[1]", "coordinates alone"),
                              ("solve; convergence v = x", "not an unknown")]:
            run = cbm("-q", "-e", problem + script)
            self.assertEqual(run.returncode, 1)
            self.assertIn(words, run.stderr.splitlines()[0])


if __name__ == "__main__":
    unittest.main()
