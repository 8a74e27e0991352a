"""Prints the folder for modules below a prefix: one that this Python searches, if there is one."""
import site
import sys
from pathlib import Path


def site_folder(prefix: Path) -> Path:
    for folder in map(Path, site.getsitepackages()):
        if folder.parents[2:3] == (prefix,):
            return folder
    return prefix / "lib" / "python{}.{}".format(*sys.version_info) / "site-packages"


if __name__ == "__main__":
    print(site_folder(Path(sys.argv[1])))
