"""The source keeps to the layers that the architecture page states."""
import re
import unittest
from collections import Counter
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SRC = ROOT / "src"
LAYERS = re.findall(r"^\| `([\w/]+)` \|", (ROOT / "docs/architecture.md").read_text("utf-8"), re.M)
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

    def test_no_folder_is_crowded(self):
        for folder, count in Counter(path.parent for path in SOURCES if path.suffix == ".c").items():
            self.assertLessEqual(count, MOST_FILES, folder)

    def test_only_linalg_names_the_numerical_libraries(self):
        for path, text in SOURCES.items():
            if layer_of(path) != "linalg":
                self.assertNotRegex(text, r"#include <(lapacke|amd|ldl|klu|umfpack|SuiteSparse_config)\.h>", path)


if __name__ == "__main__":
    unittest.main()
