"""Solves u'' = f(x, u, u', p) with fixed ends, by piecewise Chebyshev collocation and continuation in p."""
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Curvature = Callable[[Array, Array, Array, float], Any]

# Odd, since with an even degree the first derivative is singular on a cell's inner nodes.
DEGREE, CHECK_DEGREE = 15, 21
TAIL = 1e-14  # a cell is resolved when its last coefficients are below this, relative to max |u|
AGREEMENT = 1e-8  # between the two degrees
MOST_CELLS = 1000


class NoConvergence(Exception):
    pass


def lobatto(degree: int) -> Array:
    return np.asarray(-np.cos(np.pi * np.arange(degree + 1) / degree))


def gauss(count: int) -> tuple[Array, Array]:
    """Nodes and weights on [-1, 1], from the eigenvectors of Legendre's recurrence."""
    k = np.arange(1, count)
    nodes, vectors = np.linalg.eigh(np.diag(k / np.sqrt(4 * k * k - 1), -1))
    return nodes, 2 * vectors[0] ** 2


def chebyshev(t: Array, degree: int) -> Array:
    """T_0(t) to T_degree(t), along a new last axis."""
    terms = [np.ones_like(t), t]
    while len(terms) <= degree:
        terms.append(2 * t * terms[-1] - terms[-2])
    return np.stack(terms, axis=-1)


def differentiation(degree: int) -> Array:
    """In extended precision, since a shock of width eps magnifies the residual's rounding by 1 / eps."""
    nodes = lobatto(degree).astype(np.longdouble)
    gaps = nodes[:, None] - nodes + np.eye(degree + 1)
    products = gaps.prod(axis=1)
    matrix = products[:, None] / products / gaps
    return np.asarray(matrix - np.diag(matrix.sum(axis=1)))


def to_coefficients(degree: int) -> Array:
    return np.linalg.inv(chebyshev(lobatto(degree), degree))


def spread(breaks: Array, reference: Array) -> Array:
    """Points of [-1, 1] mapped to each cell, a row for each."""
    return np.asarray(breaks[:-1, None] + np.diff(breaks)[:, None] * (reference + 1) / 2)


@dataclass(frozen=True)
class Piecewise:
    breaks: Array
    values: Array  # at the Lobatto points, a row for each cell

    @property
    def degree(self) -> int:
        return int(self.values.shape[1]) - 1

    @property
    def coefficients(self) -> Array:
        return np.asarray(self.values @ to_coefficients(self.degree).T)

    def __call__(self, x: Array) -> Array:
        cell = np.searchsorted(self.breaks[1:-1], x)
        t = 2 * (x - self.breaks[cell]) / np.diff(self.breaks)[cell] - 1
        return np.asarray(np.sum(chebyshev(t, self.degree) * self.coefficients[cell], axis=-1))

    def resampled(self, breaks: Array, degree: int) -> "Piecewise":
        values = self(spread(breaks, lobatto(degree)))
        values[:-1, -1] = values[1:, 0]
        values[0, 0], values[-1, -1] = self.values[0, 0], self.values[-1, -1]
        return Piecewise(breaks, values)


def newton_step(f: Curvature, p: float, u: Piecewise) -> Array:
    """The equation holds at each cell's inner nodes, and u' is continuous at the breaks."""
    n, cells = u.degree, len(u.values)
    unit = differentiation(n)
    scale = 2 / np.diff(u.breaks)[:, None]
    d = scale[..., None] * unit.astype(float)
    x = spread(u.breaks, lobatto(n))
    slope = scale * (u.values @ unit.T)
    residual = (scale * (slope @ unit.T) - f(x, u.values, slope, p)).astype(float)
    jumps = (slope[1:, 0] - slope[:-1, -1]).astype(float)
    slope = slope.astype(float)
    # Im f(u + ih) / h is the derivative, with no cancellation.
    by_value = f(x, u.values + 1e-30j, slope, p).imag * 1e30
    by_slope = f(x, u.values, slope + 1e-30j, p).imag * 1e30
    jacobian = d @ d - by_slope[..., None] * d - by_value[..., None] * np.eye(n + 1)

    # In each cell the step is local @ (1, its left value, its right value).
    local = np.zeros((cells, n + 1, 3))
    local[:, 0, 1] = local[:, -1, 2] = 1
    sources = np.stack([residual, jacobian[..., 0], jacobian[..., -1]], axis=-1)
    local[:, 1:-1] = -np.linalg.solve(jacobian[:, 1:-1, 1:-1], sources[:, 1:-1])

    # The jumps of u' give a tridiagonal system for the values at the breaks.
    slopes = d @ local
    before, after = slopes[:-1, -1], slopes[1:, 0]
    matrix = np.diag(before[:, 2] - after[:, 1]) + np.diag(before[1:, 1], -1) - np.diag(after[:-1, 2], 1)
    ends = np.pad(np.linalg.solve(matrix, jumps + after[:, 0] - before[:, 0]), 1)
    return np.asarray(local[..., 0] + local[..., 1] * ends[:-1, None] + local[..., 2] * ends[1:, None])


def newton(f: Curvature, p: float, u: Piecewise) -> Piecewise:
    for _ in range(12):
        with np.errstate(all="ignore"):
            step = newton_step(f, p, u)
        if not np.all(np.isfinite(step)):
            break
        u = Piecewise(u.breaks, u.values + step)
        if np.max(np.abs(step)) < 1e-9 * np.max(np.abs(u.values)):
            return u
    raise NoConvergence(f"Newton's method fails at {p:g}")


def adapt(f: Curvature, p: float, u: Piecewise) -> Piecewise:
    """Halves only the worst cells, since an unresolved layer spreads ripples over the others."""
    while len(u.values) < MOST_CELLS:
        u = newton(f, p, u)
        tails = np.max(np.abs(u.coefficients[:, -2:]), axis=1) / np.max(np.abs(u.values))
        if tails.max() < TAIL:
            return u
        middles = (u.breaks[:-1] + u.breaks[1:]) / 2
        u = u.resampled(np.union1d(u.breaks, middles[tails > tails.max() / 2]), u.degree)
    raise NoConvergence(f"too many cells at {p:g}")


def follow(f: Curvature, u: Piecewise, start: float, target: float) -> Piecewise:
    """From the solution at `start`, by steps in log p that shrink after a failure."""
    p, factor = start, 1.5
    while p != target:
        trial = min(max(target, p / factor), p * factor)
        try:
            u, p, factor = adapt(f, trial, u), trial, min(factor ** 1.5, 1.5)
        except (NoConvergence, np.linalg.LinAlgError):
            factor **= 0.5
            if factor < 1.001:
                raise
    return u


def confirmed(f: Curvature, p: float, u: Piecewise) -> Piecewise:
    """The solution of a higher degree, provided that it agrees."""
    start = u.resampled(u.breaks, CHECK_DEGREE)
    finer = newton(f, p, start)
    if np.max(np.abs(finer.values - start.values)) > AGREEMENT * np.max(np.abs(finer.values)):
        raise NoConvergence(f"two degrees disagree at {p:g}")
    return finer
