"""The command line, what commands print, and undo in scripts."""
import os
import re
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import CBM, PATIENCE, QUARTIC, cbm


def listed_commands():
    rows = re.findall(r"^  \w[\w ]+?  +(\w.*)", cbm("-e", "help").stdout, re.M)
    return ", ".join(rows).split(", ")


class CommandLine(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
        return path

    def test_files_and_texts_share_a_workspace_in_order(self):
        double = self.write("double.cbm", "a = 2*a")
        run = cbm("-e", "a = 1", double, "-e", "a = a + 1", double, "-e", "print a")
        self.assertEqual((run.returncode, run.stdout, run.stderr), (0, "6\n", ""))

    def test_piped_input_is_a_script(self):
        self.assertEqual(cbm(stdin="a = 2\r\nprint a^2").stdout, "4\n")
        self.assertEqual(cbm("-e", "a = 3", "-i", stdin="print a").stdout, "3\n")
        self.assertEqual(cbm("-e", "print 1", stdin="print 2").stdout, "1\n")
        self.assertEqual(cbm(stdin="").returncode, 0)

    def test_files_are_found_from_the_script(self):
        self.write("models/inner.cbm", "a = 5")
        self.write("models/outer.cbm", 'use "inner.cbm"')
        run = cbm(self.write("main.cbm", 'use "models/outer.cbm"; print a'))
        self.assertEqual(run.stdout, "5\n")

    def test_a_file_that_uses_itself_is_an_error(self):
        run = cbm(self.write("loop.cbm", 'use "loop.cbm"'))
        self.assertEqual(run.returncode, 1)
        self.assertIn("nested", run.stderr)

    def test_an_error_or_quit_ends_everything(self):
        run = cbm("-e", "print 1; assert 1 > 2; print 2", "-e", "print 3")
        self.assertEqual((run.returncode, run.stdout), (1, "1\n"))
        run = cbm("-e", "for i in 1..3 { print i; quit }", "-e", "print 4")
        self.assertEqual((run.returncode, run.stdout), (0, "1\n"))

    def test_unreadable_file(self):
        for path in (self.folder / "missing.cbm", self.folder):
            run = cbm(path)
            self.assertEqual(run.returncode, 1)
            self.assertIn(f"cannot read {path}", run.stderr)

    def test_wrong_usage(self):
        for arguments in (["--nonsense"], ["-e"], ["--threads", "0"], ["--threads", "two"]):
            run = cbm(*arguments)
            self.assertEqual((run.returncode, run.stdout), (2, ""), arguments)
            self.assertIn("--help", run.stderr)

    def test_help_and_version(self):
        self.assertIn("usage: cbm", cbm("--help").stdout)
        self.assertRegex(cbm("--version").stdout, r"^cbm \d+\.\d+")

    def test_threads_do_not_change_the_answer(self):
        script = QUARTIC + "solve level 6; print u[1](0), u[2](0)"
        one, two = (cbm("--threads", count, "-e", script) for count in (1, 2))
        self.assertEqual((one.returncode, one.stdout), (0, two.stdout))

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_failed_write_is_an_error(self):
        for arguments in (["-e", "print 1"], ["--version"]):
            with open("/dev/full", "w", encoding="utf-8") as full:
                run = cbm(*arguments, stdout=full)
            self.assertEqual(run.returncode, 1)
            self.assertIn("cannot write", run.stderr)

    def test_interrupt_ends_a_loop_with_status_130(self):
        with subprocess.Popen([CBM, "-e", "print 1; while true {}"], stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as process:
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(PATIENCE), 130)

    def test_long_work_shows_no_progress_off_a_terminal(self):
        with subprocess.Popen([CBM, "-q", "--threads", "1", "-e", "use gray_scott; solve level 9"],
                              stderr=subprocess.PIPE) as process:
            with self.assertRaises(subprocess.TimeoutExpired):
                process.wait(1.5)
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.communicate(timeout=PATIENCE)[1], b"interrupted\n")


class Output(unittest.TestCase):
    def test_print(self):
        run = cbm("-e", r'print 1/3, "a \"b\"", [1, 2.5], -0, 1e20; print; print(1, 2); 2 + 3')
        self.assertEqual(run.stdout, '0.333333333333 a "b" [1, 2.5] 0 1e+20\n\n1 2\n5\n')

    def test_solve_echoes_the_equation_once_and_ends_with_the_table(self):
        run = cbm("-e", "-u'' = c*(1 + u^2)^2; u'(0) = u(1) = 0; c = 0.5; solve level 4",
                  "-e", "c = 0.6; solve level 5")
        self.assertEqual(len(re.findall(r"^equation: .*u\^4.* = 0$", run.stdout, re.M)), 1)
        table = cbm("-q", "-e", QUARTIC + "solve level 8; list").stdout
        self.assertRegex(table, r"^2 solutions on level 8 \(257 nodes\)")
        self.assertIn("0.5227", table)
        self.assertIn(table, cbm("-e", QUARTIC + "solve level 8").stdout)

    def test_each_step_reports_in_80_columns(self):
        run = cbm("-e", QUARTIC + "use algorithm; algorithm(3, 4); show 1; keep 1; list; help")
        for step in ("refine", "candidates", "filter", "newton", "keep"):
            self.assertRegex(run.stdout, f"(?m)^{step}: ")
        self.assertLessEqual(max(map(len, run.stdout.splitlines())), 80)

    def test_filter_says_which_candidates_it_spares(self):
        said = " ".join(cbm("-e", "tutorial 3").stdout.split())
        self.assertIn("kept 14; locality 0.01 removed 40 filter: a candidate with no far root "
                      "always passes", said)

    def test_the_echo_holds_no_rounding_error(self):
        run = cbm("-e", "-u'' = max(0, 1 - x^2/0.1^2); u(0) = 0; print level")
        self.assertIn("max(0, 1 - x^2/0.01)", run.stdout)

    def test_quiet_leaves_what_was_asked_for(self):
        run = cbm("-q", "-e", "-u'' = 1 + u^4; u(1) = 0; solve level 5; print count(solutions)")
        self.assertEqual((run.stdout, run.stderr), ("2\n", ""))

    def test_defaults_get_a_note(self):
        notes = cbm("-e", "-lap u = 1; u = 0 on left, top; solve level 1").stderr
        self.assertIn("no domain was given, so it is [0, 1] x [0, 1]", notes)
        self.assertIn("no condition on right and bottom", notes)

    def test_no_solution_is_a_result(self):
        run = cbm("-e", "-u'' = 9 + u^4; u'(0) = u(1) = 0; solve level 5")
        self.assertEqual(run.returncode, 0)
        self.assertIn("no solution", run.stdout)

    def test_show_alone_prints_the_definitions_as_statements(self):
        script = "p = 2\ndef g = p*x\ndomain [0, p]\n-u'' = g\nu(0) = 0\nu = 1 on right\n"
        self.assertEqual(cbm("-e", script + "show").stdout, script)

    def test_the_example_of_every_command_runs(self):
        names = listed_commands()
        self.assertIn("solve", names)
        for name in names:
            with self.subTest(name):
                example = re.search("example: (.*)", cbm("-e", f"help {name}").stdout)[1]
                run = cbm("-e", QUARTIC + "solve level 4", "-e", example)
                self.assertEqual(run.returncode, 0, run.stderr)


class Help(unittest.TestCase):
    def setUp(self):
        self.overview = cbm("-e", "help").stdout
        self.topics = re.findall(r"\w+", self.overview.partition("help on")[2])

    def test_the_example_of_every_topic_runs(self):
        self.assertIn("conditions", self.topics)
        for topic in self.topics:
            with self.subTest(topic):
                example = cbm("-e", f"help {topic}").stdout.partition("example:\n")[2]
                run = cbm("-e", example)
                self.assertEqual(run.returncode, 0, run.stderr)
                self.assertNotEqual(run.stdout, "")

    def test_every_page_fits_80_by_24(self):
        library = [path.stem for path in (Path(__file__).parent.parent / "stdlib").glob("*.cbm")]
        self.assertIn("carrier", library)
        names = ["", *listed_commands(), *self.topics, *library]
        for name in names:
            with self.subTest(name):
                run = cbm("-e", f"help {name}")
                self.assertEqual(run.returncode, 0, run.stderr)
                self.assertLessEqual(max(map(len, run.stdout.splitlines())), 80)
                self.assertLessEqual(len(run.stdout.splitlines()), 24 - 2)  # and two prompts

    def test_a_model_is_shown(self):
        self.assertIn("eps^2*y'' + 2*(1 - x^2)*y + y^2 = 1", cbm("-e", "help carrier").stdout)

    def test_a_word_leads_to_its_topic(self):
        for word, topic in (("for", "scripting"), ("sin", "functions"), ("lap", "equations"),
                            ("eigenvalues", "stability"), ("Neumann", "conditions"),
                            ("folds", "bifurcations"), ("arctan", "functions"), ("bound", "solve")):
            self.assertEqual(cbm("-e", f"help {word}").stdout, cbm("-e", f"help {topic}").stdout)


class Echo(unittest.TestCase):
    def test_each_statement_comes_before_its_output(self):
        script = ("# Two.\na = 2; print a  # so\n\n"
                  "for i in 1..2 {\n  print i\n}\nprint \"#\"\n# End.")
        for text in (script, script.replace("\n", "\r\n")):
            self.assertEqual(cbm("--echo", "-e", text).stdout,
                             "# Two.\ncbm> a = 2\ncbm> print a  # so\n2\n\n"
                             "cbm> for i in 1..2 {\n...>   print i\n...> }\n1\n2\n"
                             "cbm> print \"#\"\n#\n# End.\n")

    def test_only_what_runs_at_the_top_level_is_shown(self):
        run = cbm("--echo", "-q", "-e", "use algorithm; quit; print 1")
        self.assertEqual(run.stdout, "cbm> use algorithm\ncbm> quit\n")


class Undo(unittest.TestCase):
    def test_statements_that_change_nothing_are_passed_over(self):
        run = cbm("-e", "a = 1; a = 2; for i in 1..3 { a = a + i }; print a",
                  "-e", "undo; print a; undo; print a")
        self.assertEqual(run.stdout, "8\nundo: took back for i in 1..3 { a = a + i }\n2\n"
                                     "undo: took back a = 2\n1\n")

    def test_solutions_come_back(self):
        for change in ("drop 1", "refine", "reset all", "u(1) = 0.1; list", "solve level 2",
                       "use carrier", 'load "empty.cbmw"'):
            with self.subTest(change):
                run = cbm("-q", "-e", 'save "empty.cbmw"', "-e", QUARTIC + "solve level 4",
                          "-e", change, "-e", "undo; print level, solutions")
                self.assertEqual(run.stdout.splitlines()[-1:], ["4 [1, 2]"], run.stderr)

    def test_the_depth_is_bounded(self):
        script = "".join(f"a = {i}\n" for i in range(30)) + "undo\n" * 20 + "print a; undo"
        run = cbm("-q", "-e", script)
        self.assertEqual((run.returncode, run.stdout), (1, "9\n"))
        self.assertIn("nothing to undo", run.stderr)
