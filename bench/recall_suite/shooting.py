"""Shooting for one equation on [0, 1], from both ends to the middle.

Each end's condition leaves one free number, which traces a curve of (u, u') at the middle. Solutions are
the crossings of the two curves. Errors grow only by the square root of what they would from end to end,
which keeps thin layers within double precision.
"""
from typing import Iterator

import numpy as np

from .problem import Array, Problem, compile_reaction

# Runge-Kutta steps over half the interval. The result only has to be a start for Newton's method.
STEPS = 64
# Even, so that no shot is the zero solution, which would cross at the very end of a segment.
FIRST_SHOTS = 400
# Each round cuts a gap between unlike neighbours into so many parts; the rounds end near rounding.
PARTS = 6
ROUNDS = 17
# Neighbours are alike if they differ by less in asinh(u) all along, and in asinh(u'/TYPICAL_WAVENUMBER)
# at the middle. The asinh serves small and large solutions at once.
RESOLUTION = 0.03
TYPICAL_WAVENUMBER = 10
# So many segments of one curve share a bounding box in the search for crossings.
SEGMENTS_PER_BOX = 64


def free_numbers(problem: Problem, end: int) -> Array:
    """Values of u at that end, or else slopes up to the bound u'^2/2 <= max|f| * (range of u)."""
    reach = problem.ceiling
    if not problem.ends[0][end].flux:
        x, u = np.meshgrid(np.linspace(0, 1, STEPS), np.linspace(-reach, reach, STEPS))
        reach = 2 * np.sqrt(np.abs(compile_reaction(problem.reactions[0])(x=x, u=u)).max() * reach)
    return np.linspace(-reach, reach, FIRST_SHOTS)


def shoot(problem: Problem, end: int, free: Array) -> Array:
    """A row for each shot: u from that end to the middle, then u' there. At the ceiling a shot stays put."""
    f, condition, ceiling = compile_reaction(problem.reactions[0]), problem.ends[0][end], problem.ceiling
    inward = 1 - 2 * end
    if condition.flux:
        u, slope = free, inward * (condition.weight * free - condition.value)
    else:
        u, slope = np.full_like(free, condition.value / condition.weight), free
    h, path = inward / (2 * STEPS), [u]
    for x in end + h * np.arange(STEPS):
        a = f(x=x, u=u, u_x=slope)
        b = f(x=x + h / 2, u=u + h / 2 * slope, u_x=slope + h / 2 * a)
        c = f(x=x + h / 2, u=u + h / 2 * slope + h * h / 4 * a, u_x=slope + h / 2 * b)
        d = f(x=x + h, u=u + h * slope + h * h / 2 * b, u_x=slope + h * c)
        u = np.where(abs(u) < ceiling, np.clip(u + h * slope + h * h / 6 * (a + b + c), -ceiling, ceiling), u)
        slope = np.where(abs(u) < ceiling, slope + h / 6 * (a + 2 * (b + c) + d), 0)
        path.append(u)
    return np.array([*path, slope / TYPICAL_WAVENUMBER]).T


def segments(problem: Problem, end: int) -> Array:
    """The pairs of neighbouring shots that stay below the ceiling, as [pair, 0 or 1, entry of a row]."""
    free = free_numbers(problem, end)[None, :]
    settled = []
    for _ in range(ROUNDS):
        shots = shoot(problem, end, free.ravel()).reshape(*free.shape, -1)
        unlike = np.abs(np.diff(np.arcsinh(shots), axis=1)).max(axis=2) > RESOLUTION
        inside = abs(shots[:, :, -2]) < problem.ceiling
        kept = ~unlike & inside[:, :-1] & inside[:, 1:]
        settled.append(np.stack([shots[:, :-1][kept], shots[:, 1:][kept]], axis=1))
        if not unlike.any():
            break
        free = np.linspace(free[:, :-1][unlike], free[:, 1:][unlike], PARTS + 1, axis=1)
    return np.concatenate(settled)


def crossings(left: Array, right: Array) -> Iterator[tuple[int, float, int, float]]:
    """Of plane segments [segment, 0 or 1, coordinate]: each one's number, and how far along it they meet."""
    def cross(a: Array, b: Array) -> Array:
        return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]

    lowest, highest = right.min(axis=1), right.max(axis=1)
    for first in range(0, len(left), SEGMENTS_PER_BOX):
        box = left[first:first + SEGMENTS_PER_BOX]
        near = np.flatnonzero(((lowest <= box.max(axis=(0, 1))) & (highest >= box.min(axis=(0, 1)))).all(1))
        along_left, along_right = (box[:, 1] - box[:, 0])[:, None], right[near, 1] - right[near, 0]
        offset = right[near, 0] - box[:, None, 0]
        with np.errstate(divide="ignore", invalid="ignore"):
            s = cross(offset, along_right) / cross(along_left, along_right)
            t = cross(offset, along_left) / cross(along_left, along_right)
        for i, j in np.argwhere((0 <= s) & (s < 1) & (0 <= t) & (t < 1)):
            yield first + i, s[i, j], near[j], t[i, j]


def rough_solutions(problem: Problem, points: Array) -> Iterator[Array]:
    left, right = segments(problem, 0), segments(problem, 1)
    for i, s, j, t in crossings(left[:, :, -2:], right[:, :, -2:]):
        from_left = (1 - s) * left[i, 0] + s * left[i, 1]
        from_right = (1 - t) * right[j, 0] + t * right[j, 1]
        path = np.concatenate([from_left[:STEPS], from_right[STEPS::-1]])
        yield np.interp(points, np.linspace(0, 1, len(path)), path)
