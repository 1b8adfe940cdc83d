"""One rich search as Python holds it: its arrays, its scales, and plans going in and out."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from vrp_core.plan import standing
from vrp_core.problem import Problem
from vrp_core.solvers.draft import Run, Tour, stop_nodes
from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.ruin_recreate.arrays.space import Space, build_space, lengths
from vrp_core.solvers.ruin_recreate.course.worker import longest_arc, priority_step, usual_length
from vrp_core.solvers.ruin_recreate.rich.arrays.fleet import NONE, Seat, seats
from vrp_core.solvers.ruin_recreate.rich.arrays.model import Model, build_model
from vrp_core.solvers.ruin_recreate.rich.arrays.state import (
    CHEAPEST,
    FIRST_ROW,
    Search,
    new_search,
)
from vrp_core.solvers.ruin_recreate.rich.iteration.anneal import anneal

PLACES = 500_000  # in all rows together, unless the first plan needs more
_NO_PLAN, _NO_ORDER = np.zeros(0, np.int32), np.zeros(0, np.uint32)


class RichWorker(NamedTuple):
    model: Model
    search: Search
    seats: list[Seat]
    order: Array  # in which absent stops are offered a place
    arc_cost: float  # the unit of temperature

    @property
    def status(self) -> Array:
        return self.search.status

    @property
    def windows(self) -> bool:
        return bool(self.model.uses[0]["windows"])

    def iterate(self, count: int) -> None:
        anneal(self.model, self.search, _NO_PLAN, _NO_ORDER, count)

    def shape(self) -> tuple[float, int, int]:
        current = self.search.current[0]
        return float(current["driving"]), int(current["stops"]), int(current["trips"])

    def score(self) -> tuple[float, ...]:
        best = self.search.records[CHEAPEST]
        served, cost = standing(float(best["worth"]), float(best["cost"]))
        return served, -int(best["at_home"]), cost

    def vehicles(self) -> int:
        return int(self.search.records[CHEAPEST]["vehicles"])


def new_worker(problem: Problem, run: Run, tours: Sequence[Tour], rng: Array) -> RichWorker:
    """A search that starts from these tours, as far as they keep the rules."""
    kept = tours if run.keep else []
    places, space = seats(problem, kept), build_space(problem)
    model = build_model(problem, space, places, kept)
    stops = model.node[stop_nodes(problem)]
    keys = -stops["remoteness"], stops["home"] == NONE, -stops["worth"]
    order = (len(problem.depots) + np.lexsort(keys)).astype(np.uint32)
    prices = _prices(problem, model, space, run)

    # A row for every possible vehicle would make memory grow with the square of the stops.
    most = min(sum(dict(model.base[["pool", "supply"]].tolist()).values()), len(stops))
    vehicles = min(max(PLACES // int(model.base["max_stops"].max()), 2 * len(tours), 1), most)
    while True:
        worker = RichWorker(model, new_search(model, vehicles, rng), places, order, 0.0)
        for name, value in prices.items():
            worker.status[name] = value
        adopt(worker, _as_plan(worker, tours))
        if vehicles == most or 2 * worker.vehicles() <= vehicles:
            return worker._replace(arc_cost=_arc_cost(problem, worker, space))
        vehicles = min(4 * vehicles, most)


def fellow(worker: RichWorker, rng: Array) -> RichWorker:
    """Another search, from the same best plan."""
    search = new_search(worker.model, len(worker.search.page) - FIRST_ROW, rng)
    for name in ("absence_price", "move_price", "all_prizes", "most_worth"):
        search.status[name] = worker.status[name]
    adopt(other := worker._replace(search=search), recorded(worker))
    return other


def adopt(worker: RichWorker, plan: Array) -> None:
    """Go on from a plan, with every stop added that fits and pays."""
    worker.search.urge[:] = worker.model.node["worth"]
    anneal(worker.model, worker.search, plan, worker.order, 0)


def recorded(worker: RichWorker, which: int = CHEAPEST) -> Array:
    return np.array(worker.search.plans[which, : worker.search.records[which]["size"]])


def routes_of(plan: Array) -> Iterator[Array]:
    """Each as its base, its number of nodes, and those."""
    while len(plan):
        yield plan[: 2 + plan[1]]
        plan = plan[2 + plan[1] :]


def tours_of(worker: RichWorker, plan: Array) -> list[Tour]:
    tours, depots = [], worker.model.uses[0]["depots"]
    for number, _, *nodes in sorted(route.tolist() for route in routes_of(plan)):
        trips: list[list[int]] = [[]]
        for node in nodes:
            trips.append([]) if node < depots else trips[-1].append(node)
        base, name = worker.seats[number]
        tours.append(Tour(base, trips, [node for node in nodes if node < depots], name))
    return tours


def _as_plan(worker: RichWorker, tours: Sequence[Tour]) -> Array:
    """Less the vehicles that the fleet lacks, and all but one stop of each group."""
    model, plan = worker.model, []
    used: Counter[int] = Counter()
    barred: set[int] = set()
    for tour in sorted(tours, key=lambda tour: -sum(map(len, tour.trips))):
        seat = Seat(tour.base, tour.name)
        number = worker.seats.index(seat if seat in worker.seats else Seat(tour.base))
        base, nodes = model.base[number], []
        if used[base["pool"]] == base["supply"] or used.total() == worker.status["most_vehicles"]:
            continue
        used[base["pool"]] += 1
        depots = [tour.base.depot, *(tour.reloads or [tour.base.depot] * len(tour.trips))]
        for depot, trip in zip(depots, tour.trips, strict=False):
            nodes.append(depot)
            for stop in (stop for stop in trip if stop not in barred):
                nodes.append(stop)
                while (stop := int(model.node["alternative"][stop])) not in barred:
                    barred.add(stop)
        nodes = nodes[1 : 1 + base["max_stops"] + base["max_trips"]]
        plan += [number, len(nodes), *nodes]
    return np.array(plan, np.int32)


def _prices(problem: Problem, model: Model, space: Space, run: Run) -> dict[str, Any]:
    """Each so dear that nothing of the next lower aim can pay for it."""
    base, node, network = model.base, model.node, model.network
    longest = max(longest_arc(space), _largest(network.lengths))
    slowest = max(_largest(network.times), longest * problem.time_per_distance)
    stays = (node["service"] + node["setup"]).max() + (base["reload"] + base["rest"]).max()
    waiting = max(model.windows[:, 0].max(), node["opens"].max(), node["release"].max())
    hours = 4 * slowest * base["slowness"].max() + stays + waiting
    visit = base["fixed_cost"] + 4 * base["rate"] * longest
    visit += (base["wage"] + base["overtime_wage"]) * hours
    dearest = float(visit.max() + node["prize"].max()) or 1.0
    worths = node["worth"][node["worth"] > 0]
    orders = [[stop] for stop in problem.stops if not stop.group] + list(problem.groups.values())
    return {
        "move_price": 1e3 * dearest,
        "absence_price": (1e6 if run.keep else 1e4)
        * dearest
        / (priority_step(worths) if len(worths) else 1.0),
        "all_prizes": run.sunk + sum(max(stop.prize or 0.0 for stop in order) for order in orders),
        "most_worth": sum(max(map(problem.worth, order)) for order in orders),
    }


def _largest(matrices: Array) -> float:
    return float(matrices.max(initial=0.0, where=np.isfinite(matrices)))


def _arc_cost(problem: Problem, worker: RichWorker, space: Space) -> float:
    """Of an arc between near stops, among those that the first plan serves."""
    model, stops = worker.model, np.array(stop_nodes(problem))
    served = worker.search.row_of > 0
    if 10 * served.sum() < len(stops):
        served[stops] = True
    neighbours = model.neighbours[stops, 1:]
    counts = served[neighbours] & (served[neighbours].cumsum(axis=1) <= 10)
    near = lengths(space, stops[:, None], neighbours)[counts]
    length, base = usual_length(near, model.node["remoteness"][stops]), model.base
    rate = (base["rate"] + base["wage"] * base["slowness"] * problem.time_per_distance).mean()
    return float(length * rate or base["fixed_cost"].mean() / 10 or 1.0)
