"""A day from files, read as `vrp solve` reads them. What they do not say stays as it is today."""

import csv
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any, NamedTuple

from vrp_core.errors import InputError, counted, located, log
from vrp_core.files.cells.numbers import parse_number
from vrp_core.files.given_depots import depot_files
from vrp_core.files.meaning.choices import choices_of
from vrp_core.files.plans import read_plan
from vrp_core.files.problems import read_surveyed
from vrp_core.files.read_options import assemble, given_options, parts_of
from vrp_core.files.survey import Survey
from vrp_core.planner.day.edits import add_stops, matched, with_problem
from vrp_core.planner.day.roster import fitted
from vrp_core.planner.day.state import NOT_PLANNED, Day, stops_on
from vrp_core.planner.example import is_example
from vrp_core.planner.intake.memory import recalled
from vrp_core.planner.intake.order import Order
from vrp_core.planner.keeping.day_file import read_day
from vrp_core.planner.work.worker import Tell
from vrp_core.problem import Problem, Roads
from vrp_core.roads.addresses.match import Match
from vrp_core.solvers.distances import has_own_matrices

_NUMBERS = "capacity", "vehicles", "max_stops", "max_duration"


class Outcome(NamedTuple):
    order: Order  # with what has been recalled for it
    survey: Survey
    day: Day | None
    said: Sequence[str]  # the reader's notes and warnings
    refusal: str = ""


def read_files(order: Order, today: Day, geocode: str | None, tell: Tell) -> None:
    """A job, since looking up addresses takes time."""
    while True:
        outcome = _attempt(order, today, geocode)
        fuller = recalled(order, outcome.survey)
        if (list(fuller.columns), fuller.options) == (list(order.columns), order.options):
            return tell("read", outcome._replace(order=fuller))
        order = fuller


def doubts_in(survey: Survey) -> dict[str, Match]:
    return {lookup.id: lookup.match for lookup in survey.lookups if not lookup.settled}


def _attempt(order: Order, today: Day, geocode: str | None) -> Outcome:
    def plain(text: str) -> str:
        return text.replace(f"{order.folder}{os.sep}", "")

    surveys, day, refusal = [Survey(choices_of({}))], None, ""
    with _listening() as said:
        try:
            day = _day(order, today, geocode, surveys)
        except InputError as error:
            refusal = plain(str(error))
    lines = dict.fromkeys(plain(record.getMessage()) for record in said.buffer)
    return Outcome(order, surveys[-1], day, list(lines), refusal)


def _day(order: Order, today: Day, geocode: str | None, surveys: list[Survey]) -> Day:
    """`surveys` gains one for each reading, whether or not that is refused."""
    if not any(order.roles.values()):
        raise InputError("no file is to be used; say what one of them is")
    if saved := order.file("day"):
        with located(saved):
            today = read_day(saved, roads=today.problem.roads)
    options = _options(order)
    if stops := order.file("stops"):
        today = _with_stops(stops, order, today, options | {"geocode": geocode}, surveys)
    elif "depot" in options:
        raise InputError("depots come with a list of stops; add that file too")
    elif options:
        given, problem = given_options(options), today.problem
        surveys.append(Survey(choices_of(given)))
        new = assemble(parts_of(problem), given, problem.name or "the day", surveys[-1])
        today = with_problem(today, _as_today(new, problem))
    if plan := order.file("plan"):
        today = _with_plan(plan, today)
    return today


def _options(order: Order) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for name, text in order.options.items():
        with located(name.replace("_", " ")):
            several = [part.strip() for part in text.split(";")]
            options[name] = several if name in ("depot", "sheet", "skip_rows") else text
            if name in _NUMBERS:
                options[name] = parse_number(text, "")
    if depot_files(options.get("depot", ())):  # the page reads no file that it was not handed
        raise InputError("for the depot, type an id, an address or LAT,LON; or drop its file here")
    for role in ("fleet", "depot", "matrix", "durations"):
        options |= {role: file} if (file := order.file(role)) else {}
    for what in ("matrix", "durations"):  # a unit may be remembered from a day with a matrix
        if (what not in options and not order.file("stops")) or order.adding:
            options.pop(f"{what}_unit", None)
    return options | ({"column": order.columns} if order.columns else {})


def _with_stops(
    path: Path, order: Order, today: Day, options: dict[str, Any], surveys: list[Survey]
) -> Day:
    present, roads = today.problem, today.problem.roads
    if roads and roads.provider == "osm" and not options.keys() & {"matrix", "durations"}:
        options |= {"osm": roads.address}  # for its addresses
    options |= {name: getattr(present, name) for name in ("split", "backhauls")}

    def read(**more: Any) -> Problem:
        given = given_options(options | more)
        surveys.append(Survey(choices_of(given), reviewing=True))
        own_fleet = given.keys() & {"capacity", "vehicles"}
        return read_surveyed(path, given, surveys[-1], () if own_fleet else present.fleet)

    def read_with_todays_depots() -> Problem:
        problem, own = read(depot=_depots_file(order, present)), {d.id: d for d in present.depots}
        return replace(problem, depots=[own.get(depot.id, depot) for depot in problem.depots])

    try:
        problem = read()
    except InputError as error:
        could_be_ours = not is_example(present) and present.coordinates is not None
        if not (could_be_ours and "no row is marked as the depot" in str(error)):
            raise
        problem = read_with_todays_depots()
        log.warning("Note: %s names no depot, so today's is used", path)
    if order.adding:
        if surveys[-1].readings and not {d.id for d in problem.depots} <= set(present.index):
            problem = read_with_todays_depots()  # or a late order could be taken for the depot
        return _added(today, problem, surveys[-1])
    if any(map(has_own_matrices, present.fleet)) and not any(map(has_own_matrices, problem.fleet)):
        log.warning("Warning: the vehicles' own matrices were for the earlier places, and are gone")
    return Day(_as_today(problem, present), doubts=doubts_in(surveys[-1]))


def _added(today: Day, problem: Problem, survey: Survey) -> Day:
    if problem.geographic != today.problem.geographic:
        raise InputError("these stops and today's do not both have lat and lon; start a new day")
    day, ids = add_stops(today, problem.stops)
    if again := sum(id in today.problem.index for id in ids.values()):
        log.warning(
            "Note: %s of today, with the same id and place, will be replaced",
            counted(again, "stop"),
        )
    for id, match in doubts_in(survey).items():
        day = matched(day, ids[id], match) if id in ids else day
    return day


def _as_today(problem: Problem, present: Problem) -> Problem:
    """On today's roads and at today's speed, unless it has its own. Our copies are no sources."""
    roads: Roads | None = present.roads if problem.geographic and not problem.measured else None
    speed = problem.speed or (present.speed if problem.geographic == present.geographic else None)
    return replace(problem, roads=roads, speed=speed, sources=present.sources)


def _with_plan(path: Path, today: Day) -> Day:
    plan = read_plan(path, today.problem)
    routes = fitted(plan.problem, plan.routes)
    before, after = (sum(len(stops_on(r)) for r in own) for own in (plan.routes, routes))
    if not after:
        raise InputError(f"{path}: it has none of these stops and vehicles; drop its stops with it")
    if before > after:
        lost = counted(before - after, "visit")
        log.warning("Warning: %s: %s left out, for a stop or a vehicle that is gone", path, lost)
    reasons = {u.id: u.reason for u in plan.unserved if u.reason and u.reason != NOT_PLANNED}
    day = with_problem(Day(plan.problem, routes, today.date, reasons=reasons), plan.problem)
    for id, match in today.doubts.items():
        day = matched(day, id, match)
    return day


def _depots_file(order: Order, problem: Problem) -> Path:
    (folder := order.folder / "today").mkdir(exist_ok=True)
    with (path := folder / "depots.csv").open("w", encoding="utf-8", newline="") as file:
        header = ["id", "lon", "lat"] if problem.geographic else ["id", "x", "y"]
        rows = ([d.id, f"{d.x:.9f}", f"{d.y:.9f}"] for d in problem.depots if d.x is not None)
        csv.writer(file).writerows([header, *rows])
    return path


@contextmanager
def _listening() -> Iterator[BufferingHandler]:
    """To the notes on the files, and not to those on a long wait."""
    said = BufferingHandler(10_000)
    said.addFilter(lambda record: bool(re.match("Note|Warning", record.getMessage())))
    log.addHandler(said)
    try:
        yield said
    finally:
        log.removeHandler(said)
