"""A problem as the proof sees it: for each base, what an arc costs and what it uses up.

For the features in `MODELLED` this is the problem itself. With any other it is a relaxation: each
trip of a real plan is a route here, and together they cost no more than the plan.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from vrp_core.problem import HOUR, Problem
from vrp_core.schedule import LIMIT_TOLERANCE
from vrp_core.solvers.distances import distance_matrix, duration_matrix
from vrp_core.solvers.draft import Base, Tour, bases, stop_nodes
from vrp_core.solvers.exact.routes import LEFT_OUT, Routes
from vrp_core.solvers.exact.rows import AT_MOST, Row, Visits
from vrp_core.solvers.features import Feature
from vrp_core.solvers.kernel.compiled import Array

MODELLED = frozenset({
    Feature.NO_COORDINATES, Feature.DEPOTS, Feature.DEPOT_CAPACITY, Feature.MIXED_FLEET,
    Feature.ROAMING, Feature.OPEN_ROUTES, Feature.FORBIDDEN_ARCS, Feature.MAX_STOPS,
    Feature.WINDOWS, Feature.SKILLS, Feature.OWN_TRAVEL,
})  # fmt: skip
SLACK = 2 * LIMIT_TOLERANCE  # a bound must cover every route that the evaluator would pass


class Resources(NamedTuple):
    """Load, time and stops alike: each grows along a route, and must stay in a vertex's window.

    The last axis says which. Labels are made in the order of the first.
    """

    use: Array  # by tail and head
    earliest: Array
    latest: Array
    horizon: Array
    clock: int  # which of them is time, or -1

    def mirrored(self) -> "Resources":
        """For driving a route backwards."""
        use = np.ascontiguousarray(self.use.transpose(1, 0, 2))
        early, late = self.horizon - self.latest, self.horizon - self.earliest
        return Resources(use, early, late, self.horizon, self.clock)


class _Resource(NamedTuple):
    use: Array
    earliest: Array
    latest: Array
    horizon: float


@dataclass(frozen=True)
class Network:
    cost: Array  # by base, tail and head; infinite where there is no arc. The last base is LEFT_OUT
    step: float  # every plan costs a multiple of it, if it is not zero
    resources: Sequence[Resources]
    rows: Sequence[Row]
    sizes: Array  # the least share of a vehicle that each vertex takes: by load, and by stops
    most_routes: int

    @property
    def vertices(self) -> int:
        return int(self.cost.shape[1])

    def cost_of(self, routes: Routes) -> Array:
        return np.asarray(routes.along(self.cost).sum(axis=1))

    @cached_property
    def omissions(self) -> Routes:
        optional = np.flatnonzero(np.isfinite(self.cost[LEFT_OUT, 0, 1:])) + 1
        return Routes.of((LEFT_OUT, [stop]) for stop in optional.tolist())


def build_network(problem: Problem, lost: float) -> Network:
    """Of the plans that leave out no more priority than `lost`."""
    available, (loads, kind, stocked) = bases(problem), _tightest_load(problem)
    cost = np.full((len(available) + 1, len(loads), len(loads)), np.inf)
    resources, amounts = [], []
    for own, base in zip(cost, available, strict=False):
        vehicle = base.vehicle
        length, time = _travel(problem, base)
        resources.append(_resources(problem, base, loads, problem.limits(vehicle)[kind], time))
        usable = _usable(problem, base, resources[-1]) & np.isfinite(length)
        wages = vehicle.cost_per_hour * time[usable] / HOUR
        own[usable] = vehicle.cost_per_distance * length[usable] + wages
        fixed = vehicle.fixed_cost / vehicle.max_trips
        amounts += [own[usable], [fixed]]
        own[0] += fixed / 2
        own[:, 0] += fixed / 2

    worth = _worth(problem)
    prizes = np.array([0.0, *(0.0 if s.group else s.prize or 0.0 for s in problem.stops)])
    optional = worth <= lost * (1 + SLACK)
    cost[LEFT_OUT, 0, optional], cost[LEFT_OUT, optional, 0] = prizes[optional], 0.0
    cost[:, 0, 0] = 0.0
    rows = list(_shared_limits(problem, loads, kind if stocked else None))
    if lost:
        weights = np.zeros(cost.shape[:2])
        weights[LEFT_OUT, optional] = worth[optional] / lost
        rows.append(Visits(AT_MOST, 1.0, False, weights))

    vehicles, stops = [base.vehicle for base in available], len(problem.stops)
    capacity = max(problem.limits(vehicle)[kind] for vehicle in vehicles) or math.inf
    most_stops = max(vehicle.max_stops or stops for vehicle in vehicles)
    sizes = np.minimum([loads / capacity, (np.arange(stops + 1) > 0) / most_stops], 1.0)
    most_routes = min(sum((v.count or stops) * v.max_trips for v in set(vehicles)), stops)
    step = common_step(np.concatenate([*amounts, prizes]))
    return Network(cost, step, resources, rows, sizes, most_routes)


def by_priority(problem: Problem, network: Network) -> Network:
    """The same routes, where all that costs is the priority that is left out."""
    cost, worth = np.where(np.isfinite(network.cost), 0.0, np.inf), _worth(problem)
    cost[LEFT_OUT, 0] += worth
    return replace(network, cost=cost, step=common_step(worth))


def common_step(amounts: Array) -> float:
    """The greatest decimal of which all are multiples, or zero."""
    for scale in 10.0 ** np.arange(7):
        whole = np.rint(amounts * scale)
        if whole.max() < 2**53 and np.allclose(amounts * scale, whole, rtol=1e-14, atol=0):
            return float(np.gcd.reduce(whole.astype(np.int64)) / scale)
    return 0.0


def to_routes(problem: Problem, tours: Sequence[Tour]) -> Routes:
    available, before = bases(problem), len(problem.depots) - 1
    trips = [
        (available.index(tour.base), [node - before for node in trip])
        for tour in tours
        for trip in tour.trips
    ]
    absent = set(range(1, len(problem.stops) + 1)).difference(*(trip for _, trip in trips))
    return Routes.of([*trips, *((LEFT_OUT, [stop]) for stop in sorted(absent))])


def to_tours(problem: Problem, routes: Routes) -> list[Tour]:
    available, before = bases(problem), len(problem.depots) - 1
    driven = (route for route in routes.listed() if route[0] != LEFT_OUT)
    return [Tour(available[base], [[stop + before for stop in stops]]) for base, stops in driven]


def lost_priority(problem: Problem, routes: Routes) -> float:
    return math.fsum(_worth(problem)[routes.path[routes.base == LEFT_OUT, 1]])


def _worth(problem: Problem) -> Array:
    return np.array([0.0, *map(problem.worth, problem.stops)])


def _tightest_load(problem: Problem) -> tuple[Array, int, bool]:
    """The amounts that need the most vehicles, their kind, and whether they leave a depot."""
    nothing = [0.0] * len(problem.kinds)
    brought = np.array(
        [nothing, *(nothing if s.from_ else problem.brought(s) for s in problem.stops)]
    )
    collected = np.array([nothing, *map(problem.collected, problem.stops)])
    largest = np.max([problem.limits(base.vehicle) for base in bases(problem)], axis=0)
    choices = [
        (amounts[:, kind].astype(float), kind, amounts is brought)
        for amounts in (brought, collected)
        for kind in range(len(nothing))
    ]
    return max(choices, key=lambda choice: choice[0].sum() / (largest[choice[1]] or math.inf))


def _travel(problem: Problem, base: Base) -> tuple[Array, Array]:
    """Lengths, and times from one start of service to the next.

    Where a trip can start or end at several places, vertex 0 is whichever is nearest.
    """
    vehicle, stops = base.vehicle, list(stop_nodes(problem))
    depots = [base.depot, *(problem.index[id] for id in vehicle.reload_at)]
    starts, ends = (
        [*depots, *([problem.index[id]] if id else [])] for id in (vehicle.start, vehicle.end)
    )

    def between_vertices(whole: Array) -> Array:
        part = np.zeros((len(stops) + 1, len(stops) + 1))
        part[1:, 1:] = whole[np.ix_(stops, stops)]
        part[0, 1:] = whole[np.ix_(starts, stops)].min(axis=0)
        if vehicle.returns or vehicle.end:
            part[1:, 0] = whole[np.ix_(stops, ends)].min(axis=1)
        return part

    lengths = distance_matrix(problem, vehicle=vehicle)
    times = between_vertices(duration_matrix(problem, lengths, vehicle)) / vehicle.speed_factor
    times[1:] += problem.services[stops, None]
    return between_vertices(lengths), np.where(np.isfinite(times), times, 0.0)


def _resources(problem: Problem, base: Base, loads: Array, room: float, time: Array) -> Resources:
    stops, found = len(problem.stops), []
    fitting = int((np.cumsum(np.sort(loads[1:])) <= room * (1 + SLACK)).sum())
    most_stops = min(base.vehicle.max_stops or stops, fitting)
    if math.fsum(loads) > room:
        found.append(_summed(loads, room))
    clock, hours_are_known = _clock(problem, base, time, most_stops)
    if clock:
        found.insert(0 if hours_are_known else len(found), clock)
    # A relaxed route may go round in circles, unless something is used up on every arc.
    among_stops = ~np.eye(stops, dtype=bool)
    ends = any((r.use[1:, 1:][among_stops] * 20 * stops > r.horizon).all() for r in found)
    if most_stops < fitting or not ends:
        found.append(_summed(np.sign(np.arange(stops + 1.0)), most_stops))
    if not hours_are_known and len(found) > 1 and found[0] is clock:
        found.reverse()
    use, earliest, latest, horizon = (np.stack(part, axis=-1) for part in zip(*found, strict=True))
    which = next((number for number, each in enumerate(found) if each is clock), -1)
    return Resources(use, earliest, latest, horizon.astype(float), which)


def _summed(amounts: Array, most: float) -> _Resource:
    """Half is used on the way in and half on the way out, so it is the same backwards."""
    return _Resource(np.add.outer(amounts, amounts) / 2, amounts / 2, most - amounts / 2, most)


def _clock(
    problem: Problem, base: Base, time: Array, most_stops: int
) -> tuple[_Resource | None, bool]:
    """Time, if anything closes; and whether the day has an end of its own."""
    vehicle, depot = base.vehicle, problem.depots[base.depot]
    at_home = not (vehicle.start or vehicle.end or vehicle.reload_at)
    leaves = max(vehicle.opens, depot.opens if at_home else 0.0)
    back = min(vehicle.closes, depot.closes if at_home and vehicle.returns else math.inf)
    opens = np.array([leaves, *(max(stop.windows[0][0], leaves) for stop in problem.stops)])
    closes = np.array([back, *(stop.windows[-1][1] for stop in problem.stops)])
    if closes.min() == math.inf:
        return None, False
    back = min(back, (closes + time[:, 0])[1:].max())
    end = min(back, opens.max() + np.sort(time.max(axis=1))[-most_stops - 1 :].sum())
    # Times count from zero and not from `leaves`, since the evaluator's tolerance does.
    return _Resource(time, opens, np.minimum(closes, end), end), back < math.inf


def _usable(problem: Problem, base: Base, resources: Resources) -> Array:
    use, earliest, latest, horizon, _ = resources
    latest = latest + SLACK * horizon
    able = np.array([True, *(base.vehicle in problem.types_for(stop) for stop in problem.stops)])
    able &= (earliest <= latest).all(axis=1)
    in_time = (earliest[:, None] + use <= latest).all(axis=2)
    return np.asarray(in_time & np.outer(able, able) & ~np.eye(len(able), dtype=bool))


def _shared_limits(problem: Problem, loads: Array, kind: int | None) -> Iterator[Row]:
    available = bases(problem)
    for vehicle in problem.fleet:
        if vehicle.count:
            weights = np.zeros((len(available) + 1, len(loads)))
            weights[:-1, 0] = [base.vehicle == vehicle for base in available]
            yield Visits(AT_MOST, vehicle.count * vehicle.max_trips, False, weights)
    if kind is None or any(base.vehicle.reload_at for base in available):
        return
    for number, depot in enumerate(problem.depots):
        if (stock := problem.limits(depot)[kind]) < math.fsum(loads):
            own = [*(base.depot == number for base in available), False]
            yield Visits(AT_MOST, stock / loads.max(), False, np.outer(own, loads / loads.max()))
