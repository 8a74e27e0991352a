"""The source keeps to the layers that the architecture page states."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/architecture.md").read_text("utf-8"), re.M)
SOURCES = {path: path.read_text("utf-8") for path in sorted((ROOT / "src").glob("*/*.[ch]"))}


class Layers(unittest.TestCase):
    def test_every_folder_is_listed(self):
        self.assertEqual({path.parent.name for path in SOURCES}, set(LAYERS))

    def test_a_folder_includes_only_those_below_it(self):
        for path, text in SOURCES.items():
            included = {"lang" if folder == "grammar" else folder
                        for folder in re.findall(r'#include "(\w+)/', text)}
            self.assertLessEqual(included, set(LAYERS[LAYERS.index(path.parent.name):]), path)

    def test_only_linalg_names_the_numerical_libraries(self):
        for path, text in SOURCES.items():
            if path.parent.name != "linalg":
                self.assertNotRegex(text, r"#include <(lapacke|amd|ldl|klu|umfpack|SuiteSparse_config)\.h>", path)


if __name__ == "__main__":
    unittest.main()
