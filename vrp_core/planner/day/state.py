"""The day: a problem, its routes as they stand, and what the dispatcher has said about them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from vrp_core.check import Report, check_with
from vrp_core.errors import InputError
from vrp_core.plan import Plan, Route, Unserved, schedule_of
from vrp_core.problem import Depot, Node, Place, Problem, Stop
from vrp_core.roads.addresses.match import Match
from vrp_core.schedule import Schedule
from vrp_core.solvers.distances import given_matrices

NOT_PLANNED = "not planned yet"
NOT_LOOKED_UP = "it has not been looked up yet"  # a doubt that will settle itself

Drive = Callable[[Problem, Route], Schedule]


@dataclass(frozen=True, eq=False)
class Day:
    """The routes may break rules, since a person may want them so; the evaluator says which.

    The problem never holds the roads' matrices, so that places can come and go.
    """

    problem: Problem
    routes: tuple[Route, ...] = ()
    date: str = ""  # as in 2030-01-31
    locked_stops: frozenset[str] = frozenset()
    locked_routes: frozenset[str] = frozenset()  # by vehicle
    off: tuple[Route, ...] = ()  # the vehicles that are taken out, each with the route that it had
    doubts: Mapping[str, Match] = field(default_factory=dict)  # their coordinates are stand-ins
    reasons: Mapping[str, str] = field(default_factory=dict)  # why a stop is on no route
    found: Mapping[str, Any] = field(default_factory=dict)  # the search's words, until a change

    @property
    def planned(self) -> bool:
        return bool(self.routes or self.reasons or self.found)

    @cached_property
    def vehicle_of(self) -> dict[str, str]:
        return {id: route.vehicle for route in self.routes for id in stops_on(route)}

    def node(self, id: str) -> Node:
        if id not in self.problem.index:
            raise InputError(f"{id} is no longer in this day")
        return self.problem.nodes[self.problem.index[id]]

    def stop(self, id: str) -> Stop:
        if not isinstance(node := self.node(id), Stop):
            raise InputError(f"{title(node)} is not a customer, so no route serves it")
        return node

    def is_off(self, vehicle: str) -> bool:
        return any(route.vehicle == vehicle for route in self.off)


class Call(NamedTuple):
    """A route as a flat list of these is easier to change than its trips."""

    id: str
    part: float | None = None  # of a split order; None is all of it
    reload: bool = False  # at the depot `id`


def calls_of(problem: Problem, route: Route) -> list[Call]:
    calls = []
    for number, trip in enumerate(route.trips):
        if number:
            calls.append(
                Call(route.reloads[number - 1] if route.reloads else route.depot, None, True)
            )
        for turn, id in enumerate(trip):
            part = route.amounts[number][turn] if route.amounts else None
            whole = id not in problem.index or part == problem.demands[problem.index[id]]
            calls.append(Call(id, None if whole else part))
    return calls


def with_calls(problem: Problem, route: Route, calls: Iterable[Call]) -> Route:
    """The same vehicle on these calls. A trip with no stop is dropped, and its reload."""
    loadings: list[tuple[str, list[Call]]] = [(route.depot, [])]
    for call in calls:
        loadings.append((call.id, [])) if call.reload else loadings[-1][1].append(call)
    trips = [trip for _, trip in loadings if trip]
    reloads = tuple(depot for depot, trip in loadings if trip)[1:]
    amounts = tuple(tuple(amount_of(problem, call) for call in trip) for trip in trips)
    split = any(call.part is not None for trip in trips for call in trip)
    return Route(
        route.vehicle,
        route.depot,
        tuple(tuple(call.id for call in trip) for trip in trips),
        amounts if split else None,
        reloads if set(reloads) - {route.depot} else None,
    )


def amount_of(problem: Problem, call: Call) -> float:
    return float(problem.demands[problem.index[call.id]]) if call.part is None else call.part


def stops_on(route: Route) -> list[str]:
    return [id for trip in route.trips for id in trip]


def title(node: Node) -> str:
    return node.name or node.address or node.id


def undelivered(problem: Problem, routes: Sequence[Route]) -> dict[str, float | None]:
    """The stops that still wait for something: None for all of it, or else the missing part."""
    parts: dict[str, list[float]] = defaultdict(list)
    whole: set[str] = set()
    for route in routes:
        if not route.amounts:
            whole.update(stops_on(route))
        for trip, amounts in zip(route.trips, route.amounts or (), strict=False):
            for id, amount in zip(trip, amounts, strict=True):
                parts[id].append(amount)
    waiting: dict[str, float | None] = {}
    for stop in (stop for stop in problem.stops if stop.id not in whole):
        if stop.id not in parts:
            waiting[stop.id] = None
        elif (rest := stop.demand - math.fsum(parts[stop.id])) > stop.demand * 1e-10:
            waiting[stop.id] = rest
    return waiting


def evaluated(day: Day, problem: Problem, drive: Drive = schedule_of) -> tuple[Plan, Report]:
    """`problem` is the day's, with its road distances."""

    def reason(id: str) -> str:
        if id in day.doubts:
            return f"its address is in doubt: {day.doubts[id].doubt}"
        return day.reasons.get(id, NOT_PLANNED)

    waiting = undelivered(problem, day.routes)
    unserved = tuple(Unserved(id, reason(id), part) for id, part in waiting.items())
    plan = Plan(problem, day.routes, unserved, **{"method": "by hand", **day.found})
    report = check_with(problem, plan, drive)
    return replace(plan, cost=report.cost, distance=report.distance), report


def with_nodes(problem: Problem, nodes: Sequence[Node], like: Sequence[str] = ()) -> dict[str, Any]:
    """As arguments of `replace`. Each node has the matrices' row of its id, or that in `like`."""
    rows = dict(zip((node.id for node in nodes), like or [node.id for node in nodes], strict=True))
    kinds = {"depots": Depot, "stops": Stop, "places": Place}
    parts = {part: [n for n in nodes if isinstance(n, kind)] for part, kind in kinds.items()}
    order = [problem.index[rows[node.id]] for part in parts.values() for node in part]
    return parts | given_matrices(problem, order)


def with_stops(problem: Problem, stops: Iterable[Stop]) -> Problem:
    """Some of its own stops, perhaps changed."""
    return replace(problem, **with_nodes(problem, [*problem.depots, *stops, *problem.places]))


def linked(problem: Problem, ids: Iterable[str]) -> set[str]:
    """Those stops, and all that share a shipment with them."""
    found, waiting = set(), list(ids)
    while waiting:
        if (id := waiting.pop()) not in found:
            found.add(id)
            stop = problem.nodes[problem.index[id]]
            waiting += [stop.from_] if isinstance(stop, Stop) and stop.from_ else []
            waiting += (other.id for other in problem.shipments.get(id, ()))
    return found
