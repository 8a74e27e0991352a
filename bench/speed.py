#!/usr/bin/env python3
"""Times whole runs of cbm, and of FreeFEM beside it, and checks their answers.

usage: bench/speed.py CBM [paper | square | digits | growth | cube | gray-scott]...

Each line has the median wall time and the largest peak memory of its runs.
"""
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SQUARE = "domain square; -lap u + u^2 = 1600*sin(pi*x)*sin(pi*y); u = 0 on boundary; solve level {}"
CUBE = "domain cube; -lap u + u^2 = 100*sin(pi*x)*sin(pi*y)*sin(pi*z); u = 0 on boundary; solve level 6"
# FreeFEM is faster when its BLAS does not start threads for small blocks. Open MPI refuses root unless told.
ENVIRONMENT = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMPI_ALLOW_RUN_AS_ROOT": "1",
               "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "FF_INCLUDEPATH": str(ROOT / "bench")}
ENVIRONMENT.setdefault("FF_LOADPATH", "/usr/lib/freefem++")  # where Debian has its quartic elements


def run_once(command):
    """Seconds, megabytes and output."""
    began = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                          env=ENVIRONMENT) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
    if status != 0:
        sys.exit(f"failed: {command}")
    return time.monotonic() - began, usage.ru_maxrss / 1000, output


def measure(name, command, runs):
    results = [run_once(command) for _ in range(runs)]
    seconds, megabytes = statistics.median(r[0] for r in results), max(r[1] for r in results)
    print(f"{name:<38}{seconds:9.2f} s{megabytes:8.0f} MB", flush=True)
    return seconds, megabytes, results[0][2]


def expect(condition, what):
    if not condition:
        sys.exit(f"wrong answer: {what}")


def counted(cbm, name, script, count, runs):
    result = measure(name, [cbm, "-e", script, "-e", "print count(solutions)"], runs)
    expect(int(result[2].split()[-1]) == count, name)
    return result


def extremes(output):
    return sorted(tuple(map(float, line.split()[1:])) for line in output.splitlines() if line.startswith("class "))


def paper(cbm):
    for name, script, count in [
            ("Example 1", "-u'' = 1 + u^4; u'(0) = u(1) = 0; solve level 10", 2),
            ("Example 2", "-u'' = -u^2; u(0) = 0; u(1) = 1; solve level 10", 2),
            ("Example 3, p = 18", "-u'' = u^2*(18 - u^2); u'(0) = u(1) = 0; solve level 10", 8),
            ("Example 4, r = 3", "use henon; solve level 10, bound 10; keep min(u) > -1e-6", 4),
            ("Schnakenberg", "use schnakenberg; solve level 10", 3),
            ("Carrier, eps = 0.05", "use carrier; eps = 0.05; solve level 12", 36)]:
        counted(cbm, name, script, count, 7)


def square(cbm):
    peer = shutil.which("FreeFem++-nw") or sys.exit("FreeFEM is missing: run ./bootstrap --bench")
    for level, peer_runs in [(7, 3), (9, 1)]:
        rows = 'for k in classes { print "class", min(u[k]), max(u[k]) }'
        ours = measure(f"square, level {level}", [cbm, "-e", SQUARE.format(level), "-e", rows], 7)
        theirs = measure("  FreeFEM", [peer, "-v", "0", "-ne", ROOT / "bench/square.edp", str(level)], peer_runs)
        pairs = list(zip(extremes(ours[2]), extremes(theirs[2])))
        expect(len(pairs) == 4 and all(abs(a - b) < 0.01 for row in pairs for a, b in zip(*row)), pairs)
        print(f"  the answers agree; cbm is {theirs[0] / ours[0]:.1f} times faster")


def digits(cbm):
    peer = shutil.which("FreeFem++-nw") or sys.exit("FreeFEM is missing: run ./bootstrap --bench")
    rows = 'for k in classes { print "class", u[k](0.5, 0.5) }'
    ours = measure("square, accuracy 1e-9", [cbm, "-e", SQUARE.replace("level {}", "accuracy 1e-9"), "-e", rows], 7)
    theirs = measure("  FreeFEM, P4 on level 5", [peer, "-v", "0", "-ne", ROOT / "bench/square_digits.edp", "5"], 3)
    pairs = [(a[0], b[0]) for a, b in zip(extremes(ours[2]), extremes(theirs[2]))]
    expect(len(pairs) == 4 and all(abs(a - b) < 1e-5 for a, b in pairs), pairs)
    print(f"  the answers agree; cbm is {theirs[0] / ours[0]:.1f} times faster")


def growth(cbm):
    before = None
    for level in range(7, 11):
        now = counted(cbm, f"square, level {level}", SQUARE.format(level), 10, 3)
        if before:
            print(f"  {now[0] / before[0]:.1f} times the time, {now[1] / before[1]:.1f} times the memory")
        before = now
    costs = []
    for effort in 0.3, 3:
        seconds, megabytes, output = measure(f"Gray-Scott, effort {effort}", [
            cbm, "-e", f"use gray_scott; solve level 6, effort {effort}; print count(classes), count(solutions)"], 1)
        classes, solutions = map(int, output.split()[-2:])
        print(f"  {solutions} solutions in {classes} classes")
        costs.append((solutions, seconds, megabytes))
    print("  {:.1f} times the solutions, {:.1f} times the time, {:.1f} times the memory".format(
        *(many / few for few, many in zip(*costs))))


def cube(cbm):
    counted(cbm, "cube, level 6", CUBE, 2, 1)


def gray_scott(cbm):
    script = ["-e", "use gray_scott; solve level 6; print count(classes)"]
    alone = measure("Gray-Scott, one thread", [cbm, "--threads", "1", *script], 1)
    expect(int(alone[2].split()[-1]) >= 187, "the paper's 187 patterns")
    teams = [("two threads", [cbm, "--threads", "2"])]
    if Path(cbm + "-mpi").exists():
        teams.append(("two ranks", ["mpirun", "-n", "2", cbm, "--threads", "1"]))
    for name, command in teams:
        together = measure(f"Gray-Scott, {name}", command + script, 1)
        expect(together[2] == alone[2], f"the output with {name}")
        print(f"  the same {alone[2].split()[-1]} patterns, {alone[0] / together[0]:.2f} times faster")


def main(cbm, *names):
    cases = {case.__name__.replace("_", "-"): case for case in (paper, square, digits, growth, cube, gray_scott)}
    cbm = os.path.abspath(cbm)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in names or cases:
            (cases.get(name) or sys.exit(__doc__))(cbm)


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 1 else sys.exit(__doc__)
