"""Runs cbm, and reads the solutions that it lists as their values at given points."""
import resource
import subprocess
from dataclasses import dataclass
from typing import Sequence

import numpy as np

from .problem import Array

PATIENCE = 300  # seconds; only a hang gets near it, even under the sanitizers
MARK = "sampled"


@dataclass(frozen=True)
class Listing:
    solutions: list[Array]
    claims_complete: bool
    seconds: float  # of processor time, which other work on the machine changes little
    error: str | None = None


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_cbm(cbm: str, script: str, unknowns: Sequence[str], points: Array) -> Listing:
    places = [", ".join(f"{coordinate:.9g}" for coordinate in point) for point in points]
    samples = ", ".join(f"{unknown}[k]({place})" for unknown in unknowns for place in places)
    printing = f'for k in solutions {{ print "{MARK}", {samples} }}'
    command = [cbm, "--threads", "1", "-e", script, "-e", printing]
    before = children_seconds()
    try:
        run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
                             errors="replace", timeout=PATIENCE, check=False)
    except subprocess.TimeoutExpired:
        return Listing([], False, children_seconds() - before, f"no answer in {PATIENCE} s")
    seconds = children_seconds() - before
    if run.returncode != 0:
        return Listing([], False, seconds, f"exit status {run.returncode}: {run.stderr.strip()}")
    rows = [line.split()[1:] for line in run.stdout.splitlines() if line.startswith(MARK)]
    return Listing([np.array(row, dtype=float) for row in rows], "Probably complete" in run.stdout, seconds)
