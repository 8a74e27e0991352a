"""What docs/limits.md promises. The limits of the parser are in test_errors.py."""
import functools
import os
import resource
import subprocess
import unittest
from pathlib import Path

from harness import CBM, PATIENCE, QUARTIC, Terminal, cbm

SQUARE = "domain square; -lap u = u^2; u = 0 on boundary; "
FAMILY = "p = 1; domain square; -lap u = p + u^2; u = 0 on boundary; "
MEGABYTE = 1 << 20


def reaction(formula):
    return f"domain square; -lap u = {formula}; u = 0 on boundary; solve"


def doubling(first):
    return f"def f0 = {first}; " + "".join(f"def f{i + 1} = f{i} + f{i}; " for i in range(40))


def run_within(megabytes, *command):
    limit = (megabytes * MEGABYTE,) * 2
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=False,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit))


def cbm_within(megabytes, script, threads=1):
    return run_within(megabytes, CBM, "-q", "--threads", str(threads), "-e", script)


@functools.cache
def is_sanitized():
    return b"__asan_init" in Path(CBM).read_bytes()


class Refusals(unittest.TestCase):
    def test_each_names_its_limit_and_the_prompt_lives_on(self):
        Path("a.cbm").write_text('use "b.cbm"', encoding="utf-8")
        Path("b.cbm").write_text('use "a.cbm"', encoding="utf-8")
        Path("c.cbm").write_text('use "./c.cbm"', encoding="utf-8")
        cases = [(reaction("(u + x + y + 1)^100000"), "the limit is 100"),
                 (reaction("((u + x + y + 1)^100)^100"), "the limit is 100"),
                 (doubling("x + u") + reaction("f40"), "100000 operations"),
                 (doubling("1") + "print f40", "100000 operations"),
                 (doubling("count(1..99999)") + "print f40", "100000 operations"),
                 ("a = 1..99999; " + doubling("sum(a)") + "print f40", "100000 operations"),
                 ("print exp(x*sin(x))" + "'" * 40 + "(1)", "100000 operations"),
                 ("def f() { f(); f() }; f()", "200 deep"),
                 ("def f = g; def g = f; print f", "200 deep"),
                 ('use "a.cbm"', "'a.cbm' is nested in itself"),
                 ('use "c.cbm"', "nested"),
                 ("a = 1..1e12", "100000 items"),
                 ("a = []; while true { a = append(a, 1) }", "100000 items"),
                 ("a = []; while true { a = append(a, a) }", "100000 items"),
                 ("a = []; while true { b = []; b = append(b, a); a = b }", "200 deep"),
                 (f'a = "{"s" * 1000}"; for i in 1..14 {{ a = [a, a] }}', "100 bytes of a string"),
                 (SQUARE + "solve level 30", "from 0 to 24"),
                 (SQUARE + "solve level 15", "the limit is 1e+09 entries"),
                 (FAMILY + "diagram p from 0 to 1, level 15", "the limit is 1e+09 entries"),
                 (SQUARE + "solve effort 1e300", "at most 1000"),
                 (SQUARE + "search effort 1001", "at most 1000"),
                 (FAMILY + "diagram p from 0 to 1, effort 1e9", "at most 1000")]
        with Terminal("--threads", "1") as terminal:
            terminal.enter("kept = 42")
            for entry, words in cases:
                with self.subTest(entry[-70:]):
                    Path("entry.cbm").write_text(entry, encoding="utf-8")
                    self.assertIn(words, " ".join(terminal.enter('use "entry.cbm"').split()))
                    self.assertEqual(terminal.enter("show"), "kept = 42\n")


class BelowTheLimits(unittest.TestCase):
    def prints(self, script, expected):
        run = cbm("-q", "--threads", 1, stdin=script)
        self.assertEqual((run.stdout, run.returncode), (f"{expected}\n", 0), run.stderr)

    def test_many_statements(self):
        self.prints("p = 0\n" + "p = p + 1\n" * 10000 + "print p", 10000)

    def test_many_parameters(self):
        self.prints("".join(f"p{i} = {i}\n" for i in range(10000)) +
                    "u = 1; last = 5; -u'' = 1; p17 = -1\n" +  # the equation removes a name
                    "print p0, p17, p5000, p9999, last", "0 -1 5000 9999 5")

    def test_a_long_sum(self):
        terms = " + ".join(f"{i}" for i in range(1, 901))
        self.prints(f"-u'' = {terms}; u(0) = u(1) = 0; solve level 1; print u[1](0.5)",
                    900 * 901 / 2 / 8)

    def test_the_longest_list(self):
        self.prints("a = []; for i in 1..100000 { a = append(a, i) }\n"
                    "print sum(a), a == 1..100000, " + " + ".join(["a[2]"] * 500), "5000050000 1 1000")

    def test_appending_changes_one_name_only(self):
        self.prints("a = [1]; a = append(a, 2); b = a; a = append(a, a); print a, b",
                    "[1, 2, [1, 2]] [1, 2]")
        self.prints("a = [1]; a = append(a, 2); a = append(a, 3); undo; print a", "[1, 2]")
        self.prints("def f(a) { def g = a; a = append(a, 2); print g, a }; f([1])", "[1] [1, 2]")
        self.prints("def append(a, b) = b; a = [1]; a = append(a, 2); print a", "2")

    def test_a_file_may_be_used_again(self):
        Path("step.cbm").write_text("n = n + 1", encoding="utf-8")
        self.prints('n = 0; for i in 1..300 { use "step.cbm" }; print n', 300)


@unittest.skipIf(is_sanitized(), "AddressSanitizer needs unlimited address space")
class Memory(unittest.TestCase):
    def refused(self, megabytes, script, words, threads=1):
        run = cbm_within(megabytes, script, threads)
        self.assertEqual(run.returncode, 1, run.stderr)
        self.assertRegex(run.stderr, f"^-e:.*error: .*{words}")

    def test_a_level_that_does_not_fit(self):
        self.refused(4000, SQUARE + "solve level 13", "level 13 needs about .* GB of memory")
        self.refused(4000, FAMILY + "diagram p from 0 to 1, level 12", "level 12 needs about")
        self.refused(350, SQUARE + "while true { refine }", r"level \d+ needs about", threads=4)

    def test_no_room_for_the_blas(self):
        run = cbm_within(150, QUARTIC + "solve level 3; print count(solutions)")
        if run.returncode == 0:  # this BLAS has no large buffers
            self.assertEqual(run.stdout, "2\n")
        else:
            self.assertIn("the linear algebra needs about", run.stderr)

    def test_a_script_that_names_cbm_on_its_first_line_runs_once(self):
        Path("once.cbm").write_text(f"#!{CBM}\nprint 7\n", encoding="utf-8")
        Path("once.cbm").chmod(0o755)
        run = run_within(4000, "./once.cbm")
        self.assertEqual((run.stdout, run.returncode), ("7\n", 0), run.stderr)

    def test_threads_are_cut_to_what_fits(self):
        for megabytes in 400, 1500:
            run = cbm_within(megabytes, QUARTIC + "solve level 9; print count(solutions)", threads=1000)
            self.assertEqual((run.stdout, run.returncode), ("2\n", 0), run.stderr)

    def test_the_prompt_outlives_running_out(self):
        with Terminal("--threads", "1") as terminal:
            terminal.enter(SQUARE + "for i in 1..6 { refine }; kept = 42")
            pages = int(Path(f"/proc/{terminal.pid}/statm").read_text(encoding="ascii").split()[0])
            limit = pages * os.sysconf("SC_PAGESIZE") + 20 * MEGABYTE
            resource.prlimit(terminal.pid, resource.RLIMIT_AS, (limit, limit))
            for _ in range(2):
                self.assertIn("out of memory", terminal.enter("while true { guess u = 1 }"))
                self.assertEqual(terminal.enter("print kept, level"), "42 6\n")
