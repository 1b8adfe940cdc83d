"""The day's vehicles one by one: those on the road, those taken out, and the idle ones."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import count

from vrp_core.errors import InputError
from vrp_core.plan import Route, type_of
from vrp_core.planner.day.state import Day, calls_of, stops_on, with_calls
from vrp_core.problem import Problem
from vrp_core.views.marks import vehicle_label

MOST_IDLE = 5  # that are shown of a type at a depot


def roster(day: Day) -> list[Route]:
    """In the fleet's order. A vehicle with nothing to do has a route with no trips."""
    problem = day.problem
    known = [*day.routes, *(Route(route.vehicle, route.depot, ()) for route in day.off)]
    used, taken = Counter(type_of(problem, r) for r in known), {r.vehicle for r in known}
    for vehicle in problem.fleet:
        depots = [depot.id for depot in problem.depots if vehicle.depot in (None, depot.id)]
        spare = 1 if vehicle.count is None else min(vehicle.count - used[vehicle], MOST_IDLE)
        for depot in depots * spare if len(depots) == 1 else depots * (spare > 0):
            known.append(Route(name := free_name(vehicle.name, taken), depot, ()))
            taken.add(name)
    order = {name: at for at, name in enumerate(dict.fromkeys(v.name for v in problem.fleet))}
    return sorted(known, key=lambda r: (order[split_name(r.vehicle)[0]], split_name(r.vehicle)[1]))


def route_of(day: Day, vehicle: str) -> Route:
    for route in roster(day):
        if route.vehicle == vehicle:
            return route
    raise InputError(f"{vehicle} is no longer in this day")


def marks_of(day: Day) -> dict[str, int]:
    """A number for each vehicle, which stays while the fleet does, whoever is on the road."""
    firsts, total = dict[str, int](), 0
    for vehicle in day.problem.fleet:
        firsts.setdefault(vehicle.name, total)
        total += vehicle.count or 0
    marks: dict[str, int] = {}
    taken: set[int] = set()
    for route in roster(day):
        name, number = split_name(route.vehicle)
        mark = firsts[name] + number - 1
        while mark in taken:
            mark += 1
        taken.add(marks.setdefault(route.vehicle, mark))
    return marks


def split_name(vehicle: str) -> tuple[str, int]:
    """Its type's name and its number, which is 0 if it has none."""
    name, _, number = vehicle.rpartition(" ")
    return (name, int(number)) if number.isdecimal() and len(number) < 9 else (vehicle, 0)


def free_name(type_name: str, taken: Collection[str]) -> str:
    return next(name for n in count(1) if (name := f"{type_name} {n}") not in taken)


def fitted(problem: Problem, routes: Iterable[Route]) -> tuple[Route, ...]:
    """Routes from elsewhere, less what this problem lacks, and each under a name of its own."""
    stops, depots = {stop.id for stop in problem.stops}, {depot.id for depot in problem.depots}
    routes, kept = list(routes), dict[str, Route]()
    for route in routes:
        if route.depot not in depots or not (vehicle := type_of(problem, route)):
            continue
        name, number = split_name(route.vehicle)
        if route.vehicle in kept or name != vehicle.name or not number:
            taken = {*kept, *(other.vehicle for other in routes)}
            route = replace(route, vehicle=free_name(vehicle.name, taken))
        calls = [
            call._replace(id=route.depot) if call.reload and call.id not in depots else call
            for call in calls_of(problem, route)
            if call.reload or call.id in stops
        ]
        kept[route.vehicle] = with_calls(problem, route, calls)
    return tuple(kept.values())


def take_out(day: Day, vehicle: str) -> Day:
    """Its stops wait for the next plan, whatever locks they had."""
    route, label = route_of(day, vehicle), vehicle_label(day.problem, vehicle)
    if day.is_off(vehicle):
        raise InputError(f"{label} is already taken out")
    return replace(
        day,
        routes=tuple(other for other in day.routes if other.vehicle != vehicle),
        off=(*day.off, route),
        locked_routes=day.locked_routes - {vehicle},
        locked_stops=day.locked_stops - set(stops_on(route)),
        reasons={**day.reasons, **dict.fromkeys(stops_on(route), f"{label} is taken out")},
        found={},
    )


def bring_back(day: Day, vehicle: str) -> Day:
    """With those of its stops that no other vehicle has taken over."""
    routes, problem = list(day.routes), day.problem
    for had in (route for route in day.off if route.vehicle == vehicle):
        busy = {*day.vehicle_of, *day.doubts}
        calls = (call for call in calls_of(problem, had) if call.id not in busy)
        routes.append(with_calls(problem, had, calls))
    off = tuple(route for route in day.off if route.vehicle != vehicle)
    return replace(day, routes=tuple(r for r in routes if r.trips), off=off, found={})
