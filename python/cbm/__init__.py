"""Finds the many solutions of a nonlinear elliptic PDE, with no initial guess.

>>> found = cbm.solve("-u'' = s*exp(u); u(0) = u(1) = 0", s=2)
>>> len(found), found[0].index, round(found[0]["u"](0.5), 4)
(2, 0, 0.329)
"""
from ._library import library
from ._session import Error, Warning
from ._solutions import Field, Solution, Solutions
from ._workspace import Workspace, set_threads, solve

__all__ = ["Error", "Field", "Solution", "Solutions", "Warning", "Workspace", "set_threads", "solve"]
__version__: str = library.cbm_version().decode()
