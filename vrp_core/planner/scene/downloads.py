"""What the page hands out. Each file is made when it is asked for."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from vrp_core.errors import InputError, unknown
from vrp_core.files.problem_json import problem_as_json
from vrp_core.files.problem_sheets import check_fits_sheets, problem_as_xlsx
from vrp_core.plan import Plan
from vrp_core.planner.day.roster import marks_of, roster
from vrp_core.planner.keeping.day_file import SUFFIX, day_as_bytes
from vrp_core.planner.session import Session
from vrp_core.problem import Problem
from vrp_core.views.handout import handout, handouts_zip
from vrp_core.views.located_sheet import located_sheet
from vrp_core.views.marks import vehicle_label
from vrp_core.views.output import as_bytes
from vrp_core.views.page import as_html

OF_THE_PLAN = {
    "drivers.zip": "A page for each driver's phone",
    "plan.html": "The map and every route, as one page",
    "plan.xlsx": "A workbook with a sheet for each driver",
    "plan.csv": "Every stop in order",
    "plan.json": "The plan, for vrp check",
}
OF_THE_PROBLEM = {
    "problem.xlsx": "The stops with their coordinates, and the fleet",
    "problem.json": "The whole problem, as one file",
}


def offers(session: Session) -> dict[str, list[tuple[str, str]]]:
    located = {"located.xlsx": "Your own list, with the coordinates that were found"}
    inputs = OF_THE_PROBLEM | (located if session.survey else {})
    return {"plan": list(OF_THE_PLAN.items()), "problem": list(inputs.items())}


def download(session: Session, name: str, vehicle: str | None = None) -> tuple[str, bytes]:
    """The file's name and content. "drivers.html" may be of one `vehicle`."""
    day = session.day
    when, marks = date.fromisoformat(day.date) if day.date else None, marks_of(day)
    makers: dict[str, Callable[[], bytes]] = {
        "day": lambda: day_as_bytes(day, _exact(session)),
        "drivers.html": lambda: handout(_plan(session), vehicle, date=when, marks=marks),
        "drivers.zip": lambda: handouts_zip(_plan(session), date=when, marks=marks),
        "plan.html": lambda: as_html(_plan(session), date=when, marks=marks),
        "plan.xlsx": lambda: as_bytes(_plan(session), ".xlsx"),
        "plan.csv": lambda: as_bytes(_plan(session), ".csv"),
        "plan.json": lambda: as_bytes(_plan(session), ".json"),
        "problem.xlsx": lambda: _as_sheets(_settled(session)),
        "problem.json": lambda: problem_as_json(_settled(session)),
        "located.xlsx": lambda: _located(session),
    }
    if name not in makers:
        raise unknown("download", name, makers)
    content = makers[name]()
    if name == "day":
        name = f"{day.problem.name or 'day'} {day.date}".strip() + SUFFIX
    elif vehicle:
        name = f"{vehicle_label(day.problem, vehicle)}.html"
    return re.sub(r'[\\/:*?"<>|\x00-\x1f]', "-", name), content


def _exact(session: Session) -> Problem:
    """Never with distances that stand in for the roads'."""
    return session.day.problem if session.roads.lacks(session.day.problem) else session.problem


def _plan(session: Session) -> Plan:
    day = session.day
    if not day.routes:
        raise InputError("there are no routes yet; plan them first")
    if session.roads.lacks(day.problem):
        raise InputError("some road distances are not known yet, so the times would be wrong")
    return replace(session.evaluation()[0], routes=[r for r in roster(day) if r.trips])


def _settled(session: Session) -> Problem:
    if session.day.doubts:
        raise InputError("settle the addresses in doubt first, or their coordinates would be wrong")
    return session.day.problem


def _as_sheets(problem: Problem) -> bytes:
    if problem.measured:
        raise InputError("a sheet cannot hold this day's own matrix; take problem.json")
    check_fits_sheets(problem)
    return problem_as_xlsx(problem)


def _located(session: Session) -> bytes:
    if not session.survey:
        raise InputError("no list of addresses has been opened in this page")
    day = session.day
    nodes = (day.node(own.id) for own in session.survey.lookups if own.id in day.problem.index)
    placed = {n.id: (n.y or 0.0, n.x or 0.0) for n in nodes if n.id not in day.doubts}
    return located_sheet(session.survey, ".xlsx", placed)
