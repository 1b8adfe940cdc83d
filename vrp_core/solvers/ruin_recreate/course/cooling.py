"""Temperatures, and running the kernel at them."""

import math
from typing import NamedTuple, Protocol

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.ruin_recreate.course.budget import Budget

HOT = 0.25  # in units of the geometric mean of the costs of a short arc and of a trip
COLD = 0.05  # of the cost of a short arc
WARM = 1.0  # likewise, while stops are being fitted in
SHORTEST_TRIP = 12  # in arcs: a shorter one counts as this long, since it is no easier to rearrange
HEAT_FOR_WINDOWS = 1.8  # they rule out most short arcs, so the choice is among longer ones
IMPATIENCE = 0.02  # by how much of the mean price an absence grows dearer in an iteration


class Coolable(Protocol):
    """A kernel with its arrays, whose status has a temperature."""

    @property
    def status(self) -> Array: ...

    def iterate(self, count: int) -> None: ...


class Annealer(Coolable, Protocol):
    """A worker on whole plans, of whichever kernel."""

    @property
    def arc_cost(self) -> float: ...

    @property
    def windows(self) -> bool: ...

    def shape(self) -> tuple[float, int, int]:
        """The current plan's cost, stops and trips."""

    def score(self) -> tuple[float, ...]:
        """Of the best plan, ending in its cost. Lower is better."""

    def vehicles(self) -> int:
        """Of the best plan."""


class Cooling(NamedTuple):
    """From `hot` to `cold` by a constant factor, between two shares of a budget."""

    hot: float
    cold: float
    began: float
    until: float

    def temperature(self, spent: float) -> float:
        progress = min(max(spent - self.began, 0.0) / max(self.until - self.began, 1e-12), 1.0)
        return self.partway(progress)

    def partway(self, progress: float) -> float:
        return float(self.hot * (self.cold / self.hot) ** progress)


def plan_cooling(worker: Annealer, budget: Budget, until: float, heat: float = 1.0) -> Cooling:
    """Hot enough to reshape whole trips, and at last too cold for a poor arc."""
    (cost, stops, trips), arc = worker.shape(), worker.arc_cost
    trips = max(trips, 1)
    arcs = stops + trips
    leg = min(max(cost / arcs, arc), 30 * arc)  # fixed costs may be anything
    hot = heat * HOT * math.sqrt(arc * leg * max(arcs / trips, SHORTEST_TRIP))
    warmth = HEAT_FOR_WINDOWS if worker.windows else 1.0
    return Cooling(warmth * hot, warmth * COLD * arc, budget.spent(), until)


def cool(worker: Coolable, budget: Budget, cooling: Cooling, until: float) -> None:
    """Follow the cooling up to that share of the budget."""
    status = worker.status
    now = status["temperature"] = cooling.temperature(budget.spent())
    steps = max(budget.iterations_until(until), 100)
    status["cooling"] = (cooling.temperature(until) / now) ** (1 / steps)
    for count in budget.slices(until):
        if budget.deadline:  # the clock corrects the estimate of how many iterations there are
            status["temperature"] = cooling.temperature(budget.spent())
        worker.iterate(count)


def hold(worker: Annealer, budget: Budget, heat: float, until: float, most: int) -> None:
    """At most that many iterations, at one temperature."""
    status = worker.status
    status["temperature"], status["cooling"] = heat * worker.arc_cost, 1.0
    for count in budget.slices(until, most):
        worker.iterate(count)


def measure_speed(worker: Annealer, budgets: list[Budget]) -> None:
    """A short trial tells how many iterations a limit on time allows."""
    if budgets[0].deadline:
        hold(worker, budgets[0], COLD, until=0.02, most=5_000)
        for budget in budgets:
            budget.speed = budgets[0].speed


def fit_absent(worker: Annealer, budget: Budget, until: float, mean_price: float) -> None:
    """An absent stop grows dearer until it displaces others, which may be easier to place."""
    status = worker.status
    status["impatience"] = IMPATIENCE * mean_price
    # Steps of a fixed length, so that where this ends does not depend on the machine's speed.
    while status["absent"] and budget.spent() < until and budget.iterations_until(until) >= 1:
        hold(worker, budget, WARM, until, most=200)
    status["impatience"] = 0.0
