"""Problems 1 to 30 of the test set of Cash and Mazzia, numbered as in the R package bvpSolve."""
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy import cos, exp, expm1, pi, sin, sinh, sqrt

from .collocation import DEGREE, Array, Curvature, Piecewise, adapt, confirmed, follow


@dataclass(frozen=True)
class Case:
    """A problem at one value of its parameter."""
    parameter: float
    script: str
    truth: Callable[[Array], Array]
    breaks: Array  # of a mesh that resolves the truth


@dataclass(frozen=True)
class Problem:
    equation: str
    interval: tuple[float, float]
    ladder: Sequence[float]

    def cases(self) -> Iterator[Case]:
        raise NotImplementedError

    @property
    def symbol(self) -> str:
        return "mu" if "mu" in self.equation else "eps"

    def script(self, parameter: float, ends: Sequence[float]) -> str:
        conditions = "; ".join(f"u({x:g}) = {float(value)!r}" for x, value in zip(self.interval, ends))
        return f"{self.symbol} = {parameter:g}; {self.equation}; {conditions}; solve"


@dataclass(frozen=True)
class Exact(Problem):
    """The boundary values are those of a known solution."""
    solution: Callable[[Array, float], Any]
    layers: Sequence[float] = ()  # where they stand

    def cases(self) -> Iterator[Case]:
        offsets = np.outer([-1, 1], 0.5 ** np.arange(3, 25))
        graded = np.clip(np.add.outer(self.layers, offsets), *self.interval)
        breaks = np.union1d(np.linspace(*self.interval, 24), graded)
        for p in self.ladder:
            truth = partial(self.value, p)
            yield Case(p, self.script(p, list(truth(np.array(self.interval)))), truth, breaks)

    def value(self, p: float, x: Array) -> Array:
        return np.asarray(self.solution(x, p))


@dataclass(frozen=True)
class Computed(Problem):
    """The solution is followed from the parameter 1, where a straight line leads to it."""
    ends: tuple[float, float]
    curvature: Curvature  # u'' from x, u, u' and the parameter

    def cases(self) -> Iterator[Case]:
        line = Piecewise(np.array(self.interval, dtype=float), np.array([self.ends], dtype=float))
        u = adapt(self.curvature, 1, line.resampled(np.linspace(*self.interval, 9), DEGREE))
        for previous, p in zip([1, *self.ladder], self.ladder):
            u = follow(self.curvature, u, previous, p)
            yield Case(p, self.script(p, self.ends), confirmed(self.curvature, p, u), u.breaks)


def decades(first: int, last: int) -> list[float]:
    return [float(f"1e-{k}") for k in range(first, last + 1)]


def erf(x: Array | float) -> Array:
    return np.asarray(np.vectorize(math.erf)(x))


def front(x: Array, eps: float) -> Array:
    """The odd solution of eps u'' + x u' = 0 with u(1) = 1."""
    return np.asarray(erf(x / sqrt(2 * eps)) / erf(1 / sqrt(2 * eps)))


def corner(x: Array | float, eps: float) -> Array:
    """The even solution of eps u'' + x u' - u = 0 that tends to |x|."""
    return np.asarray(x * erf(x / sqrt(2 * eps)) + sqrt(2 * eps / pi) * exp(-x * x / (2 * eps)))


def nozzle(x: Array, u: Array, slope: Array, eps: float) -> Array:
    """A shock in a duct of section 1 + x^2, for a gas with gamma = 1.4."""
    area = 1 + x * x
    flux = (1.2 - 2 * eps * x) * u * slope - slope / u - 2 * x / area * (1 - 0.2 * u * u)
    return np.asarray(flux / (eps * area * u))


def lagerstrom_cole(left: float, right: float) -> Computed:
    """Away from its layers, u is 0 or has slope 1. The ends decide where the layers stand."""
    return Computed("eps*u'' + u*u' - u = 0", UNIT, LINEAR, (left, right),
                    lambda x, u, slope, eps: u * (1 - slope) / eps)


UNIT, CENTRED = (0, 1), (-1, 1)
# Down to a width of 1e-6, for layers as wide as eps and as its root.
LINEAR, ROOT = decades(1, 6), decades(1, 12)
FORCED = "eps*u'' - u = -(1 + eps*pi^2)*cos(pi*x)"

PROBLEMS: dict[int, Problem] = {
    1: Exact("eps*u'' = u", UNIT, ROOT,
             lambda x, eps: exp(-x / sqrt(eps)) * expm1(2 * (x - 1) / sqrt(eps)) / expm1(-2 / sqrt(eps)),
             [0]),
    2: Exact("eps*u'' = u'", UNIT, LINEAR, lambda x, eps: expm1((x - 1) / eps) / expm1(-1 / eps), [1]),
    3: Exact("eps*u'' + (2 + cos(pi*x))*u' - u = -(1 + eps*pi^2)*cos(pi*x) - (2 + cos(pi*x))*pi*sin(pi*x)",
             CENTRED, LINEAR, lambda x, eps: cos(pi * x), [-1]),
    4: Exact("eps*u'' + u' - (1 + eps)*u = 0", CENTRED, LINEAR,
             lambda x, eps: exp(x - 1) + exp(-(1 + eps) * (1 + x) / eps), [-1]),
    5: Exact("eps*u'' - x*u' - u = -(1 + eps*pi^2)*cos(pi*x) + pi*x*sin(pi*x)", CENTRED, LINEAR,
             lambda x, eps: cos(pi * x), [-1, 0, 1]),
    6: Exact("eps*u'' + x*u' = -eps*pi^2*cos(pi*x) - pi*x*sin(pi*x)", CENTRED, ROOT,
             lambda x, eps: cos(pi * x) + front(x, eps), [0]),
    7: Exact("eps*u'' + x*u' - u = -(1 + eps*pi^2)*cos(pi*x) - pi*x*sin(pi*x)", CENTRED, ROOT,
             lambda x, eps: cos(pi * x) + x + corner(x, eps) / corner(1, eps), [0]),
    8: Exact("eps*u'' + u' = 0", UNIT, LINEAR, lambda x, eps: 1 + expm1(-x / eps) / expm1(-1 / eps), [0]),
    # Ill-conditioned: x / (eps + x^2) solves it too, and is 1 / sqrt(eps) times its boundary values.
    9: Exact("(eps + x^2)*u'' + 4*x*u' + 2*u = 0", CENTRED, decades(1, 6),
             lambda x, eps: 1 / (eps + x * x), [0]),
    10: Exact("eps*u'' + x*u' = 0", CENTRED, ROOT, lambda x, eps: 1 + front(x, eps), [0]),
    11: Exact(FORCED, CENTRED, ROOT, lambda x, eps: cos(pi * x), [-1, 1]),
    12: Exact(FORCED, CENTRED, ROOT, lambda x, eps: cos(pi * x) + exp((x - 1) / sqrt(eps)), [1]),
    13: Exact(FORCED, CENTRED, ROOT, lambda x, eps: cos(pi * x) + exp(-(x + 1) / sqrt(eps)), [-1]),
    14: Exact(FORCED, CENTRED, ROOT,
              lambda x, eps: cos(pi * x) + exp((x - 1) / sqrt(eps)) + exp(-(x + 1) / sqrt(eps)), [-1, 1]),
    # Airy's equation has 0.1 / sqrt(eps) waves to the left of 0.
    15: Computed("eps*u'' = x*u", CENTRED, decades(1, 6), (1, 1), lambda x, u, slope, eps: x * u / eps),
    # Singular where 1 / eps is even.
    16: Exact("eps^2*u'' + pi^2/4*u = 0", UNIT, [0.11, 0.03, 0.011, 0.003],
              lambda x, eps: sin(pi * x / (2 * eps))),
    # Singular at eps = 0.01, where the solution (x^2 - eps) / sqrt(eps + x^2) vanishes at both ends.
    17: Exact("u'' = -3*eps*u/(eps + x^2)^2", (-0.1, 0.1), [0.1, *decades(3, 12)],
              lambda x, eps: x / sqrt(eps + x * x), [0]),
    18: Exact("eps*u'' = -u'", UNIT, LINEAR, lambda x, eps: exp(-x / eps), [0]),
    19: Computed("eps*u'' + exp(u)*u' = pi/2*sin(pi*x/2)*exp(2*u)", UNIT, LINEAR, (0, 0),
                 lambda x, u, slope, eps: (pi / 2 * sin(pi * x / 2) * exp(2 * u) - exp(u) * slope) / eps),
    # 1 + eps log cosh((x - 0.745) / eps), in a form that does not overflow.
    20: Exact("eps*u'' + u'^2 = 1", UNIT, LINEAR,
              lambda x, eps: 1 + eps * (np.logaddexp((x - 0.745) / eps, (0.745 - x) / eps) - math.log(2)),
              [0.745]),
    # The ladder is short, since solutions with spikes multiply as eps falls and `solve` looks for them all.
    21: Exact("eps*u'' = u + u^2 - exp(-2*x/sqrt(eps))", UNIT, decades(1, 6),
              lambda x, eps: exp(-x / sqrt(eps)), [0]),
    22: Computed("eps*u'' + u' + u^2 = 0", UNIT, LINEAR, (0, 0.5),
                 lambda x, u, slope, eps: -(slope + u * u) / eps),
    # Troesch's problem, whose layer is exp(-mu / 2) / mu wide.
    23: Computed("u'' = mu*sinh(mu*u)", UNIT, [5, 10, 15, 20, 25, 30], (0, 1),
                 lambda x, u, slope, mu: mu * sinh(mu * u)),
    # Divided by u, which multiplies u'' in the test set.
    24: Computed("eps*(1 + x^2)*u'' - (1.2 - 2*eps*x)*u' + u'/u^2 + 2*x/(1 + x^2)*(1/u - 0.2*u) = 0",
                 UNIT, LINEAR, (0.9129, 0.375), nozzle),
    25: lagerstrom_cole(-1 / 3, 1 / 3),
    26: lagerstrom_cole(1, -1 / 3),
    27: lagerstrom_cole(1, 1 / 3),
    28: lagerstrom_cole(1, 3 / 2),
    29: lagerstrom_cole(0, 3 / 2),
    30: lagerstrom_cole(-7 / 6, 3 / 2),
}

# These can have further solutions, which are not judged. Elsewhere a second solution counts as wrong.
NOT_UNIQUE = {21, 22}
