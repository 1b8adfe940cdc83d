"""What `solve` and the solvers hand each other: a budget in, and tours by node number out."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from vrp_core.plan import Step
from vrp_core.problem import Floats, Problem, VehicleType

# Solvers let a load pass a capacity by this share. It is a tenth of what the evaluator
# forgives, so the two never disagree about a sum of decimals.
LOAD_SLACK = 1e-12


@dataclass(frozen=True)
class Run:
    """The seed and the budget of one call of `solve`."""

    seed: int = 0
    deadline: float | None = None  # on the clock of `compiled.working_time`
    iterations: int | None = None
    workers: int = 1
    progress: bool = False
    watch: Callable[[float, Step], None] | None = None  # gets the share spent, and the best so far
    glimpse: Callable[[Callable[[], Sequence["Tour"]]], None] | None = None  # may ask for its tours
    keep: bool = False
    balance: float | None = None  # percent
    sunk: float = 0.0  # the prizes of stops that no plan can serve, which count in a percentage

    def share(self, part: float) -> "Run":
        """The same run, with that part of its iterations or of the time that is left."""
        if self.deadline is not None:
            # Here, so that readers and views can use this file without loading Numba.
            from vrp_core.solvers.kernel.compiled import working_time

            now = working_time()
            return replace(self, deadline=now + part * (self.deadline - now))
        return replace(self, iterations=self.iterations and round(part * self.iterations))


class Base(NamedTuple):
    """A vehicle type at one depot."""

    vehicle: VehicleType
    depot: int


class Tour(NamedTuple):
    base: Base
    trips: Sequence[Sequence[int]]
    reloads: Sequence[int] = ()  # the depot of each trip after the first; none means its own
    name: str = ""  # where it matters which vehicle of the type this is


@dataclass(frozen=True)
class Draft:
    """A plan that the evaluator has not yet seen. A stop on no tour is unserved."""

    tours: Sequence[Tour]
    lower_bound: float | None = None
    optimal: bool = False
    iterations: int | None = None
    interrupted: bool = False
    trace: Sequence[Step] = ()
    cheapest: Sequence[Tour] | None = None  # what balanced tours are measured against


def bases(problem: Problem) -> list[Base]:
    """Each way to put a vehicle on the road."""
    return [
        Base(vehicle, number)
        for vehicle in problem.fleet
        for number, depot in enumerate(problem.depots)
        if vehicle.depot in (None, depot.id) and vehicle.count != 0
    ]


def stop_nodes(problem: Problem) -> range:
    return range(len(problem.depots), len(problem.depots) + len(problem.stops))


def priorities(problem: Problem) -> Floats:
    """Of each stop, in units of the lowest."""
    values = np.array([stop.priority for stop in problem.stops], float)
    return np.asarray(values / values.min())


def room(base: Base) -> float:
    """What a vehicle may carry."""
    return base.vehicle.capacity * (1 + LOAD_SLACK)


def tariff(base: Base) -> tuple[float, float]:
    """What a vehicle costs to send out, and for each unit of distance."""
    return base.vehicle.fixed_cost, base.vehicle.cost_per_distance


def stock(problem: Problem, depot: int) -> float:
    """What may leave a depot."""
    return problem.depots[depot].capacity * (1 + LOAD_SLACK)


def load_limit(problem: Problem) -> float:
    """What one vehicle may carry, in a problem with one type."""
    return room(bases(problem)[0])


def shift_limit(vehicle: VehicleType) -> float:
    """What a vehicle's trips may add up to, each counted with a reload."""
    return (vehicle.max_duration + vehicle.reload) * (1 + LOAD_SLACK)


def single_trips(problem: Problem, trips: Iterable[Iterable[int]]) -> Draft:
    """A vehicle for each trip, in a problem with one depot and one type."""
    base = bases(problem)[0]
    as_lists = ([int(node) for node in trip] for trip in trips)
    return Draft([Tour(base, [trip]) for trip in as_lists if trip])
