"""A plan: which vehicle visits which stops, in the ids of the input."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any

from vrp_core.errors import figure
from vrp_core.problem import Problem, Stop, VehicleType
from vrp_core.schedule import Schedule, drive

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Route:
    """One vehicle's shift. `vehicle` is its type's name and a number, as in "truck 1".

    `amounts` has the shape of `trips`, and is given only where a visit brings part of an order.
    """

    vehicle: str
    depot: str
    trips: Sequence[Sequence[str]]
    amounts: Sequence[Sequence[float]] | None = None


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
    iterations: int | None = None
    interrupted: bool = False
    trace: Sequence[Step] = field(default=(), compare=False)  # not kept in files

    def to_frame(self) -> pd.DataFrame:
        """A row for each delivery, in driving order."""
        import pandas as pd

        rows = [
            (
                *(route.vehicle, route.depot, visit.trip, visit.node.id, visit.node.name),
                *(visit.amount, visit.leg, visit.arrival, visit.start),
            )
            for route in self.routes
            for visit in schedule_of(self.problem, route).visits
            if isinstance(visit.node, Stop)
        ]
        columns = ["vehicle", "depot", "trip", "id", "name", "amount", "leg", "arrival", "start"]
        return pd.DataFrame(rows, columns=columns)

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
    """The nodes of each trip, from the depot and, unless the vehicle stays out, back to it."""
    vehicle, home = type_of(problem, route), problem.index[route.depot]
    trips = [[home, *(problem.index[id] for id in trip), home] for trip in route.trips if trip]
    if trips and vehicle and not vehicle.returns:
        trips[-1].pop()
    return trips


def schedule_of(problem: Problem, route: Route) -> Schedule:
    """The times and loads of a route. Empty trips, and ids that are no stops, are passed over."""
    vehicle = type_of(problem, route)
    if vehicle is None:
        raise ValueError(f"{route.vehicle} is of no vehicle type at depot {route.depot}")
    trips = []
    for number, ids in enumerate(route.trips):
        nodes = [problem.index.get(id, 0) for id in ids]  # node 0 is a depot, so it drops out
        amounts = route.amounts[number] if route.amounts else problem.demands[nodes].tolist()
        trip = [pair for pair in zip(nodes, amounts, strict=True) if pair[0] >= len(problem.depots)]
        if trip:
            trips.append(trip)
    return drive(problem, vehicle, problem.index[route.depot], trips)
