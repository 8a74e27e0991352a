"""Compares what cbm lists with the truth."""
from dataclasses import dataclass

import numpy as np

from .listing import Listing, run_cbm
from .newton import distance, size
from .problem import Array, CountedProblem, Problem
from .truth import MATCH, Grids

# Where a counted problem is sampled: several points for each of its waves.
INTERVAL_SAMPLES = 101
DISK_RADII = 0.25, 0.5, 0.75
DISK_ANGLES = 16


@dataclass(frozen=True)
class Score:
    listing: Listing
    true: int
    found: int
    beyond: int = 0  # true solutions that only cbm's list led to; they count in `true` and `found`

    @property
    def missed(self) -> int:
        return self.true - self.found

    @property
    def false(self) -> int:
        """A solution that is listed twice is false the second time."""
        return len(self.listing.solutions) - self.found

    @property
    def failed(self) -> bool:
        return self.missed > 0 or self.false > 0 or self.listing.error is not None


def position(solution: Array, among: list[Array]) -> int | None:
    distances = [distance(solution, other) for other in among]
    return int(np.argmin(distances)) if distances and min(distances) < MATCH else None


def score_by_values(cbm: str, problem: Problem, truth: list[Array]) -> Score:
    grids = Grids(problem)
    nodes = np.column_stack(list(grids.coarse.coordinates.values()))
    listing = run_cbm(cbm, problem.script, problem.unknowns, nodes)
    known = list(truth)
    for listed in listing.solutions:
        if position(listed, known) is None:
            solution = grids.confirm(listed)
            if (solution is not None and distance(listed, solution) < MATCH
                    and (problem.bound is None or size(solution) < problem.bound)):
                known.append(solution)
    found = {position(listed, known) for listed in listing.solutions} - {None}
    return Score(listing, len(known), len(found), beyond=len(known) - len(truth))


def rotation_invariants(samples: Array) -> Array:
    """The mean and the deviation on each ring."""
    rings = samples.reshape(len(DISK_RADII), DISK_ANGLES)
    return np.concatenate([rings.mean(axis=1), rings.std(axis=1)])


def score_by_count(cbm: str, problem: CountedProblem) -> Score:
    """Only distinct solutions count, so a repeated one cannot stand in for a missing one."""
    if problem.interval is None:
        rings = np.outer(DISK_RADII, np.exp(2j * np.pi * np.arange(DISK_ANGLES) / DISK_ANGLES)).ravel()
        listing = run_cbm(cbm, problem.script, ["u"], np.column_stack([rings.real, rings.imag]))
        shapes = [rotation_invariants(listed) for listed in listing.solutions]
    else:
        points = np.linspace(*problem.interval, INTERVAL_SAMPLES)
        listing = run_cbm(cbm, problem.script, ["u"], points[:, None])
        shapes = listing.solutions
    distinct = sum(position(shape, shapes[:k]) is None for k, shape in enumerate(shapes))
    return Score(listing, problem.count, min(distinct, problem.count))
