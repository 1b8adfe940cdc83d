"""A day as one file: a zip of a problem file, a plan file, and day.json with the rest.

Like the problem file, one that is saved for the user names no server and no map, so that opening
one that was sent reaches out to nothing. Only the private store's copy has its `roads`.
"""

import io
import json
import tempfile
import zipfile
import zlib
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from vrp_core.errors import InputError, located
from vrp_core.files import limits
from vrp_core.files.grids.records import load_json
from vrp_core.files.plan_json import format_json, parse_json
from vrp_core.files.problem_json import problem_as_json, read_problem_file
from vrp_core.plan import Plan, Route, Unserved
from vrp_core.planner.day.edits import with_problem
from vrp_core.planner.day.notation import notations
from vrp_core.planner.day.roster import fitted
from vrp_core.planner.day.state import NOT_PLANNED, Day, undelivered
from vrp_core.problem import Problem, Roads
from vrp_core.roads.addresses.match import Candidate, Match

FORMAT, VERSION, SUFFIX = "vrp-day", 1, ".vrpday"
_DAMAGE = LookupError, TypeError, ValueError, AttributeError, RuntimeError, EOFError, zlib.error


def day_as_bytes(day: Day, problem: Problem | None = None) -> bytes:
    """For the user, with the road distances in `problem`; or without that, for the store."""
    own, roads = day.problem, day.problem.roads
    about = {
        "format": FORMAT,
        "version": VERSION,
        "name": own.name,
        "stops": len(own.stops),
        "date": day.date,
        "by_road": roads is not None,
        "locked_stops": sorted(day.locked_stops),
        "locked_routes": sorted(day.locked_routes),
        "off": [vars(route) for route in day.off],
        "doubts": day.doubts,
    }
    if problem is None:
        about["roads"] = roads and (roads.provider, roads.address, roads.max_snap)
        about["sources"] = list(map(str, own.sources))
    waiting = undelivered(own, day.routes).items()
    unserved = [Unserved(id, day.reasons.get(id, NOT_PLANNED), part) for id, part in waiting]
    buffer = io.BytesIO(_zipped(own if problem is None or own.from_google else problem))
    with zipfile.ZipFile(buffer, "a", zipfile.ZIP_DEFLATED) as archive:
        plan = format_json(Plan(own, day.routes, unserved))
        archive.writestr("plan.json", plan.encode(errors="backslashreplace"))
        archive.writestr("day.json", json.dumps(about, indent=1))
    return buffer.getvalue()


def about_day(path: Path) -> dict[str, Any] | None:
    """Its day.json, or None for a file of any other kind."""
    try:
        with zipfile.ZipFile(path) as archive:
            about = load_json(_member(archive, "day.json").decode())
    except (zipfile.BadZipFile, OSError, *_DAMAGE):
        return None
    return about if isinstance(about, dict) and about.get("format") == FORMAT else None


def read_day(path: Path, ours: bool = False, roads: Roads | None = None) -> Day:
    """One that was planned on roads goes on `roads`, or else keeps its distances as a matrix."""
    damaged = InputError("this is not a whole day file; save the day again")
    if not (about := about_day(path)):
        raise damaged
    if (version := about.get("version")) != VERSION:
        raise InputError(f"it is a day of version {version}, and this release reads {VERSION}")
    try:
        with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory() as folder:
            (file := Path(folder) / "problem.json").write_bytes(_member(archive, file.name))
            with located(file.name):
                problem = read_problem_file(file)
            if problem is None:
                raise damaged
            with located("plan.json"):
                plan = parse_json(_member(archive, "plan.json").decode(), problem)
        if ours:
            roads = about["roads"] and Roads(*about["roads"])
            problem = replace(problem, sources=tuple(map(Path, about["sources"])))
        if about["by_road"] and roads:
            problem = replace(problem, roads=roads, distances=None, durations=None)
        return _day(about, problem, plan)
    except InputError:
        raise
    except (zipfile.BadZipFile, *_DAMAGE):
        raise damaged from None


def _day(about: dict[str, Any], problem: Problem, plan: Plan) -> Day:
    doubts = {}
    for id, (address, candidates, doubt) in about["doubts"].items():
        places = (Candidate(float(lat), float(lon), str(label)) for lat, lon, label in candidates)
        doubts[id] = Match(str(address), tuple(places), str(doubt))
    day = Day(
        problem,
        fitted(problem, plan.routes),
        about["date"] and notations(problem)["date"].read(about["date"]),
        frozenset(about["locked_stops"]),
        frozenset(about["locked_routes"]),
        fitted(problem, (Route(**route) for route in about["off"])),
        doubts,
        {entry.id: entry.reason for entry in plan.unserved if entry.reason != NOT_PLANNED},
    )
    return with_problem(day, problem)


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    limits.PROBLEM.check(size=archive.getinfo(name).file_size)
    return archive.read(name)


@lru_cache(1)  # most changes leave the problem as it is, and it is the bulk of the file
def _zipped(problem: Problem) -> bytes:
    with zipfile.ZipFile(
        buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("problem.json", problem_as_json(problem))
    return buffer.getvalue()
