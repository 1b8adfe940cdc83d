"""The planner's state, with no widget in it: the day, its history, and the work under way."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from vrp_core.check import Report
from vrp_core.errors import InputError, log
from vrp_core.files.meaning.choices import choices_of
from vrp_core.files.problems import read_surveyed
from vrp_core.files.read_options import given_options, with_options
from vrp_core.files.sources import FilePath
from vrp_core.files.survey import Survey
from vrp_core.plan import Plan, Step, schedule_of
from vrp_core.planner.day.changes import Changes
from vrp_core.planner.day.moves import Move, Price
from vrp_core.planner.day.state import Day, evaluated
from vrp_core.planner.example import example
from vrp_core.planner.intake.reading import doubts_in
from vrp_core.planner.intake.tray import Tray
from vrp_core.planner.keeping.day_file import SUFFIX, read_day
from vrp_core.planner.keeping.store import Keeper, tidy
from vrp_core.planner.work.road_memory import RoadMemory
from vrp_core.planner.work.tasks import Tasks
from vrp_core.problem import Problem, VehicleType

MOST_SCHEDULES = 2_000
MOST_UNDOS = 200
MOST_BYTES = 500_000_000  # of matrices in the history, since each edited problem has a copy


class Notice(NamedTuple):
    text: str
    tone: str = "info"  # or good, warning, error
    changes: Changes | None = None


class Turn(NamedTuple):
    """A day in the history, and the change that led on from it."""

    day: Day
    label: str


class Result(NamedTuple):
    """Of one method in a comparison."""

    day: Day
    plan: Plan
    seconds: float


class Session:
    def __init__(self, day: Day, keeper: Keeper | None = None, geocode: str | None = None) -> None:
        self.roads, self.tasks, self.geocode = RoadMemory(), Tasks(), geocode
        self.day = replace(day, problem=self.roads.take(day.problem))
        self.past: list[Turn] = []
        self.future: list[Turn] = []
        self.notice: Notice | None = None

        self.glimpse: Day | None = None  # the best so far, of the search that is running
        self.progress = 0.0
        self.steps: list[Step] = []
        self.results: Sequence[Result] = ()

        self.tray: Tray | None = None
        self.survey: Survey | None = None  # of the table whose addresses were looked up
        self.streets: dict[str, Any] = {}
        self.errands: dict[str, object] = {}  # what each kind was last run for
        self.editions = 0  # how often the day has been replaced whole

        self.keeper, self.unsaved = keeper or Keeper(), ""  # and why
        self._saved, self._saved_edition = self.day, 0
        self.schedule_of = lru_cache(MOST_SCHEDULES)(schedule_of)  # a move changes few of them
        self.previewed: tuple[Day, Problem, Move, tuple[Day, Price]] | None = None
        self._evaluated: tuple[Day, Plan, Report] | None = None

    @property
    def problem(self) -> Problem:
        """With its road distances, as far as they are known."""
        return self.roads.applied(self.day.problem)

    @property
    def searching(self) -> bool:
        return self.tasks.has("search")

    @property
    def address_sources(self) -> dict[str, str]:
        """As arguments of `find_address`; none if there is nowhere to look."""
        problem, roads = self.day.problem, self.day.problem.roads
        map_file = roads.address if roads and roads.provider == "osm" else None
        sources = {"osm": map_file, "geocode": self.geocode}
        return {name: own for name, own in sources.items() if own and problem.geographic}

    def evaluation(self, day: Day | None = None) -> tuple[Plan, Report]:
        day, known = day or self.day, self._evaluated
        problem = self.roads.applied(day.problem)
        if not known or known[0] is not day or known[1].problem is not problem:
            if known and known[1].problem is not problem:
                self.schedule_of.cache_clear()
            known = self._evaluated = day, *evaluated(day, problem, self.schedule_of)
        return known[1:]

    def change(self, day: Day, label: str, anew: bool = False) -> None:
        """The one way to a new day, so that all can be undone. `anew` is for a whole other day."""
        self.require_idle()
        self.past = [*self.past[1 - MOST_UNDOS :], Turn(self.day, label)]
        while len(self.past) > 1 and _matrix_bytes(self.past) > MOST_BYTES:
            del self.past[0]
        self.day, self.future = day, []
        self.editions += anew
        self.notice = Notice(f"{label}.")

    def undo(self) -> None:
        self._step(self.past, self.future, "Undone")

    def redo(self) -> None:
        self._step(self.future, self.past, "Redone")

    def require_idle(self) -> None:
        if self.searching:
            raise InputError("a search is running; wait for it, or stop it")

    def save(self) -> None:
        """If the day has changed. A failure is shown, and the next change tries again."""
        if self.day is not self._saved:
            self._saved, self.unsaved = self.day, ""
            try:
                self.keeper.save(self.day, anew=self.editions != self._saved_edition)
                self._saved_edition = self.editions
            except InputError as error:
                self.unsaved = str(error)

    def take_theirs(self) -> None:
        self.require_idle()
        if theirs := self.keeper.take_theirs():
            self.change(theirs, "Opened the other tab's version")
            self._saved = theirs

    def _step(self, source: list[Turn], target: list[Turn], word: str) -> None:
        self.require_idle()
        if source:
            day, label = source.pop()
            target.append(Turn(self.day, label))
            self.day, self.notice = day, Notice(f"{word}: {label[0].lower()}{label[1:]}.")


def _matrix_bytes(turns: Sequence[Turn]) -> int:
    problems = {turn.day.problem for turn in turns}
    owners: list[Problem | VehicleType] = [*problems, *(v for p in problems for v in p.fleet)]
    return sum(m.nbytes for own in owners for m in (own.distances, own.durations) if m is not None)


def open_session(
    source: Problem | FilePath | None, day: str | None = None, **options: Any
) -> Session:
    """If a day of that name is kept, it is opened in place of the source."""
    keeper, geocode, notice = Keeper(day), options.get("geocode"), None
    tidy()
    try:
        if kept := keeper.load():
            session = Session(kept, keeper, geocode)
            session.notice = Notice("Your day is as you left it.")
            return session
    except InputError as error:
        notice = Notice(f"The day that was kept cannot be opened: {error}", "error")
        log.warning("Warning: %s", notice.text)

    given = given_options(options)
    survey = Survey(choices_of(given), reviewing=True)
    if source is None or isinstance(source, Problem):
        first = Day(with_options(source or example(), **options))
    elif Path(source).suffix == SUFFIX:
        first = read_day(Path(source), roads=with_options(example(), **options).roads)
    else:
        problem = read_surveyed(source, given, survey, [VehicleType(100)])
        if problem.roads and problem.measured:  # as for `read`, the roads replace its matrices
            problem = replace(problem, distances=None, durations=None)
        first = Day(problem, doubts=doubts_in(survey))
    session = Session(first, keeper, geocode)
    session.notice, session.survey = notice, survey if survey.lookups else None
    return session
