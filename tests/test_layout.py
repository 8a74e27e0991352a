"""The source keeps to the layers that the architecture page states."""
import re
import unittest
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SRC = ROOT / "src"
LAYERS = re.findall(r"^\| `([\w/]+)` \|", (ROOT / "docs/architecture.md").read_text("utf-8"), re.M)
SOURCES = {path.relative_to(SRC): path.read_text("utf-8") for path in sorted(SRC.glob("*/**/*.[ch]"))}
MOST_SOURCES = 22


def layer(folder):
    """The row of the table that holds a folder."""
    return folder if folder in LAYERS else folder.split("/")[0]


def included(text):
    return set(re.findall(r'#include "([\w/]+)/\w+\.h"', text)) - {"grammar"}


class Layers(unittest.TestCase):
    def test_every_folder_is_listed(self):
        self.assertEqual({layer(str(path.parent)) for path in SOURCES}, set(LAYERS))

    def test_a_folder_includes_only_those_below_it(self):
        for path, text in SOURCES.items():
            below = set(LAYERS[LAYERS.index(layer(str(path.parent))):])
            self.assertLessEqual(set(map(layer, included(text))), below, path)

    def test_no_folder_is_crowded(self):
        counts = Counter(str(path.parent) for path in SOURCES if path.suffix == ".c")
        self.assertEqual({folder for folder in counts if counts[folder] > MOST_SOURCES} - {"lang"}, set())

    def test_only_linalg_names_the_numerical_libraries(self):
        for path, text in SOURCES.items():
            if path.parent.name != "linalg":
                self.assertNotRegex(text, r"#include <(lapacke|amd|ldl|klu|umfpack|SuiteSparse_config)\.h>", path)


if __name__ == "__main__":
    unittest.main()
