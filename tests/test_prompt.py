"""The prompt, driven through a pseudo-terminal."""
import fcntl
import os
import re
import signal
import struct
import tempfile
import termios
import unittest
from pathlib import Path

from harness import CBM, QUARTIC, Terminal, cbm

UP, CTRL_C = "\x10", "\x03"
LONG_SOLVE = "use gray_scott; solve level 7, effort 100"


def scratch_folder(test):
    folder = tempfile.TemporaryDirectory()
    test.addCleanup(folder.cleanup)
    return Path(folder.name)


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
            terminal.enter("domain [0, 1]; -u'' = 2; u(0) = 0; u(2) = 0")
            self.assertIn("2 is not an end", terminal.enter("solve level 2"))
            terminal.enter("u(1) = 0")
            self.assertIn("u(2) = 0 is dropped", terminal.enter("solve level 2"))
            self.assertEqual(terminal.enter("u[1](0.5)"), "0.25\n")

    def test_a_new_unknown_makes_a_system_unless_the_problem_is_reset(self):
        with Terminal("-i", "-e", QUARTIC + "solve level 2") as terminal:
            self.assertIn("reset problem", terminal.enter("-y'' = 2"))
            terminal.enter("reset problem; -y'' = 2; y(0) = y(1) = 0; solve level 2")
            self.assertEqual(terminal.enter("y[1](0.5)"), "0.25\n")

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

    def test_interrupt_clears_a_continuation(self):
        with Terminal() as terminal:
            terminal.enter("for i in 1..2 {", "...> ")
            terminal.type(CTRL_C)
            terminal.read_until("cbm> ")
            self.assertEqual(terminal.enter("print 5"), "5\n")

    def test_an_interrupted_diagram_counts_only_where_it_looked(self):
        with Terminal("--threads", "1") as terminal:
            terminal.type("use carrier; diagram eps from 0.06 to 0.6\n")
            while not re.search(r"branch \d+: eps", terminal.unread):  # in the progress line
                terminal.read_more()
            terminal.type(CTRL_C)
            text = terminal.read_until("cbm> ")
            self.assertIn("kept the diagram", text)
            self.assertNotRegex(text, r"(?m)^ +\d+ +\d+ +-?\d+$")

    def test_an_interrupted_solve_keeps_a_level(self):
        with Terminal("--threads", "1") as terminal:
            terminal.type(LONG_SOLVE + "\n")
            terminal.read_until("equation")
            while not re.search("level [1-9]", terminal.unread):  # in the progress line
                terminal.read_more()
            terminal.type(CTRL_C)
            kept = re.search(r"kept level (\d+).* with ([\d,]+) sol", terminal.read_until("cbm> "))
            self.assertEqual(terminal.enter("print level, count(solutions)"),
                             f"{kept[1]} {kept[2].replace(',', '')}\n")

    def test_undo_takes_back_whole_entries(self):
        with Terminal() as terminal:
            self.assertIn("nothing to undo", terminal.enter("undo"))
            for entry in ("a = 1", "a = 2; a = 3", "print a", "a = nil", "undo; print nil"):
                terminal.enter(entry)
            self.assertEqual(terminal.enter("undo; a = 10*a; a"),
                             "undo: took back a = 2; a = 3\n10\n")
            terminal.enter("undo")
            self.assertEqual(terminal.enter("a"), "1\n")

    def test_each_hint_comes_once_and_only_when_it_fits(self):
        with Terminal() as terminal:
            for entry, words in (("domain [0, 1]", "equation"), ("-w'' = c + w^4", "w = 0 on"),
                                 ("c = 1; w'(0) = w(1) = 0", "'solve'"), ("solve level 2", "'plot'"),
                                 ("unused = 1", None), ("c = 0.9", "'newton'"), ("newton", None),
                                 ("refine", "'candidates'"), ("candidates", "'filter'"),
                                 ("filter", "'newton'"), ("newton; refine", None)):
                hint = terminal.enter(entry).partition("next: ")[2]
                self.assertTrue(words in hint if words else not hint, (entry, hint))

    def test_enter_types_the_line_of_a_lesson_and_undo_leaves_it(self):
        with Terminal() as terminal:
            terminal.enter("mine = 3")
            expected = re.findall("type:  (.*)", terminal.enter("tutorial 1"))[-1]
            terminal.type("\n")
            shown = terminal.read_until("cbm> ")
            self.assertEqual(shown.splitlines()[0], expected)
            self.assertNotIn("next: ", shown)
            terminal.enter("undo")
            self.assertIn("took back tutorial 1", terminal.enter("undo"))
            self.assertEqual((terminal.enter(""), terminal.enter("mine")), ("", "3\n"))


class Signals(unittest.TestCase):
    LINE_MODES = termios.ECHO | termios.ICANON

    def line_modes(self, terminal):
        return termios.tcgetattr(terminal.fd)[3] & self.LINE_MODES

    def start_from_shell(self, terminal):
        """Returns cbm's process. Unlike bash, dash leaves the terminal as a program left it."""
        started = terminal.enter(f"sh -c 'echo process $$; exec \"$0\"' '{CBM}'")
        return int(re.search(r"process (\d+)", started)[1])

    def resize(self, terminal, columns):
        fcntl.ioctl(terminal.fd, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))

    def widest_line_of_choices(self, terminal):
        terminal.type("\t")
        return max(len(line.rstrip()) for line in terminal.read_until("cbm> ").splitlines())

    def test_a_resize_counts_while_waiting_and_while_computing(self):
        with Terminal() as terminal:
            self.resize(terminal, 60)
            terminal.read_until("cbm> ")
            self.assertIn(self.widest_line_of_choices(terminal), range(31, 61))
            terminal.enter("print 6*7; while true {}", "42\n")
            self.resize(terminal, 30)
            terminal.type(CTRL_C)
            terminal.read_until("cbm> ")
            self.assertLessEqual(self.widest_line_of_choices(terminal), 30)

    def test_a_stopped_prompt_comes_back_with_its_line_and_its_keys(self):
        for stop in signal.SIGTSTP, signal.SIGSTOP:
            with self.subTest(stop), Terminal("-i", program="sh", PS1="cbm> ", ENV="") as terminal:
                process = self.start_from_shell(terminal)
                terminal.type("print 6*")
                terminal.read_until("6*")
                os.kill(process, stop)
                terminal.read_until("cbm> ")
                if stop == signal.SIGTSTP:
                    self.assertEqual(self.line_modes(terminal), self.LINE_MODES)
                terminal.type("stty sane; fg\n")
                terminal.read_until("cbm> print 6*")
                self.assertEqual(self.line_modes(terminal), 0)
                self.assertEqual((terminal.enter("7"), terminal.enter(UP)), ("42\n", "42\n"))
                terminal.enter("quit")

    def test_a_kill_gives_the_terminal_back(self):
        for kill in signal.SIGTERM, signal.SIGHUP:
            with self.subTest(kill), Terminal("-i", program="sh", PS1="cbm> ", ENV="") as terminal:
                os.kill(self.start_from_shell(terminal), kill)
                terminal.read_until("cbm> ")
                self.assertEqual(self.line_modes(terminal), self.LINE_MODES)
                self.assertEqual(terminal.enter("echo $?"), f"{128 + kill}\n")

    def test_ctrl_c_is_shown_once(self):
        with Terminal() as terminal:
            terminal.type(CTRL_C)
            self.assertEqual(terminal.read_until("cbm> "), "^C\n")


class Colour(unittest.TestCase):
    def test_colour_needs_a_terminal_that_wants_it(self):
        for settings, coloured in (({"TERM": "xterm"}, True), ({"TERM": "dumb"}, False),
                                   ({"TERM": "xterm", "NO_COLOR": "1"}, False)):
            with self.subTest(settings), Terminal(**settings) as terminal:
                shown = terminal.greeting + terminal.enter("slove")
                self.assertEqual(bool(re.search("\x1b\\[[\\d;]*m", shown)), coloured)

    def test_a_script_has_no_hints_or_colour(self):
        run = cbm("-e", QUARTIC + "solve level 3; refine; print nil")
        self.assertNotRegex(run.stdout + run.stderr, "\x1b|next: ")


class Completion(unittest.TestCase):
    def completed(self, terminal, typed):
        """What is shown once a tab has been answered: by more text, a list or the bell."""
        terminal.type(typed + "\t")
        line = terminal.read_until(typed) + typed
        while not terminal.unread:
            terminal.read_more()
        terminal.type("@")
        line += terminal.read_until("@")
        terminal.type(CTRL_C)
        terminal.read_until("cbm> ")
        return line

    def test_words_by_their_place(self):
        with Terminal("-i", "-e", "lambda = 1; domain square") as terminal:
            for typed, rest in (("sol", "ve "), ("solve le", "vel "), ("solve level 3 b", "ound "),
                                ("solve level lam", "bda"),
                                ("a = 1; whi", "le "), ("if 1 { ref", "ine "),
                                ("print 2integ", "ral"), ("print max(sol", "utions"),
                                ("u = 0 on top, le", "ft"), ("u = 0 on fr", "\a"),
                                ("use gra", "y_scott"), ("use les", "\a"), ("domain sq", "uare"),
                                ("help equ", "ations"), ("list cl", "asses "), ("for lam", "\a"),
                                ("for i i", "n "), ("refine lam", "\a"), ("# sol", "\a")):
                with self.subTest(typed):
                    self.assertEqual(self.completed(terminal, typed), typed + rest)
            self.assertRegex(self.completed(terminal, "solve level la"), r"lambda +lap")

    def test_a_file_in_a_string(self):
        folder = scratch_folder(self)
        (folder / "my model-1.cbm").write_text("")
        with Terminal() as terminal:
            self.assertEqual(self.completed(terminal, f'use "{folder}/my m').rstrip(),
                             f'use "{folder}/my model-1.cbm"')

    def test_earlier_lines_of_the_entry_count(self):
        with Terminal() as terminal:
            terminal.enter("solve level 3,", "...> ")
            self.assertEqual(self.completed(terminal, "e"), "effort ")


class Paste(unittest.TestCase):
    BLOCK = "b\t= 1\nfor i in 1..2 {\n\tb = b + i\n}\nb = nil\nb = 100\n"

    def test_an_error_keeps_what_came_before_and_drops_the_rest(self):
        for keys in (self.BLOCK, f"\x1b[200~{self.BLOCK}\x1b[201~\n"):
            with self.subTest(keys), Terminal(TERM="xterm", NO_COLOR="1") as terminal:
                terminal.type(keys)
                self.assertIn("<prompt>:5:5: error", terminal.read_until("did not run"))
                terminal.read_until("cbm> ")
                self.assertIn("400\n", terminal.enter("100*b"))

    def test_a_pasted_else_may_begin_a_line(self):
        with Terminal(TERM="xterm") as terminal:
            terminal.type("\x1b[200~if 0 { print 1 }\nelse { print 6*7 }\nprint 7*8\x1b[201~\n")
            self.assertIn("42\n", terminal.read_until("56\n"))
            terminal.read_until("cbm> ")


class History(unittest.TestCase):
    def setUp(self):
        self.home = scratch_folder(self)
        self.file = self.home / ".local/state/cbm/history"

    def test_an_entry_comes_back_whole_in_the_next_run(self):
        with Terminal(HOME=str(self.home)) as terminal:
            terminal.enter("for i in 1..2 {", "...> ")
            terminal.enter(r'print "a\nb", i }')
        with Terminal(XDG_STATE_HOME=str(self.home / ".local/state")) as terminal:
            self.assertTrue(terminal.enter(UP).endswith("a\nb 1\na\nb 2\n"))

    def test_two_prompts_share_a_bounded_file(self):
        self.file.parent.mkdir(parents=True)
        self.file.write_text("".join(f"{i}\n" for i in range(3000)))
        with Terminal(HOME=str(self.home)) as one, Terminal(HOME=str(self.home)) as two:
            for terminal, entry in ((one, "a = 1"), (two, "b = 2"), (one, "c = 3"), (one, "c = 3")):
                terminal.enter(entry)
        self.assertEqual(self.file.read_text().splitlines(),
                         [*map(str, range(2000, 3000)), "a = 1", "b = 2", "c = 3"])

    def test_no_usable_home_is_no_error(self):
        (self.home / "file").write_text("")
        for home in ("", self.home / "missing", self.home / "file"):
            with self.subTest(home), Terminal(HOME=str(home)) as terminal:
                self.assertEqual(terminal.enter("print 6*7"), "42\n")
                self.assertEqual(terminal.enter(UP), "42\n")
