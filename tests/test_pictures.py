"""Every stroke of a rendered picture lies on a curve that theory gives, and is of the right kind."""
import math
import re
import shutil
import unittest
from xml.etree import ElementTree

from harness import cbm
from pictures import WHITE, Panel

BRATU = "domain [0, 1]; -u'' = c*exp(u); u(0) = u(1) = 0; diagram c from 0.5 to 4\n"
# Bratu's solutions have c = 8 t^2/cosh(t)^2 and u(1/2) = 2 log cosh t. These t give c = 0.5 and the fold.
LOWEST, FOLD, HIGHEST = 0.258392, 1.199679, 3.259560
# Zero is stable up to p = pi^2. The solutions that branch off at 4 pi^2 and 16 pi^2 vanish at x = 1/2.
CHAFEE_INFANTE = "domain [0, 1]; -u'' = p*(u - u^3); u(0) = u(1) = 0; diagram p from 1 to 170, level 7\n"


def curve(point_at, start, end):
    return [point_at(start + (end - start) * k / 2000) for k in range(2001)]


def bratu(t):
    return 8 * (t / math.cosh(t)) ** 2, 2 * math.log(math.cosh(t))


def with_margin(low, high):
    return low - 0.04 * (high - low), high + 0.04 * (high - low)


class Case(unittest.TestCase):
    def output(self, script):
        run = cbm("-q", "--threads", 1, "-e", script)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout


@unittest.skipUnless(shutil.which("gnuplot"), "gnuplot is not installed")
class Files(Case):
    def assert_solid(self, panel, points):
        self.assertEqual(panel.coverage(points), 1)

    def assert_dashed(self, panel, points):
        self.assertAlmostEqual(panel.coverage(points), 0.6, delta=0.2)

    def test_a_diagram_has_its_branch_and_nothing_else(self):
        self.output(BRATU + 'plot diagram, u(0.5), "d.png"; plot diagram, u(0.5), "d.svg"')
        panel = Panel("d.png", (0.5, 4), with_margin(bratu(LOWEST)[1], bratu(HIGHEST)[1]))
        stable, unstable = curve(bratu, LOWEST, FOLD), curve(bratu, FOLD, HIGHEST)
        self.assertFalse(panel.ink - panel.around(stable + unstable, 3) - panel.around([bratu(FOLD)], 6))
        self.assert_solid(panel, stable)
        self.assert_dashed(panel, unstable)
        self.assertLess(max(panel.colour(*bratu(FOLD))), 64)

        paths = [(path.get("stroke-dasharray") is not None,
                  [float(x) for x in re.findall(r"[ML] ?([\d.]+),", path.get("d", ""))])
                 for path in ElementTree.parse("d.svg").iter("{http://www.w3.org/2000/svg}path")
                 if "Z" not in path.get("d", "")]
        strokes = [(is_dashed, max(xs)) for is_dashed, xs in paths if xs and max(xs) - min(xs) > 300]
        self.assertEqual(sorted(is_dashed for is_dashed, _ in strokes), [False, True])
        for _, reach in strokes:
            self.assertAlmostEqual(reach, panel.pixel(*bratu(FOLD))[0]*96/150, delta=2)

    def test_unstable_branches_that_coincide_stay_dashed(self):
        self.output(CHAFEE_INFANTE + 'plot diagram, u(0.5), "d.png"')
        panel = Panel("d.png", (1, 170), with_margin(-1, 1))
        self.assert_solid(panel, curve(lambda p: (p, 0), 1, 9))
        for start, end in (12, 38), (42, 86), (92, 155):
            self.assert_dashed(panel, curve(lambda p: (p, 0), start, end))

    def test_a_solution_beside_a_formula(self):
        self.output("domain [0, 1]; u'' = 2; u(0) = 0; u(1) = 1; solve level 6; plot 1, 1 - x, \"u.png\"")
        panel = Panel("u.png", (0, 1), with_margin(0, 1))
        solution, formula = curve(lambda x: (x, x * x), 0, 1), curve(lambda x: (x, 1 - x), 0, 1)
        self.assertFalse(panel.ink - panel.around(solution + formula, 3))
        self.assert_solid(panel, solution)
        self.assert_dashed(panel, formula)

    def test_a_tile_is_upright_and_blank_outside_the_domain(self):
        self.output("domain polygon((0,0), (2,0), (2,1), (1,1), (1,2), (0,2)); lap u = 0; "
                    "u = x - y on boundary\n"
                    'solve level 1; plot "u.png", xrange [0, 2], yrange [0, 2]')
        panel = Panel("u.png", (0, 2), (0, 2))
        self.assertEqual(panel.colour(1.5, 1.5), WHITE)
        # The scale runs from -2 to 2, and these are its stops at 1.2, -1.2 and 0.
        for point, wanted in (((1.7, 0.5), (214, 96, 77)), ((0.5, 1.7), (67, 147, 195)),
                              ((0.5, 0.5), (247, 247, 247))):
            self.assertLess(math.dist(panel.colour(*point), wanted), 10)


class Ascii(Case):
    def picture(self, script):
        """The rows within the axes, and the key's sample for each label."""
        lines = self.output(script).splitlines()
        rows = [match[1] for line in lines[:-3] if (match := re.match(r" *[-\d.]* [|+](.*)", line))]
        entries = re.findall(r"  (...) (\S+(?: \S+)*)", lines[-1])
        return rows, {label: sample.strip() for sample, label in entries}

    def test_the_key_has_the_strokes_of_the_branches(self):
        rows, key = self.picture(BRATU + "plot diagram")
        self.assertEqual(key, {"stable": "***", "unstable": "...", "fold": "O"})
        [fold] = [k for k, row in enumerate(rows) if "O" in row]
        self.assertEqual(set("".join(rows[:fold])), set(" ."))
        self.assertEqual(set("".join(rows[fold + 1:])), set(" *"))
        self.assertEqual(max(map(len, rows)), rows[fold].index("O") + 1)

    def test_the_letters_of_events(self):
        rows, key = self.picture(CHAFEE_INFANTE + "plot diagram")
        self.assertEqual((key["branch point"], "".join(rows).count("B")), ("B", 4))
        # The constant state of the Brusselator begins to oscillate at b = 1 + a^2.
        rows, key = self.picture("domain [0, 1]; u'' + 1 - (b + 1)*u + u^2*v = 0; v'' + b*u - u^2*v = 0\n"
                                 "u'(0) = u'(1) = v'(0) = v'(1) = 0; diagram b from 1 to 3, level 4; "
                                 "plot diagram, v(0)")
        self.assertEqual((key["Hopf point"], "".join(rows).count("H")), ("H", 1))

    def test_a_steep_dashed_line_has_gaps(self):
        rows, key = self.picture("domain [0, 1]; u'' = 0; u(0) = u(1) = 0; solve level 6; "
                                 "plot 1, sin(3*pi*x)")
        self.assertEqual(key, {"1, stable": "***", "sin(3*pi*x)": "o o"})
        cells = {(i, j) for j, row in enumerate(rows) for i, glyph in enumerate(row) if glyph == "o"}
        self.assertGreater(len(cells), 20)
        self.assertFalse(cells & {(i + a, j + 1) for i, j in cells for a in (-1, 0, 1)})


if __name__ == "__main__":
    unittest.main()
