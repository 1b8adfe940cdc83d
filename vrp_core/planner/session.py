"""The planner's state, with no widget in it: the problem, its history, and the latest plans."""

import logging
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

import numpy as np

from vrp_core.errors import InputError, counted
from vrp_core.files.problems import read_offline
from vrp_core.files.sources import FilePath
from vrp_core.methods import parse_chain
from vrp_core.plan import Plan, Step
from vrp_core.planner.example import example
from vrp_core.planner.jobs import Job, Result
from vrp_core.planner.solver import Solver
from vrp_core.problem import Problem, Roads, VehicleType
from vrp_core.solving import validate_settings
from vrp_core.views.spreadsheets import problem_as_xlsx

MOST_UNDOS = 100


class Session:
    """`problem` is always valid and never holds a matrix, so that places can come and go."""

    def __init__(self, problem: Problem) -> None:
        self.problem = _editable(problem)
        self.history: list[Problem] = []
        self.results: list[Result] = []
        self.shown = 0  # which of the results
        self.errors: list[str] = []
        self.note, self.progress = "", 0.0
        self.steps: list[Step] = []  # of the search that is running
        self.solver = Solver()
        self._measured = problem if problem.measured else None
        self._solved: Problem | None = None  # as it was when the results were asked for
        self._job: Job | None = None
        self._asked: Problem = self.problem
        self._fresh: list[Result] = []
        self._method = ""

    @property
    def result(self) -> Result | None:
        return self.results[self.shown] if self.results else None

    @property
    def plan(self) -> Plan | None:
        return self.result.plan if self.result else None

    @property
    def out_of_date(self) -> bool:
        return bool(self.results) and self._solved is not self.problem

    def change(self, problem: Problem) -> None:
        self.history = [*self.history[1 - MOST_UNDOS :], self.problem]
        self.problem = _editable(problem)
        self.note = self.note if self.solver.busy else ""

    def undo(self) -> None:
        if self.history:
            self.problem = self.history.pop()
            self.note = self.note if self.solver.busy else ""

    def use_roads(self, roads: Roads | None) -> None:
        if roads and not self.problem.geographic:
            raise InputError("road distances need lat and lon for every stop and depot")
        if roads and roads.provider != "google" and not roads.address:
            raise InputError("give the OSRM server's address, or the path of the map file")
        self.change(replace(self.problem, roads=roads))

    def upload(self, name: str, content: bytes) -> None:
        """A file without a fleet gets the present one."""
        with tempfile.TemporaryDirectory() as folder, _warnings() as warnings:
            path = Path(folder) / Path(name).name
            path.write_bytes(content)
            try:
                problem = read_offline(path, self.problem.fleet)[0]
            except InputError as error:
                raise InputError(str(error).replace(str(path), path.name)) from None
        self.change(replace(problem, roads=self.problem.roads if problem.geographic else None))
        self.note = " ".join([f"Read {counted(len(problem.stops), 'customer')}.", *warnings()])

    def with_distances(self) -> Problem | None:
        """The problem with its road matrices, or None if they have yet to be fetched."""
        now, known = self.problem, self._measured
        if now.roads is None:
            return now
        if not known or not known.roads or replace(known.roads, off_map={}) != now.roads:
            return None
        nodes = [known.index.get(place.id, -1) for place in now.nodes]
        assert known.coordinates is not None
        assert known.distances is not None
        if -1 in nodes or not np.array_equal(known.coordinates[nodes], now.coordinates):  # type: ignore[arg-type]
            return None
        cells = np.ix_(nodes, nodes)
        durations = None if known.durations is None else known.durations[cells]
        return replace(
            now, distances=known.distances[cells], durations=durations, roads=known.roads
        )

    def billed_elements(self) -> int:
        """What the next solve would ask of Google."""
        waiting = self.problem.from_google and not self.with_distances()
        return len(self.problem.nodes) ** 2 if waiting else 0

    def solve(self, methods: Sequence[str], seconds: float) -> None:
        """Start, and return at once. One method alone goes on from the plan that is shown."""
        if self.solver.busy:
            raise InputError("a search is running; wait for it, or stop it")
        validate_settings(seconds, None, 0, 1)
        for method in methods:
            parse_chain(method)
        problem, start = self.with_distances() or self.problem, None
        if self.plan and len(methods) == 1:
            start = Plan(problem, self.plan.routes, self.plan.unserved)
        self._job, self._asked = Job(problem, tuple(methods), seconds, start), self.problem
        self._fresh, self.errors, self.steps = [], [], []
        self.note, self.progress = "Starting the solver.", 0.0
        self.solver.start(self._job)

    def poll(self) -> bool:
        """Take in what the solver has said, and tell whether there was anything."""
        news = self.solver.news()
        for kind, *content in news:
            assert self._job is not None
            if kind == "note":
                self.note = content[0]
            elif kind == "error":
                self.errors.append(content[0])
            elif kind == "measured":
                self._measured, self._job = content[0], self._job._replace(problem=content[0])
            elif kind == "method":
                self._method, self.steps = content[0], []
                self.note = f"Running {self._method}."
            elif kind == "progress":
                self.progress, self.steps = content[0], [*self.steps, content[1]]
                self.note = f"Running {self._method}: cost {content[1].cost:,.2f} so far."
            elif kind == "result":
                self._fresh.append(
                    Result(replace(content[0], problem=self._job.problem), *content[1:])
                )
            else:
                self._finish(self._job)
        return bool(news)

    def _finish(self, job: Job) -> None:
        cut_short = len(self._fresh) + len(self.errors) < len(job.methods)
        if self._fresh:
            self.results = sorted(self._fresh, key=lambda r: (len(r.plan.unserved), r.plan.cost))
            self._solved, self.shown = self._asked, 0
        stopped = any(result.plan.interrupted for result in self._fresh)
        self.note = "Stopped." if cut_short and not self.errors else ""
        self.note = "Stopped; this is the best plan found so far." if stopped else self.note
        self.progress = 0.0


def open_session(source: Problem | FilePath | None, **options: Any) -> Session:
    if isinstance(source, Problem):
        return Session(source)
    if source is not None:
        return Session(read_offline(source, [VehicleType(100)], **options)[0])
    with tempfile.TemporaryDirectory() as folder:  # through a file, so that the options apply
        path = Path(folder) / "Example.xlsx"
        path.write_bytes(problem_as_xlsx(example()))
        return Session(read_offline(path, **options)[0])


def _editable(problem: Problem) -> Problem:
    if problem.coordinates is None:
        raise InputError("a map needs coordinates for every stop and depot")
    if not problem.measured:
        return problem
    if problem.roads is None:
        raise InputError("the planner cannot add places to a given matrix; use vrp solve for it")
    roads = replace(problem.roads, off_map={})
    return replace(problem, distances=None, durations=None, roads=roads)


@contextmanager
def _warnings() -> Iterator[Callable[[], list[str]]]:
    """Yields a function that gives the library's warnings."""
    handler, logger = BufferingHandler(1000), logging.getLogger("vrp_core")
    logger.addHandler(handler)
    try:
        yield lambda: [record.getMessage() for record in handler.buffer]
    finally:
        logger.removeHandler(handler)
