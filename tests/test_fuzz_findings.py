"""Inputs that once broke a fuzz target, given to that target again without libFuzzer."""
import subprocess
import unittest
from pathlib import Path

from harness import CBM, PATIENCE

ROOT = Path(__file__).resolve().parent.parent


def replay(target, *files):
    return subprocess.run([Path(CBM).parent / f"tests/fuzz/replay_{target}", *files], capture_output=True,
                          encoding="utf-8", errors="replace", timeout=PATIENCE, check=False)


class Findings(unittest.TestCase):
    def assert_survives(self, target, seeds):
        for file in sorted([*ROOT.glob(seeds), *ROOT.glob(f"tests/fuzz/found/{target}/*")]):
            with self.subTest(file=file.name):
                result = replay(target, file)
                self.assertEqual(result.returncode, 0, result.stderr)

    def test_scripts(self):
        self.assert_survives("script", "examples/*.cbm")

    def test_meshes(self):
        self.assert_survives("gmsh", "examples/*.msh")

    def test_workspaces(self):
        self.assert_survives("workspace", "tests/data/*.cbmw")

    def test_a_script_is_expanded_but_not_run(self):
        Path("input").write_text(f'''def keep_all {{ save "written" }}; keep_all
            domain "{ROOT}/examples/bracket.msh"
            -u'' = (1 + u)^2; u(0) = u(1) = 0
            save "written"; if 1 < 2 {{ save "written" }}; while 1 < 2 {{ }}
            ''')
        result = replay("script", "input")
        self.assertIn("does not read", result.stderr)
        self.assertIn("2*u", result.stdout)
        self.assertFalse(Path("written").exists())


if __name__ == "__main__":
    unittest.main()
