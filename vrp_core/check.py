"""The one evaluator: re-costs a plan and names each rule that it breaks."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from vrp_core.errors import counted, figure, listing
from vrp_core.plan import Plan, Route, schedule_of, type_of
from vrp_core.problem import Node, Problem, Stop, VehicleType
from vrp_core.schedule import Load, Schedule, exceeds

STATED_TOLERANCE = 1e-6  # relative; for totals that another program has written down


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


@dataclass(frozen=True)
class Report:
    """What a plan really costs and serves. It is true when the plan breaks no rule."""

    cost: float
    distance: float
    served_priority: float
    violations: tuple[Violation, ...]
    lost_prizes: float = 0.0  # a part of the cost

    @property
    def ok(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok


class _Shift(NamedTuple):
    route: Route
    vehicle: VehicleType
    schedule: Schedule

    def trips(self) -> Iterator[tuple[int, list[Stop]]]:
        for number, visits in groupby(self.schedule.visits, lambda visit: visit.trip):
            yield number, [visit.node for visit in visits if isinstance(visit.node, Stop)]

    def departures(self) -> Iterator[tuple[int, Node, Load]]:
        """Each place that the vehicle leaves, with the trip that it is then on and its load."""
        yield 1, self.schedule.origin, self.schedule.on_board
        for visit in self.schedule.visits:
            yield visit.trip + (visit.role == "reload"), visit.node, visit.on_board


def check(problem: Problem, plan: Plan) -> Report:
    """Evaluate `plan` against `problem`, which need not be the one that it was made for."""
    return check_with(problem, plan, schedule_of)


def check_with(problem: Problem, plan: Plan, drive: Callable[[Problem, Route], Schedule]) -> Report:
    """`drive` is `schedule_of`, or a memory of it for plans that differ in only a few routes."""
    violations = list(_unknown_stops(problem, plan))
    shifts = []
    for route in plan.routes:
        if fault := _unknown_base(problem, route):
            violations.append(fault)
        elif (vehicle := type_of(problem, route)) is None:
            message = f"{route.vehicle} is of no type at depot {route.depot}"
            violations.append(Violation("unknown vehicle", message))
        elif (schedule := drive(problem, route)).visits:
            shifts.append(_Shift(route, vehicle, schedule))

    delivered: dict[str, list[float]] = defaultdict(list)
    for shift in shifts:
        for rule in (_capacity, _vehicle_limits, _arcs_and_times, _fitness, _order_in_trips):
            violations += rule(problem, shift)
        for visit in shift.schedule.visits:
            delivered[visit.node.id].append(visit.amount)
    served = {
        stop.id: sum(delivered[stop.id]) / stop.demand if stop.demand else 1.0
        for stop in problem.stops
        if stop.id in delivered
    }
    violations += [*_shared_limits(problem, shifts), *_coverage(problem, plan, delivered, served)]

    lost_prizes = _lost_prizes(problem, served)
    cost = math.fsum([*(shift.schedule.cost for shift in shifts), lost_prizes])
    distance = math.fsum(shift.schedule.distance for shift in shifts)
    for name, stated, real in (("cost", plan.cost, cost), ("distance", plan.distance, distance)):
        if abs(stated - real) > STATED_TOLERANCE * real:
            message = f"the plan says {figure(stated)}, but its routes come to {figure(real)}"
            violations.append(Violation(f"stated {name}", message))
    priority = math.fsum(problem.worth(stop) * served.get(stop.id, 0.0) for stop in problem.stops)
    return Report(cost, distance, priority, tuple(violations), lost_prizes)


def _lost_prizes(problem: Problem, served: dict[str, float]) -> float:
    """A group is one order, whose largest prize could have been had."""
    alone = ([stop] for stop in problem.stops if stop.prize and not stop.group)
    lost = []
    for choices in (*alone, *problem.groups.values()):
        won = math.fsum((stop.prize or 0.0) * served.get(stop.id, 0.0) for stop in choices)
        lost.append(max(max(stop.prize or 0.0 for stop in choices) - won, 0.0))
    return math.fsum(lost)


def _unknown_stops(problem: Problem, plan: Plan) -> Iterator[Violation]:
    ids = [id for route in plan.routes for trip in route.trips for id in trip]
    for id in ids + [entry.id for entry in plan.unserved]:
        if not isinstance(problem.nodes[problem.index.get(id, 0)], Stop):
            yield Violation("unknown stop", f"{id} is not a stop of this problem")


def _unknown_base(problem: Problem, route: Route) -> Violation | None:
    for id in (route.depot, *(route.reloads or ())):
        if problem.index.get(id, math.inf) >= len(problem.depots):
            return Violation("unknown depot", f"{route.vehicle} leaves {id}")
    if route.reloads and len(route.reloads) != len(route.trips) - 1:
        counts = f"{counted(len(route.trips), 'trip')} and {counted(len(route.reloads), 'reload')}"
        return Violation("reload", f"{route.vehicle} has {counts}")
    return None


def _capacity(problem: Problem, shift: _Shift) -> Iterator[Violation]:
    limits = problem.limits(shift.vehicle)
    for trip, departures in groupby(shift.departures(), lambda departure: departure[0]):
        loads = [(place, load) for _, place, load in departures]
        for number, (kind, limit) in enumerate(zip(problem.kinds, limits, strict=True)):
            place, load = max(loads, key=lambda pair: pair[1][number])
            if exceeds(load[number], limit):
                carries = f"{shift.route.vehicle} carries {_amount(load[number], kind)}"
                where = f"on trip {trip}" + f" after {place.id}" * isinstance(place, Stop)
                yield Violation("capacity", f"{carries} {where}, over {figure(limit)}")


def _amount(value: float, kind: str) -> str:
    return f"{figure(value)} {kind}".rstrip()


def _vehicle_limits(problem: Problem, shift: _Shift) -> Iterator[Violation]:
    name, vehicle, schedule = shift.route.vehicle, shift.vehicle, shift.schedule
    if (trips := len(schedule.loads)) > vehicle.max_trips:
        yield Violation("max trips", f"{name} makes {trips} trips, over {vehicle.max_trips}")
    stops = sum(isinstance(visit.node, Stop) for visit in schedule.visits)
    if vehicle.max_stops is not None and stops > vehicle.max_stops:
        yield Violation("max stops", f"{name} makes {stops} stops, over {vehicle.max_stops}")
    if exceeds(schedule.duration, vehicle.max_duration, schedule.end):
        took = _just_over(schedule.duration, vehicle.max_duration)
        yield Violation("max duration", f"{name} works for {took}")
    if schedule.distance < math.inf and exceeds(schedule.distance, vehicle.max_distance):
        drove = _just_over(schedule.distance, vehicle.max_distance)
        yield Violation("max distance", f"{name} drives {drove}")
    for visit in schedule.visits:
        if visit.role == "reload" and visit.node.id not in (shift.route.depot, *vehicle.reload_at):
            yield Violation("reload", f"{name} reloads at {visit.node.id}, where it may not")


def _just_over(value: float, limit: float) -> str:
    """To two decimals, unless that would hide the excess."""
    return f"{figure(round(value, 2) if round(value, 2) > limit else value)}, over {figure(limit)}"


def _arcs_and_times(problem: Problem, shift: _Shift) -> Iterator[Violation]:
    name, vehicle, schedule = shift.route.vehicle, shift.vehicle, shift.schedule

    def too_late(time: float, limit: float, what: str) -> str:
        if not exceeds(time, limit, schedule.end):
            return ""
        told, closes = problem.told(time), problem.told(limit)
        return f"{told}{f' ({time - limit:.2g} late)' * (told == closes)}, after {what} {closes}"

    here = schedule.origin.id
    for visit in schedule.visits:
        if visit.leg == math.inf:
            yield Violation("forbidden arc", f"{name} drives from {here} to {visit.node.id}")
        here = visit.node.id
        if times := too_late(visit.arrival, visit.closes, "it closes at"):
            yield Violation("time window", f"{name} reaches {here} at {times}")
    if times := too_late(schedule.end, vehicle.closes, "its hours end at"):
        yield Violation("vehicle hours", f"{name} finishes at {times}")
    rest, latest = schedule.rest, vehicle.break_closes
    if rest and latest is not None and (times := too_late(rest.start, latest, "it is due by")):
        yield Violation("break", f"{name} starts its break at {times}")


def _fitness(problem: Problem, shift: _Shift) -> Iterator[Violation]:
    name, vehicle = shift.route.vehicle, shift.vehicle
    for stop in (stop for _, stops in shift.trips() for stop in stops):
        if lacking := [skill for skill in stop.skills if skill not in vehicle.skills]:
            yield Violation("skills", f"{name} serves {stop.id} without {listing(lacking)}")
        if not _meets_pin(problem, stop, name, vehicle):
            yield Violation("pin", f"{name} serves {stop.id}, which is for {stop.vehicle}")


def _meets_pin(problem: Problem, stop: Stop, name: str, vehicle: VehicleType) -> bool:
    if stop.vehicle in (None, vehicle.name):
        return True
    return stop.vehicle == name and all(other.name != name for other in problem.fleet)


def _order_in_trips(problem: Problem, shift: _Shift) -> Iterator[Violation]:
    for number, stops in shift.trips():
        trip, seen = f"trip {number} of {shift.route.vehicle}", set()
        collected_at = None
        for stop in stops:
            if stop.from_ and stop.from_ not in seen:
                message = f"{trip} serves {stop.id} without first loading at {stop.from_}"
                yield Violation("shipment", message)
            seen.add(stop.id)
            if problem.backhauls and collected_at and stop.supplied_by_depot:
                message = f"{trip} delivers to {stop.id} after the pickup at {collected_at}"
                yield Violation("backhaul", message)
            collected_at = stop.id if stop.has_pickup else collected_at
        if problem.backhauls and collected_at and not any(s.supplied_by_depot for s in stops):
            yield Violation("backhaul", f"{trip} has pickups and no delivery")
        sources = {stop.from_ for stop in stops}
        for stop in stops:
            if stop.id not in sources and problem.only_loads(stop):
                message = f"{trip} calls at {stop.id}, and delivers nothing from there"
                yield Violation("shipment", message)


def _shared_limits(problem: Problem, shifts: Sequence[_Shift]) -> Iterator[Violation]:
    for (name, depot_id), n in Counter((s.route.vehicle, s.route.depot) for s in shifts).items():
        if n > 1:
            yield Violation("repeated vehicle", f"{name} has {n} routes from depot {depot_id}")
    for vehicle, used in Counter(shift.vehicle for shift in shifts).items():
        if vehicle.count is not None and used > vehicle.count:
            at = f" at depot {vehicle.depot}" if vehicle.depot else ""
            uses = f"{counted(used, 'vehicle')} of type '{vehicle.name}'{at}"
            yield Violation("vehicle count", f"the plan uses {uses}, over {vehicle.count}")
    taken: dict[str, list[Load]] = defaultdict(list)
    for _, place, load in (departure for shift in shifts for departure in shift.departures()):
        taken[place.id].append(load)
    for depot in problem.depots:
        totals = map(math.fsum, zip(*taken[depot.id], strict=True))
        for total, kind, limit in zip(totals, problem.kinds, problem.limits(depot), strict=False):
            if exceeds(total, limit):
                message = f"{_amount(total, kind)} leaves depot {depot.id}, over {figure(limit)}"
                yield Violation("depot capacity", message)


def _coverage(
    problem: Problem, plan: Plan, delivered: dict[str, list[float]], served: dict[str, float]
) -> Iterator[Violation]:
    chosen = {name: [s.id for s in of if s.id in served] for name, of in problem.groups.items()}
    for group, ids in chosen.items():
        if len(ids) > 1:
            yield Violation("group", f"{listing(ids)} are all served, and {group} needs only one")
    left_out = {entry.id: entry.amount for entry in plan.unserved}
    for stop in problem.stops:
        parts = list(delivered.get(stop.id, []))
        if stop.id in left_out:
            missing = left_out[stop.id]
            parts.append(stop.demand if missing is None else missing)
        if not parts:
            if problem.worth(stop) and not chosen.get(stop.group or ""):
                yield Violation("missing stop", f"{stop.id} is on no route, nor listed as unserved")
        elif len(parts) > 1 and not _may_be_split(problem, stop):
            yield Violation("repeated stop", f"{stop.id} appears {len(parts)} times")
        elif min(parts) < 0 or not math.isclose(sum(parts), stop.demand, rel_tol=1e-9):
            amounts = " + ".join(figure(part) for part in parts)
            yield Violation("amount", f"{stop.id} ordered {figure(stop.demand)}, not {amounts}")


def _may_be_split(problem: Problem, stop: Stop) -> bool:
    """A plain order, too large for every vehicle that may serve it."""
    sizes = [vehicle.capacity for vehicle in problem.types_for(stop) if vehicle.count != 0]
    return problem.split and problem.divisible(stop) and stop.demand > max(sizes, default=0.0)
