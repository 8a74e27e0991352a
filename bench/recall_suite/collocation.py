"""Chebyshev collocation on an interval or a rectangle.

A state holds each unknown's values at the inner nodes, with y running fastest. The boundary conditions
are linear, so they give the values at the ends.
"""
import functools
import math

import numpy as np

from .problem import Array, Ends, Problem, compile_reaction

# Polynomial degrees for a unit of length, which resolve the families' steepest fronts to about 1e-3.
# A longer side takes the square root of its length times as many, its nodes being densest at the ends.
SCALAR_DEGREE = 96
SYSTEM_DEGREE = 40
PLANE_DEGREE = 17
FINE_FACTOR = 1.5

# Im f(u + ih)/h is f'(u) with no cancellation, so h may be far below rounding.
COMPLEX_STEP = 1e-30


class Axis:
    def __init__(self, length: float, degree: int, ends: Ends) -> None:
        self.all_nodes = length * (1 - np.cos(np.pi * np.arange(degree + 1) / degree)) / 2
        self.nodes = self.all_nodes[1:-1]
        self.length = length

        barycentric = (-1.0) ** np.arange(degree + 1)
        barycentric[[0, -1]] /= 2
        identity = np.eye(degree + 1)
        derivative = np.outer(1 / barycentric, barycentric)
        derivative /= np.subtract.outer(self.all_nodes, self.all_nodes) + identity
        derivative -= np.diag(derivative.sum(axis=1))

        constraints = identity.copy()
        values = np.zeros(degree + 1)
        for row, outward, condition in zip((0, -1), (-1, 1), ends):
            constraints[row] = condition.flux * outward * derivative[row] + condition.weight * identity[row]
            values[row] = condition.value
        # The values at all nodes are extension @ inner values + lift.
        self.extension = np.linalg.inv(constraints)[:, 1:-1]
        self.lift = np.linalg.solve(constraints, values)
        first, second = derivative[1:-1], (derivative @ derivative)[1:-1]
        self.first, self.first_of_lift = first @ self.extension, first @ self.lift
        self.second, self.second_of_lift = second @ self.extension, second @ self.lift

    def interpolate(self, values: Array, points: Array) -> Array:
        """Along the last index of the values."""
        def chebyshev_basis(at: Array) -> Array:
            return np.cos(np.outer(np.arange(len(self.all_nodes)), np.arccos(2 * at / self.length - 1)))

        cardinal = np.linalg.solve(chebyshev_basis(self.all_nodes), chebyshev_basis(points))
        return np.asarray((values @ self.extension.T + self.lift) @ cardinal)


class Collocation:
    def __init__(self, problem: Problem, fine: bool = False) -> None:
        self.problem = problem
        self.reactions = [compile_reaction(text) for text in problem.reactions]
        self.has_drift = any("u_x" in text for text in problem.reactions)
        degree = (PLANE_DEGREE if len(problem.ends) > 1 else
                  SYSTEM_DEGREE if len(problem.unknowns) > 1 else SCALAR_DEGREE)
        self.axes = [Axis(length, round(degree * math.sqrt(length) * (FINE_FACTOR if fine else 1)), ends)
                     for length, ends in zip(problem.lengths, problem.ends)]
        self.shape = len(problem.unknowns), *(len(axis.nodes) for axis in self.axes)
        grids = np.meshgrid(*(axis.nodes for axis in self.axes), indexing="ij")
        self.coordinates = {name: grid.ravel() for name, grid in zip("xy", grids)}

    @functools.cached_property
    def minus_laplacian(self) -> Array:
        def along(index: int, matrix: Array) -> Array:
            factors = [matrix if k == index else np.eye(size) for k, size in enumerate(self.shape)]
            return functools.reduce(np.kron, factors)

        return -np.asarray(sum(along(k, axis.second) for k, axis in enumerate(self.axes, start=1)))

    def linearise(self, state: Array) -> tuple[Array, Array]:
        """The residual and the Jacobian."""
        fields = dict(zip(self.problem.unknowns, state.reshape(self.shape[0], -1)))
        arguments, x_axis = self.coordinates | fields, self.axes[0]
        if self.has_drift:
            arguments["u_x"] = x_axis.first @ fields["u"] + x_axis.first_of_lift
        residual, jacobian = self.minus_laplacian @ state, self.minus_laplacian.copy()
        rows = np.arange(len(state)).reshape(self.shape[0], -1)

        for equation, reaction in zip(rows, self.reactions):
            def partial(name: str) -> Array:
                shifted = {**arguments, name: arguments[name] + 1j * COMPLEX_STEP}
                return reaction(**shifted).imag / COMPLEX_STEP

            residual[equation] += reaction(**arguments)
            if len(self.axes) == 1:
                residual[equation] -= x_axis.second_of_lift
            for columns, unknown in zip(rows, fields):
                jacobian[equation, columns] += partial(unknown)
            if self.has_drift:
                jacobian[np.ix_(equation, rows[0])] += partial("u_x")[:, None] * x_axis.first
        return residual, jacobian

    def transfer(self, state: Array, target: "Collocation") -> Array:
        values = state.reshape(self.shape)
        for index, (axis, target_axis) in enumerate(zip(self.axes, target.axes), start=1):
            values = axis.interpolate(values.swapaxes(index, -1), target_axis.nodes).swapaxes(index, -1)
        return values.ravel()
