"""The installed Jupyter kernel. test_installed.py runs this."""
import base64
import os
import unittest
from pathlib import Path

import nbformat
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient

PATIENCE = 120
NOTEBOOKS = sorted(Path(os.environ["NOTEBOOKS"]).glob("*.ipynb"))


class Notebooks(unittest.TestCase):
    def test_each_has_the_statements_of_its_lesson(self):
        lessons = sorted((Path(__file__).parents[2] / "stdlib/lessons").glob("*.cbm"))
        self.assertEqual([path.stem for path in NOTEBOOKS], [path.stem for path in lessons])
        for path, lesson in zip(NOTEBOOKS, lessons):
            notebook = nbformat.read(path, 4)
            nbformat.validate(notebook)
            self.assertEqual([cell.source for cell in notebook.cells if cell.cell_type == "code"],
                             [line for line in lesson.read_text("utf-8").splitlines() if line[:1] not in "#"])

    def test_the_first_runs_and_has_its_pictures(self):
        (first,) = [path for path in NOTEBOOKS if path.name.startswith("1_")]
        notebook = NotebookClient(nbformat.read(first, 4), timeout=PATIENCE).execute()
        plots = [cell for cell in notebook.cells if cell.source == "plot"]
        self.assertEqual([base64.b64decode(cell.outputs[-1].data["image/png"])[1:4] for cell in plots],
                         [b"PNG"] * 2)
        self.assertIn("2 solutions", notebook.cells[-2].outputs[-1].text)


class Kernel(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.manager, cls.client = start_new_kernel(kernel_name="cbm", startup_timeout=PATIENCE)
        cls.addClassCleanup(cls.manager.shutdown_kernel)
        cls.addClassCleanup(cls.client.stop_channels)

    def execute(self, code, on_output=lambda: None):
        printed = []

        def hear(message):
            if message["msg_type"] == "stream":
                printed.append(message["content"]["text"])
                on_output()

        reply = self.client.execute_interactive(code, output_hook=hear, timeout=PATIENCE, stop_on_error=False)
        return reply["content"], "".join(printed)

    def test_an_error(self):
        reply, printed = self.execute("p = 3; print p\nprint q")
        self.assertEqual((reply["status"], printed), ("error", "3\n"))
        self.assertRegex(reply["evalue"], "2:7: error: 'q'")
        self.assertEqual(self.execute("p + 1")[1], "4\n")

    def test_much_output_arrives_whole(self):
        self.assertEqual(self.execute("for k in 1..30000 { print k }")[1].split(),
                         [*map(str, range(1, 30001))])

    def test_an_interrupt(self):
        reply, _ = self.execute("n = 5; print n; while true { n = n }", self.manager.interrupt_kernel)
        self.assertEqual(reply["ename"], "KeyboardInterrupt")
        self.assertEqual(self.execute("print n")[1], "5\n")

    def test_completion(self):
        self.execute("velocity = 1")
        for code, word, start in ("λ = 1\nsolve acc", "accuracy", 12), ("print velo", "velocity", 6):
            reply = self.client.complete(code, reply=True, timeout=PATIENCE)["content"]
            self.assertEqual((reply["matches"], reply["cursor_start"]), ([word], start))

    def test_help(self):
        reply = self.client.inspect("solve level 3", 8, reply=True, timeout=PATIENCE)["content"]
        self.assertIn("accuracy", reply["data"]["text/plain"])
        self.assertEqual(self.execute("solve?")[1], reply["data"]["text/plain"])
        self.assertFalse(self.client.inspect("xyzzy", 2, reply=True, timeout=PATIENCE)["content"]["found"])

    def test_an_open_bracket_needs_more(self):
        for code, status in ("for k in 1..2 {", "incomplete"), ("print 1", "complete"):
            self.client.is_complete(code)
            self.assertEqual(self.client.get_shell_msg(timeout=PATIENCE)["content"]["status"], status)


if __name__ == "__main__":
    unittest.main()
