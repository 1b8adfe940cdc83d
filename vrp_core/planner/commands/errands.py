"""What the day needs and nobody asks for: addresses, road distances, and the streets to draw.

None costs money, and none is tried twice for the same thing, so a dead server is reported once.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from vrp_core.planner.day.edits import matched
from vrp_core.planner.day.state import NOT_LOOKED_UP, title
from vrp_core.planner.example import is_example
from vrp_core.planner.session import Notice, Session
from vrp_core.planner.work import jobs
from vrp_core.planner.work.streets import fetch_streets
from vrp_core.planner.work.tasks import Task
from vrp_core.problem import Stop
from vrp_core.roads.addresses.match import Match
from vrp_core.roads.google_request import Elements


def start_next(session: Session, draw_streets: bool = False) -> None:
    day, memory = session.day, session.roads
    problem, roads = day.problem, day.problem.roads

    def is_new(kind: str, subject: object) -> bool:
        before, session.errands[kind] = session.errands.get(kind), subject
        return before != subject

    if session.tasks.queue:
        return
    for id, match in day.doubts.items():
        if match.doubt == NOT_LOOKED_UP:
            return _look_up(session, id, match)
    if not roads or problem.coordinates is None:
        return
    if memory.lacks(problem):
        # The example is hardly on the user's map, and a depot in doubt may not be.
        placed = all(isinstance(day.node(id), Stop) for id in day.doubts)
        free = not memory.billed(problem)
        if placed and free and not is_example(problem) and is_new("distances", problem):
            fetch_distances(session)
        return
    if problem.from_google:
        return
    routes = [route for route in day.routes if memory.ways(problem, route) is None]
    if routes and is_new("ways", (problem, routes)):
        job = partial(jobs.fetch_ways, problem, routes)
        return _add(session, "ways", "", job, {"ways": partial(memory.take_ways, problem, routes)})
    box = (*problem.coordinates.min(axis=0).round(2), *problem.coordinates.max(axis=0).round(2))
    if draw_streets and roads.provider == "osm" and is_new("streets", (roads.address, box)):
        job = partial(fetch_streets, Path(roads.address), box)
        _add(session, "streets", "", job, {"streets": partial(setattr, session, "streets")})


def fetch_distances(session: Session) -> None:
    job = partial(jobs.fetch_distances, session.day.problem, paid_for(session))
    _add(session, "distances", "Fetching road distances.", job, on_roads(session))


def on_roads(session: Session) -> dict[str, Callable[..., Any]]:
    return {"measured": session.roads.take, "paid": session.roads.paid.elements.update}


def paid_for(session: Session) -> Elements:
    return dict(session.roads.paid.elements) if session.day.problem.from_google else {}


def _look_up(session: Session, id: str, waiting: Match) -> None:
    def take(match: Match) -> None:
        # Part of the change that typed the address, and so no step of its own to undo.
        if session.day.doubts.get(id) == waiting:
            session.day = matched(session.day, id, match)
            name = title(session.day.node(id))
            session.notice = Notice(f"Check the address of {name}: {match.doubt}.", "warning")
            if match.sure:
                session.notice = Notice(f"Found {name} at {match.candidates[0].label}.", "good")

    def done(task: Task) -> None:
        take(waiting._replace(doubt=task.errors[0] if task.errors else "the look-up was stopped"))

    day = session.day
    placed = (node for node in day.problem.nodes if node.id not in day.doubts)
    near = [(node.y, node.x) for node in placed if node.x is not None and node.y is not None]
    job = partial(jobs.look_up, waiting.address, session.address_sources, near)
    session.tasks.add(
        Task("address", "Looking up the address.", job, {"match": take, "done": done})
    )


def _add(session: Session, kind: str, note: str, job: Any, on: dict[str, Any]) -> None:
    def done(task: Task) -> None:
        if task.stopped:
            session.errands.pop(kind, None)
        elif task.errors:
            session.notice = Notice("\n".join(task.errors), "error")

    session.tasks.add(Task(kind, note, job, on | {"done": done}))
