"""The manual's examples and the lessons run, and print what they are said to."""
import re
import unittest
from pathlib import Path

from harness import Terminal, cbm

ROOT = Path(__file__).resolve().parent.parent
END_OF_BLOCK = "(the block ends here)"


def is_shown_by(shown, printed):
    """Exactly, except that a line `...` stands for one or more lines."""
    pattern = "".join(r"(?:.*\n)+?" if line == "..." else re.escape(line) + r"\n" for line in shown.splitlines())
    return re.fullmatch(pattern, printed) is not None


class Manual(unittest.TestCase):
    maxDiff = None

    def test_pages(self):
        """A page's `cbm` blocks run in order, in one workspace. An `output` block is what the last one prints."""
        pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
        blocks = {page: re.findall(r"^```(cbm|output)\n(.*?)^```", page.read_text(), re.M | re.S) for page in pages}
        self.assertGreater(sum(map(len, blocks.values())), 10)
        for page in filter(blocks.get, pages):
            with self.subTest(page=page.name):
                run = cbm(*(word for kind, text in blocks[page] if kind == "cbm"
                            for word in ("-e", text, "-e", f'print "{END_OF_BLOCK}"')))
                self.assertEqual(run.returncode, 0, run.stderr)
                outputs, printed = iter(run.stdout.split(END_OF_BLOCK + "\n")), ""
                for kind, text in blocks[page]:
                    if kind == "cbm":
                        printed = next(outputs)
                    elif not is_shown_by(text, printed):
                        self.assertEqual(text, printed)
        for picture in (ROOT / "docs/gallery").glob("*.png"):
            # The header has the size.
            self.assertEqual(Path(picture.name).read_bytes()[:24], picture.read_bytes()[:24], "run make gallery")

    def test_an_excerpt_must_say_so(self):
        for shown in "a\nb\nc\n", "a\n...\n", "...\nb\n...\n":
            self.assertTrue(is_shown_by(shown, "a\nb\nc\n"))
        for shown in "a\nb\n", "a\nc\n", "a\n b\nc\n", "a\n...\nb\nc\n":
            self.assertFalse(is_shown_by(shown, "a\nb\nc\n"))

    def test_every_example_is_checked(self):
        for example in (ROOT / "examples").glob("*.cbm"):
            check = (ROOT / "tests/examples" / example.name).read_text()
            self.assertIn(f'use "../../examples/{example.name}"', check)

    def test_links_lead_somewhere(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.S)
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
                with self.subTest(page=page.name, path=path, anchor=anchor):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings])

    def test_man_page(self):
        page = (ROOT / "docs/cbm.1").read_text().replace("\\-", "-").replace("\\(ha", "^")
        self.assertIn("10 solutions", cbm("-e", re.search(r"\.EX\n(.*)\.EE", page, re.S)[1]).stdout)
        for option in re.findall(r"(?<![\w-])--?\w+", cbm("--help").stdout):
            self.assertIn(option, page)


class Lessons(unittest.TestCase):
    def play(self, number):
        run = cbm("-e", f"tutorial {number}")
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertLessEqual(max(map(len, run.stdout.splitlines())), 80)
        return run.stdout

    def counts(self, number):
        return [int(count) for count in re.findall(r"^(?:newton: )?(\d+) solution", self.play(number), re.M)]

    def test_every_lesson_plays(self):
        numbers = re.findall(r"tutorial (\d+)", cbm("-e", "tutorial").stdout)
        self.assertEqual(len(numbers), len(list((ROOT / "stdlib/lessons").glob("*.cbm"))))
        for number in numbers:
            self.play(number)

    def test_what_the_lessons_claim(self):
        self.assertEqual(set(self.counts(1)), {2})
        self.assertIn("the real part is used", self.play(2))
        filters = self.counts(3)
        self.assertGreater(filters[-1], filters[2])
        ghosts = self.counts(4)
        self.assertGreater(max(ghosts), 8)
        self.assertEqual(ghosts[-2:], [8, 8])
        self.assertEqual(self.counts(5), [2, 10, 10])
        errors = [float(error) for error in re.findall(r"^\d+ (\d\S+)$", self.play(7), re.M)]
        self.assertEqual([error < limit for error, limit in zip(errors, (0.02, 2e-4, 1e-8, 1e-9))], [True] * 4)
        proofs = " ".join(self.play(8).split())
        self.assertRegex(proofs, "1 is not proved.*at least 2.*at least 2.*no other with.*exactly 5.*it lacks")

    def test_the_student_types_and_may_stray(self):
        with Terminal() as terminal:
            self.assertIn("type:  u'' = u^2", terminal.enter("tutorial 1"))
            self.assertNotIn("type:", terminal.enter("print 1 + 1"))
            self.assertIn("type:  u(0) = 0", terminal.enter("u''=u^2"))
            self.assertIn("type:  domain", terminal.enter(""))


class Explain(unittest.TestCase):
    """On two cells, u'' = u^2 with u(0) = 0 and u(1) = 1 gives t^2/4 + 49 t/12 - 47/24 = 0."""
    STEP = "u'' = u^2; u(0) = 0; u(1) = 1; refine; candidates\n"

    def test_node(self):
        text = cbm("-q", "-e", self.STEP + "explain node 1").stdout
        self.assertIn("0.25*t^2 + 4.08333*t - 1.95833", text)
        self.assertRegex(text, r"\[ +0 +7.83333 \]\s+\[ +1 +-16.3333 \]")
        self.assertRegex(text, r"0.466281 +used: the nearest root")
        self.assertRegex(text, r"-16.7996 +used: a far root")

    def test_candidates_before_and_after_newton(self):
        self.assertRegex(cbm("-q", "-e", self.STEP + "list candidates").stdout, r"16.8  solution B")
        self.assertIn("reaches solution 2", cbm("-q", "-e", self.STEP + "newton; explain candidate 2").stdout)
        removed = cbm("-q", "-e", self.STEP + "newton; refine; candidates; filter locality 30; explain candidate 3")
        self.assertIn("removed by locality", removed.stdout)

    def test_refusals(self):
        for command, words in [("explain node 2", "no new node 2"), ("explain node 1, parent 3", "no parent 3"),
                               ("explain candidate 0", "no candidate 0"), ("solve; explain node 1", "no candidates")]:
            run = cbm("-q", "-e", self.STEP + command)
            self.assertEqual(run.returncode, 1)
            self.assertIn(words, run.stderr)


if __name__ == "__main__":
    unittest.main()
