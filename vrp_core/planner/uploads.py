"""A file that arrives from the browser, read as `read` would read it."""

import tempfile
from dataclasses import replace
from logging.handlers import BufferingHandler
from pathlib import Path

from vrp_core.errors import InputError, log
from vrp_core.files.problems import read_offline
from vrp_core.problem import Problem


def read_upload(name: str, content: bytes, present: Problem) -> tuple[Problem, list[str]]:
    """The problem and the reader's warnings. What a file cannot say stays as it is at present."""
    warnings = BufferingHandler(1000)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / Path(name).name
        path.write_bytes(content)
        log.addHandler(warnings)
        try:
            problem = read_offline(path, present.fleet, split=present.split)
        except InputError as error:
            raise InputError(str(error).replace(str(path), path.name)) from None
        finally:
            log.removeHandler(warnings)
    if problem.geographic == present.geographic:  # or else the units differ
        problem = replace(problem, roads=present.roads, speed=present.speed)
    return problem, [w.getMessage().replace(str(path), path.name) for w in warnings.buffer]
