"""A few problems of bench/recall.py, and that it notices a wrong list."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from harness import CBM

RECALL = Path(__file__).resolve().parent.parent / "bench/recall.py"
ON_AN_INTERVAL = "carrier chafee cubics quintic drift jumping layers pendulum saturating".split()


def python_with_numpy():
    """Debian installs NumPy for its own Python, which need not be the one that runs the tests."""
    for python in sys.executable, "/usr/bin/python3":
        if subprocess.run([python, "-c", "import numpy"], capture_output=True, check=False).returncode == 0:
            return python
    raise AssertionError("python3-numpy is missing")


class Case(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.python = python_with_numpy()
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)

    def recall(self, *arguments, cbm=CBM, status=0):
        done = subprocess.run([self.python, RECALL, cbm, "--cache", self.folder, *arguments],
                              capture_output=True, encoding="utf-8", check=False)
        self.assertEqual((done.returncode, done.stderr), (status, ""), done.stdout)
        return done.stdout


class Recall(Case):
    def test_one_equation_on_an_interval(self):
        self.recall(*ON_AN_INTERVAL, "-n", "2")

    def test_systems(self):
        self.recall("coupled", "fitzhugh", "-n", "1")

    def test_a_rectangle_and_the_disk(self):
        self.recall("plane-jumping", "disk", "-n", "1")


class WrongLists(Case):
    def spoiled(self, family, awk_program):
        """The report on a cbm whose output passes through the program."""
        wrapper = self.folder / "spoiled-cbm"
        wrapper.write_text(f"#!/bin/sh\n\"$CBM\" \"$@\" | awk '{awk_program}'\n")
        wrapper.chmod(0o755)
        return self.recall(family, "-n", "1", cbm=wrapper, status=1)

    def assert_counts(self, report, missed, false):
        found, true, listed_false = map(int, re.search(r"(\d+) of (\d+) found, (\d+) false", report).groups())
        self.assertEqual((true - found, listed_false), (missed, false), report)

    def test_a_miss_is_shown_with_its_verdict_and_script(self):
        for family in "drift", "chafee":
            report = self.spoiled(family, "!/^sampled/ || seen++")
            self.assert_counts(report, missed=1, false=0)
            self.assertRegex(report, r'with "Probably complete"\n.* -e "domain .*; solve"\n')

    def test_a_repeated_solution_does_not_stand_in_for_a_missing_one(self):
        for family in "drift", "chafee":
            report = self.spoiled(family, "/^sampled/ && ++n <= 2 { if (n == 1) first = $0; $0 = first } 1")
            self.assert_counts(report, missed=1, false=1)

    def test_wrong_values_are_false(self):
        report = self.spoiled("drift", "/^sampled/ && !seen++ { for (i = 2; i <= NF; i++) $i += 0.1 } 1")
        self.assert_counts(report, missed=1, false=1)

    def test_an_error_fails(self):
        self.assertIn("exit status 3", self.spoiled("drift", "END { exit 3 }"))


class ShortTruth(Case):
    def test_a_solution_beyond_the_truth_is_checked_and_counted(self):
        self.recall("drift", "-n", "1")
        forget_one = ("import sys, numpy; old = dict(numpy.load(sys.argv[1]))\n"
                      "numpy.savez(sys.argv[1], **old | {'solutions': old['solutions'][1:]})")
        for name in os.listdir(self.folder):
            subprocess.run([self.python, "-c", forget_one, self.folder / name], check=True)
        self.assertRegex(self.recall("drift", "-n", "1"), r"drift +1 +\d+ +(\d+) of \1 +1 +0 ")


if __name__ == "__main__":
    unittest.main()
