"""Tables for spreadsheets and TeX, and the script of the statements so far."""
import csv
import re
import unittest
from math import cos, pi
from pathlib import Path

from harness import Case, Terminal, cbm, work_in_empty_folder

# u = 2 log(cosh(t/4)/cosh(t (x - 1/2)/2)) with t = 2 cosh(t/4), whose two roots give these peaks.
BRATU, PEAKS = "-u'' = 2*exp(u); u(0) = u(1) = 0; solve\n", [0.3289524213, 2.8955312655]


class Files(Case):
    def setUp(self):
        work_in_empty_folder(self)

    def rows(self, script):
        self.run_well(script)
        with open("t.csv", newline="", encoding="utf-8") as file:
            return list(csv.reader(file))

    def tex(self, script):
        self.run_well(script)
        return [line.removesuffix(r" \\").split(" & ")
                for line in Path("t.tex").read_text("utf-8").splitlines()
                if line.endswith(r"\\")]


class Tables(Files):
    def test_the_solutions(self):
        heading, *rows = self.rows(BRATU + 'export "t.csv", table')
        self.assertEqual(heading, "k class index min(u) max(u) norm(u) energy error status".split())
        self.assertEqual([(row[2], row[-1]) for row in rows], [("0", "confirmed"), ("1", "confirmed")])
        for row, peak in zip(rows, PEAKS):
            self.assertAlmostEqual(float(row[4]), peak, 7)

    def test_images_have_their_energy(self):
        rows = self.rows("-u'' = 20*(u - u^3); u(0) = u(1) = 0; solve; export \"t.csv\", table, 2, 3")[1:]
        self.assertEqual([row[:2] for row in rows], [["2", "2"], ["3", "2"]])
        self.assertLess(float(rows[1][6]), 0)

    def test_measures(self):
        self.assertEqual(self.rows(BRATU + 'export "t.csv", u(0.5), [index, 2*index], digits 3'),
                         [["k", "u(0.5)", "[index, 2*index][1]", "[index, 2*index][2]"],
                          ["1", "0.329", "0", "0"], ["2", "2.9", "1", "2"]])

    def test_formulas(self):
        heading, *rows = self.rows("-u'' = pi^2*sin(pi*x); u(0) = u(1) = 0; solve; export \"t.csv\", u', 2*x")
        self.assertEqual(heading, ["x", "u'[1]", "2*x"])
        for x, slope, double in ([*map(float, row)] for row in rows):
            self.assertAlmostEqual(slope, pi * cos(pi * x), 5)
            self.assertAlmostEqual(double, 2 * x, 14)

    def test_a_sweep_in_tex(self):
        self.assertEqual(self.tex('export "t.tex", table [["λ", "peak"], [1, 1/3], [-2, 1.5e-9], [3]]'),
                         [[r"$\lambda $", "peak"], ["$1$", "$0.333333$"], ["$-2$", r"$1.5\times 10{}^{-9}$"],
                          ["$3$", ""]])

    def test_events(self):
        self.assertEqual(self.tex('use bratu; diagram lambda from 1 to 4; export "t.tex"')[1],
                         ["$3.51383$", "fold", "$1$", "confirmed"])

    def test_measures_along_a_diagram(self):
        """u = s x (1 - x)/2."""
        heading, *rows = self.rows("-u'' = s; u(0) = u(1) = 0; diagram s from 1 to 2; "
                                   "export \"t.csv\", diagram, u'(0)")
        self.assertEqual(heading, ["branch", "copy", "s", "index", "event", "u'(0)"])
        self.assertEqual({round(float(row[5]) / float(row[2]), 9) for row in rows}, {0.5})

    def test_print_has_only_what_is_known(self):
        self.assertEqual(self.tex("-u'' = 1; u(0) = u(1) = 0; solve level 3; "
                                  'export "t.tex", integral(u)')[1],
                         ["$1$", "$0.082$"])
        self.assertNotIn("class", self.tex(BRATU + 'export "t.tex"')[0])
        self.assertTrue("".join(self.tex('export "t.tex", table [["Δϕ ≤ ∞ − Ω"]]')[0]).isascii())

    def test_text_stays_text_in_a_spreadsheet(self):
        texts = ["=1+1", "+1", "-x", "@a", "\t=2", 'a,"b"', "two\nlines", "λ"]
        typed = ", ".join('"' + text.replace('"', r'\"').replace("\n", r"\n") + '"' for text in texts)
        self.assertEqual(self.rows(f'export "t.csv", table [[{typed}, -1]]'),
                         [["'" + text for text in texts[:5]] + texts[5:] + ["-1"]])
        self.assertEqual(self.rows(BRATU + 'export "t.csv", -max(u)')[0], ["k", "'-max(u)"])

    def test_text_stays_text_in_tex(self):
        row = self.tex(r'export "t.tex", table [[1, "\\input{x} 5% a&b #1 $ a_b ^^5c ~"], ["[1]", "*"]]')
        self.assertEqual([len(cells) for cells in row], [2, 2])
        self.assertNotRegex(re.sub(r"\\(text\w+\{\}|[{}%&#$_])", "", row[0][1]), r"[\\%&#$_^~]")
        self.assertNotIn(row[1][0][0], "[*")  # which \\ would take for its argument

    def test_a_document_is_never_replaced(self):
        for name, statement in ("t.tex", "export"), ("t.cbm", "export"), ("t.html", "plot"):
            Path(name).write_text("mine\n")
            run = cbm("-e", f'use bratu; diagram lambda from 1 to 2; {statement} "{name}"')
            self.assertEqual((run.returncode, Path(name).read_text()), (1, "mine\n"))
            Path(name).unlink()
            self.run_well("use bratu; diagram lambda from 1 to 2" + f'; {statement} "{name}"' * 2)

    def test_refusals(self):
        for operands, cause in [('"t.tex", u', "a row for each node"), ('"t.vtu", table', ".csv or .tex"),
                                ('"t.csv", table []', "no rows"), ('"t.csv", digits 3', "only a table")]:
            self.assertIn(cause, cbm("-e", BRATU + "export " + operands).stderr)

    def test_names_of_earlier_scripts_keep_their_meaning(self):
        self.assertEqual(self.rows(BRATU + 'table = 2; export "t.csv", table')[0], ["x", "u[2]"])


class Statements(Files):
    def test_the_script_leads_to_the_same_state(self):
        with Terminal() as terminal:
            for line in ["c = 1", "-u'' = c*exp(u)", "u(0) = u(1) = 0", "c = 1/0", "help", "c = 3", "undo",
                         "for k in 1..1 { c = 2*c }", "solve", 'export "work.cbm"']:
                terminal.enter(line)
        self.assertEqual(Path("work.cbm").read_text().splitlines()[1:],
                         ["c = 1", "-u'' = c*exp(u)", "u(0) = u(1) = 0", "for k in 1..1 { c = 2*c }",
                          "solve"])
        self.assert_near('use "work.cbm"; print max(u[1]), max(u[2])', PEAKS)


if __name__ == "__main__":
    unittest.main()
