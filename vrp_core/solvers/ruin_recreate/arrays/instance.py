"""A problem as the arrays that the kernels read."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vrp_core.problem import Depot, Problem, Stop
from vrp_core.solvers.draft import Base, bases, room, stock, stop_nodes, tariff
from vrp_core.solvers.features import RICH, Feature
from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.ruin_recreate.arrays.neighbours import nearest_stops, sort_by_time_too
from vrp_core.solvers.ruin_recreate.arrays.space import Space, build_space, lengths
from vrp_core.solvers.ruin_recreate.arrays.travel import Travel, travel_times

# That a recreate starts by calling out a random vehicle: one stop alone never pays for a large
# one, for one from another depot, or for one that spares others a wait, where several stops would.
NEW_VEHICLE_CHANCE = {Feature.MIXED_FLEET: 0.15, Feature.WINDOWS: 0.05, Feature.DEPOTS: 0.03}
BOLD_CHANCE = 0.1
FEW_STOPS = 20
ON_THE_CLOCK = {Feature.SHIFT, Feature.WINDOWS, Feature.TRIPS, Feature.FORBIDDEN_ARCS}

NODE = np.dtype(
    [(name, "f8") for name in ("demand", "priority", "service", "opens", "closes")]
    + [(name, "f8") for name in ("remoteness", "small_detour", "least_alone")]
)
# A vehicle type at one depot. The bases of one type share a `pool` of `supply` vehicles.
BASE = np.dtype(
    [(name, "i8") for name in ("depot", "end", "pool", "supply", "max_trips", "max_stops")]
    + [(name, "f8") for name in ("capacity", "fixed_cost", "rate", "max_duration", "reload")]
)


class Instance(NamedTuple):
    """The depots, the stops, and one more node, where a route that does not return ends."""

    space: Space
    node: Array
    neighbours: Array  # of each stop, itself first
    centres: Array  # the stops, in the order in which ruins visit them
    base: Array
    depot_capacity: Array
    depots: int
    stops: int
    mixed: bool  # whether a depot has several vehicle types
    stocked: bool  # whether a depot can run out
    rationed: bool  # whether that, or the vehicles, can
    bold_chance: float  # that an iteration breaks limits on its way
    new_vehicle_chance: float


def on_the_clock(used: set[Feature]) -> bool:
    return bool(used & {*ON_THE_CLOCK, Feature.MAX_DISTANCE})


def needs_rich_kernel(used: set[Feature]) -> bool:
    """Where nothing else is on the clock, the timed kernel takes a longest distance for a shift."""
    return bool(used & RICH - (set() if used & ON_THE_CLOCK else {Feature.MAX_DISTANCE}))


def build_instance(problem: Problem, used: set[Feature]) -> tuple[Instance, Travel]:
    """`used` are the problem's features."""
    if Feature.MAX_DISTANCE in used:
        problem = _with_distance_as_time(problem)
    depots = len(problem.depots)
    space, node, base = build_space(problem), _nodes(problem), _bases(problem)
    travel = travel_times(problem, space, node, base) if on_the_clock(used) else None
    neighbours, centres = nearest_stops(space, stop_nodes(problem))
    if Feature.WINDOWS in used:
        sort_by_time_too(neighbours[depots:-1], space, node, problem.time_per_distance)

    nodes = np.arange(len(node))[:, None]
    out, back = lengths(space, base["depot"], nodes), lengths(space, nodes, base["end"])
    nearby = lengths(space, nodes, neighbours[:, :9])
    node["remoteness"] = out.min(axis=1)
    node["least_alone"] = (base["fixed_cost"] + base["rate"] * (out + back)).min(axis=1)
    # A slot cheaper than the way to a stop's nearest few is hard to better.
    node["small_detour"] = nearby.mean(axis=1, dtype=np.float64) * base["rate"].mean()
    stocked = Feature.DEPOT_CAPACITY in used
    instance = Instance(
        space=space,
        node=node,
        neighbours=neighbours,
        centres=centres,
        base=base,
        depot_capacity=np.array([stock(problem, depot) for depot in range(depots)]),
        depots=depots,
        stops=len(problem.stops),
        mixed=Feature.MIXED_FLEET in used,
        stocked=stocked,
        rationed=stocked or bool(any(base["supply"] < len(problem.stops))),
        bold_chance=_bold_chance(problem, used, timed=travel is not None),
        new_vehicle_chance=max((NEW_VEHICLE_CHANCE.get(f, 0.0) for f in used), default=0.0),
    )
    return instance, travel


def _with_distance_as_time(problem: Problem) -> Problem:
    return replace(
        problem,
        stops=[
            replace(s, service=0, opens=0) if s.service or s.opens else s for s in problem.stops
        ],
        fleet=[replace(vehicle, max_duration=vehicle.max_distance) for vehicle in problem.fleet],
        durations=None,
        speed=60 if problem.geographic else 1,
    )


def _bold_chance(problem: Problem, used: set[Feature], timed: bool) -> float:
    """Boldness pays where there is little choice, and adding a stop may make a route quicker."""
    stops = len(problem.stops)
    if stops <= FEW_STOPS or Feature.FORBIDDEN_ARCS in used:
        return BOLD_CHANCE
    metric = not problem.measured and (problem.rounding == "none" or not timed)
    return 0.0 if metric else BOLD_CHANCE * (FEW_STOPS / stops) ** 2


def _nodes(problem: Problem) -> Array:
    node = np.zeros(len(problem.nodes) + 1, NODE)
    for name in ("demand", "priority", "service"):
        node[name][len(problem.depots) : -1] = [getattr(stop, name) for stop in problem.stops]
    places: list[Depot | Stop] = [*problem.depots, *problem.stops]
    node["opens"][:-1] = [place.opens for place in places]
    node["closes"] = [*(place.closes for place in places), math.inf]
    return node


def _bases(problem: Problem) -> Array:
    stops = len(problem.stops)
    lightest_first = np.cumsum(np.sort(problem.demands[len(problem.depots) :]))
    briefest_first = np.cumsum(np.sort(problem.services[len(problem.depots) :]))
    last_start = max(stop.closes for stop in problem.stops)

    def record(base: Base) -> tuple[float, ...]:
        vehicle = base.vehicle
        trips = min(vehicle.max_trips, stops)
        # These bound the length of a row. The margin is for a tail swap that the ruin then trims.
        could_carry = int(np.searchsorted(lightest_first, 1.25 * vehicle.capacity * trips)) + 2
        working = 1.25 * min(vehicle.max_duration, last_start)
        could_serve = int(np.searchsorted(briefest_first, working, "right")) + 2
        return (
            base.depot,
            base.depot if vehicle.returns else len(problem.nodes),
            problem.fleet.index(vehicle),
            min(vehicle.count or stops, stops),
            trips,
            min(vehicle.max_stops or stops, stops, could_carry, could_serve),
            room(base),
            *tariff(base),
            vehicle.max_duration,
            vehicle.reload,
        )

    return np.array([record(base) for base in bases(problem)], BASE)
