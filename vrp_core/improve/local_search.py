"""Local search in ten neighbourhoods (Wahyuningsih and Satyananda 2017, section III).

One of six neighbourhoods between routes is chosen at random, and its best move is made if it
gains. After each gain, four neighbourhoods within a route are searched. It ends when none gains.

Left open by the paper, and chosen here:
- A neighbourhood that fails is set aside until another gains. The four within a route are also
  taken at random with their best move, and get a turn before the search may end.
- A move never breaks a capacity or a shift, and never opens a route. It may empty one, and a
  vehicle without routes saves its fixed cost. Two trips of one vehicle are two routes.
"""

from collections.abc import Iterator

import numpy as np

from vrp_core.distances import distance_matrix, working_matrix
from vrp_core.draft import Draft, Run, Tour, room, shift_limit
from vrp_core.improve.trip_moves import (
    ANY_SIZE,
    DISTANCE,
    TIME,
    TO_THE_END,
    VEHICLE,
    Block,
    Trips,
    best_move,
)
from vrp_core.plan import Step
from vrp_core.problem import Problem

GAIN = 1e-11  # relative; anything less is rounding

# The size of one block and whether it is turned round, then the same for the other.
BETWEEN = {
    "Shift(1,0)": [(1, 0, 0, 0)],
    "Swap(1,1)": [(1, 0, 1, 0)],
    "Shift(2,0)": [(2, 0, 0, 0), (2, 1, 0, 0)],
    "Swap(2,1)": [(2, 0, 1, 0), (2, 1, 1, 0)],
    "Swap(2,2)": [(2, 0, 2, 0), (2, 1, 2, 0), (2, 0, 2, 1), (2, 1, 2, 1)],
    "Cross": [(TO_THE_END, 0, TO_THE_END, 0)],
}
WITHIN = {
    "Or-opt": [shape for size in (1, 2, 3) for shape in ((size, 0, 0, 0), (0, 0, size, 0))],
    "2-opt": [(ANY_SIZE, 1, 0, 0)],
    "Exchange": [(1, 0, 1, 0)],
    "Reinsertion": [(1, 0, 0, 0), (0, 0, 1, 0)],
}
NEIGHBOURHOODS = BETWEEN | WITHIN


def local_search(problem: Problem, run: Run, start: Draft) -> Draft:
    rng, trips = np.random.default_rng(run.seed), lay_out(problem, start)
    trace = [Step(0, "start", *totals(trips))]

    def gain_in(names: list[str]) -> bool:
        """Try those neighbourhoods in random order, up to the first that gains."""
        for name in map(str, rng.permutation(names)):
            change, a, b = best_in(trips, name)
            if change < -GAIN * trace[-1].cost:
                exchange(problem, start, trips, a, b)
                trace.append(Step(len(trace), name, *totals(trips)))
                return True
        return False

    while gain_in(list(BETWEEN)) or gain_in(list(WITHIN)):
        while gain_in(list(WITHIN)):
            pass
    return Draft(list(tours_of(start, trips)), iterations=len(trace) - 1, trace=trace)


def best_in(trips: Trips, name: str) -> tuple[float, Block, Block]:
    return best_move(trips, np.array(NEIGHBOURHOODS[name]), name in WITHIN)


def lay_out(problem: Problem, start: Draft) -> Trips:
    distance = distance_matrix(problem)
    time = working_matrix(problem, distance)
    rows = [(owner, trip) for owner, tour in enumerate(start.tours) for trip in tour.trips]
    shape = len(rows), len(problem.stops) + 2
    vehicles = [
        (
            0,
            room(base),
            base.vehicle.fixed_cost,
            base.vehicle.cost_per_distance,
            base.vehicle.reload,
            0,
        )
        for base, _ in start.tours
    ]
    trips = Trips(
        matrix=np.stack((distance, time)),
        nodes=np.zeros(shape, np.int64),
        stops=np.zeros(len(rows), np.int64),
        along=np.zeros((2, 2, *shape)),
        load=np.zeros(shape),
        owner=np.array([owner for owner, _ in rows], np.int64),
        vehicle=np.array(vehicles, VEHICLE),
    )
    for row, (_, stops) in enumerate(rows):
        _write(problem, start, trips, row, list(stops))
    return trips


def exchange(problem: Problem, start: Draft, trips: Trips, a: Block, b: Block) -> None:
    def places(block: Block) -> slice:
        return slice(block.first - 1, block.first - 1 + block.size)

    rows = {block.trip: _stops(trips, block.trip) for block in (a, b)}
    moved = [rows[block.trip][places(block)][:: -1 if block.turned else 1] for block in (a, b)]
    rows[b.trip][places(b)] = moved[0]  # the later block first, so that the earlier stays put
    rows[a.trip][places(a)] = moved[1]
    for row, stops in rows.items():
        _write(problem, start, trips, row, stops)


def totals(trips: Trips) -> tuple[float, int]:
    """The cost, and the number of vehicles."""
    used = trips.vehicle["stops"] > 0
    lengths = trips.along[DISTANCE, 0, np.arange(len(trips.stops)), trips.stops + 1]
    driving = (trips.vehicle["rate"][trips.owner] * lengths).sum()
    return float(trips.vehicle["fixed_cost"][used].sum() + driving), int(used.sum())


def tours_of(start: Draft, trips: Trips) -> Iterator[Tour]:
    for owner, tour in enumerate(start.tours):
        if rows := np.flatnonzero((trips.owner == owner) & (trips.stops > 0)).tolist():
            yield Tour(tour.base, [_stops(trips, row) for row in rows])


def _stops(trips: Trips, row: int) -> list[int]:
    return [int(node) for node in trips.nodes[row, 1 : trips.stops[row] + 1]]


def _write(problem: Problem, start: Draft, trips: Trips, row: int, stops: list[int]) -> None:
    owner = trips.owner[row]
    vehicle, depot = start.tours[owner].base
    nodes = np.array([depot, *stops, depot])
    trips.nodes[row, : len(nodes)], trips.stops[row] = nodes, len(stops)
    trips.load[row, : len(nodes)] = problem.demands[nodes].cumsum()
    trips.along[:, 0, row, 1 : len(nodes)] = trips.matrix[:, nodes[:-1], nodes[1:]].cumsum(axis=1)
    trips.along[:, 1, row, 1 : len(nodes)] = trips.matrix[:, nodes[1:], nodes[:-1]].cumsum(axis=1)

    own = np.flatnonzero((trips.owner == owner) & (trips.stops > 0))
    worked = (trips.along[TIME, 0, own, trips.stops[own] + 1] + vehicle.reload).sum()
    trips.vehicle["stops"][owner] = trips.stops[own].sum()
    trips.vehicle["time_left"][owner] = shift_limit(vehicle) - worked
