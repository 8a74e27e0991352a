"""A diagram's web page, in headless Chromium."""
import json
import os
import re
import subprocess
import unittest
from pathlib import Path
from urllib.parse import unquote

from harness import PATIENCE, Case, work_in_empty_folder

HELPERS = (Path(__file__).resolve().parent / "point_at_branch.js").read_text("utf-8")
CHROMIUM = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
            "--disable-background-networking", "--disable-component-update", "--window-size=1200,900"]


class Page(Case):
    def setUp(self):
        work_in_empty_folder(self)

    def explore(self, script, actions):
        self.run_well(script)
        page = Path("f.html").read_text("utf-8")
        self.assertNotRegex(page, r"\b(src|href)\s*=|url\(|@import|fetch\(")
        Path("f.html").write_text(page.replace("</body>",
                                               f"<script>{HELPERS}report({actions})</script></body>"))
        done = subprocess.run([*CHROMIUM, *["--no-sandbox"] * (os.geteuid() == 0),
                               f"--user-data-dir={Path.cwd()}/user",
                               "--dump-dom", Path("f.html").resolve().as_uri()],
                              capture_output=True, text=True, timeout=PATIENCE, check=True)
        return json.loads(unquote(re.search(r"<body>(\S*)", done.stdout)[1]))

    def test_pointing_shows_the_solution_there(self):
        """At lambda = 2, Bratu's two solutions peak at 0.329 and 2.896."""
        title = "</script><b>&amp;"
        lower, upper, stepped = self.explore(
            f'use bratu; diagram lambda from 0.5 to 4; plot diagram, max(u), "f.html", title "{title}"',
            'pointAt(2, 0.329), pointAt(2, 2.896), press("ArrowRight")')
        for shown, peak, state in (lower, 0.329, "stable"), (upper, 2.896, "index 1"):
            self.assertIn(f"Branch 1, {state}", shown["readout"])
            value, height = map(float, re.findall(r"= ([\d.]+)", shown["readout"]))
            self.assertAlmostEqual(value, 2, delta=0.1)
            self.assertAlmostEqual(height, peak, delta=0.1)
            self.assertAlmostEqual(float(shown["labels"][3]), height, delta=0.01)
            heights = shown["heights"]
            self.assertAlmostEqual(heights.index(max(heights)) / (len(heights) - 1), 0.5, delta=0.05)
        self.assertNotEqual(stepped["readout"], upper["readout"])
        self.assertEqual(lower["title"], title)

    def test_a_disk(self):
        """The solution is s (1 - r^2)/4."""
        shown, = self.explore('domain disk; -lap u = s; u = 0 on boundary; diagram s from 1 to 8; '
                              'plot max(u), diagram, "f.html"', "pointAt(4, 1)")
        corner, middle = shown["corner_and_middle"]
        self.assertEqual(corner[3], 0)
        self.assertTrue(min(middle[:2]) > 200 > middle[2], "the top of viridis is yellow")
        self.assertAlmostEqual(float(shown["labels"][2]), 1, delta=0.05)


if __name__ == "__main__":
    unittest.main()
