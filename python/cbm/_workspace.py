"""Statements in, and solutions out."""
import math
import numbers
import operator
import re
from typing import Any, Optional, Sequence, SupportsFloat, Union

from ._library import QUIET, library
from ._session import Error, Listener, Session
from ._solutions import Solutions, with_arrays

Parameter = Union[SupportsFloat, str, Sequence[Any]]

ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n"})


def literal(value: object) -> str:
    """As cbm reads it, bit for bit."""
    if isinstance(value, str):
        if "\r" in value:
            raise Error("a string cannot hold a carriage return")
        return f'"{value.translate(ESCAPES)}"'
    if hasattr(value, "tolist"):  # NumPy's arrays and scalars
        value = value.tolist()
    if isinstance(value, numbers.Real):
        if math.isnan(value):
            raise Error("a parameter cannot be NaN")
        return repr(float(value))
    if isinstance(value, (list, tuple, range)):
        return f"[{', '.join(map(literal, value))}]"
    raise TypeError(f"a parameter is a real number, a str or a list, not {type(value).__name__}")


def assignment(name: str, value: Parameter) -> str:
    if not name.isidentifier():
        raise Error(f"{name!r} is not a name")
    return f"{name.removesuffix('_')} = {literal(value)}\n"


class Workspace:
    """Names, a problem and its solutions, as at cbm's prompt. Each is independent of the others."""

    def __init__(self) -> None:
        self._session = Session(Listener())

    def run(self, statements: str) -> str:
        """Runs them up to the first that fails, and returns what they print."""
        return self._session.printed_by(statements)

    def evaluate(self, expression: str) -> Any:
        """A float, a str, an array or a list. A function of position gives its values at the points."""
        return with_arrays(self._session.evaluate(expression))

    def __getitem__(self, expression: str) -> Any:
        return self.evaluate(expression.removesuffix("_") if isinstance(expression, str) else expression)

    __iter__ = None  # or Python would try the positions 0, 1, 2

    def __setitem__(self, name: str, value: Parameter) -> None:
        self.run(assignment(name, value))

    @property
    def solutions(self) -> Solutions:
        """The present ones."""
        return Solutions(self._session)

    def solve(self, problem: str = "", /, *, accuracy: Optional[float] = None, level: Optional[int] = None,
              bound: Optional[float] = None, effort: Optional[float] = None,
              **parameters: Parameter) -> Solutions:
        """Runs the statements of `problem`, and then `solve` with these options.

        Other keywords set parameters, and win over the text's own values. Write `lambda_` for lambda.
        """
        if not isinstance(problem, str):
            raise TypeError("the problem is a str of statements; for a file, write 'use \"FILE\"'")
        given = {"accuracy": accuracy, "level": level, "bound": bound, "effort": effort}
        options = ", ".join(f"{name} {literal(value)}" for name, value in given.items() if value is not None)
        assignments = "".join(assignment(name, value) for name, value in parameters.items())
        solves_itself = re.search(r"(?m)^([^#\n]*[;{])?\s*solve\b", problem)
        if solves_itself and options:
            raise Error(f"the text has its own solve, so write the options there: solve {options}")
        with self._session.lock:
            self._session.set_flags(QUIET)
            try:
                if assignments:
                    self._session.run(assignments, holds=True)
                if problem:
                    self.run(problem)
                if not solves_itself:
                    self.run(f"solve {options}")
            finally:
                self._session.set_flags(0)
                unused = self._session.release()
            for name in unused:
                self._session.listener.warnings.append(f"nothing uses the parameter '{name}'")
            self._session.listener.raise_warnings()
            return self.solutions


def solve(problem: str, /, *, accuracy: Optional[float] = None, level: Optional[int] = None,
          bound: Optional[float] = None, effort: Optional[float] = None,
          **parameters: Parameter) -> Solutions:
    """`Workspace.solve`, in a new workspace."""
    return Workspace().solve(problem, accuracy=accuracy, level=level, bound=bound, effort=effort,
                             **parameters)


def set_threads(count: int) -> None:
    """For all workspaces. The default, 0, is one for each core."""
    library.cbm_set_threads(operator.index(count))
