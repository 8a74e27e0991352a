"""What `make install` installs works outside the checkout: the library, the module and the kernel."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from harness import CBM, PATIENCE

TESTS = Path(__file__).resolve().parent
DOCS = TESTS.parent / "docs"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.M | re.S)


@unittest.skipIf(os.environ.get("SANITIZERS"), "Python cannot load a library that has sanitizers")
class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.root = Path(folder.name)
        cls.environment = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
        cls.output_of("make", "-C", Path(CBM).parent, "install", f"DESTDIR={cls.root}")
        cls.environment.update(
            HOME=folder.name, NOTEBOOKS=str(cls.find("notebooks")),
            PYTHONPATH=str(cls.find("py.typed").parent.parent), JUPYTER_PATH=str(cls.find("jupyter")),
            PKG_CONFIG_PATH=str(cls.find("pkgconfig")), PKG_CONFIG_SYSROOT_DIR=folder.name)

    @classmethod
    def find(cls, name):
        return next(cls.root.rglob(name))

    @classmethod
    def output_of(cls, *command, **environment):
        done = subprocess.run(command, env={**cls.environment, **environment}, capture_output=True, text=True,
                              timeout=3 * PATIENCE, check=False)
        if done.returncode != 0:
            raise AssertionError(done.stdout + done.stderr)
        return done.stdout

    def test_the_manuals_c_program(self):
        Path("peak.c").write_text(blocks("library.md", "c")[0])
        flags = self.output_of("pkg-config", "--cflags", "--libs", "cbm").split()
        self.output_of("cc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "peak.c", *flags)
        self.assertEqual(self.output_of("./a.out", LD_LIBRARY_PATH=str(self.find("libcbm.so").parent)),
                         "2.895531\n")

    def test_the_library_has_only_what_the_header_declares(self):
        symbols = self.output_of("nm", "-D", self.find("libcbm.so"))
        self.assertEqual(set(re.findall(r" [TDBR] (\w+)", symbols)),
                         set(re.findall(r"\b(cbm_\w+)\(", self.find("cbm.h").read_text())))
        self.assertEqual(re.findall(r" U (_?exit|execv\w*|readline|mallopt|freopen|puts|printf)\b", symbols),
                         [])

    def test_the_manuals_python(self):
        self.assertEqual(self.output_of(sys.executable, "-Werror", "-c",
                                        "".join(blocks("python.md", "python"))), "")

    def test_the_module(self):
        self.output_of(sys.executable, TESTS / "installed/module.py")

    def test_the_kernel(self):
        self.output_of(sys.executable, TESTS / "installed/kernel.py")


class Packages(unittest.TestCase):
    def test_they_have_the_programs_version(self):
        version = subprocess.run([CBM, "--version"], capture_output=True, text=True,
                                 check=True).stdout.split()[1]
        self.assertTrue((TESTS.parent / "debian/changelog").read_text().startswith(f"cbm ({version})"))


if __name__ == "__main__":
    unittest.main()
