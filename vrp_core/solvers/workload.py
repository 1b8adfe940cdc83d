"""From the user's problem to the one that a solver sees, and back.

A solver's problem has large orders cut into parts. It lacks the stops that nothing can serve, and
the places if no vehicle uses them.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from vrp_core.check import check
from vrp_core.errors import InputError, figure
from vrp_core.plan import Plan, Route, Unserved, type_of
from vrp_core.problem import Problem, Stop, VehicleType
from vrp_core.solvers.distances import given_matrices
from vrp_core.solvers.draft import LOAD_SLACK, Base, Draft, Tour, bases, stop_nodes
from vrp_core.solvers.naming import moved_stops, named
from vrp_core.solvers.unservable import unservable, why_left_out

MOST_PARTS = 1000


@dataclass(frozen=True)
class Workload:
    original: Problem
    problem: Problem
    origins: Sequence[int]  # for each depot and stop of `problem`, its node in `original`
    reasons: dict[int, str]  # by node of `original`


def prepare(original: Problem, start: Plan | None = None) -> Workload:
    depots = len(original.depots)
    parts = list(_parts(original, start))
    problem = _with_stops(original, parts)
    impossible = unservable(problem)
    reasons = {parts[node - depots][0]: reason for node, reason in impossible.items()}
    if impossible:
        parts = [part for node, part in enumerate(parts, start=depots) if node not in impossible]
        problem = _with_stops(original, parts)
    return Workload(original, problem, [*range(depots), *(node for node, _ in parts)], reasons)


def sunk_prizes(work: Workload) -> float:
    """Of the stops that nothing can serve, which every plan loses."""
    whole, servable = (check(p, Plan(p, ())).lost_prizes for p in (work.original, work.problem))
    return whole - servable


def to_plan(work: Workload, draft: Draft, start: Plan | None = None) -> Plan:
    """Vehicles keep their names from `start`."""
    original = work.original
    delivered: dict[int, float] = defaultdict(float)
    routes = []
    for tour in draft.tours:
        trips, depot = tour.trips, original.depots[tour.base.depot].id
        ids = tuple(tuple(original.nodes[work.origins[n]].id for n in trip) for trip in trips)
        amounts = tuple(tuple(float(work.problem.demands[n]) for n in trip) for trip in trips)
        whole = True
        for node in (node for trip in trips for node in trip):
            delivered[work.origins[node]] += float(work.problem.demands[node])
            whole &= work.problem.demands[node] == original.demands[work.origins[node]]
        reloads = tuple(original.depots[node].id for node in tour.reloads)
        elsewhere = reloads if set(reloads) - {depot} else None
        routes.append(Route(tour.name, depot, ids, None if whole else amounts, elsewhere))
    types = [tour.base.vehicle for tour in draft.tours]
    routes = named(original, routes, types, start.routes if start else ())

    unserved, off_map = [], original.roads.off_map if original.roads else {}
    served = {original.nodes[node].id for node in delivered}
    for node, stop in enumerate(original.stops, start=len(original.depots)):
        missing = stop.demand - delivered.get(node, 0.0)
        if node in delivered and missing <= stop.demand * 1e-10:
            continue
        proof = off_map.get(stop.id) or work.reasons.get(node)
        reason = why_left_out(original, stop, served, proof)
        if node in delivered:
            share = f"{figure(missing)} of {figure(stop.demand)} is not delivered"
            unserved.append(Unserved(stop.id, f"{share}; {reason}", missing))
        else:
            unserved.append(Unserved(stop.id, reason))
    moved = moved_stops(original, start.routes, routes) if start else None
    return Plan(original, tuple(routes), tuple(unserved), moved=moved)


def from_plan(work: Workload, plan: Plan) -> Draft:
    """Match an earlier plan by id. What no longer exists is dropped; limits may still be broken."""
    problem = work.problem
    waiting: dict[str, list[int]] = defaultdict(list)
    for node in stop_nodes(problem):
        waiting[work.original.nodes[work.origins[node]].id].append(node)

    def claim(id: str, amount: float) -> int:
        node = min(waiting[id], key=lambda part: abs(problem.demands[part] - amount))
        waiting[id].remove(node)
        return node

    available = bases(problem)
    tours: list[Tour] = []
    for route in plan.routes:
        vehicle = type_of(problem, route)
        base = vehicle and Base(vehicle, problem.index.get(route.depot, -1))
        if base is None or base not in available:
            continue
        trips = [[claim(*visit) for visit in trip if waiting[visit[0]]] for trip in _loads(route)]
        reloads = enumerate(route.reloads or (), start=1)
        elsewhere = {n: problem.index[id] for n, id in reloads if id in base.vehicle.reload_at}
        depots = [elsewhere.get(n, base.depot) for n, trip in enumerate(trips) if trip]
        name = "" if any(tour.name == route.vehicle for tour in tours) else route.vehicle
        if depots:
            tours.append(Tour(base, [trip for trip in trips if trip], depots[1:], name))
    return Draft(tours)


def _loads(route: Route) -> list[list[tuple[str, float]]]:
    """Each visit with its amount, which is zero where the route gives none."""
    amounts = route.amounts or [[0.0] * len(trip) for trip in route.trips]
    return [list(zip(*pair, strict=True)) for pair in zip(route.trips, amounts, strict=True)]


def _parts(problem: Problem, start: Plan | None) -> Iterator[tuple[int, Stop]]:
    """Each stop with its node; an order that may be split comes as several such stops."""
    earlier: dict[str, list[float]] = defaultdict(list)
    for route in start.routes if start else ():
        for id, amount in (visit for trip in _loads(route) for visit in trip):
            earlier[id].append(amount)

    loads: dict[tuple[VehicleType, ...], Iterator[float]] = {}
    for node, stop in enumerate(problem.stops, start=len(problem.depots)):
        fit = problem.types_for(stop) if problem.split and problem.divisible(stop) else []
        types = tuple(vehicle for vehicle in fit if vehicle.count != 0)
        largest = max((vehicle.capacity for vehicle in types), default=math.inf)
        if stop.demand <= largest * (1 + LOAD_SLACK):
            yield node, stop
            continue
        # An earlier plan's parts are kept, so that the search can start from it.
        amounts = [amount for amount in earlier[stop.id] if 0 < amount <= largest]
        amounts = amounts if sum(amounts) <= stop.demand * (1 + 1e-10) else []
        full_loads = loads.setdefault(types, _full_loads(problem, types))
        while (rest := stop.demand - math.fsum(amounts)) > stop.demand * 1e-10:
            if len(amounts) == MOST_PARTS:
                raise InputError(
                    f"stop {stop.id}: demand {figure(stop.demand)} would take over {MOST_PARTS} "
                    "visits; are demand and capacity in the same unit?"
                )
            amounts.append(min(rest, next(full_loads, largest)))
        for number, amount in enumerate(amounts, start=1):
            priority = stop.priority * amount / stop.demand
            prize = stop.prize and stop.prize * amount / stop.demand
            id = f"{stop.id}\0{number}"
            yield node, replace(stop, id=id, demand=amount, priority=priority, prize=prize)


def _full_loads(problem: Problem, types: Sequence[VehicleType]) -> Iterator[float]:
    """The size of each trip that those vehicles can make, largest first."""
    for vehicle in sorted(types, key=lambda vehicle: -vehicle.capacity):
        stock = max(d.capacity for d in problem.depots if vehicle.depot in (None, d.id))
        trips = math.inf if vehicle.count is None else vehicle.count * vehicle.max_trips
        while trips > 0 and stock > 0:
            yield min(vehicle.capacity, stock)
            trips -= 1


def _with_stops(problem: Problem, parts: Sequence[tuple[int, Stop]]) -> Problem:
    stops = tuple(stop for _, stop in parts)
    in_use = any(base.vehicle.start or base.vehicle.end for base in bases(problem))
    places = problem.places if in_use else ()
    if stops == problem.stops and places == problem.places:
        return problem
    nodes = [*range(len(problem.depots)), *(node for node, _ in parts)]
    nodes += [problem.index[place.id] for place in places]
    changes = given_matrices(problem, nodes)
    if not in_use:  # only a type with no vehicles can name a place
        fleet = changes.get("fleet", problem.fleet)
        changes["fleet"] = [replace(vehicle, start=None, end=None) for vehicle in fleet]
    return replace(problem, stops=stops, places=places, split=False, **changes)
