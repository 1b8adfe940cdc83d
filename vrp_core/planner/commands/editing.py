"""The problem by hand: its forms, and places on the map.

A form is of a `kind`: stop, depot, place, type or day. Its `key` is an id, or a type's number in
the fleet, or None for a new one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from vrp_core.errors import InputError, figure, located
from vrp_core.planner.day import edits
from vrp_core.planner.day.fields import Field
from vrp_core.planner.day.forms import Form, entry, filled, form_of
from vrp_core.planner.day.notation import notations
from vrp_core.planner.day.state import NOT_LOOKED_UP, Day, title
from vrp_core.planner.scene.words import some_stops
from vrp_core.planner.session import Notice, Session
from vrp_core.problem import MAX_SNAP_METRES, Node, Problem, Roads
from vrp_core.roads.addresses.match import Match
from vrp_core.roads.travel import check_routable

Typed = Mapping[str, str]

_PROVIDERS = {
    "": "Straight lines",
    "osm": "A map file",
    "osrm": "An OSRM server",
    "google": "Google",
}


def form(session: Session, kind: str, key: Any = None) -> Form:
    problem = session.day.problem
    if kind == "day":
        first, *rest = form_of(problem, problem)
        return [{**first, "fields": first["fields"] + _road_fields(problem)}, *rest]
    if kind == "type":
        return form_of(problem, edits.new_type(problem) if key is None else problem.fleet[key])
    groups = form_of(problem, _node(session.day, kind, key))
    for field in groups[0]["fields"]:
        if field["key"] in ("x", "y") and session.address_sources:
            field["blank"] = "found from the address"
    if key is None and edits.has_matrices(problem):
        groups[0]["fields"].append(entry(Field("like", "Distances as for the place with id"), ""))
    return groups


def submit(session: Session, kind: str, typed: Typed, key: Any = None) -> str | None:
    """Gives the id that a place now has."""
    day, problem = session.day, session.day.problem
    if kind == "day":
        changed = _with_roads(filled(problem, problem, typed), typed)
        session.change(edits.with_problem(day, changed), "Changed the settings")
    elif kind == "type":
        new = filled(problem, edits.new_type(problem) if key is None else problem.fleet[key], typed)
        label = f"{'Added' if key is None else 'Changed'} the vehicle type {new.name}"
        session.change(edits.put_type(day, len(problem.fleet) if key is None else key, new), label)
    else:
        return _submit_node(session, kind, typed, key)
    return None


def _submit_node(session: Session, kind: str, typed: Typed, key: str | None) -> str:
    day, problem = session.day, session.day.problem
    old = _node(day, kind, key)
    node = filled(problem, old, typed)
    readdressed = node.address != old.address and node.x == old.x is not None
    unplaced = node.x is None and problem.distances is None
    if unplaced and not (node.address and problem.geographic):
        raise InputError(f"give its coordinates{', or an address' * problem.geographic}")
    if unplaced:  # it stands amid the others until it is found
        x, y = np.median(np.asarray(problem.coordinates), axis=0).tolist()
        node = replace(node, x=x, y=y)
    if key is None:
        day = edits.add_node(day, node, typed.get("like", "").strip())
    else:
        doubts = {id: match for id, match in day.doubts.items() if id != key}
        day = edits.replace_node(replace(day, doubts=doubts), key, node)
    if unplaced:
        day = _awaiting(session, day, node.id, node.address)
    session.change(day, f"{'Added' if key is None else 'Changed'} {title(node)}")
    if key and readdressed and not unplaced:
        stays = "It stays where it was on the map; to move it, use Change place."
        session.notice = Notice(f"Changed the address of {title(node)}. {stays}", "warning")
    return node.id


def add_at(session: Session, kind: str, x: float, y: float) -> str:
    node = edits.new_node(session.day.problem, kind, *_rounded(x, y))
    session.change(edits.add_node(session.day, node), f"Added {kind} {node.id}")
    return node.id


def place(session: Session, id: str, x: float, y: float) -> None:
    verb = "Settled the address" if id in session.day.doubts else "Changed the place"
    label = f"{verb} of {title(session.day.node(id))}"
    session.change(edits.place(session.day, id, *_rounded(x, y)), label)


def look_up(session: Session, id: str, address: str) -> None:
    if not address.strip():
        raise InputError("type an address first")
    node = replace(session.day.node(id), address=address.strip())
    day = _awaiting(session, edits.replace_node(session.day, id, node), id, node.address)
    session.change(day, f"Changed the address of {title(node)}")


def delete(session: Session, ids: Sequence[str]) -> None:
    label = f"Deleted {some_stops(session.day, ids)}"
    session.change(edits.delete_nodes(session.day, ids), label)


def delete_type(session: Session, key: int) -> None:
    label = f"Deleted the vehicle type {session.day.problem.fleet[key].name}"
    session.change(edits.delete_type(session.day, key), label)


def set_date(session: Session, date: str) -> None:
    read = notations(session.day.problem)["date"].read
    session.change(replace(session.day, date=date and read(date)), "Set the date")


def set_arc(
    session: Session, what: str, owner: int | None, origin: str, end: str, text: str
) -> None:
    problem = session.day.problem
    holder = problem if owner is None else problem.fleet[owner]
    if what not in ("distances", "durations") or getattr(holder, what) is None:
        raise InputError("only a matrix of your own can be edited")
    value = notations(problem)["number"].read(text.strip()) if text.strip() else np.inf
    day = edits.set_arc(session.day, what, owner, origin, end, value)
    session.change(day, f"Changed the {what} from {origin} to {end}")


def _node(day: Day, kind: str, id: str | None) -> Node:
    """One in doubt shows no coordinates, since they are only a stand-in."""
    if id is None:
        return edits.new_node(day.problem, kind)
    return replace(day.node(id), x=None, y=None) if id in day.doubts else day.node(id)


def _awaiting(session: Session, day: Day, id: str, address: str) -> Day:
    nowhere = "there is no map file or Nominatim server to look it up in"
    doubt = NOT_LOOKED_UP if session.address_sources else nowhere
    return edits.matched(day, id, Match(address, (), doubt))


def _rounded(x: float, y: float) -> tuple[float, float]:
    return round(x, 7), round(y, 7)


def _road_fields(problem: Problem) -> list[dict[str, Any]]:
    roads = problem.roads or Roads("osm")
    providers = _PROVIDERS | ({"": "This day's own matrix"} if problem.measured else {})
    where = Field("address", "The map file's path, or the server's address", blank="city.osm.pbf")
    return [
        entry(Field("provider", "Distances"), roads.provider if problem.roads else "", providers),
        entry(Field("max_snap", "Farthest from a road, m", "number"), figure(roads.max_snap)),
        entry(where, roads.address),
    ]


def _with_roads(problem: Problem, typed: Typed) -> Problem:
    said: dict[str, Any] = {field["key"]: field["value"] for field in _road_fields(problem)} | dict(
        typed
    )
    if not (provider := said["provider"]):
        return replace(problem, roads=None)
    if provider not in _PROVIDERS:
        raise InputError(f"there are no distances from '{provider}'")
    with located("Farthest from a road"):
        snap = notations(problem)["number"].read(said["max_snap"].strip() or str(MAX_SNAP_METRES))
    roads = Roads(provider, "" if provider == "google" else said["address"].strip(), snap)
    check_routable(problem, roads)
    return replace(problem, roads=roads, distances=None, durations=None)
