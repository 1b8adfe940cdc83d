"""Giving stops to another vehicle or turn. The evaluator prices each move; none is forbidden."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from vrp_core.check import Violation, check
from vrp_core.errors import InputError
from vrp_core.plan import Plan, Route, type_of
from vrp_core.planner.day.roster import route_of
from vrp_core.planner.day.state import (
    Call,
    Day,
    calls_of,
    linked,
    stops_on,
    title,
    undelivered,
    with_calls,
    with_stops,
)
from vrp_core.problem import Problem
from vrp_core.solvers.distances import distances_between
from vrp_core.views.marks import vehicle_label

TRIAL_VISITS = 1_500  # the evaluator drives about so many in search of the best turn
FINALISTS = 3
_OF_THE_WHOLE_PLAN = "missing stop", "amount"


class Move(NamedTuple):
    ids: Sequence[str]
    vehicle: str | None  # None takes them off the routes
    before: int | None = None  # among the vehicle's calls as they are; None is the best turn
    source: tuple[str, int] | None = None  # the vehicle and call of one part of a split order


class Price(NamedTuple):
    extra_cost: float
    broken: list[Violation]  # on the routes that change


def moved(day: Day, problem: Problem, move: Move) -> Day:
    """`problem` is the day's, with its road distances. A shipment changes vehicle as a whole."""
    target = None if move.vehicle is None else route_of(day, move.vehicle)
    asked = {day.stop(id).id for id in move.ids}
    arriving = [id for id in asked if day.vehicle_of.get(id) != move.vehicle]
    lifted, rest = _lift(day, problem, asked | linked(problem, arriving), move.source)
    _refuse_if_held(day, [*rest, *([target.vehicle] if target else [])], lifted if target else [])

    routes = {route.vehicle: route for route in day.routes}
    for vehicle, calls in rest.items():
        routes[vehicle] = with_calls(problem, routes[vehicle], filter(None, calls))
    reasons = {id: why for id, why in day.reasons.items() if id not in asked}
    if target:
        calls = rest.get(target.vehicle) or [*calls_of(problem, target)]
        if move.before is None:
            placed = _at_best_turns(problem, target, list(filter(None, calls)), lifted)
        else:
            placed = list(filter(None, [*calls[: move.before], *lifted, *calls[move.before :]]))
        routes[target.vehicle] = with_calls(problem, target, placed)
    else:
        reasons |= {call.id: "taken off its route by hand" for call in lifted}
    kept = tuple(route for route in routes.values() if route.trips)
    served = {id for route in kept for id in stops_on(route)}
    locked = day.locked_stops & served
    return replace(day, routes=kept, reasons=reasons, locked_stops=locked, found={})


def price(before: Day, after: Day, problem: Problem) -> Price:
    """From the routes that differ alone, so that it can follow the pointer."""
    old, new = (
        [route for route in one.routes if route not in other.routes]
        for one, other in ((before, after), (after, before))
    )
    small = _around(problem, [id for route in (*old, *new) for id in stops_on(route)])
    was, now = _judge(small, old), _judge(small, new)
    return Price(now[1] - was[1], now[0])


def _lift(
    day: Day, problem: Problem, ids: set[str], source: tuple[str, int] | None
) -> tuple[list[Call], dict[str, list[Call | None]]]:
    """The calls that move, and the routes that they leave, with a gap where each was."""
    lifted: list[Call] = []
    rest: dict[str, list[Call | None]] = {}
    waiting = {id: part for id, part in undelivered(problem, day.routes).items() if id in ids}
    for route in (route for route in day.routes if not ids.isdisjoint(stops_on(route))):
        calls = calls_of(problem, route)
        for at, call in enumerate(calls):
            meant = (route.vehicle, at) == source if source else call.id not in waiting
            if call.id in ids and (call.part is None or meant):
                lifted.append(call)
                rest.setdefault(route.vehicle, [*calls])[at] = None
    lifted += [Call(id, part) for id, part in waiting.items() if part is None or not source]

    def depth(id: str | None) -> int:
        return 0 if id is None else 1 + depth(day.stop(id).from_)

    return sorted(lifted, key=lambda call: depth(call.id)), rest


def _refuse_if_held(day: Day, vehicles: Sequence[str], arriving: Sequence[Call]) -> None:
    for vehicle in vehicles:
        label = vehicle_label(day.problem, vehicle)
        if vehicle in day.locked_routes:
            raise InputError(f"the route of {label} is locked; unlock it first")
        if day.is_off(vehicle):
            raise InputError(f"{label} is taken out; bring it back first")
    for call in (call for call in arriving if call.id in day.doubts):
        raise InputError(f"the address of {title(day.stop(call.id))} is in doubt; settle it first")


def _at_best_turns(
    problem: Problem, route: Route, calls: list[Call], arriving: Sequence[Call]
) -> list[Call]:
    """One by one, where the fewest rules break, and then where it costs least."""
    small = _around(problem, [call.id for call in (*calls, *arriving) if not call.reload])
    trials = max(TRIAL_VISITS // ((len(calls) + len(arriving)) * len(arriving) or 1), 1)

    # Placing a break takes the evaluator a drive for each leg, so the turns are sifted without.
    restless = [replace(v, break_=0.0, break_opens=None, break_closes=None) for v in small.fleet]
    rough = replace(small, fleet=restless)

    def standing(own: Problem, option: list[Call]) -> tuple[int, float]:
        broken, cost = _judge(own, [with_calls(own, route, option)])
        return len(broken), cost

    for call in arriving:
        options = sorted(_options(small, route, calls, call, trials), key=partial(standing, rough))
        calls = min(options[: min(FINALISTS, trials)], key=partial(standing, small))
    return calls


def _options(
    problem: Problem, route: Route, calls: list[Call], call: Call, most: int
) -> Iterator[list[Call]]:
    """The turns with the shortest detour, and a trip of its own."""
    home, here = problem.index[route.depot], problem.index[call.id]
    way = [home, *(problem.index[other.id] for other in calls), home]
    via = distances_between(problem, way[:-1], here) + distances_between(problem, here, way[1:])
    direct = distances_between(problem, way[:-1], way[1:])
    detours = [a - b if a < math.inf else a for a, b in zip(via, direct, strict=True)]
    for at in sorted(range(len(calls) + 1), key=detours.__getitem__)[:most]:
        yield [*calls[:at], call, *calls[at:]]
    vehicle = type_of(problem, route)
    if calls and vehicle and sum(other.reload for other in calls) + 1 < vehicle.max_trips:
        reload = Call(route.depot, reload=True)
        yield [*calls, reload, call]
        yield [call, reload, *calls]


def _around(problem: Problem, ids: Sequence[str]) -> Problem:
    """With no more stops than it takes to judge those."""
    numbers = sorted(problem.index[id] - len(problem.depots) for id in linked(problem, ids))
    return with_stops(problem, [problem.stops[number] for number in numbers])


def _judge(problem: Problem, routes: Sequence[Route]) -> tuple[list[Violation], float]:
    report = check(problem, Plan(problem, routes))
    return [v for v in report.violations if v.rule not in _OF_THE_WHOLE_PLAN], report.cost
