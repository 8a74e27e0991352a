"""The command line, what commands print, and the prompt."""
import os
import re
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import CBM, PATIENCE, QUARTIC, Terminal, cbm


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
        names = re.findall(r"^  (\w+)  ", cbm("-e", "help").stdout, re.M)
        self.assertIn("solve", names)
        for name in names:
            with self.subTest(name):
                example = re.search("example: (.*)", cbm("-e", f"help {name}").stdout)[1]
                run = cbm("-e", QUARTIC + "solve level 4", "-e", example)
                self.assertEqual(run.returncode, 0, run.stderr)


class Prompt(unittest.TestCase):
    def test_an_unfinished_statement_continues_and_a_wrong_one_does_not(self):
        with Terminal() as terminal:
            terminal.enter("for i in 1..2 {", "...> ")
            terminal.enter("print (i +", "...> ")
            self.assertEqual(terminal.enter("10) }"), "11\n12\n")
            self.assertIn("<prompt>:4:12: error", terminal.enter("print (1 + * 2"))

    def test_an_error_changes_nothing(self):
        with Terminal("-q", "-i", "-e", QUARTIC + "p = 1; solve level 4") as terminal:
            self.assertIn("error", terminal.enter("p = 2; drop 1; refine; u(1) = 1; print nil"))
            self.assertIn("error", terminal.enter("reset all; solve level 40"))
            self.assertEqual(terminal.enter("print p, level, solutions"), "1 4 [1, 2]\n")

    def test_a_mistyped_condition_can_be_typed_again(self):
        with Terminal("-q") as terminal:
            terminal.enter("-u'' = 2; u(0) = 0; u(2) = 0")
            self.assertIn("2 is not an end", terminal.enter("solve level 2"))
            terminal.enter("u(1) = 0")
            self.assertIn("u(2) = 0 is dropped", terminal.enter("solve level 2"))
            self.assertEqual(terminal.enter("u[1](0.5)"), "0.25\n")

    def test_a_new_unknown_makes_a_system_unless_the_problem_is_reset(self):
        with Terminal("-i", "-e", QUARTIC + "solve level 2") as terminal:
            self.assertIn("reset problem", terminal.enter("-y'' = 2"))
            terminal.enter("reset problem; -y'' = 2; y(0) = y(1) = 0; solve level 2")
            self.assertEqual(terminal.enter("y[1](0.5)"), "0.25\n")

    def test_history(self):
        with Terminal() as terminal:
            terminal.enter("print 6*7")
            self.assertEqual(terminal.enter("\x10"), "42\n")

    def test_interrupt_clears_a_line_and_stops_a_loop(self):
        with Terminal() as terminal:
            terminal.type("half a line")
            terminal.read_until("half a line")
            terminal.type("\x03")
            terminal.read_until("cbm> ")
            terminal.enter("n = 7; print 6*n; while true {}", "42\n")
            terminal.type("\x03")
            self.assertIn("interrupted", terminal.read_until("cbm> "))
            self.assertEqual(terminal.enter("print n"), "7\n")
