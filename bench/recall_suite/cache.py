"""Keeps each truth in a file named by the problem's text and by the nodes that its values are given at."""
import hashlib
import os
from pathlib import Path

import numpy as np

from .collocation import Collocation
from .problem import Array, Problem
from .truth import find_truth


def cached_truth(problem: Problem, folder: Path) -> list[Array] | None:
    key = f"{problem.script} at {Collocation(problem).shape}"
    path = folder / f"{hashlib.sha256(key.encode()).hexdigest()[:24]}.npz"
    if not path.exists():
        truth = find_truth(problem)
        folder.mkdir(parents=True, exist_ok=True)
        # Another run may share the folder, and must never see half a file.
        partial = path.with_suffix(f".{os.getpid()}.npz")
        np.savez(partial, problem=key, sure=truth is not None, solutions=np.array(truth or []))
        partial.replace(path)
    with np.load(path) as stored:
        return list(stored["solutions"]) if stored["sure"] else None
