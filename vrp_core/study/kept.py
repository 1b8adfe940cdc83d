"""Finished runs on disk, under a key of all that decides them, so that none is made twice.

Of the code, the key has the methods that a run uses, what they import, and `solve` with the model.
So work on anything else, another method included, leaves the run as it is.
"""

import hashlib
import pickle
from collections.abc import Sequence
from dataclasses import fields
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from vrp_core.problem import Problem
from vrp_core.solvers.methods import Link, parse_chain
from vrp_core.system.atomic import write_atomically
from vrp_core.system.source_code import code_digest

LIBRARIES = ("highspy", "numba", "numpy", "scipy")
# The table imports every method, so the key has a run's own rows in its place. No kept run asks
# for `bound`, which would bring in `exact` and the default solver.
_DECIDE_NO_RUN = ("vrp_core.solvers.methods", "vrp_core.solvers.bounding", "vrp_core.system")


def fingerprint(problem: Problem) -> str:
    """Of what it says, wherever it was read from."""
    digest = hashlib.sha256()
    values = [getattr(problem, f.name) for f in fields(problem) if f.name != "sources"]
    for value in values + [m for v in problem.fleet for m in (v.distances, v.durations)]:
        digest.update(value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode())
    return digest.hexdigest()


def path_for(folder: Path, chains: Sequence[str], *key: object) -> Path:
    """Each version of the methods' code has a folder of its own, which can be deleted whole."""
    code, steps = _methods(*chains)
    return folder / code / _digest(chains, steps, *key)


def recall(path: Path) -> Any:
    """None if it is missing or damaged."""
    try:
        return pickle.loads(path.read_bytes())
    except (OSError, EOFError, pickle.UnpicklingError):
        return None


def remember(path: Path, found: object) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, pickle.dumps(found))


@cache
def _methods(*chains: str) -> tuple[str, str]:
    """A digest of their code, and one of their steps, with those that a chain leaves unsaid."""
    links = [link for chain in chains for link in parse_chain(chain)]
    modules = sorted({link.method.function.__module__ for link in links})
    source = code_digest("vrp_core.solvers.solving", *modules, without=_DECIDE_NO_RUN)
    return _digest(source, _versions())[:16], _digest(*map(_step, links))


def _step(link: Link) -> dict[str, Any]:
    """A method's row in the table, less its prose, and its options."""
    method, options = link
    row = {name: value for name, value in vars(method).items() if name not in ("summary", "paper")}
    function, supports = method.function.__qualname__, sorted(method.supports)
    return row | {"function": function, "supports": supports, "options": options}


@cache
def _versions() -> list[str]:
    return [version(name) for name in LIBRARIES]


def _digest(*key: object) -> str:
    return hashlib.sha256(repr(key).encode()).hexdigest()
