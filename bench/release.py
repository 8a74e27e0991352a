#!/usr/bin/python3
"""Times cbm against its first release, which this builds from the git history. Needs NumPy."""
import argparse
import os
import re
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from recall_suite.families import FAMILIES, Dice

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "de7c879"
PLANE_FAMILIES, DRAWS = ("plane-cubic", "plane-jumping", "plane-sine"), range(100, 109)
DIAGRAM = ("domain [-0.5, 0.5] x [-0.5, 0.5]; lambda = 0.2; lap u = 10*(u - lambda*exp(u)); "
           "dn(u) = 0 on boundary; diagram lambda from {} to 0.4")
JOBS = {
    "gray-scott": "use gray_scott; solve level 6",
    "diagram": DIAGRAM.format(0.14),
    "cube": "use allen_cahn; domain cube; lambda = 70; solve",
}


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    count: int  # of classes, or of branches


def run(cbm: Path, script: str) -> Run:
    began = time.monotonic()
    with subprocess.Popen([cbm, "-e", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode != 0:
        raise SystemExit(f"{cbm} failed on: {script}")
    counted = re.search(r"(?m)^(?:[\d,]+ solutions in )?(\d+) (?:class|solution|branch)", output)
    return Run(time.monotonic() - began, usage.ru_maxrss / 1000, int(counted[1]) if counted else 0)


def build_release(folder: Path) -> Path:
    if not (folder / "cbm").exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], stdout=subprocess.PIPE, check=True)
        subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
        for command in ["autoreconf", "-i"], ["./configure"], ["make", f"-j{os.cpu_count()}", "cbm"]:
            subprocess.run(command, cwd=folder, capture_output=True, check=True)
    return folder / "cbm"


def scripts_of(job: str) -> list[str]:
    if job in JOBS:
        return [JOBS[job]]
    problems = (FAMILIES[name].draw(Dice(f"{name} {seed}")) for name in PLANE_FAMILIES for seed in DRAWS)
    return [problem.script for problem in problems if problem]


def confirmed_classes(cbm: Path, script: str) -> int:
    """From a run of its own, since the whole list needs every index."""
    listing = subprocess.run([cbm, "-e", script, "-e", "list"], capture_output=True, text=True, check=True)
    return len(re.findall(r"(?m) confirmed$", listing.stdout.rpartition(" status\n")[2]))


def compare(job: str, release: Path, cbm: Path) -> None:
    pairs = [(run(release, script), run(cbm, script)) for script in scripts_of(job)]
    totals = []
    for name, runs in zip(("release", "now"), zip(*pairs)):
        times = [one.seconds for one in runs]
        totals.append(sum(times))
        print(f"{job:<12}{name:<8}{sum(times):7.1f} s; median {statistics.median(times):5.2f}, slowest "
              f"{max(times):5.2f}; {max(one.megabytes for one in runs):4.0f} MB; "
              f"{sum(one.count for one in runs)} found")
    print(f"  {totals[0] / totals[1]:.1f} times faster; fewer found in "
          f"{sum(now.count < before.count for before, now in pairs)} of {len(pairs)}", flush=True)
    if job == "gray-scott":
        counts = [confirmed_classes(program, JOBS[job]) for program in (release, cbm)]
        print(f"  {counts[1]} confirmed classes against {counts[0]}: "
              f"{counts[1] / totals[1] / (counts[0] / totals[0]):.1f} times as many a second")
    if job == "diagram":
        wide = run(cbm, DIAGRAM.format(0.01))
        print(f"  from 0.01: {wide.count} branches in {wide.seconds:.0f} s and {wide.megabytes:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cbm", type=Path)
    parser.add_argument("jobs", nargs="*", metavar="job", help=f"default: plane, {', '.join(JOBS)}")
    parser.add_argument("--folder", type=Path, help="for the release (default: %(default)s)",
                        default=Path(tempfile.gettempdir()) / f"cbm-{RELEASE}-{os.getuid()}")
    arguments = parser.parse_args()
    if not set(arguments.jobs) <= {"plane", *JOBS}:
        parser.error(f"choose jobs from plane, {', '.join(JOBS)}")
    release = build_release(arguments.folder)
    for job in arguments.jobs or ["plane", *JOBS]:
        compare(job, release, arguments.cbm.resolve())


if __name__ == "__main__":
    main()
