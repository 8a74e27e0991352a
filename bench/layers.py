#!/usr/bin/python3
"""How thin a layer does a bare `solve` get right, and does cbm warn when it is wrong?

The problems are the thirty of second order in the test set of Cash and Mazzia, each for a ladder of
parameters. The truth is a formula, or comes from collocation. The exit status is 1 after a run that is
wrong with no warning. Needs NumPy.
"""
import argparse
import enum
import math
import os
import shlex
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass

# The matrices are too small for threads, and NumPy reads this as it loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np  # noqa: E402

from layers_suite.collocation import gauss, spread  # noqa: E402
from layers_suite.problems import NOT_UNIQUE, PROBLEMS, Case  # noqa: E402

TOLERANCE = 1e-6  # for the largest error at the points, relative to max |u|
NOISE = 1e-11  # errors below this are lost in the digits of `print` and of the truth
TIMEOUT = 15
GAUSS_POINTS = 5  # in each cell of the truth's mesh

ROW = "{:<9}{:>12}{:>10}{:>11}{:>15}{:>9}{:>7}{:>8}{:>8}{:>9}"
HEADINGS = ("problem", "right to", "tried to", "max error", "L2 / error(k)", "slowest",
            "right", "warned", "silent", "refused")


class Outcome(enum.Enum):
    RIGHT = "right"
    WARNED = "wrong, with a warning"
    SILENT = "silently wrong"
    REFUSED = "refused or timed out"


@dataclass(frozen=True)
class Run:
    outcome: Outcome
    seconds: float
    report: str
    error: float | None = None  # of the listed solution that is nearest the truth
    ratio: float | None = None  # of its relative L2 error to cbm's estimate of that


def run_case(cbm: str, case: Case, unique: bool) -> Run:
    nodes, weights = gauss(GAUSS_POINTS)
    points = spread(case.breaks, nodes).ravel()
    weights = np.outer(np.diff(case.breaks), weights).ravel()
    values = ", ".join(f"u[k]({float(x)!r})" for x in points)
    script = f"{case.script}\nfor k in solutions {{ print error(k), {values} }}\n"
    start = time.monotonic()
    try:
        done = subprocess.run([cbm, "-q", "--threads", "1", "-"], input=script, capture_output=True,
                              text=True, timeout=TIMEOUT)
    except subprocess.TimeoutExpired:
        return Run(Outcome.REFUSED, TIMEOUT, f"no answer in {TIMEOUT} s")
    seconds = time.monotonic() - start
    if done.returncode != 0:
        return Run(Outcome.REFUSED, seconds, f"exit status {done.returncode}\n{done.stderr[:300]}")
    wrong = Outcome.WARNED if "warning:" in done.stderr else Outcome.SILENT
    if not done.stdout:
        return Run(wrong, seconds, f"no solution listed\n{done.stderr}")

    truth = case.truth(points)
    listed = np.array([line.split() for line in done.stdout.splitlines()], dtype=float)
    nearest = min(listed, key=lambda row: float(np.max(np.abs(row[1:] - truth))))
    estimate, found = nearest[0], nearest[1:]
    worst = np.argmax(np.abs(found - truth))
    error = abs(found[worst] - truth[worst]) / np.max(np.abs(truth))
    l2_error = math.sqrt(weights @ (found - truth) ** 2 / (weights @ truth ** 2))
    right = error < TOLERANCE and (len(listed) == 1 or not unique)
    report = (f"{len(listed)} listed; u({float(points[worst])!r}) is {truth[worst]:.12g}, "
              f"and cbm has {found[worst]:.12g}\n"
              f"max error {error:.1e}, L2 error {l2_error:.1e}, error(k) {estimate:.1e}\n{done.stderr}")
    return Run(Outcome.RIGHT if right else wrong, seconds, report, error, l2_error / max(estimate, NOISE))


def print_failure(cbm: str, case: Case, run: Run) -> None:
    for line in f"{run.outcome.value}: {run.report}".splitlines():
        print(f"  # {line}")
    print(f'  {shlex.quote(cbm)} --threads 1 -e "{case.script}"', flush=True)


def print_row(name: str, right_to: str, tried_to: str, runs: list[Run]) -> None:
    errors = [run.error for run in runs if run.error is not None]
    ratios = [run.ratio for run in runs if run.ratio is not None]
    print(ROW.format(name, right_to, tried_to, f"{max(errors):.1e}" if errors else "-",
                     f"{max(ratios):.2g}" if ratios else "-", f"{max(run.seconds for run in runs):.2f} s",
                     *(sum(run.outcome is outcome for run in runs) for outcome in Outcome)), flush=True)


def sweep(cbm: str, number: int) -> list[Run]:
    problem = PROBLEMS[number]
    runs: list[Run] = []
    right_to = "-"
    for case in problem.cases():
        runs.append(run_case(cbm, case, unique=number not in NOT_UNIQUE))
        if runs[-1].outcome is not Outcome.RIGHT:
            print_failure(cbm, case, runs[-1])
        elif all(run.outcome is Outcome.RIGHT for run in runs):
            right_to = f"{problem.symbol} {case.parameter:g}"
    print_row(str(number), right_to, f"{problem.ladder[-1]:g}", runs)
    return runs


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cbm")
    parser.add_argument("problems", nargs="*", type=int, metavar="problem", help="default: 1 to 30")
    arguments = parser.parse_args()
    if shutil.which(arguments.cbm) is None:
        parser.error(f"cannot run {arguments.cbm}")
    for number in arguments.problems:
        if number not in PROBLEMS:
            parser.error(f"there is no problem {number}; choose from 1 to 30")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    print(ROW.format(*HEADINGS), flush=True)
    runs = [run for number in arguments.problems or PROBLEMS for run in sweep(arguments.cbm, number)]
    print_row("all", "", "", runs)
    return int(any(run.outcome is Outcome.SILENT for run in runs))


if __name__ == "__main__":
    sys.exit(main())
