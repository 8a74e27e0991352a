"""A boundary value problem, in one description that both cbm's script and the truth are made from."""
import re
from dataclasses import dataclass
from typing import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

UNKNOWNS = "u", "v"
SIDES = ("left", "right"), ("bottom", "top")


@dataclass(frozen=True)
class Condition:
    """flux*dn(u) + weight*u = value, where flux is 0 or 1. On a rectangle the value is 0."""
    flux: int
    weight: float
    value: float = 0

    def text(self, unknown: str) -> str:
        if not self.flux:
            return f"{unknown} = {self.value / self.weight:g}"
        robin_term = f" + {self.weight}*{unknown}" if self.weight else ""
        return f"dn({unknown}){robin_term} = {self.value:g}"


DIRICHLET = Condition(flux=0, weight=1)
NEUMANN = Condition(flux=1, weight=0)

Ends = tuple[Condition, Condition]


@dataclass(frozen=True)
class Problem:
    """-lap u + f = 0 for each unknown on [0, 1] or [0, width] x [0, 1], with the same conditions."""
    reactions: tuple[str, ...]  # each f, in x, y, u, v, and on an interval u_x
    ends: tuple[Ends, ...]  # for each axis
    ceiling: float  # the truth is sought where |u| is below this
    width: float = 1
    bound: float | None = None  # given to `solve`, if there are solutions of every size
    degree: int = 1  # the sum of (-1)^index over all solutions; it has no meaning with a bound

    @property
    def unknowns(self) -> tuple[str, ...]:
        return UNKNOWNS[:len(self.reactions)]

    @property
    def lengths(self) -> tuple[float, ...]:
        return (self.width, 1)[:len(self.ends)]

    @property
    def script(self) -> str:
        statements = ["domain " + " x ".join(f"[0, {length}]" for length in self.lengths)]
        for unknown, reaction in zip(self.unknowns, self.reactions):
            statements.append(f"-lap {unknown} + {reaction} = 0".replace("+ -", "- "))
            statements += [f"{condition.text(unknown)} on {side}"
                           for ends, sides in zip(self.ends, SIDES) for condition, side in zip(ends, sides)]
        statements.append("solve" if self.bound is None else f"solve bound {self.bound}")
        return "; ".join(statements)


@dataclass(frozen=True)
class CountedProblem:
    """A problem for which theory gives the number of solutions, a family of rotations being one."""
    script: str
    count: int
    interval: tuple[float, float] | None  # None for the unit disk


def compile_reaction(text: str) -> Callable[..., Array]:
    """f as a function of keywords. Powers become products, which NumPy takes much faster."""
    products = re.sub(r"(\w)\^(\d)", lambda power: "(" + "*".join(power[1] * int(power[2])) + ")", text)
    reaction: Callable[..., Array] = eval(f"lambda x, u, y=0, v=0, u_x=0: {products}",
                                          {"sin": np.sin, "cos": np.cos, "pi": np.pi})
    return reaction
