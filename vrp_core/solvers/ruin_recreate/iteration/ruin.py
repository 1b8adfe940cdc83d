"""Ruin: remove a few strings of stops from routes that pass close to one another."""

from vrp_core.solvers.kernel.references import inlined
from vrp_core.solvers.kernel.rng import below, uniform
from vrp_core.solvers.ruin_recreate.arrays.clock import Clock
from vrp_core.solvers.ruin_recreate.arrays.instance import Instance
from vrp_core.solvers.ruin_recreate.arrays.state import ABSENT, FIRST_ROW, OFFERED, Search
from vrp_core.solvers.ruin_recreate.bookkeeping.routes import cut, position_of, take_out, touch
from vrp_core.solvers.ruin_recreate.iteration.strings import (
    count_strings,
    longest_string,
    pick_string,
)

EXTENT = 1.25  # of a ruin, against one of the rich kernel
BROAD_STRING = 30.0  # the longest, while long routes are still taking shape
MOST_RETRIED = 5  # absent stops from anywhere, and as many again from near the centre


@inlined
def ruin(instance: Instance, clock: Clock | None, search: Search, centre: int) -> None:
    """Walk outward from `centre`, and take a string from each new trip that is met."""
    status = search.status[0]
    longest = longest_string(status.stops, status.trips)
    strings = count_strings(search.rng, longest, EXTENT)
    if status.temperature > status.broad_until:
        longest, strings = BROAD_STRING, 2
    retried = 0
    for stop in instance.neighbours[centre]:
        row = search.route_of[stop]
        if search.trial.info[row].ruined:
            continue
        if row >= FIRST_ROW and search.last_ruin[stop] != status.iteration:
            _remove_string(instance, clock, search, row, stop, longest)
            strings -= 1
            if strings == 0:
                break
        elif row == ABSENT and retried < MOST_RETRIED and uniform(search.rng) < 0.5:
            _offer(search, stop)
            retried += 1

    for _ in range(below(search.rng, MOST_RETRIED + 1) if status.absent else 0):
        stop = search.absent[below(search.rng, status.absent)]
        if search.route_of[stop] == ABSENT:
            _offer(search, stop)


@inlined
def _offer(search: Search, stop: int) -> None:
    take_out(search, stop)
    search.route_of[stop] = OFFERED


@inlined
def _remove_string(
    instance: Instance, clock: Clock | None, search: Search, row: int, stop: int, longest: float
) -> None:
    position = position_of(search.trial, row, stop)
    first, last = _claim_trip(instance, search, row, position)
    start, earlier, spared, later = pick_string(search.rng, first, position, last, longest)
    if later:
        cut(instance, clock, search, row, start + earlier + spared, later)
    cut(instance, clock, search, row, start, earlier)


@inlined
def _claim_trip(instance: Instance, search: Search, row: int, position: int) -> tuple[int, int]:
    """Mark the trip round this position as ruined, and return its first and last position."""
    nodes, route = search.trial.nodes[row], search.trial.info[row]
    touch(search, row)
    if route.trips == 1:
        route.ruined = True
        return 1, route.arcs - 1
    first = last = position
    while nodes[first - 1] >= instance.depots:
        first -= 1
    while last + 1 < route.arcs and nodes[last + 1] >= instance.depots:
        last += 1
    for stop in nodes[first : last + 1]:
        search.last_ruin[stop] = search.status[0].iteration
    return first, last
