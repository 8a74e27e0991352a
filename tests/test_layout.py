"""The source keeps to the layers, and the rules of output, that the architecture page states."""
import re
import unittest
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SRC = ROOT / "src"
FOLDERS = (ROOT / "docs/architecture.md").read_text("utf-8").split("## Folders")[1].split("\n## ")[0]
LAYERS = re.findall(r"^\| `([\w/]+)` \|", FOLDERS, re.M)
# By the path with which each would be included.
SOURCES = {path.relative_to(base): path.read_text("utf-8")
           for base, pattern in ((ROOT / "src", "*/**/*.[ch]"), (ROOT, "grammar/*.[ly]"))
           for path in sorted(base.glob(pattern))}
MOST_FILES = 20  # of C in one folder: a listing that can be taken in at a glance


def layer_of(path):
    """A folder with no row of its own belongs to the one that holds it."""
    return next((str(folder) for folder in Path(path).parents if str(folder) in LAYERS), None)


class Layers(unittest.TestCase):
    def test_every_folder_is_listed(self):
        self.assertEqual({layer_of(path) for path in SOURCES}, set(LAYERS))

    def test_a_folder_includes_only_those_below_it(self):
        for path, text in SOURCES.items():
            allowed = LAYERS[LAYERS.index(layer_of(path)):]
            for header in re.findall(r'#include "(\w+/.*)"', text):
                self.assertIn(layer_of(header), allowed, f"{path} includes {header}")

    def test_the_program_is_a_client_of_the_library(self):
        texts = [text for path, text in SOURCES.items() if layer_of(path) == "repl"] + [(SRC / "main.c").read_text("utf-8")]
        for header in re.findall(r'#include "(\w+/.*)"', "".join(texts)):
            self.assertRegex(header, r"^(repl/|base/|library/cbm\.h|linalg/libraries\.h)")

    def test_no_folder_is_crowded(self):
        for folder, count in Counter(path.parent for path in SOURCES if path.suffix == ".c").items():
            self.assertLessEqual(count, MOST_FILES, folder)

    def test_the_method_sees_only_the_operator(self):
        for path, code in code_in({layer for layer in LAYERS if layer.startswith("method/")}).items():
            if not path.startswith("method/study"):
                self.assertNotRegex(code, r"\b(Model|System|Expr|Space|Mesh)\b|->(model|system|hierarchy)\b", path)

    def test_tuned_numbers_stand_in_one_place(self):
        """Those left in the code belong to formulas."""
        for path, code in code_in({layer for layer in LAYERS if layer.startswith(("method/", "operator"))}).items():
            numbers = set(map(float, re.findall(r"(?<![\w.])\d+\.?\d*(?:e[-+]?\d+)?", re.sub("#if.*", "", code))))
            self.assertLessEqual(numbers, {0, 0.5, 1, 2, 3}, path)

    def test_a_proof_trusts_little(self):
        for path, text in SOURCES.items():
            if layer_of(path) == "proof":
                for header in re.findall(r'#include "(.*)"', text):
                    self.assertRegex(header, r"^(proof/|base/|symbolic/expr\.h|linalg/dense\.h)", path)
            else:
                self.assertNotRegex(text, r"#include <(flint/|arb)", path)

    def test_only_linalg_names_the_numerical_libraries(self):
        for path, text in SOURCES.items():
            if layer_of(path) != "linalg":
                self.assertNotRegex(text, r"#include <(lapacke|cblas|cholmod|amd|ldl|klu|umfpack|SuiteSparse_config)\.h>", path)


def code_of(text):
    """Without comments and literals."""
    return re.sub(r"""/\*.*?\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'""", " ", text, flags=re.S)


def code_in(layers):
    return {str(path): code_of(text) for path, text in SOURCES.items() if layer_of(path) in layers}


class Output(unittest.TestCase):
    def test_only_repl_knows_the_terminal(self):
        terminal = re.compile(r"\b(?:std(?:in|out|err)|STD(?:IN|OUT|ERR)_FILENO|isatty|ioctl|winsize)\b"
                              r"|\b(?:v?printf|puts|putchar|perror|_?[eE]xit)(?=\()")
        allowed = {
            # A file that the process has open as its output is written in place, never replaced.
            "base/file.c": {"stdout", "stderr"},
            # At the start of the process, all ranks but the first are silenced.
            "base/ranks.c": {"stdout", "stderr"},
            # These are gnuplot's own.
            "plot/gnuplot.c": {"STDIN_FILENO", "STDOUT_FILENO", "STDERR_FILENO"},
        }
        for path, code in code_in(set(LAYERS) - {"repl"}).items():
            self.assertEqual(set(terminal.findall(code)) - allowed.get(path, set()), set(), path)

    def test_the_upper_folders_keep_no_state_of_their_own(self):
        variable = r"(?m)^\s*static (?!const\b)[^(=;]*[=;]|^(?!static|extern|typedef|const|enum|struct)\w[^(=;]*="
        for path, code in code_in(LAYERS[LAYERS.index("repl") + 1:LAYERS.index("output") + 1]).items():
            if path.endswith(".c"):
                self.assertNotRegex(code, variable, path)

    def test_output_computes_nothing(self):
        # These only name, look up or lay out what is there already.
        allowed = {"origin_name", "status_name", "solution_stage", "diagram_value", "diagram_same_value",
                   "model_print_equation", "companion_matrix", "map_value"}
        function = re.compile(r"\b([a-z_0-9]+)\(")
        numerical = code_in(LAYERS[LAYERS.index("output") + 1:LAYERS.index("base")])
        declared = {name for path, code in numerical.items() if path.endswith(".h")
                    for name in re.findall(r"(?m)^\w[^(;]*?\b([a-z]\w*)\(", code)}
        self.assertIn("study_solve", declared)
        for path, code in code_in({"output"}).items():
            self.assertNotRegex(code, r"\b(Progress|Study)\b", path)
            self.assertEqual(set(function.findall(code)) & declared - allowed, set(), path)


if __name__ == "__main__":
    unittest.main()
