"""A problem may be spread over several sources, with a condition before the names that it uses."""
import unittest
from pathlib import Path

from harness import Terminal, cbm, work_in_empty_folder

CONDITION = "T(L) = L^2"
REST = "L = 2; domain [0, L]; -T'' = 0; T(0) = 0; solve level 4; print T[1](1)"
REFUSAL = "a formula begins with def"


class EarlyCondition(unittest.TestCase):
    def setUp(self):
        work_in_empty_folder(self)
        Path("condition.cbm").write_text(CONDITION, "utf-8")
        Path("rest.cbm").write_text(REST, "utf-8")

    def test_it_waits_for_a_source_that_is_to_come(self):
        for arguments in (["condition.cbm", "rest.cbm"],
                          ["condition.cbm", "-e", REST],
                          ["-e", CONDITION, "-e", REST],
                          ["-e", f'use "condition.cbm"; {REST}'],
                          ["-e", f'{CONDITION}; use "rest.cbm"'],
                          ["-e", f'{CONDITION}; if true {{ use("rest.cbm") }}']):
            with self.subTest(arguments):
                run = cbm("-q", *arguments)
                self.assertEqual((run.stdout, run.stderr), ("2\n", ""))

    def test_it_is_refused_in_the_last_source(self):
        for arguments in (["condition.cbm"], ["-e", "print 1", "condition.cbm"],
                          ["-e", f"use algorithm; {CONDITION}"]):
            with self.subTest(arguments):
                self.assertIn(REFUSAL, cbm(*arguments).stderr)

    def test_a_formula_without_def_is_refused_in_any_source(self):
        for formula in "f(u) = u^2", "f(x) = x^2", "f(a, b) = a*b":
            with self.subTest(formula):
                self.assertIn(REFUSAL, cbm("-e", formula, "rest.cbm").stderr)

    def test_the_prompt_refuses_it_only_if_it_is_typed(self):
        with Terminal("-q", "-i", "condition.cbm") as terminal:
            self.assertNotIn("error", terminal.greeting)
            self.assertIn(REFUSAL, terminal.enter(CONDITION))
            self.assertNotIn("error", terminal.enter('use "condition.cbm"'))


if __name__ == "__main__":
    unittest.main()
