"""The true solutions of a problem, each confirmed at two resolutions and given at the coarser one's nodes."""
import itertools

import numpy as np

from . import multistart, shooting
from .collocation import Collocation
from .newton import distance, newton, size
from .problem import Array, Problem

# A listed solution within this distance of a true one is that one. cbm promises 1e-3 in the mean square
# on a rectangle, and the largest error is several times that.
MATCH = 0.015
# The two resolutions agree within this distance, or the solution is not confirmed.
AGREEMENT = MATCH
# A bifurcation is near if the linearisation has a smaller eigenvalue: 2% of the unit interval's first.
SMALLEST_EIGENVALUE = 0.2
# A solution within this share of the bound may fall on either side of it on a coarse mesh.
BOUND_MARGIN = 0.06


class Grids:
    def __init__(self, problem: Problem) -> None:
        self.coarse, self.fine = Collocation(problem), Collocation(problem, fine=True)

    def confirm(self, start: Array) -> Array | None:
        """The solution that Newton's method reaches from the start, if both resolutions have it."""
        rough = newton(self.coarse, start)
        exact = None if rough is None else newton(self.fine, self.coarse.transfer(rough, self.fine))
        if rough is None or exact is None:
            return None
        exact = self.fine.transfer(exact, self.coarse)
        return exact if distance(rough, exact) < AGREEMENT else None

    def is_near_bifurcation(self, solution: Array) -> bool:
        _, jacobian = self.coarse.linearise(solution)
        return bool(abs(np.linalg.eigvals(jacobian)).min() < SMALLEST_EIGENVALUE)


def find_truth(problem: Problem) -> list[Array] | None:
    """None if the problem is too near a bifurcation or its bound for the list to be sure."""
    grids = Grids(problem)
    if len(problem.ends) == len(problem.unknowns) == 1:
        candidates = list(shooting.rough_solutions(problem, grids.coarse.axes[0].nodes))
    else:
        candidates = multistart.search(grids.coarse)
    if problem.bound is not None:
        if any(abs(size(candidate) / problem.bound - 1) < BOUND_MARGIN for candidate in candidates):
            return None
        candidates = [candidate for candidate in candidates if size(candidate) < problem.bound]

    solutions = []
    for candidate in candidates:
        solution = grids.confirm(candidate)
        if solution is None or grids.is_near_bifurcation(solution):
            return None
        solutions.append(solution)
    if any(distance(a, b) < 2 * MATCH for a, b in itertools.combinations(solutions, 2)):
        return None
    return solutions
