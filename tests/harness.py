"""Runs the cbm that the environment variable CBM names: as a command, or on a terminal."""
import os
import pty
import select
import signal
import subprocess
import tempfile
import unittest

CBM = os.environ["CBM"]
PATIENCE = 120  # seconds; only a hang gets near it

# Two solutions, with u(0) = 0.5227247 and 1.308412.
QUARTIC = "domain [0, 1]\n-u'' = 1 + u^4\nu'(0) = u(1) = 0\n"


def cbm(*arguments, stdin="", stdout=subprocess.PIPE):
    return subprocess.run([CBM, *map(str, arguments)], input=stdin, stdout=stdout,
                          stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
                          timeout=PATIENCE, check=False)


def work_in_empty_folder(test):
    """Until the test ends."""
    folder = tempfile.TemporaryDirectory()
    test.addCleanup(folder.cleanup)
    test.addCleanup(os.chdir, os.getcwd())
    os.chdir(folder.name)


class Case(unittest.TestCase):
    """For scripts that print numbers."""

    def run_well(self, script, *options):
        run = cbm(*options, "-e", script)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run

    def numbers(self, script):
        return [float(word) for word in self.run_well(script, "-q").stdout.split()]

    def assert_near(self, script, expected, tolerance=1e-7):
        found = self.numbers(script)
        self.assertEqual(len(found), len(expected), found)
        for value, exact in zip(found, expected):
            self.assertAlmostEqual(value, exact, delta=tolerance)

    def assert_refused(self, script, cause):
        run = cbm("-e", script + "; solve")
        self.assertEqual(run.returncode, 1)
        self.assertIn(cause, run.stderr)


class Terminal:
    """The prompt on a pseudo-terminal. Use it in a `with` statement.

    Keywords set variables of the environment. Unless they say otherwise, no history is kept.
    Another `program`, such as a shell, must show the same prompt.
    """

    def __init__(self, *arguments, program=CBM, **environment):
        self.unread = ""
        self.status = None
        self.pid, self.fd = pty.fork()
        if self.pid == 0:
            for inherited in signal.SIGHUP, signal.SIGTSTP:  # nohup and shells may ignore them
                signal.signal(inherited, signal.SIG_DFL)
            settings = {"TERM": "dumb", "COLUMNS": "500", "INPUTRC": os.devnull, "HOME": "",
                        "XDG_STATE_HOME": "", "NO_COLOR": "", **environment}
            os.execvpe(program, [program, *arguments], {**os.environ, **settings})
        self.greeting = self.read_until("cbm> ")

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        if failure:
            os.kill(self.pid, 9)
        else:
            self.type("\x04")
        self.status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        os.close(self.fd)
        if not failure and self.status != 0:
            raise AssertionError(f"the prompt ended with status {self.status}")

    def type(self, keys):
        os.write(self.fd, keys.encode())

    def read_more(self):
        if not select.select([self.fd], [], [], PATIENCE)[0]:
            raise AssertionError(f"waited in vain for more after {self.unread!r}")
        self.unread += os.read(self.fd, 4096).decode(errors="replace").replace("\r", "")

    def read_until(self, mark):
        """What is printed before the next `mark`."""
        while mark not in self.unread:
            self.read_more()
        before, _, self.unread = self.unread.partition(mark)
        return before

    def enter(self, line, prompt="cbm> "):
        """Types a line, and returns what is printed between its echo and the next prompt."""
        self.type(line + "\n")
        return self.read_until(prompt).partition("\n")[2]
