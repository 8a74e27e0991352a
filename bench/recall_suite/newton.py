"""Newton's method with deflation, and the distance by which solutions are told apart."""
from typing import Sequence

import numpy as np

from .collocation import Collocation
from .problem import Array

# Below this size a state's errors count as absolute, so that zero can be compared too.
SMALL_AMPLITUDE = 0.1
# Convergence is quadratic, so the error after such a step is near rounding.
LAST_STEP = 1e-7
# Runs that take longer rarely converge, and a new start is the cheaper way on.
MOST_STEPS = 30
# As a share of the problem's ceiling. Longer steps forget the start.
LONGEST_STEP = 0.3
# The shift in Farrell, Birkisson and Funke's deflation takes over at this share of the ceiling.
DEFLATION_RADIUS = 0.3


def size(state: Array) -> float:
    return float(np.abs(state).max())


def distance(a: Array, b: Array) -> float:
    return size(a - b) / (max(size(a), size(b)) + SMALL_AMPLITUDE)


def deflation_factor(offsets: Array, step: Array, radius: float) -> float:
    """Newton's step for m*F is this multiple of that for F, where m = prod(1 + radius^2/|offset|^2)."""
    squares = np.mean(offsets**2, axis=1)
    slopes_of_log = -2 * radius**2 * (offsets @ step) / len(step) / (squares * (squares + radius**2))
    return float(1 / (1 - slopes_of_log.sum()))


def newton(grid: Collocation, state: Array, deflated: Sequence[Array] = ()) -> Array | None:
    ceiling, avoided = grid.problem.ceiling, np.array(deflated)
    for _ in range(MOST_STEPS):
        residual, jacobian = grid.linearise(state)
        try:
            step = np.linalg.solve(jacobian, -residual)
        except np.linalg.LinAlgError:
            return None
        if distance(state + step, state) < LAST_STEP:
            return state + step
        if deflated:
            step *= deflation_factor(state - avoided, step, DEFLATION_RADIUS * ceiling)
        state = state + step * min(1, LONGEST_STEP * ceiling / size(step))
        if not size(state) < 2 * ceiling:
            return None
    return None
