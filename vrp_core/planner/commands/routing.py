"""The routes by hand: moves, locks, and vehicles that are taken out."""

from collections.abc import Sequence
from typing import Any

from vrp_core.errors import counted
from vrp_core.planner.day import locks, roster
from vrp_core.planner.day.moves import Move, Price, moved, price
from vrp_core.planner.day.state import Day, stops_on
from vrp_core.planner.scene.words import cost_change, in_names, some_stops
from vrp_core.planner.session import Notice, Session
from vrp_core.views.marks import vehicle_label


def move(session: Session, **wish: Any) -> None:
    """`wish` has the fields of a `Move`."""
    before, problem, asked = session.day, session.problem, _move(wish)
    after, (extra, broken) = _outcome(session, asked)
    if set(map(repr, after.routes)) == set(map(repr, before.routes)):
        return
    what = some_stops(before, asked.ids)
    label = f"Took {what} off the routes"
    if asked.vehicle:
        label = f"Moved {what} to {vehicle_label(problem, asked.vehicle)}"
    if len(asked.ids) == 1 and before.vehicle_of.get(asked.ids[0]) == asked.vehicle:
        label = f"Changed the turn of {what}"
    session.change(after, label)
    faults = "".join(f" {in_names(problem, fault)}." for fault in broken[:2])
    session.notice = Notice(
        f"{label}: {cost_change(extra)}.{faults}", "warning" if broken else "good"
    )


def preview(session: Session, **wish: Any) -> dict[str, Any]:
    """What `move` would do."""
    problem = session.problem
    _, (extra, broken) = _outcome(session, _move(wish))
    return {"cost": cost_change(extra), "broken": [in_names(problem, fault) for fault in broken]}


def lock_stops(session: Session, ids: Sequence[str], locked: bool) -> None:
    label = f"{'Locked' if locked else 'Unlocked'} {some_stops(session.day, ids)}"
    session.change(locks.lock_stops(session.day, ids, locked), label)


def lock_route(session: Session, vehicle: str, locked: bool) -> None:
    name = vehicle_label(session.day.problem, vehicle)
    label = f"{'Locked' if locked else 'Unlocked'} the route of {name}"
    session.change(locks.lock_route(session.day, vehicle, locked), label)


def take_out(session: Session, vehicle: str, out: bool) -> None:
    day, name = session.day, vehicle_label(session.day.problem, vehicle)
    if not out:
        return session.change(roster.bring_back(day, vehicle), f"Brought back {name}")
    session.change(roster.take_out(day, vehicle), f"Took out {name}")
    if waiting := len(stops_on(roster.route_of(day, vehicle))):
        advice = f"Plan again to give the {counted(waiting, 'stop')} to the others."
        session.notice = Notice(f"Took out {name}. {advice}", "warning")


def _outcome(session: Session, asked: Move) -> tuple[Day, Price]:
    """A drop follows its preview, so the last one is remembered."""
    day, problem, known = session.day, session.problem, session.previewed
    if not (known and known[0] is day and known[1] is problem and known[2] == asked):
        after = moved(day, problem, asked)
        known = session.previewed = day, problem, asked, (after, price(day, after, problem))
    return known[3]


def _move(wish: dict[str, Any]) -> Move:
    source = wish.get("source")
    return Move(wish["ids"], wish["vehicle"], wish.get("before"), source and tuple(source))
