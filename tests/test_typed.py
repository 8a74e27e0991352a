"""Scripts as people type, paste and save them."""
import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import CBM, PATIENCE, QUARTIC, Terminal, cbm

REPORT = "solve level 4\nfor k in solutions { print u[k](0.3) }\n"
CLEAN = "# Problème\n" + QUARTIC + REPORT + 'print "déjà"\n'
SQUARE = "domain square\n{}\nu = 0 on boundary\nsolve level 2\nprint u[1](0.25, 0.5)\n"


def run_bytes(*arguments, stdin=b"", **environment):
    return subprocess.run([CBM, "-q", "--threads", "1", *arguments], input=stdin,
                          capture_output=True, env={**os.environ, **environment},
                          timeout=PATIENCE, check=False)


class Typed(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def output(self, *arguments, stdin=b"", **environment):
        run = run_bytes(*arguments, stdin=stdin, **environment)
        self.assertEqual(run.returncode, 0, run.stderr.decode())
        self.assertTrue(run.stdout)
        return run.stdout.decode()

    def printed(self, script):
        return self.output("-e", script)

    def refusal(self, script):
        run = cbm("-q", stdin=script)
        self.assertEqual(run.returncode, 1, run.stdout)
        return run.stderr

    def same(self, plain, typed, frame="{}"):
        expected = self.printed(frame.replace("{}", plain))
        for text in typed:
            with self.subTest(text):
                self.assertEqual(self.printed(frame.replace("{}", text)), expected)


class Saved(Typed):
    def test_encodings(self):
        expected = self.printed(CLEAN)
        forms = {f"{mark!r} {name}": (mark + CLEAN).encode(name) for mark in ("", "\ufeff")
                 for name in ("utf-8", "utf-16-le", "utf-16-be")}
        forms["utf-32"] = CLEAN.encode("utf-32")
        forms["cp1252"] = CLEAN.replace("^4", "²·u²").replace("-u''", "–u’’").encode("cp1252")
        forms["mixed"] = "# é\n".encode("cp1252") + CLEAN.encode()
        path = self.folder / "model.cbm"
        for name, data in forms.items():
            with self.subTest(name):
                path.write_bytes(data)
                self.assertEqual(self.output(path), expected)
                self.assertEqual(self.output(stdin=data), expected)
                self.assertEqual(self.printed(f'use "{path}"'), expected)

    def test_line_ends(self):
        ends = ("\r\n", "\r", "\r\r\n", "\v", "\x85", "\u2028", "\u2029")
        self.same(CLEAN, [CLEAN.replace("\n", end) for end in ends]
                  + [CLEAN.rstrip(), CLEAN + "\x1a", "#!/usr/bin/env cbm\n" + CLEAN])
        for end in ends:
            self.assertIn(":3:7: error", self.refusal(f"p = 1{end}{end}print q{end}"))

    def test_spaces(self):
        self.same(CLEAN, [CLEAN.replace(" ", space) for space in
                          ("\t", "\xa0", "\u2009", "\u202f", "\u3000", "\u200b \ufeff")])

    def test_locales(self):
        for locale in ("C", "C.UTF-8", "de_DE.UTF-8", "tr_TR.UTF-8"):
            self.assertEqual(self.output("-e", "λ = 1.25; PRINT 2λ", LC_ALL=locale), "2.5\n")


class Pasted(Typed):
    def test_values(self):
        values = {"5 − 2 – 1 — 1": 1, "3²": 9, "2⁻¹": 0.5, "2¹⁰": 1024, "1.5×10⁻³": 0.0015,
                  "1e−3": 0.001, "2·3⋅4∗5": 120, "6÷4": 1.5, "2π": 2 * math.pi, "λ²(λ − 1)": 18,
                  "λμ": 6, "λµ": 6, "lambda": 3, "λn": 12, "nλ": 12, "2ⁿ⁺¹": 32, "−λ²": -9,
                  "λ⁻¹(6)": 2, "λ²n": 36, "λ₁": 7, "λ_1": 7, "𝑛 + 𝜆 + 𝟐": 9, "ﬁrst": 5, "½λ": 1.5,
                  "√(9)": 3, "1 ≤ 2": 1, "1 ≥ 2": 0, "1 ≠ 2": 1, "2 ∈ 1…3": 1, "2**3": 8,
                  "（１＋２）": 3, "2sin²(π/(cos(0) + 3))λ": 3, "𝛂 + 𝜔 + 𝜛": 11 + math.pi}
        setting = "λ = 3; μ = 2; n = 4; λ₁ = 7; first = 5; α = 1; ω = 10\n"
        lines = self.printed(setting + "".join(f"print {text}\n" for text in values)).split()
        self.assertEqual(len(lines), len(values))
        for (text, value), line in zip(values.items(), lines):
            self.assertAlmostEqual(float(line), value, 8, text)

    def test_primes(self):
        self.same("-u'' = 1 + u^4; u'(0) = 0",
                  ["−u″ = 1 + u⁴; u′(0) = 0", "−u′′ = 1 + u⁴; u´(0) = 0",
                   "–u’’ = 1 + u^4; u’(0) = 0", "-u” = 1 + u^4; u‘(0) = 0",
                   "-u ‘’ = 1 + u^4; u '(0) = 0", "−𝑢″ = 1 + 𝑢⁴; 𝑢′(0) = 0",
                   "-uₓₓ = 1 + u**4; uₓ(0) = 0"], "domain [0, 1]\n{}\nu(1) = 0\n" + REPORT)

    def test_operators(self):
        self.same("-lap u + u^3 = 9",
                  [f"{operator} + u³ = 9" for operator in
                   ("−Δu", "−∆ u", "−Δ(u)", "−∇²u", "-∇^2 u", "−∇·∇u", "−∇ ⋅ (∇u)", "-(u_xx + u_yy)",
                    "-LAP(u)", "-Lap u", "-DIV(GRAD u)")], SQUARE)

    def test_domain_and_parts(self):
        self.same("domain [0, 2] x [0, 1]; u = 0 on boundary",
                  ["domain [0, 1×2] × [0, 1]; u = 0 on ∂Ω",
                   "DOMAIN [0,2] X [0,1]; u = 0 ON BOUNDARY",
                   "Domain [0,2]×[0,1]; u = 0 On Left, Right, Top And Bottom"],
                  "{}\n-lap u = 2×3\nsolve level 2\nprint u[1](1, 0.5)")

    def test_strings_and_comments_stay(self):
        text = "u² − λ’s\xa0π # ﬁ\u200b"
        for opening, closing in ('""', "“”", "„“", "””", "«»", '“"', '"”', "‘’", "''"):
            self.assertEqual(self.printed(f"print {opening}{text}{closing}, 2²"), text + " 4\n")
        self.assertEqual(self.printed('print "a “b” c"'), "a “b” c\n")
        self.assertEqual(self.printed("print ‘a \"b\"’"), 'a "b"\n')
        self.assertIn("# “λ² − 1\n", self.output("--echo", "-e", "# “λ² − 1\nprint 1"))

    def test_workspace_keeps_pasted_definitions(self):
        path = self.folder / "work.cbmw"
        self.printed(f"λ = 3; def φ(w) = λw²; save “{path}”; print 1")
        self.assertEqual(self.printed(f'load "{path}"; print φ(2)'), "12\n")

    def test_prompt(self):
        for locale in ("C", "C.UTF-8"):
            with self.subTest(locale), Terminal("-q", LC_ALL=locale) as terminal:
                terminal.enter("λ = 3")
                self.assertEqual(terminal.enter("Print “(π”,\xa0λ² − 1"), "(π 8\n")
                terminal.type("\x1b[200~print λ² −\r2\rprint 2λ\x1b[201~\n")
                self.assertIn("7\n6\n", terminal.read_until("6\n") + "6\n")
                terminal.read_until("cbm> ")


class Capitals(Typed):
    def test_commands_and_keywords(self):
        script = ("domain square; element p2; -lap u = 1; u = 0 on boundary; solve level 1\n"
                  "def f(u) = 2u\nfor u_1 in 1..2 { if not 0 and 1 { print f(3) } else { quit } }\n"
                  "p = 1; p = 2; undo; print p, max(u[1])")
        words = "domain square element on solve level def for in if not and print else quit undo"
        for change in (str.upper, str.title):
            typed = " ".join(change(word) if word.strip(";") in words.split() else word
                             for word in script.replace("\n", " \n ").split(" "))
            self.same(script, [typed])

    def test_names_keep_their_case(self):
        self.assertEqual(self.printed("Level = 1; LEVEL = 2; E = 3; print Level, LEVEL, E"), "1 2 3\n")


class Refused(Typed):
    def test_ambiguity_names_cause_and_fix(self):
        cases = {"p = 7,5": ("decimal comma", "7.5"), "p = 1,000": ("1000", "1.000"),
                 "p = 1.000,5": ("decimal comma", "one point"),
                 "for p in [0,5, 1] { print p }": ("decimal comma", "0.5"),
                 "print sin(0,25)": ("decimal comma", "0.25"),
                 "solve bound 2,5": ("decimal comma", "2.5"),
                 "u = 1; print 1/2u": ("ambiguous", "(1/2)*u or 1/(2*u)"),
                 "print 1/2π": ("ambiguous", "(1/2)*pi"), "print 1½": ("'½'", "a + or a *"),
                 "print √2": ("'√'", "√(2)"), "print ∂u": ("'∂u'", "dx(u)"),
                 "größe = 1": ("U+00F6", "names are made of"), "print 3²4": ("operator", "missing"),
                 "print 10\u2009000": ("'000'", "no spaces"), "print “open": ("no closing quote", "")}
        for script, (cause, fix) in cases.items():
            with self.subTest(script):
                message = self.refusal(script)
                self.assertIn(cause, message)
                self.assertIn(fix, message)

    def test_separating_commas(self):
        self.assertEqual(self.printed("print count([1,2,3, 4]), max(1,2), count([(0,1), (1,0)])"),
                         "4 2 2\n")

    def test_carets(self):
        for line, column, caret in (("print 2π² − rate", 13, " " * 12 + "^~~~"),
                                    ("print\t2λ + 1", 8, " " * 7 + "^"),
                                    ('print "漢字", rate', 13, " " * 14 + "^~~~"),
                                    ('print "e\u0301",\u200b 𝑞', 14, " " * 11 + "^")):
            first, echo, marks = self.refusal(line).splitlines()[:3]
            self.assertIn(f":1:{column}: error", first)
            self.assertEqual([echo[4:], marks[4:]], [line.replace("\t", " "), caret])

    def test_nesting_and_length(self):
        many = 100000
        for script in ("print " + "(" * many + "1" + ")" * many, "print " + "−" * many + "1",
                       "def f(" + ", ".join(f"a{i}" for i in range(many)) + ") = 1",
                       "if 1 {" * many + "}" * many, "print 1" + " + 1" * (10 * many)):
            message = self.refusal(script)
            self.assertIn("more than 1000 deep", message)
            self.assertLess(len(message), 400)


if __name__ == "__main__":
    unittest.main()
