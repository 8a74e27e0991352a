"""Newton's method from many starts, for systems and rectangles. What it finds is a lower bound."""
import itertools

import numpy as np

from .collocation import Collocation
from .newton import distance, newton, size
from .problem import Array

# The search ends after so many runs in a row with nothing new. A run on a rectangle costs ten times more.
LINE_PATIENCE = 400
PLANE_PATIENCE = 150
# It waits so many times longer while the signs of the Jacobians miss the degree, which proves a gap.
GAP_PATIENCE_FACTOR = 10
# Starts combine up to so many of each axis's lowest modes: about as many as can be unstable.
LINE_MODES = 8
PLANE_MODES = 4
# Two converged runs that are closer have met the same solution.
SAME_ROOT = 1e-5


def lowest_modes(second_derivative: Array, count: int) -> Array:
    values, vectors = np.linalg.eig(second_derivative)
    modes = vectors[:, np.argsort(abs(values))[:count]].real
    return np.asarray(modes / abs(modes).max(axis=0))


def random_wave(grid: Collocation, modes: list[Array], random: np.random.Generator) -> Array:
    """Smooth, of size 1, and with the boundary conditions. Cubing lets a few modes stand out."""
    counts = [random.integers(1, axis_modes.shape[1] + 1) for axis_modes in modes]
    wave = random.standard_normal((grid.shape[0], *counts)) ** 3
    for count, axis_modes in zip(counts, modes):
        wave = np.tensordot(wave, axis_modes[:, :count], axes=(1, 1))
    return wave.ravel() / size(wave)


def search(grid: Collocation) -> list[Array]:
    on_line, ceiling = len(grid.axes) == 1, grid.problem.ceiling
    modes = [lowest_modes(axis.second, LINE_MODES if on_line else PLANE_MODES) for axis in grid.axes]
    random = np.random.default_rng(0)
    found: list[Array] = []
    patience = LINE_PATIENCE if on_line else PLANE_PATIENCE
    last_success = degree = 0
    for run in itertools.count():
        if run - last_success > patience * (1 if degree == grid.problem.degree else GAP_PATIENCE_FACTOR):
            break
        start = random_wave(grid, modes, random) * random.uniform(0.05, 0.8) * ceiling
        if found and run % 3 > 0:
            # Solutions are built of the same few fronts and spikes, so new ones lie between known ones.
            a, b = random.integers(len(found), size=2)
            share = random.uniform()
            start = start / 2 + share * found[a] + (1 - share) * found[b]
        root = newton(grid, start, deflated=found if run % 2 else ())
        if root is None or size(root) > ceiling:
            continue
        if all(distance(root, old) > SAME_ROOT for old in found):
            found.append(root)
            degree += int(np.linalg.slogdet(grid.linearise(root)[1])[0])
            last_success = run
    return found
