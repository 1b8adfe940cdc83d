"""Spending the end of a budget on the order of each long route."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vrp_core.solvers.draft import Tour
from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.ruin_recreate.course.budget import Budget
from vrp_core.solvers.ruin_recreate.course.cooling import Cooling, cool
from vrp_core.solvers.ruin_recreate.course.worker import Worker, adopt, best_tours
from vrp_core.solvers.ruin_recreate.tours.chains import shorten
from vrp_core.solvers.ruin_recreate.tours.ring import Ring, new_ring

LONG_ROUTE = 150  # stops, on average
SHORTEST = 20  # stops of a trip that is then worth it
SHARE_FOR_ONE, SHARE_FOR_SEVERAL = 0.97, 0.15  # of the budget
HOTTEST, COLDEST = 0.5, 0.05  # of the route's mean arc
REPORTS = 20  # how often the worker gets the result, so that others can see it


class _Shortener(NamedTuple):
    ring: Ring

    @property
    def status(self) -> Array:
        return self.ring.status

    def iterate(self, count: int) -> None:
        shorten(self.ring, count)


def polishing_share(worker: Worker) -> float:
    """Zero unless routes are long, and a stretch is as good one way round as the other."""
    instance, status = worker.instance, worker.status[0]
    stops = instance.node[instance.depots : -1]
    free = instance.space.symmetric and np.isinf(stops["closes"]).all() and not stops["opens"].any()
    if not free or status["stops"] < LONG_ROUTE * max(status["trips"], 1):
        return 0.0
    return SHARE_FOR_ONE if status["trips"] == 1 and not status["absent"] else SHARE_FOR_SEVERAL


def polish(worker: Worker, budget: Budget) -> None:
    """The worker's best plan changes only if it is shorter and keeps every limit."""
    tours = best_tours(worker)
    trips = [trip for tour in tours for trip in tour.trips]
    left = sum(len(trip) for trip in trips if len(trip) >= SHORTEST)
    for place, (base, own_trips, *_) in enumerate(tours):
        for number, trip in enumerate(own := list(own_trips)):
            if len(trip) >= SHORTEST and budget.has_left(1.0):
                until, left = 1 - (1 - budget.spent()) * (1 - len(trip) / left), left - len(trip)
                open_end = not base.vehicle.returns and number + 1 == len(own)
                nodes = [base.depot, *trip, *[worker.instance.space.nowhere] * open_end]
                ring = new_ring(worker.instance, np.array(nodes), worker.search.rng)
                for stops in _shorter_orders(ring, budget, until, REPORTS // len(trips)):
                    own[number], tours[place] = stops, Tour(base, own)
                    adopt(worker, tours)


def _shorter_orders(ring: Ring, budget: Budget, until: float, reports: int) -> Iterator[list[int]]:
    """One cooling, up to that share of the budget or the end of its patience."""
    arc, began = ring.far / len(ring.order) or 1.0, budget.spent()
    cooling = Cooling(HOTTEST * arc, COLDEST * arc, began, until)
    pauses = int(max(reports, budget.iterations_until(until) / budget.patience, 1))
    best, gained = _stops(ring), budget.done
    for step in range(1, pauses + 1):
        cool(_Shortener(ring), budget, cooling, until - (until - began) * (1 - step / pauses))
        if (stops := _stops(ring)) != best:
            best, gained = stops, budget.done
            yield best
        if budget.stop.is_set() or budget.done - gained >= budget.patience:
            return


def _stops(ring: Ring) -> list[int]:
    nodes = np.roll(ring.best, -int(np.argmax(ring.best == ring.depot)))[1:]
    nodes = nodes[::-1] if nodes[0] == ring.space.nowhere else nodes
    return list(nodes[nodes != ring.space.nowhere].tolist())
