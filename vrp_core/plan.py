"""A plan: which vehicle visits which stops, in the ids of the input."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any

from vrp_core.errors import figure
from vrp_core.problem import Problem, VehicleType
from vrp_core.schedule import Schedule, drive

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Route:
    """One vehicle's shift. `vehicle` is its type's name and a number, as in "truck 1".

    `amounts` has the shape of `trips`, and is given only where a visit brings part of an order.
    `reloads` has the depot of each trip after the first, and is given only if one is not `depot`.
    """

    vehicle: str
    depot: str
    trips: Sequence[Sequence[str]]
    amounts: Sequence[Sequence[float]] | None = None
    reloads: Sequence[str] | None = None


@dataclass(frozen=True)
class Unserved:
    """A stop left out. `amount` is given where only that part of a split order is missing."""

    id: str
    reason: str
    amount: float | None = None


@dataclass(frozen=True)
class Step:
    """One line of a search's trace: what it did, and where that left the plan."""

    iteration: int
    move: str
    cost: float
    vehicles: int


@dataclass(frozen=True)
class Balance:
    """What a balanced plan is measured against: the cheapest plan found, and its longest shift."""

    percent: float
    cheapest_cost: float
    cheapest_longest: float


@dataclass(frozen=True, repr=False)
class Plan:
    """`cost` and `distance` are what the plan states (NaN if nothing); `check` verifies them."""

    problem: Problem
    routes: Sequence[Route]
    unserved: Sequence[Unserved] = ()
    _: KW_ONLY
    cost: float = math.nan
    distance: float = math.nan
    method: str = ""
    seed: int = 0
    lower_bound: float | None = None  # no plan that serves as much priority costs less
    optimal: bool = False  # proven, and not merely likely
    bound_note: str = ""  # what the bound leaves out of account, or why there is none
    iterations: int | None = None
    interrupted: bool = False
    moved: Sequence[str] | None = None  # with a start plan: its stops that left their vehicle
    balance: Balance | None = None
    trace: Sequence[Step] = field(default=(), compare=False)  # not kept in files

    def to_frame(self) -> pd.DataFrame:
        """A row for each visit to a stop, in driving order, with the columns that the problem uses.

        With places, reloads at other depots or breaks, every step has a row and a `role`.
        """
        from vrp_core.views.frame import as_frame  # here, since views import the model

        return as_frame(self)

    def _repr_html_(self) -> str:
        from vrp_core.views.page import overview  # here, since views import the model

        return overview(self)

    def __repr__(self) -> str:
        return (
            f"Plan({self.method!r}, cost={figure(round(self.cost, 6))}, "
            f"routes={len(self.routes)}, unserved={len(self.unserved)})"
        )


def standing(served_priority: float, cost: float) -> tuple[float, float]:
    """The objective as a sort key, best first. Sums that differ only by rounding serve as much."""
    return -float(f"{served_priority:.11g}"), cost


def findings(plan: Plan) -> dict[str, Any]:
    """All but the problem, which may be large. `Plan(problem, **findings)` puts them together."""
    return {name: value for name, value in vars(plan).items() if name != "problem"}


def type_of(problem: Problem, route: Route) -> VehicleType | None:
    """The type that the route's vehicle is named after, or else the only one at its depot."""
    based_here = [vehicle for vehicle in problem.fleet if vehicle.depot in (None, route.depot)]
    name, _, number = route.vehicle.rpartition(" ")
    for wanted in ([name] if number.isdigit() else []) + [route.vehicle]:
        for vehicle in based_here:
            if vehicle.name == wanted:
                return vehicle
        if any(vehicle.name == wanted for vehicle in problem.fleet):
            return None  # a known type, but from another depot
    return based_here[0] if len(based_here) == 1 else None


def trip_nodes(problem: Problem, route: Route) -> list[list[int]]:
    """The nodes of each trip in driving order, from where it starts to where it ends."""
    schedule = schedule_of(problem, route)
    trips: list[list[int]] = []
    here = problem.index[schedule.origin.id]
    for visit in schedule.visits:
        if visit.trip > len(trips):
            trips.append([here])
        trips[-1].append(here := problem.index[visit.node.id])
    return trips


def schedule_of(problem: Problem, route: Route) -> Schedule:
    """The times and loads of a route. Empty trips, and ids that are no stops, are passed over."""
    vehicle = type_of(problem, route)
    if vehicle is None:
        raise ValueError(f"{route.vehicle} is of no vehicle type at depot {route.depot}")
    stops = range(len(problem.depots), len(problem.depots) + len(problem.stops))
    loaded_at = [route.depot, *(route.reloads or [route.depot] * len(route.trips))]
    trips, depots = [], []
    for number, ids in enumerate(route.trips):
        nodes = [problem.index.get(id, 0) for id in ids]  # node 0 is a depot, so it drops out
        amounts = route.amounts[number] if route.amounts else problem.demands[nodes].tolist()
        if trip := [pair for pair in zip(nodes, amounts, strict=True) if pair[0] in stops]:
            trips.append(trip)
            depots.append(problem.index[loaded_at[number]])
    return drive(problem, vehicle, problem.index[route.depot], trips, depots[1:])


def shortfall(plan: Plan) -> list[Unserved]:
    """The unserved stops that had to be served: neither optional, nor of a group that is."""
    problem, left_out = plan.problem, {entry.id for entry in plan.unserved}
    excused = {stop.id for stop in problem.stops if not problem.worth(stop)}
    for members in problem.groups.values():
        if any(stop.id not in left_out for stop in members):
            excused.update(stop.id for stop in members)
    return [entry for entry in plan.unserved if entry.id not in excused]


def longest_shift(plan: Plan) -> float:
    return max((schedule_of(plan.problem, route).duration for route in plan.routes), default=0.0)
