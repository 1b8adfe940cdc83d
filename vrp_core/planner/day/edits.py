"""Changes to a day's problem. The routes and locks follow, and so does all that uses a name."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from vrp_core.errors import InputError, listing
from vrp_core.plan import Route
from vrp_core.planner.day.roster import fitted, split_name
from vrp_core.planner.day.state import Day, calls_of, stops_on, title, with_calls, with_nodes
from vrp_core.problem import Depot, Node, Place, Problem, Stop, VehicleType
from vrp_core.roads.addresses.match import Match
from vrp_core.solvers.distances import has_own_matrices

Names = Mapping[str, str]
_NONE: Names = {}


def with_problem(day: Day, problem: Problem, ids: Names = _NONE, types: Names = _NONE) -> Day:
    """`ids` and `types` are the new names of places and of vehicle types."""
    stops = {stop.id: stop for stop in problem.stops}
    homes = {vehicle.name: vehicle.depot for vehicle in problem.fleet}

    def vehicle(name: str) -> str:
        own, number = split_name(name)
        return f"{types.get(own, own)} {number}"

    def followed(route: Route) -> Route:
        calls = [c._replace(id=ids.get(c.id, c.id)) for c in calls_of(day.problem, route)]
        name, depot = vehicle(route.vehicle), ids.get(route.depot, route.depot)
        own = split_name(name)[0]
        if all(v.depot not in (None, depot) for v in problem.fleet if v.name == own):
            depot = homes.get(own) or ""  # its type has moved, or gone
        calls = [c for c in calls if c.reload or (c.id in stops and not resized(c.id, c.part))]
        return with_calls(problem, Route(name, depot, ()), calls)

    def resized(id: str, part: float | None) -> bool:
        return (
            part is not None and id in day.problem.index and day.stop(id).demand != stops[id].demand
        )

    routes = tuple(r for r in fitted(problem, map(followed, day.routes)) if r.trips)
    served = {id for route in routes for id in stops_on(route)}
    doubts = {ids.get(id, id): match for id, match in day.doubts.items()}
    return replace(
        day,
        problem=problem,
        routes=routes,
        off=fitted(problem, map(followed, day.off)),
        locked_stops=frozenset(ids.get(id, id) for id in day.locked_stops) & served,
        locked_routes=frozenset(map(vehicle, day.locked_routes)) & {r.vehicle for r in routes},
        doubts={id: match for id, match in doubts.items() if id in problem.index},
        reasons={id: why for id, why in day.reasons.items() if id in stops},
        found={},
    )


def has_matrices(problem: Problem) -> bool:
    return problem.measured or any(map(has_own_matrices, problem.fleet))


def new_node(problem: Problem, kind: str, x: float | None = None, y: float | None = None) -> Node:
    """With a free id. A customer gets the usual demand and service time."""
    prefix, alike = {"depot": ("D", problem.depots), "place": ("P", problem.places)}.get(
        kind, ("", problem.stops)
    )
    id = next(new for n in count(len(alike) + 1) if (new := f"{prefix}{n}") not in problem.index)
    if kind == "depot":
        return Depot(id, x=x, y=y, opens=problem.depots[0].opens)
    if kind == "place":
        return Place(id, x=x, y=y)
    usual = sorted(problem.stops, key=lambda stop: stop.demand)[len(problem.stops) // 2 :]
    demand, service = (usual[0].demand, usual[0].service) if usual else (1, 0)
    return Stop(id, demand, x=x, y=y, service=service, demands=usual[0].demands if usual else {})


def add_node(day: Day, node: Node, like: str = "") -> Day:
    """In a matrix, it gets the row and the column of `like`."""
    problem = day.problem
    if node.id in problem.index:
        raise InputError(f"the id {node.id} is taken; choose another")
    if has_matrices(problem) and like not in problem.index:
        raise InputError(
            "this day has its own matrix, so a new place needs distances; "
            "in its form, name a place to copy them from"
        )
    rows = [*problem.index, like if has_matrices(problem) else problem.nodes[0].id]
    return with_problem(day, replace(problem, **with_nodes(problem, [*problem.nodes, node], rows)))


def replace_node(day: Day, id: str, new: Node) -> Day:
    problem, old = day.problem, day.node(id)
    if new.id != id and new.id in problem.index:
        raise InputError(f"the id {new.id} is taken; choose another")

    def follow(name: str | None) -> Any:
        return new.id if name == id else name

    nodes = [new if node is old else node for node in problem.nodes]
    nodes = [
        replace(n, from_=new.id) if isinstance(n, Stop) and n.from_ == id else n for n in nodes
    ]
    parts = with_nodes(problem, nodes, list(problem.index))
    parts["fleet"] = [
        replace(
            v, depot=follow(v.depot), start=follow(v.start), end=follow(v.end),
            reload_at=tuple(map(follow, v.reload_at)),
        )
        for v in problem.fleet
    ]  # fmt: skip
    day = replace(day, reasons={key: why for key, why in day.reasons.items() if key != id})
    return with_problem(day, replace(problem, **parts), {id: new.id})


def place(day: Day, id: str, x: float, y: float) -> Day:
    """A person has said where it is, which settles any doubt."""
    day = replace(day, doubts={key: match for key, match in day.doubts.items() if key != id})
    return replace_node(day, id, replace(day.node(id), x=x, y=y))


def matched(day: Day, id: str, match: Match) -> Day:
    """At the best match of its address. If that is in doubt, it leaves its route and waits."""
    if match.candidates:
        day = place(day, id, match.candidates[0].lon, match.candidates[0].lat)
    if match.sure:
        return day
    routes = (
        with_calls(day.problem, r, (c for c in calls_of(day.problem, r) if c.reload or c.id != id))
        for r in day.routes
    )
    day = replace(day, routes=tuple(routes), doubts={**day.doubts, id: match})
    return with_problem(day, day.problem)


def delete_nodes(day: Day, ids: Sequence[str]) -> Day:
    problem, gone = day.problem, {day.node(id).id for id in ids}
    for vehicle in problem.fleet:
        ties = {"is based": [vehicle.depot], "starts": [vehicle.start], "ends": [vehicle.end]}
        for verb, own in (ties | {"reloads": list(vehicle.reload_at)}).items():
            for id in gone.intersection(own):
                raise InputError(f"vehicle type '{vehicle.name}' {verb} at {id}; change that first")
    for id in gone.intersection(problem.shipments):
        if waiting := listing(title(s) for s in problem.shipments[id] if s.id not in gone):
            raise InputError(f"goods for {waiting} are loaded at {id}; delete {waiting} first")
    nodes = [node for node in problem.nodes if node.id not in gone]
    return with_problem(day, replace(problem, **with_nodes(problem, nodes)))


def add_stops(day: Day, stops: Sequence[Stop]) -> tuple[Day, dict[str, str]]:
    """One with a present stop's id and place replaces it. Also gives the id that each now has."""
    problem, ids = day.problem, dict[str, str]()
    if has_matrices(problem):
        raise InputError("this day has its own matrix; add the stops one by one, or start anew")
    taken = {*problem.index, *(stop.id for stop in stops)}
    for stop in stops:
        old = day.node(stop.id) if stop.id in problem.index else stop
        same = isinstance(old, Stop) and (
            (old.x, old.y) == (stop.x, stop.y) or old.address == stop.address != ""
        )
        others = (new for n in count(2) if (new := f"{stop.id}-{n}") not in taken)
        ids[stop.id] = stop.id if same else next(others)
        taken.add(ids[stop.id])
    renamed = (replace(s, id=ids[s.id], from_=s.from_ and ids[s.from_]) for s in stops)
    by_id = {stop.id: stop for stop in (*problem.stops, *renamed)}
    return with_problem(day, replace(problem, stops=list(by_id.values()))), ids


def new_type(problem: Problem) -> VehicleType:
    taken = {vehicle.name for vehicle in problem.fleet}
    name = next(name for n in count(len(taken) + 1) if (name := f"type {n}") not in taken)
    return replace(problem.fleet[-1], name=name)


def put_type(day: Day, number: int, new: VehicleType) -> Day:
    """In place of that one of the fleet, or after the last."""
    problem = day.problem
    fleet = [*problem.fleet[:number], new, *problem.fleet[number + 1 :]]
    old = problem.fleet[number] if number < len(problem.fleet) else new
    if any(vehicle.name == old.name for vehicle in fleet):
        return with_problem(day, replace(problem, fleet=fleet))
    pinned = {stop.id: stop.vehicle or "" for stop in _pinned_to(problem, old)}
    stops = [
        replace(s, vehicle=new.name + pinned[s.id].removeprefix(old.name)) if s.id in pinned else s
        for s in problem.stops
    ]
    return with_problem(day, replace(problem, fleet=fleet, stops=stops), types={old.name: new.name})


def delete_type(day: Day, number: int) -> Day:
    problem = day.problem
    fleet, old = [*problem.fleet[:number], *problem.fleet[number + 1 :]], problem.fleet[number]
    last = all(vehicle.name != old.name for vehicle in fleet)
    if last and (pinned := listing(map(title, _pinned_to(problem, old)))):
        raise InputError(f"{pinned} must be served by vehicle type '{old.name}'; change that first")
    return with_problem(day, replace(problem, fleet=fleet))


def set_arc(day: Day, what: str, owner: int | None, origin: str, end: str, value: float) -> Day:
    """One cell of the problem's own `distances` or `durations`, or of that vehicle type's."""
    problem = day.problem
    matrix = np.array(getattr(problem if owner is None else problem.fleet[owner], what))
    matrix[problem.index[day.node(origin).id], problem.index[day.node(end).id]] = value
    change: dict[str, Any] = {what: matrix}
    if owner is None:
        return with_problem(day, replace(problem, **change))
    return put_type(day, owner, replace(problem.fleet[owner], **change))


def _pinned_to(problem: Problem, vehicle: VehicleType) -> list[Stop]:
    pinned = (stop for stop in problem.stops if stop.vehicle)
    return [stop for stop in pinned if vehicle in problem.types_for(replace(stop, skills=()))]
