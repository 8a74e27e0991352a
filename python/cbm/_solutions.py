"""Solutions as they were when they were asked for, whatever their workspace does next."""
from __future__ import annotations

import math
from functools import cached_property
from typing import Any, NamedTuple, Optional, Sequence, Union, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Array, Topic
from ._session import Session


def with_arrays(value: Any) -> Any:
    """A function becomes a flat array, and so does a list of numbers."""
    if isinstance(value, np.ndarray):
        return value[:, 0]
    if isinstance(value, list):
        return np.array(value) if all(isinstance(item, float)
                                      for item in value) else [*map(with_arrays, value)]
    return value


class Row(NamedTuple):
    number: float
    first: float
    instabilities: float
    energy: float
    error: float
    status: str


class Field:
    """A function of position. Call it with a number or an array for each coordinate."""

    def __init__(self, solution: Solution, expression: str, values: Array) -> None:
        self._solution, self._expression = solution, expression
        self.values = values
        """At each of `points`."""

    @property
    def points(self) -> Array:
        return self._solution.points

    def __call__(self, *coordinates: ArrayLike) -> Any:
        """A float, or an array of the coordinates' common shape. It is NaN outside the domain."""
        dimension = self.points.shape[1]
        if len(coordinates) != dimension:
            raise TypeError(f"the domain has {dimension} coordinate{'s' * (dimension > 1)}, "
                            f"not {len(coordinates)}")
        points = np.stack(np.broadcast_arrays(*(np.asarray(c, dtype=float) for c in coordinates)), axis=-1)
        found = self._solution._found
        values = found._session.sample(self._expression, np.ascontiguousarray(points.reshape(-1, dimension)),
                                       found._state, self._solution.number)
        return values.reshape(points.shape[:-1]) if points.ndim > 1 else float(values[0, 0])

    def __array__(self, dtype: Any = None, copy: Optional[bool] = None) -> Array:
        return np.array(self.values, dtype=dtype)

    def __repr__(self) -> str:
        return f"<cbm.Field {self._expression} at {len(self.values)} points>"


class Solution:
    """`solution["u"]` is an unknown, and `solution["integral(u_x^2)"]` any formula in the unknowns."""

    def __init__(self, found: Solutions, number: int) -> None:
        self._found = found
        self.number = number
        """In cbm's table, from 1."""

    def _convert(self, formula: str, value: Any) -> Any:
        if isinstance(value, np.ndarray):
            return Field(self, formula, value[:, 0])
        if not isinstance(value, list) or all(isinstance(item, float) for item in value):
            return with_arrays(value)
        # Square brackets would take a formula in u for that of another solution.
        units = np.identity(len(value), dtype=int).tolist()
        return [self._convert(f"dot({formula}, {unit})", item) for unit, item in zip(units, value)]

    def __getitem__(self, formula: str) -> Any:
        """A Field; or a float or an array, if the formula does not depend on position."""
        if not isinstance(formula, str):
            raise TypeError('a solution is indexed by a name or a formula, as in solution["u"]')
        return self._convert(formula, self._found._session.evaluate(formula, self._found._state, self.number))

    @property
    def _row(self) -> Row:
        return self._found._table[self.number]

    @property
    def index(self) -> Optional[int]:
        """The number of unstable directions, or None if it is not known."""
        return None if math.isnan(self._row.instabilities) else int(self._row.instabilities)

    @property
    def energy(self) -> Optional[float]:
        """None if the problem has none."""
        return None if math.isnan(self._row.energy) else self._row.energy

    @property
    def error(self) -> float:
        """An estimate of the relative error, or NaN."""
        return self._row.error

    @property
    def status(self) -> str:
        return self._row.status

    @property
    def symmetry_class(self) -> int:
        """The first number among its mirror images."""
        return int(self._row.first)

    @cached_property
    def points(self) -> Array:
        """Those of all solutions, unless the size of the domain is an unknown."""
        points: Array = self._found._session.describe(Topic.POINTS, self._found._state, self.number)
        return points

    def eigenvalues(self, count: Optional[int] = None) -> Array:
        """The real parts of the lowest. A negative one is unstable."""
        values: Array = self[f"eigenvalues({self.number}{'' if count is None else f', {count}'})"]
        return values

    def mode(self, j: int, unknown: Optional[str] = None) -> Field:
        """The j-th eigenfunction, counted from 1. For a system, name the unknown."""
        field: Field = self[f"mode({self.number}, {j}{f', {unknown}' if unknown else ''})"]
        return field

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solution) and (self._found, self.number) == (other._found, other.number)

    def __hash__(self) -> int:
        return hash((self._found, self.number))

    def __repr__(self) -> str:
        return f"<cbm.Solution {self.number}: index {self.index}, {self.status}>"


class Solutions(Sequence[Solution]):
    """A sequence in the order of their numbers, so that `found[0]` is cbm's solution 1."""

    def __init__(self, session: Session) -> None:
        self._session, self._state = session, session.remember()
        self._numbers = [int(number) for number in self._describe(Topic.SOLUTIONS)]

    def _describe(self, topic: Topic) -> Any:
        return self._session.describe(topic, self._state)

    @cached_property
    def _table(self) -> dict[int, Row]:
        return {int(row[0]): Row(*row) for row in self._describe(Topic.TABLE)}

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, position: int) -> Solution: ...

    @overload
    def __getitem__(self, position: slice) -> list[Solution]: ...

    def __getitem__(self, position: Union[int, slice]) -> Union[Solution, list[Solution]]:
        if isinstance(position, str):
            raise TypeError(f'choose a solution first, as in found[0]["{position}"]')
        if isinstance(position, slice):
            return [Solution(self, number) for number in self._numbers[position]]
        return Solution(self, self._numbers[position])

    @property
    def classes(self) -> list[Solution]:
        """One of each symmetry class."""
        return [solution for solution in self if solution.symmetry_class == solution.number]

    @cached_property
    def points(self) -> Array:
        """A row of coordinates for each node."""
        points: Array = self._describe(Topic.POINTS)
        return points

    @cached_property
    def cells(self) -> NDArray[np.int64]:
        """A row of positions in `points` for each cell, in VTK's order."""
        return np.asarray(self._describe(Topic.CELLS), dtype=np.int64)

    @property
    def unknowns(self) -> list[str]:
        """The names of the functions, and then of the numbers."""
        return [*self._describe(Topic.FUNCTIONS), *self._describe(Topic.NUMBERS)]

    @property
    def verdict(self) -> str:
        """What is known about the list's completeness. It is empty unless `solve` made the list."""
        return " ".join(self._describe(Topic.VERDICT).split())

    def __repr__(self) -> str:
        return f"<cbm.Solutions: {len(self)}. {self.verdict}".rstrip() + ">"

    def __str__(self) -> str:
        """The table of `list`, and the verdict."""
        return f"{self._session.printed_by('list', self._state)}{self._describe(Topic.VERDICT)}".rstrip()
