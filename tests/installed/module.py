"""The installed Python module. test_installed.py runs this."""
import doctest
import gc
import os
import signal
import subprocess
import sys
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cbm
import numpy as np
from numpy.testing import assert_allclose

BRATU = "-u'' = lambda*exp(u); u(0) = u(1) = 0"
PEAKS = [0.3289524213, 2.8955312655]  # at lambda = 2, from the closed form
SINE = "domain [0, pi]; -u'' = a*sin(x); u = 0 on boundary"


def peaks(found):
    return [solution["u"](0.5) for solution in found]


class Arrays(unittest.TestCase):
    def test_an_interval(self):
        found = cbm.solve(SINE, a=np.float32(2))
        u, x = found[0]["u"], found.points[:, 0]
        assert_allclose(u.values, 2 * np.sin(x), atol=1e-7)
        assert_allclose(found[0]["u'"](np.linspace(0, 3, 2000)), 2 * np.cos(np.linspace(0, 3, 2000)),
                        atol=1e-6)
        assert_allclose(found[0].eigenvalues(3), [1, 4, 9], rtol=1e-6)
        assert_allclose(abs(found[0].mode(2)(1)), np.sqrt(2 / np.pi) * np.sin(2), rtol=1e-5)
        assert_allclose([found[0]["integral(u)"], found[0].energy], [4, -np.pi])
        self.assertTrue(np.isnan(u([-1, np.nan])).all())

    def test_a_disk(self):
        found = cbm.solve("domain disk; -lap u = 4; u = 0 on boundary")
        x, y = np.linspace(-0.5, 0.5, 3)[:, None], np.linspace(0, 0.4, 5)
        assert_allclose(found[0]["u"](x, y), 1 - x**2 - y**2, atol=1e-4)
        a, b, c = found.points[found.cells].transpose(1, 2, 0)
        assert_allclose(abs((b - a)[0] * (c - a)[1] - (b - a)[1] * (c - a)[0]).sum() / 2, np.pi, rtol=1e-2)
        self.assertRaises(TypeError, found[0]["u"], 0.5)

    def test_an_unknown_end(self):
        found = cbm.solve("unknown L; domain [0, L]; u'' = 2; u(0) = 4; u(L) = 0; u'(L) = 0; assume L > 0")
        self.assertEqual(found.unknowns, ["u", "L"])
        assert_allclose([found[0]["L"], found[0].points.max(), found[0]["u"](1.5)], [2, 2, 0.25])

    def test_formulas(self):
        found = cbm.solve(BRATU, lambda_=2)
        upper = found[1]
        assert_allclose([upper["lambda"], upper["cos(x)"](1), upper["log(u)"](0.5), upper["u - u[1]"](0.5)],
                        [2, np.cos(1), np.log(PEAKS[1]), PEAKS[1] - PEAKS[0]])
        assert_allclose([*upper["[3, 4]"], upper["[u, 2*u]"][1](0.5)], [3, 4, 2 * PEAKS[1]])
        self.assertTrue(np.isnan(upper["log(u)"].values[0]))
        self.assertEqual(found.index(upper), 1)
        self.assertRegex(str(found), r"(?s)2\.89553.*Probably complete")

    def test_names_do_not_hide_the_table(self):
        found = cbm.solve("-u'' = 20*(u - u^3); u(0) = u(1) = 0; index = energy = solutions = 7")
        self.assertEqual([(s.index, s.symmetry_class, s.status) for s in found[:2]],
                         [(1, 1, "confirmed"), (0, 2, "confirmed")])
        self.assertEqual((len(found.classes), found[-1].energy), (2, found[1].energy))

    def test_the_docstring(self):
        self.assertEqual(doctest.testmod(cbm, extraglobs={"cbm": cbm}), (0, 2))


class Workspaces(unittest.TestCase):
    def test_parameters(self):
        for text in BRATU, "lambda = 1; " + BRATU, BRATU + "; lambda = 1; solve":
            assert_allclose(peaks(cbm.solve(text, lambda_=2)), PEAKS)
        self.assertEqual(len(cbm.solve(BRATU + "; solve level 3", lambda_=2).points), 9)
        assert_allclose(peaks(cbm.solve("c = 1; lambda = 2*c; " + BRATU + "; c = 5; solve; drop 1", c=1)),
                        PEAKS[1:])
        assert_allclose(peaks(cbm.solve("c = 3; lambda = c/2; " + BRATU, c=4)), PEAKS)
        self.assertRaisesRegex(cbm.Error, "own solve", cbm.solve, BRATU + "; solve", level=3)
        with self.assertWarnsRegex(cbm.Warning, "'lamda'"):
            cbm.solve("use bratu", lamda=2)
        workspace = cbm.Workspace()
        self.assertRaises(TypeError, workspace.__setitem__, "p", {1: 2})
        for value in 0.1 + 0.2, 'a"; quit\n\\ λ':
            workspace["p"] = value
            self.assertEqual(workspace["p"], value)
        self.assertRaises(cbm.Error, workspace.__setitem__, "p; q", 1)

    def test_solutions_outlive_changes_and_their_workspace(self):
        workspace = cbm.Workspace()
        found = workspace.solve(BRATU, lambda_=2)
        self.assertEqual(workspace.run("reset all; print 1 + 1"), "2\n")
        del workspace
        gc.collect()
        assert_allclose(peaks(found), PEAKS)

    def test_side_by_side(self):
        with ThreadPoolExecutor(4) as pool:
            heights = pool.map(lambda a: cbm.solve(SINE, a=a)[0]["max(u)"], range(1, 13))
            assert_allclose(list(heights), range(1, 13))

    def test_an_error_leaves_it_usable(self):
        workspace = cbm.Workspace()
        for text, cause in ("-u'' = (", "1:"), (BRATU, "'lambda' has no value"), ("\0", "null"):
            with self.assertRaisesRegex(cbm.Error, cause):
                workspace.solve(text)
        workspace.run("quit")
        assert_allclose(peaks(workspace.solve(lambda_=2)), PEAKS)

    def test_an_interrupt_leaves_it_usable(self):
        workspace = cbm.Workspace()
        with self.assertRaises(KeyboardInterrupt):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            workspace.run(BRATU + "; lambda = 2; while true { solve }")
        assert_allclose(peaks(workspace.solve()), PEAKS)

    def test_a_cut_list_warns(self):
        with self.assertWarns(cbm.Warning) as heard:
            cbm.solve("-u'' = u^3; u(0) = u(1) = 0")
        self.assertEqual(heard.filename, __file__)

    def test_it_prints_nothing(self):
        done = subprocess.run([sys.executable, "-c", f"import cbm; cbm.solve({BRATU!r}, lambda_=2)"],
                              capture_output=True, check=True)
        self.assertEqual(done.stdout + done.stderr, b"")

    def test_a_thousand_solves_take_no_more_memory(self):
        def megabytes_after(count):
            for _ in range(count // 2):
                for found in cbm.solve(BRATU, lambda_=2, level=4), workspace.solve():
                    self.assertGreater(found[1]["u"].values.max(), 2.8)
            return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6

        workspace = cbm.Workspace()
        workspace.solve(BRATU, lambda_=2)
        cbm.set_threads(1)  # other tests run beside this one
        self.addCleanup(cbm.set_threads, 0)
        before = megabytes_after(100)
        self.assertLess(megabytes_after(1000) - before, 3)


if __name__ == "__main__":
    unittest.main()
