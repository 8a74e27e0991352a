"""The options of `plot` that fit a figure for print."""
import math
import re
import struct
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import Case, cbm, work_in_empty_folder
from pictures import WHITE, Panel, read_png

SINE = "domain [0, pi]; -u'' = sin(x); u = 0 on boundary; solve\n"
BOWL = "domain disk; lap u = 4; u = 1 on boundary; solve\n"  # u = r^2
# Zero, and a pair of solutions with index n - 1 for each n^2 below lambda.
CHAFEE_INFANTE = "domain [0, pi]; lambda = 30; -u'' = lambda*u - u^3; u = 0 on boundary\n"


class Figures(Case):
    def setUp(self):
        work_in_empty_folder(self)

    def curves(self, script, name="curve"):
        self.run_well(script + ', "f.gp"')
        blocks = re.findall(rf"^\${name}_\d+ << END\n(.*?)END", Path("f.gp").read_text("utf-8"), re.S | re.M)
        return [[tuple(map(float, row.split())) for row in block.splitlines() if row] for block in blocks]

    def words(self, script):
        self.run_well(script + ', "f.svg"')
        return ["".join(map(str.strip, text.itertext()))
                for text in ElementTree.parse("f.svg").iter("{http://www.w3.org/2000/svg}text")]

    def test_the_size(self):
        self.run_well(SINE + 'plot "f.png", width 2*2.54, height 3*2.54, dpi 100')
        self.assertEqual(struct.unpack(">2I", Path("f.png").read_bytes()[16:24]), (200, 300))
        self.run_well(SINE + 'plot "f.svg", width 2*2.54, height 3*2.54')
        self.assertEqual(ElementTree.parse("f.svg").getroot().get("viewBox").split()[2:], ["192", "288"])

    def test_many_solutions_get_tiles_with_their_indices(self):
        words = self.words(CHAFEE_INFANTE + "solve; plot all")
        notes = sorted(note for word in words for note in re.findall(r"^\d+, (stable|index \d)$", word))
        self.assertEqual(notes, sorted(["stable", *(f"index {n}" for n in range(1, 5))] * 2 + ["index 5"]))

    def test_a_diagram_has_greek_letters_and_numbered_branches(self):
        words = self.words(CHAFEE_INFANTE + "diagram lambda from 0 to 10; plot diagram, yrange [-0.5, 9], "
                           'ylabel "lambda_1"')
        self.assertLessEqual({"λ", "lambda_1", "1", "3"}, set(words))

    def test_the_phase_plane(self):
        circle, = self.curves(SINE + "plot phase")
        self.assertLess(max(abs(math.hypot(*point) - 1) for point in circle), 1e-4)
        self.assertEqual((circle[0], circle[-1]), ((0, 1), (0, -1)))
        parabola, = self.curves(SINE + "plot u^2 against u")
        self.assertLess(max(abs(y - x * x) for x, y in parabola), 1e-4)

    def test_a_coordinate_against_a_field(self):
        profile, = self.curves(SINE + "plot x against u")
        self.assertLess(max(abs(u - math.sin(x)) for u, x in profile), 1e-4)

    def test_a_jump_does_not_ring(self):
        slope, = self.curves("-((1 + 9*step(x - 0.5))*u')' = 0; u(0) = 0; u(1) = 1; solve; plot u'")
        self.assertEqual({round(11 * y, 3) for _, y in slope}, {2, 20})

    def test_labels(self):
        self.assertLessEqual({"u", "u′"}, set(self.words(SINE + "plot u, u', overlay")))
        words = self.words(SINE + 'plot u, u^2, overlay, labels ["first", 0.125]')
        self.assertEqual((words.count("first"), words.count("0.125"), words.count("x")), (1, 1, 1))
        self.assertNotIn("stable", "".join(self.words(BOWL + "plot labels [], dpi 30")))

    def test_ranges_and_logarithms(self):
        self.run_well(SINE + 'plot x^2 + 0*u, logx, logy, xrange [0.1, 1], yrange [1e-3, 10], "f.png"')
        panel = Panel("f.png", (-1, 0), (-3, 1))
        line = [(-k / 1000, -k / 500) for k in range(1001)]
        self.assertEqual(panel.coverage(line), 1)
        self.assertFalse(panel.ink - panel.around(line, 3))

    def test_contours_and_the_outline(self):
        contours, outline = self.curves(BOWL + "plot levels [0.25, 0.64]", "lines")
        self.assertEqual({round(math.hypot(*point), 2) for point in contours}, {0.5, 0.8})
        self.assertEqual({round(math.hypot(*point), 2) for point in outline}, {1})

    def test_a_surface_rises_with_its_values(self):
        """A dome's yellow top is above its violet rim."""
        self.run_well(BOWL + 'plot 1 - u, surface, "f.png", dpi 50')
        rows = [row[:2 * len(row) // 3] for row in read_png("f.png")]
        yellow = [j for j, row in enumerate(rows) for r, g, b in row if min(r, g) > 2 * b + 60]
        violet = [j for j, row in enumerate(rows) for r, g, b in row if min(r, b) > 2 * g + 20]
        self.assertLess(min(yellow), min(violet))
        self.assertEqual(rows[-1][0], WHITE)

    def test_refusals(self):
        for script, cause in [(SINE + "plot surface", "two or three"),
                              (BOWL + "plot phase", "on an interval"),
                              (SINE + "plot xrange [1, 1]", "empty"),
                              (SINE + "plot -u - 1, logy", "nothing lies"),
                              (SINE + 'plot "f.png", width 800', "centimetres"),
                              (SINE + "plot logx, xrange [0, 1]", "cannot begin at 0"),
                              (SINE + 'plot "f.png", width 2, font 40', "no room"),
                              (BOWL + "plot levels 0.5", "a count"), (SINE + 'plot "f.html"', "a diagram")]:
            with self.subTest(script=script):
                run = cbm("-q", "-e", script)
                self.assertEqual(run.returncode, 1)
                self.assertIn(cause, run.stderr)

    def test_names_of_earlier_scripts_keep_their_meaning(self):
        curves = self.curves(SINE + "def phase = 2*u; width = 3; plot phase, width*u")
        self.assertEqual([round(max(y for _, y in curve), 2) for curve in curves], [2, 3])


if __name__ == "__main__":
    unittest.main()
