"""`plot`, on functions whose pictures are known."""
import fcntl
import os
import pathlib
import pty
import re
import shutil
import struct
import subprocess
import tempfile
import termios
import unittest
from unittest import mock
from xml.etree import ElementTree

from harness import CBM, PATIENCE, QUARTIC, cbm

TWO = QUARTIC + "solve level 4\n"
# P2 holds u = x^2 + y exactly.
PARABOLA = "domain [0, 2] x [0, 1]; element P2; lap u = 2; u = x^2 + y on boundary; solve level 1\n"
CUBE = "domain cube; lap u = 0; u = 0 on boundary; solve level 2\n"
AWKWARD = "a'b\"c `touch ran` $HOME @x u_1^2 <&#x> \\n\nz"
needs_gnuplot = unittest.skipUnless(shutil.which("gnuplot"), "gnuplot is not installed")


def quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def on_screen(script, columns=80, rows=24, **settings):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))
    settings = {**os.environ, "TERM": "xterm", "LC_ALL": "C.UTF-8", "COLORTERM": "", **settings}
    with subprocess.Popen([CBM, "-q", "-e", script], stdout=theirs, env=settings) as process:
        os.close(theirs)
        shown = b""
        try:
            while part := os.read(ours, 1 << 16):
                shown += part
        except OSError:  # how Linux tells that the other end has closed
            os.close(ours)
    assert process.returncode == 0
    return shown.decode().replace("\r", "")


class Plot(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        environment = mock.patch.dict(os.environ)
        environment.start()
        self.addCleanup(environment.stop)
        os.environ.pop("NO_COLOR", None)

    def output(self, script):
        run = cbm("-q", "-e", script)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout

    def assert_fails(self, script, message):
        run = cbm("-q", "-e", script)
        self.assertEqual(run.returncode, 1, run.stderr)
        self.assertIn(message, run.stderr)

    def script(self, statements):
        self.output(statements + ', "f.gp"')
        return pathlib.Path("f.gp").read_text(encoding="utf-8")

    def blocks(self, statements):
        """The rows of numbers of each curve or tile."""
        found = re.findall(r"<< END\n(.*?)END\n", self.script(statements), re.S)
        return [[list(map(float, row.split())) for row in block.splitlines() if row] for block in found]

    def test_curves_hold_the_solutions(self):
        first, second = self.blocks(TWO + "plot u")
        self.assertAlmostEqual(first[0][1], 0.5227247, delta=2e-3)
        self.assertAlmostEqual(second[0][1], 1.308412, delta=1e-2)
        self.assertEqual(first[-1], [1, 0])
        (square,) = self.blocks(TWO + "plot u^2, max(u) > 1")
        for (_, u), (_, u2) in zip(second, square):
            self.assertAlmostEqual(u * u, u2, delta=1e-4)

    def test_quadratic_elements_are_drawn_as_parabolas(self):
        (curve,) = self.blocks("domain [0, 1]; element P2; u'' = 2; u(0) = 0; u(1) = 1;"
                               "solve level 1; plot u")
        self.assertGreater(len(curve), 100)
        for x, u in curve:
            self.assertAlmostEqual(u, x * x, delta=1e-5)

    def test_a_tile_has_the_shape_and_values_of_the_field(self):
        (tile,) = self.blocks(PARABOLA + "plot u")
        self.assertEqual(len(tile[0]), 2 * len(tile))
        for j, row in enumerate(tile):
            exact = [((i + 0.5) / len(tile)) ** 2 + (j + 0.5) / len(tile) for i in range(len(row))]
            self.assertTrue(all(abs(5 * shade / 999 - u) < 0.003 for shade, u in zip(row, exact)))

    def test_a_change_of_sign_centres_the_scale(self):
        self.assertIn("#440154", self.script(PARABOLA + "plot u"))
        script = self.script(PARABOLA + "plot u - 1")
        self.assertIn("5 '#f7f7f7'", script)
        low, high = map(float, re.search(r"low = (\S+); high = (\S+);", script).groups())
        self.assertAlmostEqual(low, -4)
        self.assertAlmostEqual(high, 4)

    def test_a_faint_tile_can_be_scaled(self):
        self.assertIn("`scaled`", self.output(PARABOLA + "plot x, x/100"))
        large, small = self.blocks(PARABOLA + "plot x, x/128, scaled")
        self.assertEqual(large, small)

    def test_the_default_slice_shows_the_field(self):
        self.assertIn("z = 0.5", self.output(CUBE + "plot x*y"))
        self.assertIn("y = 0.5", self.output(CUBE + "plot sin(2*pi*z)"))
        self.assertRegex(self.output(CUBE + "plot sin(2*pi*x)*sin(2*pi*y)*sin(2*pi*z)"), "z = 0.[27]5")

    def test_chosen_slices(self):
        tiles = self.blocks(CUBE + "plot x + 0*y, slice x, at [0, 0.3, 1]")
        self.assertEqual([{shade for row in tile for shade in row} for tile in tiles],
                         [{0}, {300}, {999}])

    def test_the_mesh(self):
        (points,) = self.blocks(PARABOLA + "plot mesh")
        area = sum(abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2
                   for a, b, c in zip(points[::4], points[1::4], points[2::4]))
        self.assertAlmostEqual(area, 2)
        for at in 0, 0.3, 1:
            self.assertTrue(self.blocks(CUBE + f"plot mesh, at {at}")[0])
        self.assertIn("level 9 is too fine", self.output(QUARTIC + "solve level 9; plot mesh"))

    def test_candidates_differ_from_their_parent_at_new_nodes_only(self):
        parent, *candidates = self.blocks(QUARTIC + "solve level 1; refine; candidates; plot candidates, 1")
        self.assertTrue(candidates)
        for candidate in candidates:
            self.assertEqual(candidate[::2], parent[::2])
            self.assertNotEqual(candidate, parent)

    def test_a_pipe_gets_ascii(self):
        for script in TWO + "plot", PARABOLA + "plot", PARABOLA + "plot mesh":
            self.assertRegex(self.output(script), r"\A[ -~\n]{200,}\Z")
        rows = self.output(TWO + "plot x").splitlines()[1:-3]
        starts = [row.index("*") for row in rows]
        self.assertEqual(starts, sorted(starts, reverse=True))

    def test_ticks_are_round_far_from_zero(self):
        self.assertRegex(self.output(TWO + "plot 5 + 1e-8*u"), r"(?m)^ *5\.00000001 \+")

    def test_the_terminal_gets_what_it_can_show(self):
        self.assertRegex(on_screen(TWO + "plot"), "\033\\[38;5;\\d+m[\u2801-\u28ff]")
        self.assertRegex(on_screen(PARABOLA + "plot", COLORTERM="truecolor"), "48;2;[\\d;]+m▀")
        for setting in {"NO_COLOR": "1"}, {"LC_ALL": "C"}, {"TERM": "dumb"}:
            self.assertRegex(on_screen(PARABOLA + "plot", **setting), r"\A[ -~\n]+\Z")

    def test_the_picture_fits_the_screen(self):
        for columns, rows in (40, 20), (80, 24), (150, 50):
            for script in TWO + "plot u, u^2", PARABOLA + "plot", CUBE + "plot x, y, z":
                lines = re.sub("\033.*?m", "", on_screen(script, columns, rows)).splitlines()
                self.assertLess(len(lines), rows)
                self.assertLessEqual(max(len(line) for line in lines if "`" not in line), columns)

    def test_pages_show_everything_once(self):
        script = PARABOLA + "plot " + ", ".join(f"x + {k}" for k in range(30))
        pages = int(re.search(r"Page 1 of (\d+).*`page 2`", self.output(script))[1])
        shown = "".join(self.output(f"{script}, page {page + 1}") for page in range(pages))
        self.assertEqual(re.findall(r"x \+ (\d+)", shown), list(map(str, range(30))))
        self.assert_fails(f"{script}, page {pages + 1}", f"has {pages} pages")

    @needs_gnuplot
    def test_each_format(self):
        for script in TWO, PARABOLA:
            self.output(script + 'plot mesh, "f.png"')
            self.output(script + 'plot "f.png"; plot "f.pdf"; plot "f.svg"')
            self.assertEqual(pathlib.Path("f.png").read_bytes()[1:4], b"PNG")
            self.assertEqual(pathlib.Path("f.pdf").read_bytes()[:4], b"%PDF")
            self.assertIn("u", ElementTree.parse("f.svg").getroot().itertext())

    @needs_gnuplot
    def test_text_stays_text(self):
        name = "|" + AWKWARD
        self.output(f"{TWO}plot {quoted(name + '.svg')}, title {quoted(AWKWARD)};"
                    f"plot {quoted(name + '.gp')}, title {quoted(AWKWARD)}")
        texts = [text.replace("\u2060", "") for text in ElementTree.parse(name + ".svg").getroot().itertext()]
        for line in AWKWARD.splitlines():
            self.assertIn(line, texts)
        subprocess.run(["gnuplot"], input=pathlib.Path(name + ".gp").read_bytes(), check=True,
                       timeout=PATIENCE)
        self.assertEqual(sorted(os.listdir()), [name + ".gp", name + ".pdf", name + ".svg"])

    def test_a_failure_leaves_the_file(self):
        old = pathlib.Path("f.png")
        old.write_text("old")
        os.environ["PATH"] = os.getcwd()
        self.assert_fails(TWO + 'plot "f.png"', "gnuplot-nox")
        pathlib.Path("gnuplot").write_text("#!/bin/sh\necho half; echo no cairo >&2; exit 1\n")
        os.chmod("gnuplot", 0o755)
        self.assert_fails(TWO + 'plot "f.png"', "gnuplot failed: no cairo")
        self.assertEqual(old.read_text(), "old")

    def test_a_missing_folder_and_a_full_disk(self):
        self.assert_fails(TWO + 'plot "nowhere/f.gp"', "nowhere")
        os.symlink("/dev/full", "full.gp")
        self.assert_fails(TWO + 'plot "full.gp"', "space")

    def test_bad_requests(self):
        for script, message in [(QUARTIC + "plot", "no solution to plot"),
                                (TWO + "plot max(u) > 9", "no solution is among"),
                                (TWO + 'plot "f.jpg"', ".png, .svg, .pdf or .gp"),
                                (TWO + 'plot "f.png", "g.png"', "one file"),
                                (TWO + "plot slice x", "only a 3D domain"),
                                (TWO + "plot 1/u", "finite"),
                                (TWO + "plot mesh, 1", "mesh alone"),
                                (TWO + "refine; candidates; plot candidates, 3", "1 to 2"),
                                (CUBE + "plot slice u", "x, y or z"),
                                (CUBE + "plot at 2", "outside the domain")]:
            with self.subTest(script):
                self.assert_fails(script, message)


if __name__ == "__main__":
    unittest.main()
