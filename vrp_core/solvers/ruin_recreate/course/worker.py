"""One search as Python holds it: its arrays, its scales, and plans going in and out."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from vrp_core.plan import standing
from vrp_core.problem import Problem
from vrp_core.solvers.draft import Base, Tour, bases
from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.lanes import WIDTH
from vrp_core.solvers.ruin_recreate.arrays.clock import Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.space import Space, lengths
from vrp_core.solvers.ruin_recreate.arrays.state import FIRST_ROW, Routes, Search, new_search
from vrp_core.solvers.ruin_recreate.arrays.travel import Travel
from vrp_core.solvers.ruin_recreate.course.recombine import Part
from vrp_core.solvers.ruin_recreate.iteration.anneal import anneal

PLACES = 2_000_000  # in all rows together, unless the first plan needs more
_NO_ORDER = np.zeros(0, np.uint32)


class Worker(NamedTuple):
    instance: Instance
    clock: Clock | None
    search: Search
    bases: list[Base]
    order: Array  # in which absent stops are offered a place
    arc_cost: float  # the unit of temperature
    absence_price: Array

    @property
    def status(self) -> Array:
        return self.search.status

    @property
    def timed(self) -> bool:
        return self.clock is not None

    @property
    def windows(self) -> bool:
        return self.clock is not None and self.clock.windows

    @property
    def lenient(self) -> bool:
        return bool(self.status["toll_step"][0])

    def iterate(self, count: int) -> None:
        anneal(self.instance, self.clock, self.search, _NO_ORDER, count)

    def shape(self) -> tuple[float, int, int]:
        status = self.status[0]
        return float(status["cost"]), int(status["stops"]), int(status["trips"])

    def score(self) -> tuple[float, ...]:
        status = self.status[0]
        return standing(-status["best_lost_priority"], float(status["best_cost"]))

    def vehicles(self) -> int:
        return len(rows_in_use(self.search.best))


def new_worker(
    problem: Problem, instance: Instance, travel: Travel, tours: Sequence[Tour], rng: Array
) -> Worker:
    """A search that starts from these tours, as `adopt` takes them."""
    stops, base = instance.node[instance.depots : -1], instance.base
    urgent_and_far_first = np.lexsort((-stops["remoteness"], -stops["priority"]))
    order = (instance.depots + urgent_and_far_first).astype(np.uint32)
    arc_cost = _short_arc(instance) * base["rate"].mean() or base["fixed_cost"].mean() / 10 or 1.0
    # Dear enough that no saving in cost can pay for a loss of priority.
    dearest_visit = base["fixed_cost"].max() + 2 * base["rate"].max() * longest_arc(instance.space)
    per_priority = 1e4 * (dearest_visit or 1.0) / priority_step(stops["priority"])
    prices = instance.node["priority"] * per_priority

    # A row for every possible vehicle would make memory grow with the square of the stops.
    most = min(int(base["supply"].sum()), instance.stops) + 1
    vehicles = min(max(PLACES // int(base["max_stops"].max()), 2 * len(tours), 1), most)
    while True:
        search, clock = new_search(instance, travel, vehicles, rng)
        worker = Worker(instance, clock, search, bases(problem), order, arc_cost, prices)
        adopt(worker, tours)
        if vehicles == most or 2 * len(rows_in_use(search.current)) <= vehicles:
            return worker
        vehicles = min(4 * vehicles, most)


def fellow(worker: Worker, rng: Array) -> Worker:
    """Another search, from the same plan."""
    travel, current = worker.clock.travel if worker.clock else None, worker.search.current
    search, clock = new_search(worker.instance, travel, len(current.info) - FIRST_ROW, rng)
    other = worker._replace(search=search, clock=clock)
    adopt_rows(other, [(current, rows_in_use(current))])
    return other


def adopt(worker: Worker, tours: Sequence[Tour]) -> None:
    """Go on from these tours, as far as they keep the limits, with every stop added that fits."""
    trial = worker.search.trial
    trial.info["arcs"] = trial.info["stops"] = 0
    used: Counter[int] = Counter()
    for tour in sorted(tours, key=lambda tour: -sum(map(len, tour.trips))):
        number, row = worker.bases.index(tour.base), FIRST_ROW + used.total()
        base = worker.instance.base[number]
        if used[base["pool"]] < base["supply"]:
            used[base["pool"]] += 1
            nodes = [node for trip in tour.trips for node in (tour.base.depot, *trip)]
            nodes = nodes[: trial.nodes.shape[1] - WIDTH - 1]
            trial.nodes[row, : len(nodes)] = nodes
            trial.info["base"][row], trial.info["arcs"][row] = number, len(nodes)
    _take_up(worker, FIRST_ROW + used.total())


def adopt_rows(worker: Worker, sources: Sequence[tuple[Routes, Array]]) -> None:
    """The same, and quicker, for rows of other searches."""
    trial, end = worker.search.trial, FIRST_ROW
    trial.info["arcs"] = trial.info["stops"] = 0
    for routes, rows in sources:
        own, width = slice(end, end + len(rows)), routes.info["arcs"].max()
        trial.nodes[own, :width] = routes.nodes[rows, :width]
        for field in ("base", "arcs"):
            trial.info[field][own] = routes.info[field][rows]
        if worker.lenient:
            trial.tolls[own] = routes.tolls[rows]
        end += len(rows)
    _take_up(worker, end)


def return_to_best(worker: Worker) -> None:
    best = worker.search.best
    adopt_rows(worker, [(best, rows_in_use(best))])


def _take_up(worker: Worker, rows: int) -> None:
    status = worker.search.status
    status["rows"] = max(status["rows"][0], rows)
    worker.search.absence_price[:] = worker.absence_price
    anneal(worker.instance, worker.clock, worker.search, worker.order, 0)


def rows_in_use(routes: Routes) -> Array:
    return np.flatnonzero(routes.info["stops"])


def resources_of(instance: Instance, info: Array) -> tuple[Array, Array]:
    """The vehicles that these routes take from each base's pool, and the load from each depot."""
    pools, at = instance.base["pool"], instance.base[info["base"]]
    vehicles = np.bincount(at["pool"], minlength=pools.max() + 1)[pools]
    return vehicles, np.bincount(at["depot"], info["load"], instance.depots)


def parts_of(worker: Worker, routes: Routes) -> list[Part]:
    """The routes that are neither overloaded nor late."""
    info, depots, parts = routes.info, worker.instance.depots, []
    rows = np.flatnonzero((info["stops"] > 0) & (info["overload"] + info["lateness"] == 0))
    columns = (info[name][rows].tolist() for name in ("base", "arcs", "cost"))
    for row, base, arcs, cost in sorted(zip(rows, *columns, strict=True), key=itemgetter(1)):
        nodes = routes.nodes[row, 1:arcs].tolist()
        trips = [list(run) for is_stop, run in groupby(nodes, lambda n: n >= depots) if is_stop]
        parts.append(Part(Tour(worker.bases[base], trips), cost))
    return parts


def best_tours(worker: Worker) -> list[Tour]:
    return [part.tour for part in parts_of(worker, worker.search.best)]


def _short_arc(instance: Instance) -> float:
    stops = np.arange(instance.depots, instance.depots + instance.stops)
    near = lengths(instance.space, stops[:, None], instance.neighbours[stops, 1:11])
    return usual_length(near, instance.node["remoteness"][stops])


def usual_length(near: Array, from_depots: Array) -> float:
    """Of the arcs that a search chooses between, whatever the units."""
    for arcs in (near, from_depots):
        if (positive := arcs[arcs > 0].astype(float)).size:
            # Capped, so that a few huge numbers standing for "never" do not set the scale.
            return float(np.minimum(positive, 10 * np.median(positive)).mean())
    return 1.0


def longest_arc(space: Space) -> float:
    return float(space.matrix.max() if len(space.matrix) else np.ptp(space.x) + np.ptp(space.y))


def priority_step(priorities: Array) -> float:
    """About the least by which two sets of stops can differ in priority."""
    levels = np.unique(np.append(priorities, 0.0))
    return float(max(np.diff(levels).min(), 1e-4 * levels[1]))
