"""Locks, and the part of a day that they leave to a search.

A locked stop stays served, by its vehicle, in any turn. A locked route is not shown to the search
at all, so it keeps its stops, their order and its times, and gains none.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from vrp_core.check import check
from vrp_core.errors import InputError, listing
from vrp_core.plan import Plan, Route, findings, longest_shift, schedule_of, type_of
from vrp_core.planner.day.roster import free_name, route_of, split_name
from vrp_core.planner.day.state import (
    Day,
    amount_of,
    calls_of,
    title,
    undelivered,
    with_calls,
    with_nodes,
)
from vrp_core.problem import Depot, Problem, Stop, VehicleType
from vrp_core.views.marks import vehicle_label

_FINDINGS = ("method", "seed", "iterations", "interrupted", "trace")
_PROOF = ("lower_bound", "optimal", "bound_note")


class Remainder(NamedTuple):
    """What a search is given."""

    start: Plan  # with the problem
    names: Mapping[str, str]  # the day's name for each vehicle that the search knows
    withheld: Mapping[str, str]  # the stops that it may not plan, and why


def lock_stops(day: Day, ids: Sequence[str], locked: bool) -> Day:
    if locked and (loose := [title(day.stop(id)) for id in ids if id not in day.vehicle_of]):
        raise InputError(f"give {listing(loose)} to a vehicle first; a lock keeps a stop there")
    own = day.locked_stops
    return replace(day, locked_stops=own | set(ids) if locked else own - set(ids))


def lock_route(day: Day, vehicle: str, locked: bool) -> Day:
    if locked and not route_of(day, vehicle).trips:
        raise InputError(f"{vehicle_label(day.problem, vehicle)} has no route to lock")
    own = day.locked_routes
    return replace(day, locked_routes=own | {vehicle} if locked else own - {vehicle})


def require_placed(day: Day) -> None:
    """A stop in doubt can wait, but no route can do without its depot."""
    for node in (day.node(id) for id in day.doubts):
        if not isinstance(node, Stop):
            raise InputError(f"the address of {title(node)} is in doubt; settle it first")


def remainder(day: Day, problem: Problem) -> Remainder:
    """`problem` is the day's, with its road distances."""
    locked = _locked(day)
    free = [route for route in day.routes if route.vehicle not in day.locked_routes]
    waiting = undelivered(problem, locked)
    withheld = _withheld(day, problem, waiting)
    weight = sum(stop.priority for stop in problem.stops)

    def to_plan(stop: Stop) -> Stop:
        if (rest := waiting[stop.id]) is not None:
            stop = replace(stop, demand=rest)
        if stop.id in day.locked_stops and day.vehicle_of[stop.id] not in day.locked_routes:
            # Worth more than all the unlocked together, so that it gives way to none of them.
            pin, priority = day.vehicle_of[stop.id], stop.priority + weight
            stop = replace(stop, vehicle=pin, priority=priority, prize=None, group=None)
        return stop

    stops = [to_plan(s) for s in problem.stops if s.id in waiting and s.id not in withheld]
    held = Counter(type_of(day.problem, route) for route in (*locked, *day.off))
    depots = [_less_its_loads(problem, depot, locked) for depot in problem.depots]
    parts = with_nodes(problem, [*depots, *stops, *problem.places])
    parts["fleet"] = [
        v if v.count is None else replace(v, count=max(v.count - held[v], 0))
        for v in parts.get("fleet", problem.fleet)
    ]
    types = {vehicle.name for vehicle in problem.fleet}
    pins = [stop.vehicle for stop in stops if stop.vehicle and stop.vehicle not in types]
    inner = _numbered_within(parts["fleet"], [*pins, *(route.vehicle for route in free)])
    parts["stops"] = [
        replace(s, vehicle=inner[s.vehicle]) if s.vehicle in inner else s for s in stops
    ]
    routes = [replace(route, vehicle=inner[route.vehicle]) for route in free]
    names = {theirs: ours for ours, theirs in inner.items()}
    return Remainder(Plan(replace(problem, **parts), routes), names, withheld)


def merged(day: Day, problem: Problem, given: Remainder, plan: Plan) -> Day:
    """The day with a search's plan beside its locked routes."""
    locked, names = _locked(day), dict(given.names)
    taken = {*names.values(), *(route.vehicle for route in (*locked, *day.off))}
    routes = []
    for route in plan.routes:
        if route.vehicle not in names:
            names[route.vehicle] = free_name(split_name(route.vehicle)[0], taken)
            taken.add(names[route.vehicle])
        calls = calls_of(plan.problem, route)
        for at, call in enumerate(calls):  # all of a remainder is a part of its order
            if not call.reload and amount_of(plan.problem, call) != day.stop(call.id).demand:
                calls[at] = call._replace(part=amount_of(plan.problem, call))
        routes.append(with_calls(problem, replace(route, vehicle=names[route.vehicle]), calls))

    narrowed = locked or day.off or day.locked_stops or given.withheld  # voids any proof
    kept = _FINDINGS if narrowed else _FINDINGS + _PROOF
    found = {name: value for name, value in findings(plan).items() if name in kept}
    if balance := plan.balance:
        rest = check(problem, Plan(problem, [*locked, *routes])).cost - plan.cost
        longest = max(balance.cheapest_longest, longest_shift(Plan(problem, locked)))
        cost = balance.cheapest_cost + rest
        found["balance"] = replace(balance, cheapest_cost=cost, cheapest_longest=longest)
    reasons = {**given.withheld, **{entry.id: entry.reason for entry in plan.unserved}}
    new = replace(day, routes=(*locked, *routes), reasons=reasons, found=found)
    return replace(new, locked_stops=day.locked_stops.intersection(new.vehicle_of))


def _locked(day: Day) -> list[Route]:
    return [route for route in day.routes if route.vehicle in day.locked_routes]


def _withheld(day: Day, problem: Problem, waiting: Mapping[str, object]) -> dict[str, str]:
    held = dict.fromkeys(day.locked_routes, "whose route is locked")
    held |= {route.vehicle: "which is taken out" for route in day.off}
    fixed = (s for s in problem.stops if s.id not in waiting or s.id in day.locked_stops)
    chosen = {stop.group: stop for stop in fixed if stop.group}
    why = dict.fromkeys(day.doubts, "its address is in doubt")
    for stop in (stop for stop in problem.stops if stop.id in waiting):
        if stop.vehicle in held and stop.id not in day.locked_stops:
            label = vehicle_label(problem, stop.vehicle)
            why[stop.id] = f"it must go with {label}, {held[stop.vehicle]}"
        elif stop.group in chosen and chosen[stop.group] is not stop:
            why[stop.id] = f"{chosen[stop.group].id} is served for its group, {stop.group}"

    def absent(id: str) -> bool:
        return id in why or id not in waiting

    while orphans := {
        stop.id: f"it shares a shipment with {title(day.stop(others[0]))}, which is locked or waits"
        for stop in problem.stops
        if not absent(stop.id)
        and (others := _needed_by(problem, stop))
        and all(map(absent, others))
    }:
        why |= orphans
    return why


def _needed_by(problem: Problem, stop: Stop) -> list[str]:
    """It cannot be served without one of these."""
    if stop.from_:
        return [stop.from_]
    return [other.id for other in problem.shipments[stop.id]] if problem.only_loads(stop) else []


def _less_its_loads(problem: Problem, depot: Depot, routes: Iterable[Route]) -> Depot:
    left = problem.limits(depot)
    for schedule in (schedule_of(problem, route) for route in routes):
        departures = [(v.node, v.on_board) for v in schedule.visits]
        for place, load in [(schedule.origin, schedule.on_board), *departures]:
            if place.id == depot.id:
                left = [max(limit - taken, 0.0) for limit, taken in zip(left, load, strict=True)]
    by_kind = dict(zip(problem.kinds, left, strict=True))
    capacities = {kind: by_kind.get(kind, limit) for kind, limit in depot.capacities.items()}
    return replace(depot, capacity=left[0], capacities=capacities)


def _numbered_within(fleet: Sequence[VehicleType], vehicles: Sequence[str]) -> dict[str, str]:
    """A fleet of two has no "van 3", so with van 1 held back, the search must call it otherwise."""
    sizes: dict[str, float] = defaultdict(float)
    for vehicle in fleet:
        sizes[vehicle.name] += float("inf") if vehicle.count is None else vehicle.count
    inner = {own: own for own in vehicles if split_name(own)[1] <= sizes[split_name(own)[0]]}
    for own in vehicles:
        if own not in inner:
            inner[own] = free_name(split_name(own)[0], set(inner.values()))
    return inner
